package explore_test

import (
	"context"
	"fmt"
	"runtime"
	"testing"
	"time"

	"github.com/logical-action-systems/las-go/adt"
	"github.com/logical-action-systems/las-go/las"
	"github.com/logical-action-systems/las-go/stress/internal/explore"
)

// In this ring each diner waits for a ticket, so nobody starves and a proof has to look at everything.
const ticketRing = `
seats(6).
seat(S) <- seats(N), between(1, N, S).
queue([]).
rest(S) -> stroll(S).
stroll(S) -> await(S) <= queue(Q) -> queue(Longer), append(Q, [S], Longer).
await(S) -> eat(S) <= queue([S | _]).
eat(S) -> rest(S) <= queue([_ | Q]) -> queue(Q).
-> each(seat(S), rest(S)).
`

const greedyRing = `
seats(5).
seat(S) <- seats(N), between(1, N, S).
beside(S, S, Right) <- seats(N), Right is S mod N + 1.
initially free(S) <- seat(S).
rest(S) -> reach(S).
reach(S) -> eat(S) <= beside(S, L, R), free(L) -> held(S, L), free(R) -> held(S, R).
reach(S) -> lacking(S, R) <= beside(S, L, R), free(L) -> held(S, L).
reach(S) -> lacking(S, L) <= beside(S, L, R), free(R) -> held(S, R).
lacking(S, Stick) -> eat(S) <= free(Stick) -> held(S, Stick).
eat(S) -> rest(S) <= held(S, A) -> free(A), held(S, B) -> free(B).
-> each(seat(S), rest(S)).
`

func withSeats(b testing.TB, source string, seats int) *adt.Program {
	program, err := las.LoadString("ring.las", source, las.Set(fmt.Sprintf("seats(%d)", seats)))
	if err != nil {
		b.Fatal(err)
	}
	return program.Compiled()
}

func timeSearch(b testing.TB, program *adt.Program, options explore.Options) (*explore.Result, time.Duration) {
	options.All, options.NoReduce = true, true
	runtime.GC()
	began := time.Now()
	result, err := explore.Run(context.Background(), program, options)
	if err != nil || !result.Exhausted {
		b.Fatalf("the search did not finish: %v", err)
	}
	return result, time.Since(began)
}

func BenchmarkLivenessAgainstSafety(b *testing.B) {
	const promise = "progress served <- ready(reach(1)) ~> ready(eat(1))."
	const ticketPromise = "progress served <- ready(await(1)) ~> ready(eat(1))."
	for _, c := range []struct {
		name, safe, live string
		seats            int
		options          explore.Options
	}{
		{"greedy/starvation", greedyRing, greedyRing, 9, explore.Options{Starvation: true}},
		{"greedy/strong", greedyRing, greedyRing, 9, explore.Options{Starvation: true, Strong: true}},
		{"greedy/progress", greedyRing, greedyRing + promise, 9, explore.Options{}},
		{"ticket/starvation", ticketRing, ticketRing, 7, explore.Options{Starvation: true}},
		{"ticket/progress", ticketRing, ticketRing + ticketPromise, 7, explore.Options{}},
	} {
		b.Run(c.name, func(b *testing.B) {
			var safety, liveness time.Duration
			for b.Loop() {
				_, spent := timeSearch(b, withSeats(b, c.safe, c.seats), explore.Options{})
				safety += spent
				_, spent = timeSearch(b, withSeats(b, c.live, c.seats), c.options)
				liveness += spent
			}
			ratio := float64(liveness) / float64(safety)
			if b.ReportMetric(ratio, "x-safety"); ratio > 3 {
				b.Errorf("liveness costs %.1f times the safety search, and the target is 3", ratio)
			}
		})
	}
}

func BenchmarkMemoryPerState(b *testing.B) {
	perState := func(seats int) float64 {
		var stats runtime.MemStats
		live := func() float64 {
			runtime.GC()
			runtime.ReadMemStats(&stats)
			return float64(stats.HeapAlloc)
		}
		before, last := live(), 0.0
		timeSearch(b, withSeats(b, greedyRing, seats), explore.Options{Progress: func(c explore.Counts) {
			last = (live() - before) / float64(c.States)
		}})
		return last
	}
	for b.Loop() {
		small, large := perState(9), perState(11)
		b.ReportMetric(small, "B/state-at-346k")
		if b.ReportMetric(large, "B/state-at-5.9M"); large > 1.5*small {
			b.Errorf("a state takes %.0f bytes in the large search and %.0f in the small one", large, small)
		}
	}
}
