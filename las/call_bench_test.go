package las_test

import (
	"context"
	"runtime"
	"testing"
	"time"

	"github.com/asynkron/protoactor-go/actor"

	"github.com/logical-action-systems/las-go/las"
)

const counterSource = `type counter. add(D, M) <= count(N) -> count(M), M is N + D. # count(0). *`

// newAdder returns a call that passes a value, changes an assertion and gets a result.
func newAdder(b *testing.B) func() {
	ctx := b.Context()
	counter := must(start(b, compile(b, counterSource), las.Options{Actors: sharedActors()}).Create(ctx, "counter"))
	var total int
	return func() { check(counter.Call(ctx, "add", 1, las.Out(&total))) }
}

// BenchmarkCall reports the time of a call as a multiple of that of a bare request. The target is at most 2.
func BenchmarkCall(b *testing.B) {
	root, total := sharedActors().Root, 0
	bare := root.Spawn(actor.PropsFromFunc(func(ctx actor.Context) {
		if n, is := ctx.Message().(int); is {
			total += n
			ctx.Respond(total)
		}
	}))
	defer root.Stop(bare)
	contenders := []func(){newAdder(b), func() { must(root.RequestFuture(bare, 1, patience).Result()) }}
	const batch = 1000 // they take turns, so that both meet the same noise
	var spent [2]time.Duration
	for b.Loop() {
		for i, call := range contenders {
			began := time.Now()
			for range batch {
				call()
			}
			spent[i] += time.Since(began)
		}
	}
	b.ReportMetric(float64(spent[0])/float64(b.N*batch), "ns/op")
	b.ReportMetric(float64(spent[1])/float64(b.N*batch), "ns/bare")
	b.ReportMetric(float64(spent[0])/float64(spent[1]), "x-bare")
}

// BenchmarkStart starts a system on a shared actor system, and closes it. The target is under 1 ms.
func BenchmarkStart(b *testing.B) {
	program := compile(b, counterSource+gateSource)
	options := las.Options{Actors: sharedActors()}
	for b.Loop() {
		check(must(program.Start(context.Background(), options)).Close())
	}
}

// BenchmarkTenMillionCalls reports the live heap after the first million calls and after the last. It should not grow.
func BenchmarkTenMillionCalls(b *testing.B) {
	add := newAdder(b)
	heapAfter := func(calls int) float64 {
		for range calls {
			add()
		}
		runtime.GC()
		var stats runtime.MemStats
		runtime.ReadMemStats(&stats)
		return float64(stats.HeapAlloc) / 1024
	}
	for b.Loop() {
		b.ReportMetric(heapAfter(1_000_000), "KiB-first")
		b.ReportMetric(heapAfter(9_000_000), "KiB-last")
	}
}
