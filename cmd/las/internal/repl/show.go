package repl

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/logical-action-systems/las-go/adt"
	"github.com/logical-action-systems/las-go/prolog/term"
	"github.com/logical-action-systems/las-go/prolog/text"
)

// mostListed is the most ready actions that :agenda shows.
const mostListed = 200

func objectOrder(a, b *adt.Object) int {
	rank := func(o *adt.Object) int {
		if o.Name() == term.Term(adt.WorldName) {
			return 0
		}
		return 1
	}
	return cmp.Or(cmp.Compare(rank(a), rank(b)), term.Compare(a.Name(), b.Name()))
}

// agendaOrder puts the world's actions first, and within an object the oldest.
func agendaOrder(a, b *adt.Branch) int {
	return cmp.Or(objectOrder(a.Object(), b.Object()), cmp.Compare(a.Serial(), b.Serial()), cmp.Compare(a.ID(), b.ID()))
}

func (s *Session) ready() []*adt.Branch { return slices.SortedFunc(s.sim.Branches(), agendaOrder) }

func (s *Session) showAgenda() error {
	ready := s.ready()
	if len(ready) == 0 {
		s.say("every agenda is empty")
	}
	for i, b := range ready[:min(len(ready), mostListed)] {
		if err := s.sayReady(i+1, b); err != nil {
			return err
		}
	}
	if len(ready) > mostListed {
		s.say("and %d more", len(ready)-mostListed)
	}
	return nil
}

func (s *Session) sayReady(number int, b *adt.Branch) error {
	var notes []string
	switch rule, blocked := s.sim.Peek(b); {
	case b.Sent():
		notes = []string{"waits for the reply"}
	case rule != nil:
		notes = []string{fmt.Sprintf("can step (rule at %s)", rule.Place)}
	default:
		waiting := s.sim.Explain(b)
		_, unbound := term.Deref(b.Action()).(*term.Var)
		if blocked || unbound || waiting.Missing != "" {
			notes = waiting.Reasons()
		} else {
			notes = []string{"can step"}
		}
		if blocked && s.sim.Excuses().Excused(b) {
			notes = append(notes, "is declared idle")
		}
	}
	if err := s.ctx.Err(); err != nil {
		return err
	}
	s.say("%d. %s in %s", number, text.Brief(b.Action()), text.Brief(b.Object().Name()))
	for _, note := range notes {
		s.say("    %s", note)
	}
	return nil
}

func (s *Session) sayStandstill(when string) {
	switch end := s.sim.Standstill(); {
	case end.Finished():
		s.say("finished%s: every agenda is empty", when)
	case end.Deadlocked():
		s.say("deadlock%s: no step is possible\n%s", when, strings.TrimSuffix(end.Report(), "\n"))
	default:
		s.say("idle%s: no step is possible, and all that waits is declared idle", when)
	}
}

func (s *Session) sayStep(e *adt.Event) {
	line := text.Brief(e.Result.Thaw(nil))
	if e.Expr != (term.Frozen{}) {
		line += " -> " + text.Brief(e.Expr.Thaw(nil))
	}
	if line += " in " + text.Brief(e.Object); e.Rule != nil {
		line += fmt.Sprintf(" (rule at %s)", e.Place)
	}
	s.say("step %d: %s", s.sim.Steps(), line)
	for _, change := range e.Changes {
		sign, owner := "-", ""
		if change.Added {
			sign = "+"
		}
		if change.Assertion.Predicate.World && e.Object != term.Term(adt.WorldName) {
			owner = "world:"
		}
		s.say("    %s %s%s", sign, owner, text.Brief(change.Assertion.Term.Thaw(nil)))
	}
}

func (s *Session) sayReply(r reply) error {
	switch {
	case r.Fault != nil:
		return r.Fault
	case !r.Finished:
		s.say("aborted: %s", text.Brief(r.actions.Term))
		return nil
	}
	new(term.Trail).Unify(r.actions.Term, r.Action.Thaw(nil))
	bindings, err := r.actions.Bindings(s.Writing)
	if bindings == "true" {
		bindings = text.Brief(r.actions.Term)
	}
	if err == nil {
		s.say("done: %s", bindings)
	}
	return err
}

func (s *Session) showState() error {
	for i, o := range slices.SortedFunc(slices.Values(s.sim.Objects()), objectOrder) {
		snapshot := s.sim.WorldSnapshot()
		if i == 0 {
			s.say("%% world")
		} else {
			s.say("%% %s, of type %s", text.Brief(o.Name()), text.Brief(o.TypeTerm().Thaw(nil)))
			snapshot = o.Snapshot()
		}
		if err := cmp.Or(s.PrintState(s.Out, o.Type(), snapshot, s.Writing), s.ctx.Err()); err != nil {
			return err
		}
	}
	return nil
}
