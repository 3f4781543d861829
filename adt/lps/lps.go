// Package lps runs programs of LPS, the language of reactive rules, fluents and events whose kernel is
// KELPS. docs/lps.md describes the language.
//
// A [Program] runs by itself as a [Run], or inside a LAS program as an object of the kind that [Define] adds.
package lps

import (
	"context"
	"fmt"
	"io"

	"github.com/logical-action-systems/las-go/adt/lps/internal/compile"
	"github.com/logical-action-systems/las-go/adt/lps/internal/engine"
	"github.com/logical-action-systems/las-go/adt/lps/internal/plan"
	"github.com/logical-action-systems/las-go/prolog"
	"github.com/logical-action-systems/las-go/prolog/term"
	"github.com/logical-action-systems/las-go/prolog/text"
)

// A Program is one or more agents over one state. It is immutable, and safe for concurrent use.
type Program struct{ compiled *plan.Program }

// Load compiles each source as an agent. Of limits, only the bounds on nesting and digits count.
// The error is a [text.Errors].
func Load(limits text.Syntax, sources ...*text.Source) (*Program, error) {
	syntax := compile.Syntax()
	syntax.MaxNesting, syntax.MaxDigits = limits.MaxNesting, limits.MaxDigits
	compiled, err := compile.Load(engine.Predicates(), syntax, sources)
	if err != nil {
		return nil, err
	}
	return &Program{compiled}, nil
}

// Options are the surroundings of a run.
type Options struct {
	Limits prolog.Limits // for each goal; the inferences also bound the work of one cycle
	Output io.Writer     // for write/1 and its like; nil discards
}

// ErrUnmet is what an error wraps if a goal can no longer be met, or a constraint cannot be kept.
var ErrUnmet = engine.ErrUnmet

// A Run is a program under way. It belongs to one goroutine at a time, and ends at its first error.
type Run struct {
	program *plan.Program
	engine  *engine.Engine
}

// A Cycle is what happened on the way to a time.
type Cycle struct {
	Time    int64
	Events  []Event
	Changes []Change // in order; a fluent may end and start again

	Refused   []term.Term // the observations, if a constraint kept them out
	RefusedBy text.Place
}

// An Event is an observation or an action.
type Event struct {
	Term  term.Term
	Agent string // the name of the source whose action it is; "" for an observation
}

// A Change starts or ends a stored fluent.
type Change struct {
	Fluent term.Term
	Starts bool
}

func export(c engine.Cycle) Cycle {
	cycle := Cycle{Time: c.Time, Refused: c.Refused, RefusedBy: c.RefusedBy}
	for _, event := range c.Events {
		cycle.Events = append(cycle.Events, Event(event))
	}
	for _, change := range c.Changes {
		cycle.Changes = append(cycle.Changes, Change(change))
	}
	return cycle
}

// Start begins a run at time 1. The cycle starts the initial fluents. The run's work ends when ctx does.
func (p *Program) Start(ctx context.Context, options Options) (*Run, Cycle, error) {
	e, first, err := engine.Start(ctx, p.compiled, engine.Options{Limits: options.Limits, Output: options.Output})
	if err != nil {
		return nil, Cycle{}, err
	}
	return &Run{p.compiled, e}, export(first), nil
}

// MaxTime returns the greatest maxTime of the agents, or 20 if none has one. Step does not heed it.
func (r *Run) MaxTime() (int64, error) { return r.engine.MaxTime() }

// Halted reports whether lps_terminate has happened. From then on no rule fires.
func (r *Run) Halted() bool { return r.engine.Halted() }

// Step moves on by one cycle, in which these events are observed besides the program's own. An event that
// is not ground, or not declared, is an error that leaves the run as it was. With any other error the
// cycle has no events, unless they took place and the error came from the rules that they set off.
func (r *Run) Step(observed ...term.Term) (Cycle, error) {
	events := make([]term.Term, len(observed))
	for i, event := range observed {
		var err error
		if events[i], err = observable(r.program, event); err != nil {
			return Cycle{}, err
		}
	}
	c, err := r.engine.Step(events)
	return export(c), err
}

// Finish ends the run. It returns an error if the next Step would find a goal that can no longer be met.
func (r *Run) Finish() error { return r.engine.Finish() }

// Holding returns the instances of a fluent that hold now. A variable gives all the stored fluents.
func (r *Run) Holding(fluent term.Term) ([]term.Term, error) { return r.engine.Holding(fluent) }

// observable returns a copy of an event, if the program can observe it.
func observable(p *plan.Program, event term.Term) (term.Term, error) {
	if !term.Ground(event) {
		return nil, fmt.Errorf("the event %s cannot be observed: it has a variable", text.Brief(event))
	}
	if err := expect(p, event, plan.External|plan.Action, "an event"); err != nil {
		return nil, err
	}
	return term.Copy(event, nil)
}

func expect(p *plan.Program, t term.Term, wanted plan.Kind, what string) error {
	name, _, ok := term.Callable(t)
	var suggestion string
	for _, agent := range p.Agents {
		if agent.Kinds[name]&wanted != 0 {
			return nil
		}
		if ok && suggestion == "" {
			suggestion = agent.Suggest(name, wanted)
		}
	}
	return fmt.Errorf("%s is not declared as %s of the LPS program%s", text.Brief(t), what, suggestion)
}
