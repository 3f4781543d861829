package stress

import (
	"runtime"
	"testing"
	"time"

	"github.com/logical-action-systems/las-go/actors"
	"github.com/logical-action-systems/las-go/las"
)

// BenchmarkLiveMillion audits a million contended steps. A lost update or wake-up fails it.
func BenchmarkLiveMillion(b *testing.B) {
	program := loadText(b, contended)
	for b.Loop() {
		r := RequireStress(b, program, Options{Live: true, Runs: 10, Steps: 100_000})
		if r.Steps != 1_000_000 {
			b.Fatal(r.Report())
		}
		b.ReportMetric(float64(r.Live.Conflicts-r.Live.Injected), "conflicts")
		b.ReportMetric(float64(r.Live.Injected), "injected")
	}
}

// BenchmarkSimulationAgainstRun compares the steps a second, on one core, of simulated stress with all its
// schedulers and of the actor runtime. The target is a ratio of 1 or more.
func BenchmarkSimulationAgainstRun(b *testing.B) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	const runs = 192
	for name, source := range map[string]string{"world": ring, "objects": contended, "calls": calls} {
		program := loadText(b, source)
		b.Run(name, func(b *testing.B) {
			var simulated, ran time.Duration
			var steps int64
			for b.Loop() {
				began := time.Now()
				r := RequireStress(b, program, Options{Runs: runs})
				simulated += time.Since(began)
				ran, steps = ran+timeRun(b, program, r.Steps), steps+r.Steps
			}
			b.ReportMetric(float64(steps)/simulated.Seconds(), "steps/s")
			b.ReportMetric(ran.Seconds()/simulated.Seconds(), "x-run")
		})
	}
}

const ring = `
beside(S, S, Right) <- Right is S mod 5 + 1.
initially free(S) <- between(1, 5, S).
rest(S) -> reach(S).
reach(S) -> eat(S) <= beside(S, L, R), free(L) -> , free(R) -> .
eat(S) -> rest(S) <= beside(S, L, R), -> free(L), -> free(R).
-> each(between(1, 5, S), rest(S)).
`

const calls = `
type counter.
  next(N) <= n(N) -> n(M), M is N + 1.
#
  n(0).
*
ask -> c:next(_), ask.
-> create(c, counter), ask / ask / ask.
`

func timeRun(b *testing.B, program *las.Program, steps int64) time.Duration {
	var options actors.Options
	options.MaxSteps = steps
	running, err := actors.Start(b.Context(), program.Compiled(), options)
	if err != nil {
		b.Fatal(err)
	}
	defer running.Close()
	began := time.Now()
	if _, err := running.Wait(b.Context()); err != nil {
		b.Fatal(err)
	}
	return time.Since(began)
}

// BenchmarkMemoryInRuns compares the live heap after a hundred times as many runs. The target is a ratio near 1.
func BenchmarkMemoryInRuns(b *testing.B) {
	program := loadText(b, calls)
	for b.Loop() {
		heap := map[int]float64{}
		RequireStress(b, program, Options{Runs: 80_000, Steps: 20, Progress: func(p Progress) {
			if p.Runs == 800 || p.Runs == 80_000 {
				var stats runtime.MemStats
				runtime.GC()
				runtime.ReadMemStats(&stats)
				heap[p.Runs] = float64(stats.HeapAlloc)
			}
		}})
		b.ReportMetric(heap[80_000]/heap[800], "x-heap")
	}
}

// BenchmarkGreedyRing fails unless default options find the deadlock on each of five seeds.
func BenchmarkGreedyRing(b *testing.B) {
	for b.Loop() {
		worst := 0.0
		for seed := range uint64(5) {
			worst = max(worst, wantRingDeadlock(b, 12, Options{Seed: seed + 1}), wantRingDeadlock(b, 100, Options{Seed: seed + 1}))
		}
		b.ReportMetric(worst, "x-shortest")
	}
}
