package actors_test

// The runtime may only do what the sequential meaning allows. These tests run random programs amid
// injected conflicts and delays, and take the observed steps again in a simulation.

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/logical-action-systems/las-go/actors"
	"github.com/logical-action-systems/las-go/adt"
	"github.com/logical-action-systems/las-go/agenda"
	"github.com/logical-action-systems/las-go/prolog/text"
)

var programs = flag.Uint64("programs", 80, "how many random programs to replay")

type author struct{ *rand.Rand }

func (a author) pick(choices ...string) string { return choices[a.IntN(len(choices))] }

// fill replaces each placeholder of a template by a random choice.
func (a author) fill(template string) string {
	var out strings.Builder
	for _, r := range template {
		switch r {
		case '@':
			out.WriteString(a.pick("a", "b", "c", "a", "b", "c", "Peer"))
		case '?':
			out.WriteString(a.pick("1", "2"))
		case '$':
			out.WriteString(a.pick("X", "Y"))
		case '&':
			out.WriteString(a.pick("p", "q", "r"))
		default:
			out.WriteRune(r)
		}
	}
	return out.String()
}

func (a author) action() string {
	switch a.IntN(40) {
	case 0:
		return a.fill(a.pick("abort", "kill(@)", "(kill(c), create(c, node(a)))", "@:abort", "try(@:abort, _)"))
	case 1:
		return a.fill(a.pick("(create(O, node(@)), O:&(_) / (lock, kill(O), unlock))", "(create(I, interpreter(token(K), K)), I:next(_) / I:next(_))"))
	case 2:
		return a.fill(a.pick("heavy", "heavy_take(?)", "await($)", "absent(?)", "(later(A) / A)"))
	}
	return a.fill(a.pick("give(?)", "give(?)", "give(?)", "take(?)", "take(_)", "(lock, give(?), unlock)", "(lock, note, unlock)", "note", "(note / use)",
		"set($)", "(await($) / set($))", "(await($) / @:value($))", "see($)", "@:&(_)", "try(@:&(_), _)", "(@:value($) / see($))", "(@:value(_) / note)",
		"bump", "print($)", "sleep(0.01)", "random(1, 3, _)", "each(token(_), note)"))
}

func (a author) expression(depth int) string {
	if depth == 0 || a.IntN(5) == 0 {
		return a.action()
	}
	return "(" + a.expression(depth-1) + a.pick(", ", " / ") + a.expression(depth-1) + ")"
}

// basics are the actions that the world and the objects both have. A ^ stands where an object needs world:.
const basics = `
	give(K) <= -> ^token(K).
	take(K) <= ^token(K) -> .
	absent(K) <= not token(K).
	lock <= ^unlocked -> .
	unlock <= -> ^unlocked.
	note <= -> noted.
	use <= noted -> .
	set(X) <= X = 1.
	await(X) <= nonvar(X).
	see(X) <= var(X), -> noted.
	see(_) -> .
	later(note) -> .
	heavy <= spin(40000).
	heavy_take(K) <= ^token(K) -> , spin(20000).`

func randomProgram(seed uint64) string {
	a := author{rand.New(rand.NewPCG(seed, 0))}
	var out strings.Builder
	out.WriteString("unlocked. count(0). spin(0). spin(N) <- N > 0, M is N - 1, spin(M).\nbump <= count(N) -> count(M), M is N + 1.")
	out.WriteString(strings.ReplaceAll(basics, "^", "") + "\ntype node(Peer).\n\tvalue(1) -> note.\n")
	for _, name := range []string{"p", "q", "r"} {
		fmt.Fprintf(&out, "\t%s(X) -> %s.\n", name, a.expression(a.IntN(3)))
	}
	fmt.Fprintf(&out, "#%s\n\tloop -> %s, loop.\n\t-> %s.\n*\n", strings.ReplaceAll(basics, "^", "world:"), a.expression(2), a.pick("loop", a.expression(2), a.expression(3)))
	main := strings.ReplaceAll(a.expression(3), "Peer", "a")
	fmt.Fprintf(&out, "-> create(a, node(b)) / create(b, node(c)) / create(c, node(a)), %s.\n", main)
	return out.String()
}

func chaos() bool {
	switch rand.IntN(8) {
	case 0, 1:
		return false
	case 2, 3:
		runtime.Gosched()
	}
	return true
}

func describe(e *adt.Event) string {
	var out strings.Builder
	fmt.Fprintf(&out, "%s: %s => %s %q fault=%v", text.Brief(e.Object), text.Brief(e.Action.Thaw(nil)), text.Brief(e.Result.Thaw(nil)), e.Output, e.Fault != nil)
	for _, c := range e.Changes {
		fmt.Fprintf(&out, " %v:%s", c.Added, text.Brief(c.Assertion.Term.Thaw(nil)))
	}
	return out.String()
}

func allAssertions(s *adt.System) (all []string) {
	for _, o := range s.Objects() {
		all = append(all, text.Brief(o.Name())+": "+show(o.Type(), o.Snapshot()))
	}
	slices.Sort(all)
	return all
}

// replay returns a simulation that has taken the steps, or the first that it takes otherwise.
func replay(t *testing.T, program *adt.Program, events []*adt.Event) (*adt.Simulation, error) {
	var latest *adt.Event
	sim, err := adt.NewSimulation(t.Context(), program, adt.Options{Observe: func(e *adt.Event) { latest = e }})
	if err != nil {
		t.Fatal(err)
	}
	for i, event := range events {
		at := slices.IndexFunc(sim.Candidates(), func(b *adt.Branch) bool { return b.ID() == event.Branch })
		if at < 0 || !sim.Step(sim.Candidates()[at], &agenda.Chooser{Choose: func(int) int { return event.Choice }, Most: event.Choice}) {
			return nil, fmt.Errorf("step %d is not possible: %s", i, describe(event))
		}
		if want, got := describe(latest), describe(event); got != want {
			return nil, fmt.Errorf("step %d was\n\t%s\nand should be\n\t%s", i, got, want)
		}
	}
	return sim, nil
}

// audit runs a program, and reports how that departs from the sequential meaning.
func audit(t *testing.T, program *adt.Program, options adt.Options) error {
	var events []*adt.Event
	options.Observe = func(e *adt.Event) { events = append(events, e) }
	r := start(t, program, actors.Options{Options: options, Actors: actorSystem()})
	standstill, fault := wait(t, r)
	r.Close()
	if fault != nil && strings.HasPrefix(fault.Error(), "internal error") {
		return fault
	}
	sim, err := replay(t, program, events)
	if err != nil {
		return err
	}
	if got, want := allAssertions(r.System()), allAssertions(sim.System); !slices.Equal(got, want) {
		return fmt.Errorf("the assertions are %q, and should be %q", got, want)
	}
	switch {
	case fault != nil && sim.Fault() == nil:
		return fmt.Errorf("a fault that should not be: %w", fault)
	case fault == nil && standstill == nil && int64(len(events)) != options.MaxSteps:
		return fmt.Errorf("stopped after %d steps", len(events))
	case standstill == nil:
		return nil
	}
	// A restored simulation tries every action afresh, so a lost wake-up cannot hide in both.
	if sim, err = adt.NewSimulation(t.Context(), program, adt.Options{From: sim.Image()}); err != nil {
		return err
	}
	for len(sim.Candidates()) > 0 {
		b := sim.Candidates()[0]
		if action := text.Brief(b.Action()); sim.Step(b, nil) {
			return fmt.Errorf("the run ended though %s could step", action)
		}
	}
	if want := sim.Standstill(); want.Stuck != standstill.Stuck {
		return fmt.Errorf("%d actions wait, and %d should", standstill.Stuck, want.Stuck)
	}
	return nil
}

func TestRunsReplay(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(4))
	for seed := range *programs {
		source, options := randomProgram(seed), adt.Options{MaxSteps: 400, BeforeCommit: chaos}
		if seed%4 == 0 {
			options.BeforeCommit = func() bool { runtime.Gosched(); return true }
		}
		if err := audit(t, load(t, source), options); err != nil {
			t.Fatalf("seed %d: %v\n%s", seed, err, source)
		}
	}
}

func TestReplayCatchesLostUpdates(t *testing.T) {
	program := load(t, `count(0).
		type adder. # add -> add <= world:count(N) -> world:count(M), M is N + 1. -> add. *
		-> create(_, adder) / create(_, adder).`)
	for range 100 {
		if audit(t, program, adt.Options{MaxSteps: 2000, Unvalidated: true, BeforeCommit: func() bool { runtime.Gosched(); return true }}) != nil {
			return
		}
	}
	t.Error("runs without validation all passed")
}
