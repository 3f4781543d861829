package las_test

import (
	"bytes"
	"context"
	"fmt"
	"log/slog"
	"math/rand/v2"
	"runtime"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/anishathalye/porcupine"
	"github.com/asynkron/protoactor-go/actor"

	"github.com/logical-action-systems/las-go/las"
)

const gateSource = `
state open/0, entered/0.
pass <= open -> .
enter -> pass <= -> entered.
stumble -> pass, divide(0) <= -> entered.
divide(N) <= _ is 1 / N.
type cell.
  wait <= set -> .
  me(O) <= self(O).
#
  secret -> .
*`

var sharedActors = sync.OnceValue(func() *actor.ActorSystem {
	return actor.NewActorSystem(actor.WithLoggerFactory(func(*actor.ActorSystem) *slog.Logger { return slog.New(slog.DiscardHandler) }))
})

func TestWrongCalls(t *testing.T) {
	system, ctx := run(t, gateSource), t.Context()
	cell := must(system.Create(ctx, "cell"))
	wantError(t, system.Call(ctx, "psas"), "undefined action psas/0; did you mean pass/0?")
	wantError(t, cell.Call(ctx, "secret"), "internal to type cell")
	wantError(t, cell.Call(ctx, "wait", 1), "type cell has no action wait/1")
	_, err := system.Create(ctx, "cell", 1)
	wantError(t, err, "undefined type cell/1; did you mean cell/0?")
	wantIs(t, system.Object("nobody").Call(ctx, "wait"), las.ErrNoObject)
	wantError(t, system.Object("f", las.Var("X")).Create(ctx, "cell"), "holds a variable")
	wantError(t, las.Object{}.Kill(ctx), "names no object")
	wantError(t, run(t, gateSource).Call(ctx, "kill", cell), "another system")

	fault := wantAs[*las.Fault](t, system.Call(ctx, "divide", 0))
	if fault.Place.Line() != 6 || fault.Action != "divide(0)" {
		t.Errorf("the fault is %v", fault)
	}
	ok(t, system.Call(ctx, "divide", 1))
	if stats := system.Stats(); stats.Faults != 1 || stats.InFlight != 0 || stats.Objects != 1 || stats.Steps != 3 {
		t.Errorf("the counts are %+v", stats)
	}
}

func TestObjects(t *testing.T) {
	system, ctx := run(t, gateSource), t.Context()
	cell := must(system.Create(ctx, "cell"))
	var me any
	if ok(t, cell.Call(ctx, "me", las.Out(&me))); me != cell {
		t.Errorf("%v says that it is %v", cell, me)
	}
	waiting := hang(t, ctx, system, cell, "wait")
	ok(t, cell.Call(ctx, "abort"))
	wantIs(t, receive(t, waiting), las.ErrAborted)
	waiting = hang(t, ctx, system, cell, "wait")
	ok(t, cell.Kill(ctx))
	wantIs(t, receive(t, waiting), las.ErrAborted)
	wantIs(t, cell.Call(ctx, "wait"), las.ErrNoObject)

	ok(t, system.Object("c", 1).Create(ctx, "cell"))
	wantError(t, system.Object("c", 1).Create(ctx, "cell"), "the name c(1) is in use")
}

func TestCancelling(t *testing.T) {
	reports := make(chan error, 1)
	system := start(t, compile(t, gateSource), las.Options{OnError: func(err error) { reports <- err }})
	cancelled := func(action string) bool {
		ctx, cancel := context.WithCancel(t.Context())
		result := hang(t, ctx, system, system, action)
		cancel()
		err := receive(t, result)
		wantIs(t, err, context.Canceled)
		return wantAs[*las.CancelError](t, err).Started
	}
	if cancelled("pass") || !cancelled("stumble") {
		t.Error("a cancelled call is wrong about having started")
	}
	ok(t, system.Update(t.Context(), las.Add("open"), las.Add("open")))
	wantError(t, wantAs[*las.Fault](t, receive(t, reports)), "divide(0)")
	wantSolutions(t, system, "open", "true")
}

// Whatever the timing, a call has had its effect exactly if it succeeded or is said to have started.
func TestCancellingRaces(t *testing.T) {
	system := run(t, `count(0). bump -> rest <= count(N) -> count(M), M is N + 1. rest -> random(0, 1, Ms), sleep(Ms).`)
	var effects atomic.Int64
	var callers sync.WaitGroup
	for range 8 {
		callers.Go(func() {
			for i := range 300 {
				ctx, cancel := context.WithTimeout(t.Context(), time.Duration(i)*time.Microsecond)
				if stopped, is := system.Call(ctx, "bump").(*las.CancelError); !is || stopped.Started {
					effects.Add(1)
				}
				cancel()
			}
		})
	}
	callers.Wait()
	ok(t, system.Wait(t.Context()))
	wantSolutions(t, system, "count(N)", fmt.Sprint("N = ", effects.Load()))
	if stats := system.Stats(); stats.InFlight != 0 {
		t.Errorf("the counts are %+v", stats)
	}
}

func TestMaxCalls(t *testing.T) {
	system := start(t, compile(t, gateSource), las.Options{MaxCalls: 1})
	ctx, cancel := context.WithCancel(t.Context())
	first := hang(t, ctx, system, system, "pass")
	brief, stop := context.WithTimeout(t.Context(), 20*time.Millisecond)
	defer stop()
	if wantAs[*las.CancelError](t, system.Call(brief, "divide", 1)).Started || system.Stats().InFlight != 1 {
		t.Error("a second call was let in")
	}
	cancel()
	receive(t, first)
	ok(t, system.Call(t.Context(), "divide", 1))
}

func TestClose(t *testing.T) {
	for _, actors := range []*actor.ActorSystem{nil, sharedActors()} {
		before := runtime.NumGoroutine()
		blocked := make(chan bool)
		program := compile(t, gateSource+` spin -> spin. -> spin / sleep(100000) / block.`,
			las.WithAction("block", func(ctx context.Context) error {
				blocked <- true
				<-ctx.Done()
				return ctx.Err()
			}))
		system := start(t, program, las.Options{Actors: actors, MaxCalls: 3, Logger: slog.New(slog.DiscardHandler)})
		ctx := context.Background()
		receive(t, blocked)
		cell := must(system.Create(ctx, "cell"))
		system.Watch(ctx, 0)
		results := []<-chan error{hang(t, ctx, system, system, "enter"), hang(t, ctx, system, system, "pass"), hang(t, ctx, system, cell, "wait")}
		others := make(chan error, 2)
		go func() { others <- system.Call(ctx, "pass") }()
		go func() { others <- system.Wait(ctx) }()

		var closers sync.WaitGroup
		for range 3 {
			closers.Go(func() {
				if err := system.Close(); err != nil {
					t.Error(err)
				}
			})
		}
		closers.Wait()
		for i, result := range results {
			err := receive(t, result)
			if wantIs(t, err, las.ErrClosed); wantAs[*las.CancelError](t, err).Started != (i == 0) {
				t.Errorf("call %d: %v", i, err)
			}
		}
		wantIs(t, receive(t, others), las.ErrClosed)
		wantIs(t, receive(t, others), las.ErrClosed)
		wantIs(t, cell.Call(ctx, "wait"), las.ErrClosed)
		if system.Err() != las.ErrClosed {
			t.Errorf("it ended with %v", system.Err())
		}
		wantSolutions(t, system, "entered", "true")
		eventually(t, "no goroutine is left", func() bool { return runtime.NumGoroutine() <= before })
	}
}

func TestAFaultOfItsOwnEndsTheSystem(t *testing.T) {
	var log bytes.Buffer
	reports := make(chan error, 2)
	system := start(t, compile(t, gateSource+` stay <= fail. idle pass. -> stumble.`),
		las.Options{OnError: func(err error) { reports <- err }, Logger: slog.New(slog.NewTextHandler(&log, nil))})
	waiting := hang(t, t.Context(), system, system, "stay")
	_ = system.Update(t.Context(), las.Add("open")) // the end may overtake its reply
	receive(t, system.Done())
	for _, err := range []error{receive(t, waiting), system.Err(), system.Wait(t.Context())} {
		wantIs(t, err, las.ErrClosed)
		wantError(t, wantAs[*las.Fault](t, err), "divide(0)")
	}
	wantAs[*las.Fault](t, receive(t, reports))
	wantError(t, system.SaveTo(&bytes.Buffer{}), "a fault has ended")
	if !strings.Contains(log.String(), "divide(0)") {
		t.Errorf("the log is %q", &log)
	}
}

func TestDeadlock(t *testing.T) {
	reports := make(chan error, 10)
	system := start(t, compile(t, gateSource+` type stuck. # -> pass. *`), las.Options{OnError: func(err error) { reports <- err }})
	waiting := hang(t, t.Context(), system, system, "enter")
	ok(t, system.Wait(t.Context())) // a Go caller may be waiting for another
	ok(t, system.Update(t.Context(), las.Add("open")))
	ok(t, receive(t, waiting))

	for range 2 {
		must(system.Create(t.Context(), "stuck"))
		wantError(t, wantAs[*las.Deadlock](t, receive(t, reports)), "waits for the assertion open")
		ok(t, system.Call(t.Context(), "divide", 1))
		wantAs[*las.Deadlock](t, system.Wait(t.Context()))
		ok(t, system.Update(t.Context(), las.Add("open")))
		ok(t, system.Wait(t.Context()))
	}
	if len(reports) > 0 {
		t.Errorf("a deadlock was reported again: %v", <-reports)
	}
}

func TestOneProgramStartsManySystems(t *testing.T) {
	program, actors := compile(t, `count(0). add(D) <= count(N) -> count(M), M is N + D.`), sharedActors()
	for i := range 16 {
		t.Run(fmt.Sprint(i), func(t *testing.T) {
			t.Parallel()
			system := start(t, program, las.Options{Actors: actors})
			ok(t, system.Call(t.Context(), "add", i))
			ok(t, system.Update(t.Context(), las.Delete("count", i), las.Add("count", -i)))
			wantSolutions(t, system, "count(N)", fmt.Sprint("N = ", -i))
		})
	}
}

func TestQueueIsLinearisable(t *testing.T) {
	system := run(t, `type queue.
		put(X) <= items(Head - [X|Tail]) -> items(Head - Tail).
		take(X) <= items(All - Tail) -> items(Head - Tail), nonvar(All), All = [X|Head].
		take(0) -> .
	# items(T - T). *`)
	model := porcupine.Model{
		Init: func() any { return "" },
		Step: func(state, put, taken any) (bool, any) {
			items := []rune(state.(string))
			switch {
			case put != 0:
				return true, string(append(items, rune(put.(int))))
			case len(items) == 0:
				return taken == 0, state
			}
			return taken == int(items[0]), string(items[1:])
		},
	}
	const clients, each = 4, 12
	for round := range 40 {
		queue := must(system.Create(t.Context(), "queue"))
		history := make([]porcupine.Operation, clients*each)
		var clock atomic.Int64
		var all sync.WaitGroup
		for client := range clients {
			all.Go(func() {
				random := rand.New(rand.NewPCG(uint64(round), uint64(client)))
				for i := client * each; i < (client+1)*each; i++ {
					var put, taken int
					action, arg, began := "take", any(las.Out(&taken)), clock.Add(1)
					if random.IntN(5) < 2 {
						put, action, arg = i+1, "put", i+1
					}
					if err := queue.Call(t.Context(), action, arg); err != nil {
						t.Error(err)
					}
					history[i] = porcupine.Operation{ClientId: client, Input: put, Output: taken, Call: began, Return: clock.Add(1)}
				}
			})
		}
		if all.Wait(); !porcupine.CheckOperations(model, history) {
			t.Fatalf("not linearisable: %v", history)
		}
	}
}
