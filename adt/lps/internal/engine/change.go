package engine

import (
	"fmt"

	"github.com/logical-action-systems/las-go/adt/lps/internal/plan"
	"github.com/logical-action-systems/las-go/prolog/term"
	"github.com/logical-action-systems/las-go/prolog/text"
)

// A change is how the next state differs from this one.
type change struct {
	leaving  map[*row]bool
	left     []*row // the same, in order
	arriving table
}

// foresee works out the next state from the cycle's events, one event at a time.
func (e *Engine) foresee() {
	e.next = &change{leaving: map[*row]bool{}}
	for _, event := range e.events.rows() {
		e.applyEffects(event.instance(), e.stamp(e.now), e.stamp(e.now+1))
	}
}

func (e *Engine) applyEffects(event, start, end term.Term) {
	name, args, _ := term.Callable(event)
	switch name {
	case term.Indicator{Name: plan.Initiate, Arity: 1}:
		e.start(args[0])
	case term.Indicator{Name: plan.Terminate, Arity: 1}:
		e.end(args[0])
	case term.Indicator{Name: plan.Update, Arity: 2}:
		e.update(args[0], args[1])
	}
	for _, law := range e.program.Effects {
		if !concerns(law, name) {
			continue
		}
		ended, started := term.NewVar(), term.NewVar()
		e.consult(law, []term.Term{event, start, end, ended, started}, func() bool {
			for _, fluent := range plan.Items(e.copy(law.Site, ended)) {
				e.end(fluent)
			}
			for _, fluent := range plan.Items(e.copy(law.Site, started)) {
				e.start(fluent)
			}
			return true
		})
	}
}

func concerns(law plan.Law, event term.Indicator) bool {
	return law.Event == event || law.Event == term.Indicator{}
}

func (e *Engine) start(fluent term.Term) {
	if _, _, ok := term.Callable(fluent); !ok {
		e.fail(e.place, fmt.Errorf("%s cannot be a fluent", text.Brief(fluent)))
	} else if len(e.matching(fluent, e.upcoming(fluent))) == 0 {
		e.next.arriving.add(&row{term: e.copy(plan.Site{Place: e.place}, fluent)})
	}
}

// end ends every fluent that matches the pattern.
func (e *Engine) end(pattern term.Term) {
	for _, r := range e.matching(pattern, e.state.candidates(pattern)) {
		if !e.next.leaving[r] {
			e.next.leaving[r], e.next.left = true, append(e.next.left, r)
		}
	}
	for _, r := range e.matching(pattern, e.next.arriving.candidates(pattern)) {
		e.next.arriving.remove(r)
	}
}

func (e *Engine) update(pair, pattern term.Term) {
	values, ok := term.Match(pair, term.Minus, 2)
	if !ok {
		return
	}
	updated := plan.Replace(pattern, values[0], values[1])
	for _, r := range e.matching(pattern, e.upcoming(pattern)) {
		mark := e.trail.Mark()
		e.trail.Unify(pattern, r.instance())
		e.end(pattern)
		e.start(updated)
		e.trail.Undo(mark)
	}
}

// settle makes the next state the present one, and adds the difference to the cycle.
func (e *Engine) settle(c *Cycle) {
	for _, r := range e.next.left {
		e.state.remove(r)
		c.Changes = append(c.Changes, Change{r.term, false})
	}
	for _, r := range e.next.arriving.rows() {
		e.state.add(&row{term: r.term})
		c.Changes = append(c.Changes, Change{r.term, true})
	}
	e.next = nil
}

// broken returns a law that has a solution, or nil.
func (e *Engine) broken(laws []plan.Law, event term.Indicator, args ...term.Term) (found *plan.Law) {
	for i := 0; i < len(laws) && found == nil; i++ {
		if concerns(laws[i], event) {
			e.consult(laws[i], args, func() bool { found = &laws[i]; return false })
		}
	}
	return found
}

// forbidding returns a precondition that rules out one of the cycle's events, or nil.
func (e *Engine) forbidding(event *row) *plan.Law {
	name, _, _ := term.Callable(event.term)
	return e.broken(e.program.Preconditions, name, event.instance(), e.stamp(e.now), e.stamp(e.now+1))
}

// violated foresees the next state, and returns an invariant that is broken, or nil.
func (e *Engine) violated() *plan.Law {
	e.foresee()
	return e.broken(e.program.Invariants, term.Indicator{}, e.stamp(e.now), e.stamp(e.now+1))
}
