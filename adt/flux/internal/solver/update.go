package solver

import (
	"slices"

	"github.com/logical-action-systems/las-go/prolog/term"
)

// The functions here ask what is possible, so nothing may be pending when they are called.

func (s *Solver) mayEqual(a, b term.Term) bool {
	if f := s.compareTerms(a, b, true); f == truth || f == falsity {
		return f == truth
	}
	return s.possible(func() bool { return s.machine.Unify(a, b) })
}

// mayHold reports whether the fluent is not known to be false.
func (s *Solver) mayHold(fluent, state term.Term) bool {
	v := s.look(fluent, state)
	if slices.ContainsFunc(v.cells, func(cell *term.Compound) bool { return s.mayEqual(fluent, cell.Arg(0)) }) {
		return true
	}
	return v.tail != nil && !s.denies(storeOf(v.tail), fluent) &&
		s.possible(func() bool { return s.extend(v.tail, fluent, s.machine.NewVar()) })
}

// mayFail reports whether the fluent is not known to be true.
func (s *Solver) mayFail(fluent, state term.Term) bool {
	return s.listed(fluent, state) == nil && s.possible(func() bool { return s.notHolds(fluent, state) })
}

// listed returns the first cell that holds this very fluent, or nil.
func (s *Solver) listed(fluent, state term.Term) *term.Compound {
	for _, cell := range s.look(fluent, state).cells {
		if term.Equal(fluent, cell.Arg(0)) {
			return cell
		}
	}
	return nil
}

// without returns the list less some of its cells, given in order. It shares what follows the last.
func (s *Solver) without(list term.Term, dropped ...*term.Compound) term.Term {
	var kept []term.Term
	for len(dropped) > 0 {
		cell, _ := asCell(list)
		if list = cell.Arg(1); cell == dropped[0] {
			dropped = dropped[1:]
		} else {
			kept = append(kept, cell.Arg(0))
		}
	}
	s.charge(len(kept))
	return term.ListWithTail(kept, list)
}

// cancel returns the state without any knowledge of the fluent. As in the paper, the constraints are
// taken from the tail itself, which the states before and after share.
func (s *Solver) cancel(fluent, state term.Term) term.Term {
	v := s.look(fluent, state)
	dropped := slices.DeleteFunc(v.cells, func(cell *term.Compound) bool { return !s.mayEqual(fluent, cell.Arg(0)) })
	if v.tail == nil { // a closed list would say that what was dropped is false
		kept, _ := term.Items(s.without(state, dropped...))
		return term.ListWithTail(kept, s.machine.NewVar())
	}
	st := storeOf(v.tail)
	void := slices.Concat(s.concerning(st, orHolds, fluent), s.concerning(st, notHolds, fluent), s.concerning(st, notHoldsAll, fluent))
	// A dropped fluent that turns out to be another one still holds, now somewhere in the tail.
	for _, cell := range dropped {
		void = slices.Concat(void, s.concerning(st, notHolds, cell.Arg(0)), s.concerning(st, notHoldsAll, cell.Arg(0)))
	}
	for _, c := range void {
		s.retire(c)
	}
	return s.without(state, dropped...)
}

func (s *Solver) concerning(st *store, kind statementKind, fluent term.Term) []*constraint {
	return slices.DeleteFunc(st.find(kind, fluent), func(c *constraint) bool {
		return !slices.ContainsFunc(c.terms, func(t term.Term) bool { return s.mayEqual(t, fluent) })
	})
}

// exclude returns the state in which a fluent that may have held is false.
func (s *Solver) exclude(fluent, state term.Term) (term.Term, bool) {
	state = s.cancel(fluent, state)
	return state, s.settle(s.notHolds(fluent, state))
}

func (s *Solver) minus(fluent, state term.Term) (term.Term, bool) {
	if cell := s.listed(fluent, state); cell != nil {
		state = s.without(state, cell)
	}
	if !s.mayHold(fluent, state) {
		return state, true
	}
	return s.exclude(fluent, state)
}

func (s *Solver) plus(fluent, state term.Term) (_ term.Term, ok bool) {
	if ok = true; s.mayHold(fluent, state) {
		if !s.mayFail(fluent, state) {
			return state, true
		}
		state, ok = s.exclude(fluent, state)
	}
	return term.New(term.Cons, fluent, state), ok
}

// update unifies result with the state less some fluents and then plus others.
func (s *Solver) update(state, added, removed, result term.Term) bool {
	for _, phase := range [...]struct {
		fluents []term.Term
		apply   func(fluent, state term.Term) (term.Term, bool)
	}{{s.list(removed), s.minus}, {s.list(added), s.plus}} {
		for _, fluent := range phase.fluents {
			var ok bool
			if state, ok = phase.apply(s.resolved(fluent), state); !ok {
				return false
			}
		}
	}
	return s.machine.Unify(result, state)
}

// resolved returns the fluent with its bindings written in, so that a ground one has its hash at hand.
func (s *Solver) resolved(fluent term.Term) term.Term {
	fluent, err := term.Resolve(fluent)
	if err != nil {
		s.fail(err)
		return term.Nil
	}
	return fluent
}
