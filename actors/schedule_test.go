package actors_test

import (
	"errors"
	"math/rand/v2"
	"runtime"
	"strings"
	"testing"
	"testing/iotest"
	"time"

	"github.com/logical-action-systems/las-go/actors"
	"github.com/logical-action-systems/las-go/adt"
	"github.com/logical-action-systems/las-go/prolog"
)

// A cue is output that closes a channel when it is first written.
type cue chan struct{}

func (c cue) Write(text []byte) (int, error) {
	select {
	case <-c:
	default:
		close(c)
	}
	return len(text), nil
}

// In each program one object is in a condition that never ends, and another has to get as far as printing.
func TestLongConditionsHoldNobodyUp(t *testing.T) {
	const common = "forever <- forever. open <= -> go. pass <= -> second.\n"
	for name, source := range map[string]string{
		"earlier steps are committed": `
			type slow. # tell <= -> world:go. work <= forever. -> tell, work. *
			hear -> print(heard) <= go.
			-> create(_, slow), sleep(5), hear.`,
		"earlier calls are sent": `
			type echo. say -> print(heard). # *
			work <= forever.
			-> create(E, echo), E:say / work.`,
		"the retried condition is long": `
			type slow. # work <= world:go, forever. -> work. *
			type quick. # work -> print(heard) <= world:go. -> work. *
			-> create(_, slow), sleep(5), create(_, quick), sleep(5), open.`,
		"the oldest waiter's object is busy": `
			type slow. # await <= world:go. work <= forever. -> await / (sleep(1), work). *
			type quick. # work -> print(heard) <= world:second. -> work. *
			-> create(_, slow), create(_, quick), sleep(20), open, pass.`,
		"rivals go on for many rounds": `
			type slow. # work <= forever. -> work. *
			n(0).
			type quick. # up -> print(heard) <= n(5000). up -> up <= world:n(N) -> world:n(M), M is N + 1. -> up. *
			-> create(_, slow), create(_, quick), create(_, quick).`,
	} {
		t.Run(name, func(t *testing.T) {
			heard := make(cue)
			options := actors.Options{Output: heard, Actors: actorSystem()}
			options.Limits = prolog.Limits{Inferences: 1 << 60}
			r := start(t, load(t, common+source), options)
			defer r.Close()
			select {
			case <-heard:
			case <-time.After(patience):
				t.Fatal("nothing was printed")
			}
		})
	}
}

func TestPhilosophersAllEat(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(4))
	for _, kind := range []string{"reaching", "calling"} {
		// A run is uneven if the machine stalls one thread for a tenth of a second.
		if least := max(leastFed(t, kind, 5000), leastFed(t, kind, 5000)); least < 0.5 {
			t.Errorf("a %s philosopher got %.2f of the mean number of meals", kind, least)
		}
	}
}

func TestConflictsPutNobodyOffForEver(t *testing.T) {
	program := load(t, `n(0).
		type adder. # add <= world:n(N) -> world:n(M), M is N + 1. -> add, sleep(1), add, print(done). *
		both -> print(both) <= n(4).
		-> create(_, adder) / create(_, adder) / both.`)
	var out strings.Builder
	r := start(t, program, actors.Options{Options: adt.Options{BeforeCommit: func() bool { return false }}, Output: &out})
	settle(t, r)
	if r.Close(); len(strings.Fields(out.String())) != 3 || r.Stats().Priority == 0 {
		t.Errorf("printed %q, with %+v", out.String(), r.Stats())
	}
}

// A delayed retry may find a token that was put back after the one that woke it. An older waiter is owed that.
func TestALateRetryDoesNotOvertake(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(4))
	program := load(t, `
		spin(0).
		spin(N) <- N > 0, M is N - 1, spin(M).
		type taker(K, Effort).
			ready <= waiting.
		#
			take -> print(K), give <= world:token -> , spin(Effort).
			mark <= -> waiting.
			give <= -> world:token.
			-> take / mark.
		*
		give <= -> token.
		queue(K, Effort) -> create(O, taker(K, Effort)), O:ready.
		-> queue(1, 30000), queue(2, 0), queue(3, 20000), queue(4, 0), queue(5, 0), queue(6, 0), give.`)
	delay := func() bool {
		if rand.N(4) == 0 {
			time.Sleep(rand.N(2 * time.Millisecond))
		}
		return true
	}
	for range 40 {
		var out strings.Builder
		r := start(t, program, actors.Options{Options: adt.Options{BeforeCommit: delay}, Output: &out})
		settle(t, r)
		if r.Close(); out.String() != "1\n2\n3\n4\n5\n6\n" {
			t.Fatalf("the token went round in the order %v", strings.Fields(out.String()))
		}
	}
}

func TestStepLimitIsExact(t *testing.T) {
	program := load(t, `n(0).
		type adder. # add -> add <= world:n(N) -> world:n(M), M is N + 1. -> add. *
		-> create(_, adder) / create(_, adder) / create(_, adder).`)
	for steps, want := range map[int64]string{1000: "n(997)", 4099: "n(4096)"} {
		if got := show(program.World(), run(t, program, steps).System().WorldSnapshot()); got != want {
			t.Errorf("after %d steps: %s, want %s", steps, got, want)
		}
	}
}

func TestLinesAreReadInOrder(t *testing.T) {
	program := load(t, `
		echo -> read_line(L), show(L).
		show(end_of_file) -> .
		show(L) -> format("~q~n", [L]), echo.
		-> echo.`)
	var out strings.Builder
	r := start(t, program, actors.Options{Input: iotest.OneByteReader(strings.NewReader("a\r\n\nb c")), Output: &out})
	settle(t, r)
	if r.Close(); out.String() != "\"a\"\n\"\"\n\"b c\"\n" {
		t.Errorf("printed %q", out.String())
	}
}

func TestMemoryLimitStopsASingleStep(t *testing.T) {
	program := load(t, `a(_) -> . -> each((length(L, 10000), between(1, inf, _)), a(L)).`)
	r := start(t, program, actors.Options{MaxMemory: 16 << 20})
	defer r.Close()
	if _, err := wait(t, r); !errors.As(err, new(*actors.MemoryError)) {
		t.Errorf("the run ended with %v", err)
	}
}
