package prolog

import (
	"context"
	"errors"
	"runtime"
	"runtime/debug"
	"strings"
	"testing"

	"github.com/logical-action-systems/las-go/prolog/term"
)

func mustProve(t testing.TB, m *Machine, d *Database, goal term.Term) {
	t.Helper()
	m.StartGoal(d, goal)
	if found, err := m.Next(); !found {
		t.Fatalf("no solution: %v", err)
	}
}

// With this little Go stack, any recursion that follows the depth of a term or a proof is fatal.
func withSmallStack(t *testing.T) {
	before := debug.SetMaxStack(1 << 20)
	t.Cleanup(func() { debug.SetMaxStack(before) })
}

const testDepth = 30_000

func TestProofsOfAnyDepth(t *testing.T) {
	withSmallStack(t)
	d := databaseOf(t, nil, `
		down(_, 0) :- !.
		down(How, N) :- M is N - 1, via(How, down(How, M)), M >= 0.
		via(plain, G) :- G.
		via(not, G) :- \+ \+ G.
		via(findall, G) :- findall(x, G, [_]).
		via(forall, G) :- forall(G, true).
		via(catch, G) :- catch(G, _, fail).
		via(call, G) :- call(call, G).`)
	for _, how := range strings.Fields("plain not findall forall catch call") {
		mustProve(t, NewMachine(Limits{}), d, compoundOf("down", term.NewAtom(how), term.Int(testDepth)))
	}
}

func TestClausesOfAnyDepth(t *testing.T) {
	withSmallStack(t)
	nest := func(inner term.Term, wrap func(term.Term) term.Term) term.Term {
		for range testDepth {
			inner = wrap(inner)
		}
		return inner
	}
	x := term.NewVar()
	isOne := compoundOf("=", x, term.Int(1))
	list := nest(term.Nil, func(t term.Term) term.Term { return term.New(term.Cons, x, t) })
	for name, body := range map[string]term.Term{
		"left conjunction":  nest(isOne, func(t term.Term) term.Term { return term.New(term.Comma, t, isOne) }),
		"right conjunction": nest(isOne, func(t term.Term) term.Term { return term.New(term.Comma, isOne, t) }),
		"cut in disjunction": nest(term.New(term.Comma, term.NewAtom("!"), isOne),
			func(t term.Term) term.Term { return term.New(orAtom, failAtom, t) }),
		"conditions": nest(isOne, func(t term.Term) term.Term { return term.New(ifAtom, t, term.True) }),
		"calls":      nest(isOne, func(t term.Term) term.Term { return term.New(callAtom, t) }),
		"negations":  term.New(term.Comma, isOne, nest(isOne, func(t term.Term) term.Term { return term.New(notAtom, t) })),
		"sum":        compoundOf("is", x, nest(term.Int(1), func(t term.Term) term.Term { return compoundOf("*", t, term.Int(1)) })),
		"list":       compoundOf("=", list, term.New(term.Cons, term.Int(1), term.NewVar())),
	} {
		t.Run(name, func(t *testing.T) {
			d := NewDatabase(nil)
			addAll(t, d, term.New(neckAtom, compoundOf("p", x), body), compoundOf("p", term.Int(2)))
			want := "[1, 2]"
			if name == "cut in disjunction" {
				want = "[1]"
			}
			checkSolutions(t, d, "X - p(X) - "+want+".")
			mustProve(t, NewMachine(Limits{}), d, term.New(notAtom, term.New(notAtom, body)))
		})
	}
}

const runawayProgram = `
	deep(N) :- step(N, M), deep(M), M > 0.
	step(N, M) :- M is N + 1.
	spin :- spin.
	count :- between(1, inf, _), fail.
	grow(L) :- grow([x|L]).
	choose :- choose ; true.
	gather :- findall(X, between(1, inf, X), _).
	clone :- fill(10000, L), findall(L, between(1, inf, _), _).
	fill(0, []) :- !.
	fill(N, [_|T]) :- M is N - 1, fill(M, T).
	square(N) :- M is N * N, square(M).
	power :- _ is 7 ** (10 ** 12).
	shift :- _ is 1 << (1 << 62).
	vast(0, 1) :- !.
	vast(N, E + E) :- M is N - 1, vast(M, E).
	sum :- vast(80, E), _ is E, true.
	knot :- G = (G, G), G, true.
	stare(Test) :- fill(10000, A), fill(10000, B), A = B, stare(Test, A, B).
	stare(Test, A, B) :- call(Test, A, B), stare(Test, A, B).
	hoard :- fill(10000, L), hoard(L, []).
	hoard(L, Balls) :- catch(throw(L), Ball, true), hoard(L, [Ball|Balls]).
	guarded :- catch(spin, _, true).`

func TestLimitsNameWhatRanAway(t *testing.T) {
	d := databaseOf(t, nil, runawayProgram)
	m := NewMachine(Limits{Inferences: 1_000_000, Memory: 4 << 20})
	for goal, want := range map[string]string{
		"deep(0)":    "the recursion in deep/1 is over 13981 calls deep, the most that the memory limit of 4 MiB allows",
		"spin":       "the limit of 1000000 inferences was reached in spin/0",
		"guarded":    "the limit of 1000000 inferences was reached in spin/0",
		"count":      "the limit of 1000000 inferences was reached in count/0",
		"sum":        "the limit of 1000000 inferences was reached in sum/0",
		"stare(=)":   "the limit of 1000000 inferences was reached in stare/3",
		"stare(==)":  "the limit of 1000000 inferences was reached in stare/3",
		"stare(@=<)": "the limit of 1000000 inferences was reached in stare/3",
		"grow([])":   "the memory limit of 4 MiB was reached in grow/1",
		"choose":     "the recursion in choose/0 is over 13981 calls deep, the most that the memory limit of 4 MiB allows",
		"gather":     "the memory limit of 4 MiB was reached in gather/0",
		"clone":      "the memory limit of 4 MiB was reached in clone/0",
		"hoard":      "the memory limit of 4 MiB was reached in hoard/2",
		"knot":       "the memory limit of 4 MiB was reached",
		"square(3)":  "an integer in square/1 would take over 8 KiB, its share of the memory limit of 4 MiB",
		"power":      "an integer in power/0 would take over 8 KiB",
		"shift":      "an integer in shift/0 would take over 8 KiB",
	} {
		m.StartGoal(d, termOf(t, goal))
		_, err := m.Next()
		limit, ok := errors.AsType[*LimitError](err)
		if !ok || !strings.HasPrefix(err.Error(), want) || (limit.Resource == Memory) != strings.Contains(want, "iB") {
			t.Errorf("%s: got %v, want %s", goal, err, want)
		}
	}
}

func TestInferencesAreCountedForEachSolution(t *testing.T) {
	m := NewMachine(Limits{Inferences: 10})
	m.StartGoal(NewDatabase(nil), termOf(t, "between(1, inf, _)"))
	for range 100 {
		if found, err := m.Next(); !found {
			t.Fatal(err)
		}
	}
}

func TestCancellingEndsASearch(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	d := databaseOf(t, nil, runawayProgram)
	d.Define(term.Indicator{Name: term.NewAtom("cancel")}, func(*Machine, []term.Term) (bool, error) { cancel(); return true, nil })
	m := NewMachine(Limits{})
	m.SetContext(ctx)
	for _, goal := range []string{"cancel, guarded", "count", "sum"} {
		m.StartGoal(d, termOf(t, goal))
		if _, err := m.Next(); !errors.Is(err, context.Canceled) {
			t.Errorf("%s: got %v", goal, err)
		}
	}
}

func heapInUse() int64 {
	var stats runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&stats)
	return int64(stats.HeapAlloc)
}

func TestDeterministicLoopsHoldTheirMemory(t *testing.T) {
	d := databaseOf(t, nil, `
		pick(a). pick(b).
		loop(_, 0, _) :- !, measure.
		loop(How, N, S) :- turn(How, S, T), M is N - 1, loop(How, M, T).
		turn(cut, _, T) :- pick(T), !.
		turn(if, _, T) :- ( pick(T) -> true ; fail ).
		turn(catch, _, T) :- catch(T = f(_), _, true).
		turn(call, _, T) :- G = (T = 1, true), G.
		turn(findall, _, T) :- findall(X, pick(X), T).
		turn(map, S, T) :- ( var(S) -> join([a, b, c, d], [], T) ; S = [_|R], join(R, [e], T) ).
		turn(append, S, T) :- join([a, b, c, d], T, S).
		turn(stream, [x|T], T).
		join([], L, L).
		join([H|T], L, [H|R]) :- join(T, L, R).`)
	var during int64
	d.Define(term.Indicator{Name: term.NewAtom("measure")}, func(*Machine, []term.Term) (bool, error) {
		during = heapInUse()
		return true, nil
	})
	for _, how := range strings.Fields("cut if catch call findall map append stream") {
		addAll(t, d, termOf(t, how+" :- loop("+how+", 100000, _)"))
	}
	for _, how := range strings.Fields("cut if catch call findall map append stream") {
		before := heapInUse()
		mustProve(t, NewMachine(Limits{Memory: 1 << 20}), d, term.NewAtom(how))
		if grown := during - before; grown > 400_000 {
			t.Errorf("%s: the heap grew by %d bytes", how, grown)
		}
	}
}

func TestIdleMachineLetsGo(t *testing.T) {
	d, m := databaseOf(t, nil, runawayProgram+" big :- fill(100000, L), L = [_|_]."), NewMachine(Limits{Memory: 32 << 20})
	before := heapInUse()
	mustProve(t, m, d, term.NewAtom("big"))
	m.Keep()
	m.StartGoal(d, term.NewAtom("choose"))
	if _, err := m.Next(); err == nil {
		t.Error("no limit was met")
	}
	if grown := heapInUse() - before; grown > 400_000 {
		t.Errorf("the heap grew by %d bytes", grown)
	}
	runtime.KeepAlive(m)
}
