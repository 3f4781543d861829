package las_test

import (
	"context"
	"errors"
	"runtime"
	"strconv"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/logical-action-systems/las-go/las"
	"github.com/logical-action-systems/las-go/stress"
)

func TestPredicates(t *testing.T) {
	broken := errors.New("broken")
	system := run(t, `twice(_, standin). check(N) <= risky(N).`,
		las.WithPredicate("twice", func(n int) int { return 2 * n }),
		las.WithPredicate("parsed", func(s string) (int, bool) { n, err := strconv.Atoi(s); return n, err == nil }),
		las.WithPredicate("risky", func(n int) (bool, error) { return 1/n > 0, map[int]error{2: broken}[n] }))
	wantSolutions(t, system, `member(_S, ["x", "21", "4"]), parsed(_S, _N), twice(_N, M), \+ twice(_N, 8)`, "M = 42")
	ok(t, system.Call(t.Context(), "check", 1))
	wantIs(t, system.Call(t.Context(), "check", 2), broken)
	wantAs[*las.PanicError](t, system.Call(t.Context(), "check", 0))
	wantError(t, system.Call(t.Context(), "check", las.Var("N")), "argument 1 of risky/1: cannot store an unbound variable")
}

func TestWrongFunctions(t *testing.T) {
	nothing := func() {}
	for want, options := range map[string][]las.LoadOption{
		"needs a function":                     {las.WithAction("a", 3)},
		"cannot be variadic":                   {las.WithAction("a", func(...int) {})},
		"cannot take a context":                {las.WithPredicate("a", func(context.Context) {})},
		"supplied twice":                       {las.WithAction("a", nothing), las.WithAction("a", nothing)},
		"cannot be redefined":                  {las.WithAction("abort", nothing)},
		"cannot be state":                      {las.WithPredicate("ready", nothing)},
		"send/0; did you mean sent/0?":         {las.WithAction("sent", nothing)},
		"supplies it, add rules that model it": nil,
	} {
		_, err := las.LoadString("t.las", `state ready/0. -> send.`, options...)
		wantError(t, err, want)
	}
	program := compile(t, `dial(_) -> .`, las.WithAction("dial", nothing), las.WithAction("unrelated", nothing))
	if wantError(t, program.Warnings(), "supplies dial/0", "replace dial/1"); len(program.Warnings()) != 1 {
		t.Errorf("the warnings are %v", program.Warnings())
	}
}

func TestAFailingActionFailsOneCall(t *testing.T) {
	broken := errors.New("broken")
	system := run(t, "type box. use(How, R) -> act(How, R). # *", las.WithAction("act", func(how string) (int, error) {
		switch how {
		case "panic":
			panic("boom")
		case "exit":
			runtime.Goexit()
		case "error":
			return 0, broken
		}
		return 1, nil
	}))
	box := must(system.Create(t.Context(), "box"))
	use := func(how string) error { return box.Call(t.Context(), "use", how, 1) }
	wantError(t, use("panic"), "t.las:1:26: fault: panic in Go: boom", `in act("panic",1), an action of box#1`)
	wantError(t, use("exit"), "Goexit")
	wantIs(t, use("error"), broken)
	wantError(t, box.Call(t.Context(), "use", "", 2), "the result 1 does not unify with 2")
	ok(t, use("well"))
}

func TestActionsWaitForTheirInputsAndBlockNothingElse(t *testing.T) {
	type key struct{}
	var meeting sync.WaitGroup
	meeting.Add(2)
	program := compile(t, `both(C) -> meet(B, C) / meet(1, _) / give(B). give(2) -> .`,
		las.WithAction("meet", func(ctx context.Context, n int) int {
			meeting.Done()
			meeting.Wait()
			return n * ctx.Value(key{}).(int)
		}))
	system := must(program.Start(context.WithValue(t.Context(), key{}, 10), las.Options{}))
	defer system.Close()
	var got int
	if ok(t, system.Call(t.Context(), "both", las.Out(&got))); got != 20 {
		t.Errorf("got %d", got)
	}
}

func TestActionsRunOnceDespiteConflicts(t *testing.T) {
	var seen [400]atomic.Int32
	system := run(t, `next(0).
		type taker. # take -> note(N), take <= world:next(N) -> world:next(M), N < 400, M is N + 1. take -> . -> take. *
		-> each(between(1, 8, _), create(_, taker)).`, las.WithAction("note", func(n int) { seen[n].Add(1) }))
	ok(t, system.Wait(t.Context()))
	for n := range seen {
		if times := seen[n].Load(); times != 1 {
			t.Errorf("note(%d) ran %d times", n, times)
		}
	}
}

func TestAbortAndKillCancelActions(t *testing.T) {
	events := make(chan string)
	system := run(t, `type box. # -> block. *`, las.WithAction("block", func(ctx context.Context) error {
		events <- "began"
		<-ctx.Done()
		events <- "cancelled"
		return ctx.Err()
	}))
	for _, end := range []func(las.Object) error{
		func(o las.Object) error { return o.Call(t.Context(), "abort") },
		func(o las.Object) error { return o.Kill(t.Context()) },
	} {
		box := must(system.Create(t.Context(), "box"))
		receive(t, events)
		ok(t, end(box))
		receive(t, events)
		ok(t, system.Wait(t.Context()))
	}
}

func TestChecksUseModels(t *testing.T) {
	const source = `type box. # -> toss(Side), note(Side). note(S) <= -> world:landed(S). * -> create(_, box).
		never edge <- landed(edge).`
	toss := las.WithAction("toss", func() las.Atom { panic("a check ran Go code") })
	modelled := compile(t, source+` toss(S) <= member(S, [heads, edge]).`, toss)
	check := func(p *las.Program) (*stress.Result, error) { return stress.Check(t.Context(), p, stress.Options{}) }
	sample := func(options stress.Options) func(*las.Program) (*stress.Result, error) {
		return func(p *las.Program) (*stress.Result, error) { return stress.Stress(t.Context(), p, options) }
	}
	for name, search := range map[string]func(*las.Program) (*stress.Result, error){
		"check": check, "stress": sample(stress.Options{Runs: 50}), "live": sample(stress.Options{Runs: 50, Live: true}),
	} {
		if result := must(search(modelled)); len(result.Findings) != 1 || result.Findings[0].Name != "edge" {
			t.Errorf("%s: %s", name, result.Report())
		}
		_, err := search(compile(t, source, toss))
		wantError(t, err, "toss/1 is written in Go, and the program gives no model of it")
	}
}
