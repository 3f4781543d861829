package engine

import (
	"errors"
	"slices"

	"github.com/logical-action-systems/las-go/adt/lps/internal/plan"
	"github.com/logical-action-systems/las-go/prolog/term"
)

// A watch is a rule, or what is left of one whose antecedent has been partly matched.
type watch struct {
	rule  int
	plans term.Term // Antecedent-Consequent

	key      term.Term // nil until it has first had to wait
	deadline int64
}

func (w *watch) parts() (antecedent, consequent term.Term) {
	both, _ := term.Match(w.plans, term.Minus, 2)
	return both[0], both[1]
}

// react matches antecedents against the events that end now and the state that they led to. It adds the
// new goals, and returns the steps of the composite events that it has recognised.
//
// Both the watches and the new goals come out in the reverse of the order in which they were met. Programs
// written for SWI-Prolog's LPS depend on that to settle which of two conflicting actions goes first.
func (e *Engine) react() (recognised []plan.Step) {
	stack, kept := e.watches, set{}
	slices.Reverse(stack)
	e.watches = make([]*watch, 0, len(stack))
	firstNew := len(e.threads)
	for len(stack) > 0 && e.err == nil {
		w := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		antecedent, consequent := w.parts()
		s, rest := plan.Split(antecedent)
		if s.Term == nil && e.program.Rules[w.rule].Recogniser {
			event, _ := plan.Split(consequent)
			recognised = append(recognised, event)
		} else if s.Term == nil {
			t := &thread{goal: &goal{rule: w.rule}, plan: consequent}
			t.deadline, _ = e.deadline(consequent, plan.Acting)
			e.threads = append(e.threads, t)
		} else if e.keep(w, s, kept) {
			for _, plans := range slices.Backward(e.match(s, rest, consequent)) {
				stack = append(stack, &watch{rule: w.rule, plans: plans})
			}
		}
	}
	slices.Reverse(e.watches)
	slices.Reverse(e.threads[firstNew:])
	return recognised
}

// keep holds on to a watch whose next step may match later. It returns false if an equal one has been met.
func (e *Engine) keep(w *watch, s plan.Step, kept set) bool {
	if start, _ := s.Times(); start == nil && s.Name != plan.AnyOrder || s.Name == plan.Event && e.kindOf(s)&plan.Composite != 0 {
		return true
	}
	if w.key == nil {
		antecedent, _ := w.parts()
		if w.deadline, _ = e.deadline(antecedent, plan.Matching); w.deadline <= e.now {
			return true
		}
		w.key = canonical(w.plans)
	}
	if !kept.add(w.key) {
		return false
	}
	if w.deadline > e.now {
		e.watches = append(e.watches, w)
	}
	return true
}

// match returns Antecedent-Consequent for each way to take an antecedent's first step now.
func (e *Engine) match(s plan.Step, rest, consequent term.Term) (next []term.Term) {
	if !e.begin(s) {
		return nil
	}
	with := func(antecedent term.Term) term.Term { return term.New(term.Minus, antecedent, consequent) }
	switch s.Name {
	case plan.Call, plan.Compare:
		if later, put := postpone(s, rest); put {
			return []term.Term{with(later)}
		}
		return e.answers(s, s.Args[0], with(rest))
	case plan.Test:
		return e.answersAt(s, e.now, e.now, s.Args[0], with(rest))
	case plan.Check:
		return e.answersAt(s, e.now-1, e.now, s.Args[0], with(rest))
	case finish:
		return e.answersAt(plan.StepOf(plan.New(plan.Test, s.Site, term.True, s.Args[1])), e.now, e.now, term.True, with(rest))
	case plan.Event:
		if e.kindOf(s)&plan.Composite == 0 {
			return e.occurrences(s, with(rest))
		}
		next = e.expand(s, plan.Matching, rest, consequent)
		if e.kindOf(s)&plan.External != 0 { // it may also be observed whole
			observed := plan.New(plan.Check, s.Site, term.New(plan.Happens, s.Args...), s.Args[1], s.Args[2])
			next = append(next, with(prepend(observed, rest)))
		}
	case plan.Either:
		for _, alternative := range plan.Items(s.Args[0]) {
			next = append(next, with(plan.Append(alternative, rest)))
		}
	case plan.If:
		if term.Equal(s.Args[3], term.Nil) {
			e.fail(e.place, errors.New("in an antecedent, the condition of an if-then-else cannot be an event"))
		}
		next = append(next, with(plan.Append(s.Args[0], plan.Append(s.Args[1], rest))), with(plan.Append(s.Args[3], plan.Append(s.Args[2], rest))))
	case plan.AnyOrder:
		return e.matchAny(s, rest, consequent)
	}
	return next
}

var greater = term.NewAtom(">")

// matchAny takes any one of a group of steps. Those written before it must then come in a later cycle,
// so that steps of the same cycle are matched in one order only.
func (e *Engine) matchAny(s plan.Step, rest, consequent term.Term) (next []term.Term) {
	steps := plan.Items(s.Args[0])
	for i, chosen := range steps {
		after := rest
		for _, passed := range steps[:i] {
			_, end := plan.StepOf(passed).Times()
			after = prepend(plan.New(plan.Compare, s.Site, term.New(greater, end, e.stamp(e.now))), after)
		}
		if len(steps) > 1 {
			after = prepend(plan.New(plan.AnyOrder, s.Site, term.List(slices.Delete(slices.Clone(steps), i, i+1)...)), after)
		}
		next = append(next, e.match(plan.StepOf(chosen), after, consequent)...)
	}
	return next
}
