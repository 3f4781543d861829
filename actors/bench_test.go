//go:build unix

package actors_test

// Each benchmark reports a figure that has a target, and fails if it misses. Run them with -benchtime 1x.

import (
	"fmt"
	"math"
	"runtime"
	"runtime/debug"
	"syscall"
	"testing"
	"time"

	"github.com/asynkron/protoactor-go/actor"

	"github.com/logical-action-systems/las-go/actors"
	"github.com/logical-action-systems/las-go/adt"
	"github.com/logical-action-systems/las-go/prolog/term"
)

func atMost(b *testing.B, figure float64, unit string, target float64) {
	b.Helper()
	b.ReportMetric(0, "ns/op")
	if b.ReportMetric(figure, unit); figure > target {
		b.Errorf("%.3g %s; the target is at most %g", figure, unit, target)
	}
}

func atLeast(b *testing.B, figure float64, unit string, target float64) {
	b.Helper()
	b.ReportMetric(0, "ns/op")
	if b.ReportMetric(figure, unit); figure < target {
		b.Errorf("%.3g %s; the target is at least %g", figure, unit, target)
	}
}

func cpuSeconds() float64 {
	var usage syscall.Rusage
	_ = syscall.Getrusage(syscall.RUSAGE_SELF, &usage) // fails only for a wrong argument
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano()).Seconds()
}

func wallSeconds() float64 { return float64(time.Now().UnixNano()) / 1e9 }

// best returns the least of three timings.
func best(clock func() float64, work func()) float64 {
	least := math.Inf(1)
	for range 3 {
		runtime.GC()
		began := clock()
		work()
		least = min(least, clock()-began)
	}
	return least
}

func liveBytes() float64 {
	var stats runtime.MemStats
	runtime.GC()
	runtime.GC() // the second empties the pools
	runtime.ReadMemStats(&stats)
	return float64(stats.HeapAlloc + stats.StackInuse)
}

// atRest starts a program, and returns it when it has nothing more to do.
func atRest(b *testing.B, source string, facts ...string) *actors.Runtime {
	b.Helper()
	r := start(b, load(b, source, facts...), actors.Options{})
	b.Cleanup(func() { r.Close() })
	settle(b, r)
	return r
}

func BenchmarkOpenList(b *testing.B) {
	const source = `
		size(0).
		line(T, T).
		push(X) <= line(H, X.T) -> line(H, T).
		pop(X)  <= line(H, T) -> line(Rest, T), nonvar(H), H = X.Rest.
		start -> fill(N), drain(N) <= size(N).
		fill(0) -> .
		fill(N) -> push(N), fill(M) <= M is N - 1.
		drain(0) -> .
		drain(N) -> pop(N), drain(M) <= M is N - 1.
		-> start.`
	cost := func(size string) float64 {
		return best(cpuSeconds, func() { run(b, load(b, source, size), 0) })
	}
	atMost(b, cost("size(1000000)")/cost("size(100000)"), "x-time-at-10x-items", 15)
}

var endlessLoops = []struct {
	name, source string
	steps        int64
}{
	{"plain", `n(0). loop(X) -> loop(Y) <= n(N) -> n(M), M is N + 1, X = Y. -> loop(_).`, 200_000},
	{"forking", `work -> . loop -> work / loop. -> loop.`, 200_000},
	{"streaming", `
		put(S) -> put(T) <= S = x.T, turn(put) -> turn(get).
		get(S) -> get(T) <= nonvar(S), S = x.T, turn(get) -> turn(put).
		turn(put). -> put(S) / get(S).`, 100_000},
	{"calling", `type echo. ping(X, X) -> . # * loop(O) -> O:ping(a, _), loop(O). -> create(O, echo), loop(O).`, 50_000},
	{"creating", `type cell. set <= -> full. # * loop -> create(O, cell), O:set, kill(O), loop. -> loop.`, 200_000},
	{"naming", `type cell. # * loop(N) -> create(c(N), cell), kill(c(N)), loop(M) <= M is N + 1. -> loop(0).`, 20_000},
	{"bursting", `type cell. # * loop -> create(O, cell), kill(O), loop. -> loop / loop.`, 20_000},
	{"relaying", `type runner. go(Last) -> kill(Last), create(Next, runner), Next:go(Me) <= self(Me). # *
		type starter. # -> create(O, runner), O:go(nobody). *
		-> create(_, starter).`, 20_000},
	{"sleeping", `nap -> sleep(0.001), nap. -> each(between(1, 50, _), nap).`, 20_000},
	{"aborting", `
		state never/0.
		type job. run -> mark / hang / sleep(100000). # mark <= -> world:running. hang <= world:never. *
		stop(O) -> O:abort <= running -> .
		loop(O) -> O:run / stop(O), loop(O).
		-> create(O, job), loop(O).`, 20_000},
	{"keyed", `
		type waiter. # take(N) -> take(M) <= world:item(N) -> world:taken(N), M is N + 1. -> take(0). *
		give(N) -> await(N) <= -> item(N).
		await(N) -> give(M) <= taken(N) -> , M is N + 1.
		-> create(_, waiter), give(0).`, 20_000},
}

func BenchmarkEndlessLoop(b *testing.B) {
	for _, loop := range endlessLoops {
		b.Run(loop.name, func(b *testing.B) {
			held := func(steps int64) float64 {
				r := start(b, load(b, loop.source), actors.Options{Options: adt.Options{MaxSteps: steps}})
				defer r.Close()
				if settle(b, r); r.Stats().Steps != steps {
					b.Fatalf("the loop ended after %d steps", r.Stats().Steps)
				}
				return liveBytes()
			}
			short := held(loop.steps)
			atMost(b, (held(10*loop.steps)-short)/float64(9*loop.steps), "bytes-kept/step", 1)
		})
	}
}

func BenchmarkWaitingActions(b *testing.B) {
	const source = `
		waiters(0). flag(0). n(0).
		idle await(_).
		await(K) <= flag(K) -> .
		count(0) -> .
		count(N) -> count(M) <= n(K) -> n(L), L is K + 1, M is N - 1.
		type sleeper. # -> each((waiters(N), between(1, N, K)), await(K)). await(K) <= world:flag(K) -> . idle _. *
		-> each((waiters(N), between(1, N, K)), await(K)).
		-> create(_, sleeper).`
	cost := func(waiters string) float64 {
		r := atRest(b, source, waiters)
		return best(wallSeconds, func() { do(b, r, "count", term.Int(1_000_000)) })
	}
	few := cost("waiters(1)")
	atMost(b, cost("waiters(100000)")/few, "x-time-with-100000", 1.5)
}

func BenchmarkKeyedLookup(b *testing.B) {
	const source = `
		size(0).
		initially row(K, V) <- size(N), between(1, N, K), V is -K.
		probe(0) -> .
		probe(I) -> probe(J) <= size(N), K is I * 7919 mod N + 1, row(K, V), row(K2, V), K2 == K, J is I - 1.`
	cost := func(size string) float64 {
		r := atRest(b, source, size)
		return best(wallSeconds, func() { do(b, r, "probe", term.Int(100_000)) })
	}
	// A scan would take a thousand times as long. What is left is misses in the processor's caches.
	few := cost("size(1000)")
	atMost(b, cost("size(1000000)")/few, "x-time-at-1000x-rows", 20)
}

const crowd = `
	size(0). state open/0.
	type cell(K). get(V) <= value(V). # value(K). watch <= world:open. idle watch. -> watch. *
	fill -> each(between(1, N, K), (create(cell(K), cell(K)), cell(K):get(K))) <= size(N).`

func BenchmarkLiveObjects(b *testing.B) {
	r := atRest(b, crowd, "size(100000)")
	before := liveBytes()
	do(b, r, "fill")
	settle(b, r)
	atMost(b, (liveBytes()-before)/100_000, "bytes/object", 4096)
}

func BenchmarkWaitingUsesNoCPU(b *testing.B) {
	r := start(b, load(b, crowd+" -> sleep(1000000).", "size(1000)"), actors.Options{MaxMemory: 1 << 40})
	defer r.Close()
	do(b, r, "fill")
	debug.FreeOSMemory() // or Go would be doing that meanwhile
	time.Sleep(time.Second)
	before := cpuSeconds()
	time.Sleep(2 * time.Second)
	atMost(b, (cpuSeconds()-before)/2*100, "%-of-a-core", 0.2)
}

func BenchmarkPhilosophers(b *testing.B) {
	for _, kind := range []string{"reaching", "calling"} {
		for _, cores := range []int{1, 2, 8} {
			b.Run(fmt.Sprintf("%s/cores=%d", kind, cores), func(b *testing.B) {
				defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(cores))
				worst := leastFed(b, kind, 200_000)
				for range 20 {
					worst = min(worst, leastFed(b, kind, 5000))
				}
				atLeast(b, worst, "least/mean-meals", 0.5)
			})
		}
	}
}

const roundTrips = 200_000

func pingPong(b *testing.B) *actors.Runtime {
	return atRest(b, `
		type echo. ping(N, M) <= M is N - 1. # *
		play(0) -> .
		play(N) -> echo:ping(N, M), play(M).
		-> create(echo, echo).`)
}

func BenchmarkCalls(b *testing.B) {
	system := actorSystem()
	type ball struct{ left int }
	over := make(chan struct{})
	echo := system.Root.Spawn(actor.PropsFromFunc(func(ctx actor.Context) {
		if m, ok := ctx.Message().(*ball); ok {
			ctx.Respond(&ball{m.left - 1})
		}
	}))
	player := system.Root.Spawn(actor.PropsFromFunc(func(ctx actor.Context) {
		if m, ok := ctx.Message().(*ball); ok && m.left > 0 {
			ctx.Request(echo, m)
		} else if ok {
			over <- struct{}{}
		}
	}))
	bare := best(wallSeconds, func() { system.Root.Send(player, &ball{roundTrips}); <-over })
	r := pingPong(b)
	ours := best(wallSeconds, func() { do(b, r, "play", term.Int(roundTrips)) })
	b.ReportMetric(roundTrips/ours, "calls/s")
	atMost(b, ours/bare, "x-time-of-bare-actors", 2)
}

func BenchmarkTwoCores(b *testing.B) {
	if runtime.NumCPU() < 2 {
		b.Skip("needs two cores")
	}
	for _, work := range []struct{ name, source string }{
		{"steps", `
			type worker. # n(0). count <= n(500000). count -> count <= n(N) -> n(M), M is N + 1. -> count. *
			-> each(between(1, 4, _), create(_, worker)).`},
		{"woken", `
			spin(0). spin(N) <- N > 0, M is N - 1, spin(M).
			type worker. # work <= world:go, spin(3000000). -> work. *
			open <= -> go.
			-> each(between(1, 4, _), create(_, worker)), sleep(1), open.`},
		{"jobs", `
			spin(0). spin(N) <- N > 0, M is N - 1, spin(M).
			initially job(K) <- between(1, 40, K).
			type worker. # take -> work, take <= world:job(_) -> . take -> . work <= spin(300000). -> take. *
			-> each(between(1, 4, _), create(_, worker)).`},
	} {
		b.Run(work.name, func(b *testing.B) {
			program := load(b, work.source)
			cost := func(cores int) float64 {
				defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(cores))
				return best(wallSeconds, func() { run(b, program, 0) })
			}
			atLeast(b, cost(1)/cost(2), "x-speed-on-two", 1.6)
		})
	}
}

// BenchmarkRing has no target of its own. It is for profiling the step.
func BenchmarkRing(b *testing.B) {
	run(b, load(b, `
		seats(5).
		seat(S) <- seats(N), between(1, N, S).
		beside(S, S, Right) <- seats(N), Right is S mod N + 1.
		initially free(S) <- seat(S).
		rest(S) -> reach(S).
		reach(S) -> eat(S) <= beside(S, L, R), free(L) -> , free(R) -> .
		eat(S) -> rest(S) <= beside(S, L, R), -> free(L), -> free(R).
		-> each(seat(S), rest(S)).`), int64(b.N))
}
