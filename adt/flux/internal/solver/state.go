package solver

import (
	"slices"

	"github.com/logical-action-systems/las-go/prolog/term"
)

// state posts a statement about a state.
func (s *Solver) state(said statement, state term.Term) bool {
	switch said.kind {
	case notHolds:
		return s.notHolds(said.terms[0], state)
	case notHoldsAll:
		return s.notHoldsAll(said.terms[0], state)
	}
	return s.orHolds(said.terms, state)
}

// apart posts a relation between a fluent and each that the list holds. It returns the state's tail as
// it then is: a variable, or nil if there is nothing more to do.
func (s *Solver) apart(relation func(a, b term.Term) *formula, fluent, state term.Term) (tail *term.Var, ok bool) {
	v := s.look(fluent, state)
	for _, cell := range v.cells {
		if !s.post(relation(fluent, cell.Arg(0))) {
			return nil, false
		}
	}
	if v.tail != nil {
		tail, _ = term.Deref(v.tail).(*term.Var)
	}
	return tail, s.err == nil
}

func (s *Solver) notHolds(fluent, state term.Term) bool {
	tail, ok := s.apart(differ, fluent, state)
	if tail == nil || s.denies(storeOf(tail), fluent) {
		return ok
	}
	s.resolve(storeOf(tail), fluent, term.Equal)
	return s.keep(statement{notHolds, []term.Term{fluent}}, tail)
}

// notHoldsAll takes a pattern whose variables occur nowhere else.
func (s *Solver) notHoldsAll(pattern, state term.Term) bool {
	tail, ok := s.apart(unlike, pattern, state)
	if tail == nil || s.deniesAll(storeOf(tail), pattern) {
		return ok
	}
	st := storeOf(tail)
	for _, c := range slices.Concat(st.find(notHolds, pattern), st.find(notHoldsAll, pattern)) {
		if s.instance(c.terms[0], pattern) {
			s.retire(c)
		}
	}
	s.resolve(st, pattern, s.instance)
	return s.keep(statement{notHoldsAll, []term.Term{pattern}}, tail)
}

// resolve wakes the disjunctions that lose a disjunct now that something is denied.
func (s *Solver) resolve(st *store, denied term.Term, covers func(disjunct, denied term.Term) bool) {
	s.wakeAll(slices.DeleteFunc(st.find(orHolds, denied), func(c *constraint) bool {
		return !slices.ContainsFunc(c.terms, func(disjunct term.Term) bool { return covers(disjunct, denied) })
	}))
}

// isEquation reports whether a disjunct is eq(Xs, Ys), which says that two lists are equal.
func isEquation(disjunct term.Term) bool {
	sides, ok := term.Match(disjunct, eqAtom, 2)
	return ok && !slices.ContainsFunc(sides, func(side term.Term) bool {
		_, isList := asCell(side)
		return !isList
	})
}

func equation(a, b term.Term) term.Term {
	left, right := []term.Term{a}, []term.Term{b}
	if isCompound(a) && isCompound(b) {
		_, left, _ = term.Callable(a)
		_, right, _ = term.Callable(b)
	}
	return term.New(eqAtom, term.List(left...), term.List(right...))
}

// A disjunction gathers what is left of the disjuncts of an or_holds.
type disjunction struct {
	terms     []term.Term
	equations []*formula
	fluents   map[key][]term.Term
	satisfied bool
}

func (s *Solver) addEquation(d *disjunction, a, b term.Term, disjunct func() term.Term) {
	switch f := s.compareTerms(a, b, true); f {
	case truth:
		d.satisfied = true
	case falsity:
	default:
		d.terms, d.equations = append(d.terms, disjunct()), append(d.equations, f)
	}
}

func (d *disjunction) addFluent(fluent term.Term) {
	k := keyOf(fluent)
	if !slices.ContainsFunc(d.fluents[k], func(other term.Term) bool { return term.Equal(other, fluent) }) {
		d.terms, d.fluents[k] = append(d.terms, fluent), append(d.fluents[k], fluent)
	}
}

func (s *Solver) orHolds(disjuncts []term.Term, state term.Term) bool {
	d := disjunction{fluents: map[key][]term.Term{}}
	var tail *term.Var
	for _, disjunct := range disjuncts {
		if isEquation(disjunct) {
			_, sides, _ := term.Callable(disjunct)
			s.addEquation(&d, sides[0], sides[1], func() term.Term { return disjunct })
			continue
		}
		v := s.look(disjunct, state)
		for _, cell := range v.cells {
			s.addEquation(&d, disjunct, cell.Arg(0), func() term.Term { return equation(disjunct, cell.Arg(0)) })
		}
		if tail = v.tail; tail != nil && !s.denies(storeOf(tail), disjunct) {
			d.addFluent(disjunct)
		}
	}
	switch equal := join(opAny, d.equations); {
	case d.satisfied || equal == truth:
		return true
	case len(d.fluents) == 0:
		return s.post(equal)
	case len(d.terms) == 1:
		return s.extend(tail, d.terms[0], s.machine.NewVar())
	}
	return s.keep(statement{orHolds, d.terms}, tail)
}

func (s *Solver) extend(tail *term.Var, fluent, rest term.Term) bool {
	return s.machine.Unify(tail, term.New(term.Cons, fluent, rest))
}

func (s *Solver) duplicateFree(state term.Term) bool {
	cells, rest, err := cellsOf(state, toTheEnd)
	if err != nil {
		return s.fail(err)
	}
	if tail, open := rest.(*term.Var); open {
		s.needStore(tail).duplicateFree.Set(s.trail, true)
	} else if rest != term.Term(term.Nil) {
		return s.fail(WrongType("state", state))
	}
	return !slices.ContainsFunc(cells, func(cell *term.Compound) bool { return !s.notHolds(cell.Arg(0), cell.Arg(1)) })
}
