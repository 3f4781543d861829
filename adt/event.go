package adt

import (
	"errors"
	"slices"

	"github.com/logical-action-systems/las-go/agenda"
	"github.com/logical-action-systems/las-go/prolog/term"
	"github.com/logical-action-systems/las-go/prolog/text"
	"github.com/logical-action-systems/las-go/stm"
)

// An Event is one step. Branch, Choice and Input are enough to take it again in a [Simulation].
type Event struct {
	Object term.Term
	Branch uint64
	Choice int       // the number of the rule's solution, or of the random integer
	Input  term.Term // the line that read_line took, or nil

	Action  term.Frozen  // before the step
	Result  term.Frozen  // the same, with the step's bindings
	Rule    *agenda.Rule // nil for a built-in action
	Place   text.Place   // of the rule, or else of the action
	Changes []stm.Change
	Expr    term.Frozen // what took the action's place; zero if nothing did
	Output  string
	Fault   *Fault

	Target  term.Term // the object called, created or killed, or nil
	Started uint64    // the branch that a call starts in its target
	Caller  uint64    // the branch whose call the step answers, or 0
}

func (o *Object) newEvent(b *Branch) *Event {
	event := &Event{Object: o.name, Branch: b.lane.id, Place: b.site.Place}
	event.Action, _ = term.Freeze(b.action)
	return event
}

func (e *Event) reduced(out *agenda.Outcome) {
	e.Rule, e.Place, e.Choice = out.Rule, out.Rule.Place, out.Choice
	if out.Expr != nil {
		e.Expr, _ = term.Freeze(out.Expr)
	}
}

func (e *Event) failed(err error) {
	if inRule, ok := errors.AsType[*agenda.StepError](err); ok {
		e.Place, e.Choice = inRule.Place, inRule.Choice
	}
}

func (e *Event) answers(call *Call) { e.Caller = call.caller }

func (e *Event) complete(action term.Term, changes []stm.Change) {
	e.Result, _ = term.Freeze(action)
	e.Changes = slices.Clone(changes)
}
