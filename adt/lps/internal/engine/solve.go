package engine

import (
	"fmt"

	"github.com/logical-action-systems/las-go/adt/lps/internal/plan"
	"github.com/logical-action-systems/las-go/prolog"
	"github.com/logical-action-systems/las-go/prolog/term"
	"github.com/logical-action-systems/las-go/prolog/text"
)

// No plan is ever left bound: a step that binds variables gives a copy of the rest of its plan for each
// way to do so. The first error is kept in the engine, and from then on everything fails.

func (e *Engine) fail(place text.Place, err error) {
	if e.err == nil && err != nil {
		e.err = fmt.Errorf("%s: %s%w", place, e.clock(), err)
	}
}

// clock begins a message with the time, if that is known.
func (e *Engine) clock() string {
	if e.relative {
		return ""
	}
	return fmt.Sprintf("at time %d: ", e.now)
}

// The work of one cycle counts against the limit on inferences. These prices make that limit end a plan
// that unfolds for ever before it has filled the memory.
const (
	stepPrice = 100
	copyPrice = 100 // for each step of a plan
)

func (e *Engine) charge(site plan.Site, work int64) bool {
	if e.work += work; e.work > e.Limits.Inferences {
		e.fail(site.Place, &prolog.LimitError{Resource: prolog.Inferences, Limit: e.Limits.Inferences})
	} else if e.charges++; e.charges%1024 == 0 {
		e.fail(site.Place, e.ctx.Err())
		if e.Poll != nil {
			e.fail(site.Place, e.Poll())
		}
	}
	return e.err == nil
}

func (e *Engine) copy(site plan.Site, t term.Term) term.Term {
	made, err := term.Copy(t, nil)
	if err != nil {
		e.fail(site.Place, err)
		return term.Nil
	}
	return made
}

// solutions calls found at each solution of the search that the machine has begun, until it returns false.
func (e *Engine) solutions(site plan.Site, found func() bool) {
	defer e.machine.Stop()
	e.place = site.Place
	for e.err == nil {
		more, err := e.machine.Next()
		if e.fail(site.Place, err); !more || !found() {
			return
		}
	}
}

// consult is solutions for a law.
func (e *Engine) consult(law plan.Law, args []term.Term, found func() bool) {
	e.machine.Start(law.Query, args)
	e.solutions(law.Site, func() bool { return e.charge(law.Site, stepPrice) && found() })
}

// answers returns a copy of rest for each solution of a step's goal.
func (e *Engine) answers(s plan.Step, goal, rest term.Term) (all []term.Term) {
	site := e.program.Sites[s.Site]
	e.machine.StartGoal(site.Agent.Scope, goal)
	e.solutions(site, func() bool {
		all = append(all, e.copy(site, rest))
		return e.charge(site, stepPrice+copyPrice*length(rest))
	})
	return all
}

// length counts the steps that a copy of a plan, or of a pair of plans, does not share with it.
func length(steps term.Term) (n int64) {
	if pair, ok := term.Match(steps, term.Minus, 2); ok {
		steps = pair[0]
	}
	for cell, ok := term.Deref(steps).(*term.Compound); ok && !cell.Sealed(); cell, ok = cell.Arg(cell.Arity() - 1).(*term.Compound) {
		n++
	}
	return n
}

// answersAt is answers with the step's times bound to start and end.
func (e *Engine) answersAt(s plan.Step, start, end int64, goal, rest term.Term) []term.Term {
	defer e.trail.Undo(e.trail.Mark())
	if from, to := s.Times(); !e.bind(&e.trail, from, start) || !e.bind(&e.trail, to, end) {
		return nil
	}
	return e.answers(s, goal, rest)
}

// matching returns the rows that unify with a pattern.
func (e *Engine) matching(pattern term.Term, candidates []*row) (rows []*row) {
	for _, r := range candidates {
		mark := e.trail.Mark()
		if !r.gone && e.trail.Unify(pattern, r.instance()) {
			rows = append(rows, r)
		}
		e.trail.Undo(mark)
	}
	return rows
}

// occurrences returns a copy of rest for each of the cycle's events that an event step matches.
func (e *Engine) occurrences(s plan.Step, rest term.Term) []term.Term {
	if len(e.matching(s.Args[0], e.events.candidates(s.Args[0]))) == 0 {
		return nil
	}
	return e.answers(s, term.New(plan.Happens, s.Args...), rest)
}

// postpone lets the next step go before a comparison whose variables are not bound yet.
func postpone(s plan.Step, rest term.Term) (steps term.Term, put bool) {
	if s.Name != plan.Compare || evaluable(s.Args[0]) {
		return nil, false
	}
	passed := []term.Term{s.Term}
	for next, after := plan.Split(rest); next.Term != nil && next.Name != join && next.Name != commit; next, after = plan.Split(after) {
		if next.Name != plan.Compare || evaluable(next.Args[0]) {
			return prepend(next.Term, term.ListWithTail(passed, after)), true
		}
		passed = append(passed, next.Term)
	}
	return nil, false
}

var is = term.NewAtom("is")

func evaluable(comparison term.Term) bool {
	if sides, ok := term.Match(comparison, is, 2); ok {
		return term.Ground(sides[1])
	}
	return term.Ground(comparison)
}

func prepend(step, rest term.Term) term.Term { return term.New(term.Cons, step, rest) }

// expand returns Plan-Consequent for each plan that a composite event's clauses make of its step.
func (e *Engine) expand(s plan.Step, use term.Int, rest, consequent term.Term) []term.Term {
	times := [2]term.Term{s.Args[1], s.Args[2]}
	for i, t := range times {
		if at, known := e.when(t); known {
			times[i] = e.stamp(at)
		}
	}
	// Closing an end that nobody asks for would make a plan that calls itself last grow.
	closing := rest
	if v, unbound := term.Deref(times[1]).(*term.Var); !unbound || occurs(v, term.List(rest, consequent)) {
		closing = prepend(plan.New(finish, s.Site, times[0], times[1]), rest)
	}
	expanded := term.NewVar()
	return e.answers(s, term.New(plan.Expand, s.Args[0], use, times[0], times[1], rest, closing, expanded), term.New(term.Minus, expanded, consequent))
}

// The steps that only the engine makes. The comments give the arguments after the site.
var (
	finish    = term.NewAtom("finish")    // T1, T2: a composite event ends here
	join      = term.NewAtom("join")      // Start, Untried, Waiting: the other branches of a Together
	commit    = term.NewAtom("commit")    // N: condition N has held
	otherwise = term.NewAtom("otherwise") // N: waits until condition N can no longer hold
)

// closing turns a finish step into ordinary ones: the end is now, or a given end has not been missed.
func (e *Engine) closing(s plan.Step, rest term.Term) (term.Term, bool) {
	if end, known := e.when(s.Args[1]); known {
		return rest, e.now <= end
	}
	return prepend(plan.New(plan.Test, s.Site, term.True, s.Args[1]), rest), true
}

// begin counts a step that is about to be taken.
func (e *Engine) begin(s plan.Step) bool {
	e.place = e.program.Sites[s.Site].Place
	return e.charge(e.program.Sites[s.Site], stepPrice)
}

func (e *Engine) kindOf(s plan.Step) plan.Kind {
	return e.program.Sites[s.Site].Agent.KindOf(s.Args[0])
}
