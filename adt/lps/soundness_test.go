package lps

import (
	"errors"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/logical-action-systems/las-go/adt/lps/internal/engine"
	"github.com/logical-action-systems/las-go/prolog/term"
	"github.com/logical-action-systems/las-go/prolog/text"
)

// Random programs are run, and their sentences are then evaluated in the whole recorded timeline.

const (
	cycles = 16
	names  = 3 // of fluents, of events and of actions
)

// A timeline holds the fluents at each time and the events that end then.
type timeline []map[string]bool

func (tl timeline) has(name string, at int) bool {
	if positive, negated := strings.CutPrefix(name, "not "); negated {
		return at < len(tl) && !tl[at][positive]
	}
	return at < len(tl) && tl[at][name]
}

// A sentence has its text, and a test that returns the time of a counterexample, or 0.
type sentence struct {
	text    string
	refuted func(timeline) int
}

type generator struct{ *rand.Rand }

func (g generator) name(prefix string) string { return fmt.Sprint(prefix, g.IntN(names)) }
func (g generator) event() string             { return g.name([]string{"e", "e", "a"}[g.IntN(3)]) }
func (g generator) condition() string         { return g.name([]string{"f", "not f"}[g.IntN(2)]) }

func firstTime(from, to int, holds func(int) bool) int {
	for t := max(from, 1); t <= to; t++ {
		if holds(t) {
			return t
		}
	}
	return 0
}

// A formula is about the time T.
type formula struct {
	text  string
	holds func(tl timeline, t int) bool
}

func (g generator) antecedent() formula {
	a, b, f, width := g.event(), g.event(), g.condition(), 1+g.IntN(3)
	within := func(tl timeline, first, second string, t, least int) bool {
		return tl.has(second, t) && firstTime(t-width, t-least, func(t int) bool { return tl.has(first, t) }) > 0
	}
	return []formula{
		{fmt.Sprintf("%s to T, %s at T", a, f), func(tl timeline, t int) bool { return tl.has(a, t) && tl.has(f, t) }},
		{fmt.Sprintf("%s from S to T, %s at S", a, f), func(tl timeline, t int) bool { return tl.has(a, t) && tl.has(f, t-1) }},
		{fmt.Sprintf("%s to S, %s to T, S < T, T =< S + %d", a, b, width), func(tl timeline, t int) bool { return within(tl, a, b, t, 1) }},
		{fmt.Sprintf("%s to T, %s to S, S < T, T - S =< %d", b, a, width), func(tl timeline, t int) bool { return within(tl, a, b, t, 1) }},
		{fmt.Sprintf("%s to R, %s to S, abs(R - S) =< %d, T is max(R, S)", a, b, width),
			func(tl timeline, t int) bool { return within(tl, a, b, t, 0) || within(tl, b, a, t, 0) }},
	}[g.IntN(5)]
}

// plan returns one that is over within longest cycles.
func (g generator) plan(longest int) formula {
	a, b, f := g.name("a"), g.name("a"), g.condition()
	some := func(t int, holds func(u int) bool) bool { return firstTime(t+1, t+longest, holds) > 0 }
	end := fmt.Sprint(", V =< T + ", longest)
	return []formula{
		{a + " to V" + end, func(tl timeline, t int) bool { return some(t, func(v int) bool { return tl.has(a, v) }) }},
		{a + " from T", func(tl timeline, t int) bool { return tl.has(a, t+1) }},
		{fmt.Sprintf("%s at U, %s from U to V", f, a) + end, func(tl timeline, t int) bool {
			return some(t, func(v int) bool { return tl.has(f, v-1) && tl.has(a, v) })
		}},
		{fmt.Sprintf("%s to V, %s at V", a, f) + end, func(tl timeline, t int) bool {
			return some(t, func(v int) bool { return tl.has(a, v) && tl.has(f, v) })
		}},
		{fmt.Sprintf("%s to V, %s to U, U < V", b, a) + end, func(tl timeline, t int) bool {
			return some(t, func(v int) bool {
				return tl.has(b, v) && firstTime(t+1, v-1, func(u int) bool { return tl.has(a, u) }) > 0
			})
		}},
		{fmt.Sprintf("(if %s at T then %s from T else %s from T + 1)", f, a, b), func(tl timeline, t int) bool {
			return tl.has(f, t) && tl.has(a, t+1) || !tl.has(f, t) && tl.has(b, t+2)
		}},
	}[g.IntN(6)]
}

func (g generator) rule(n int, fired *int) sentence {
	longest := 2 + g.IntN(3)
	antecedent, first, second := g.antecedent(), g.plan(longest), g.plan(longest)
	source := fmt.Sprintf("if %s then (%s ; %s).", antecedent.text, first.text, second.text)
	if g.IntN(2) == 0 {
		source = fmt.Sprintf("if %s then m%d from T.\nm%[2]d from T if %s.\nm%[2]d from T if %[4]s.", antecedent.text, n, first.text, second.text)
	}
	return sentence{source, func(tl timeline) int {
		return firstTime(1, len(tl)-3-longest, func(t int) bool { // later goals may still be open
			if antecedent.holds(tl, t) {
				*fired++
				return !first.holds(tl, t) && !second.holds(tl, t)
			}
			return false
		})
	}}
}

func (g generator) constraint() sentence {
	a, b, f := g.name("a"), g.event(), g.condition()
	broken := []formula{
		{a + ", " + b, func(tl timeline, t int) bool { return tl.has(a, t) && tl.has(b, t) }},
		{f + ", " + b, func(tl timeline, t int) bool { return tl.has(b, t) && tl.has(f, t-1) }},
		{fmt.Sprintf("%s to T, %s at T", a, f), func(tl timeline, t int) bool { return tl.has(a, t) && tl.has(f, t) }},
		{"f0, f1", func(tl timeline, t int) bool { return tl.has("f0", t) && tl.has("f1", t) }},
	}[g.IntN(4)]
	return sentence{"false " + broken.text + ".", func(tl timeline) int {
		return firstTime(2, len(tl)-1, func(t int) bool { return broken.holds(tl, t) })
	}}
}

func (g generator) effects(fluent string) sentence {
	on, off := g.event(), g.event()
	return sentence{fmt.Sprintf("%s initiates %s. %s terminates %[2]s.", on, fluent, off), func(tl timeline) int {
		return firstTime(2, len(tl)-1, func(t int) bool {
			starts, ends := tl.has(on, t), tl.has(off, t)
			return !(starts && ends) && tl.has(fluent, t) != (starts || tl.has(fluent, t-1) && !ends)
		})
	}}
}

func (g generator) program(fired *int) (source string, sentences []sentence, observed [][]term.Term) {
	for n := range names {
		sentences = append(sentences, g.effects(fmt.Sprint("f", n)))
	}
	for n := range 1 + g.IntN(3) {
		sentences = append(sentences, g.rule(n, fired), g.constraint())
	}
	source = "fluents f0, f1, f2. events e0, e1, e2. actions a0, a1, a2.\n"
	for _, s := range sentences {
		source += s.text + "\n"
	}
	observed = make([][]term.Term, cycles)
	for t := range observed {
		for range g.IntN(3) {
			observed[t] = append(observed[t], term.NewAtom(g.name("e")))
		}
	}
	return source, sentences, observed
}

func start(t testing.TB, source string) *Run {
	t.Helper()
	program, err := Load(text.Syntax{}, &text.Source{Name: "test.lps", Text: source})
	if err != nil {
		t.Fatal(err)
	}
	run, _, err := program.Start(t.Context(), Options{})
	if err != nil {
		t.Fatal(err)
	}
	return run
}

func TestTimelinesAreModels(t *testing.T) {
	var fired, whole int
	const programs = 600
	for seed := range uint64(programs) {
		source, sentences, observed := generator{rand.New(rand.NewPCG(seed, 1))}.program(&fired)
		run, state, tl := start(t, source), map[string]bool{}, timeline{{}, {}}
		for _, events := range observed {
			cycle, err := run.Step(events...)
			if errors.Is(err, ErrUnmet) {
				break
			} else if err != nil {
				t.Fatalf("seed %d: %v\n%s", seed, err, source)
			}
			for _, change := range cycle.Changes {
				state[text.Plain(change.Fluent)] = change.Starts
			}
			tl = append(tl, maps.Clone(state))
			for _, event := range cycle.Events {
				tl[cycle.Time][text.Plain(event.Term)] = true
			}
		}
		if len(tl) == cycles+2 {
			whole++
		}
		for _, s := range sentences {
			if at := s.refuted(tl); at > 0 {
				t.Fatalf("seed %d: at time %d this is false:\n%s\nin\n%s%v", seed, at, s.text, source, tl)
			}
		}
	}
	if t.Logf("%d goals were checked, and %d runs met all theirs", fired, whole); fired < programs || whole < programs/3 {
		t.Error("the programs do too little to show anything")
	}
}

// An object saves its run after each cycle, and forgets the time if it can.
func TestSavedRunsGoOnAlike(t *testing.T) {
	var ageless int
	for seed := range uint64(200) {
		source, _, observed := generator{rand.New(rand.NewPCG(seed, 2))}.program(new(int))
		run, options := start(t, source), engine.Options{Ageless: true}
		if !run.program.ReadsClock {
			ageless++
		}
		saved, _, _ := engine.Start(t.Context(), run.program, options)
		for _, events := range observed {
			saved, _ = engine.Restore(t.Context(), run.program, options, saved.Save())
			want, wantErr := run.Step(events...)
			got, err := saved.Step(events)
			if !slices.Equal(export(got).Events, want.Events) || errors.Is(err, ErrUnmet) != (wantErr != nil) {
				t.Fatalf("seed %d, time %d: %v, %v; want %v, %v\n%s", seed, want.Time, got.Events, err, want.Events, wantErr, source)
			}
			if err != nil {
				break
			}
		}
	}
	if ageless < 50 {
		t.Errorf("only %d programs could forget the time", ageless)
	}
}
