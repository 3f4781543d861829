package solver

import (
	"slices"

	"github.com/logical-action-systems/las-go/prolog"
	"github.com/logical-action-systems/las-go/prolog/term"
)

// A Host is the Host of a machine that runs the solver's predicates.
type Host interface{ Solver() *Solver }

func solverOf(m *prolog.Machine) *Solver { return m.Host.(Host).Solver() }

func indicator(name string, arity int) term.Indicator {
	return term.Indicator{Name: term.NewAtom(name), Arity: arity}
}

// Define adds the constraints, and the predicates that read and update states.
func Define(d *prolog.Database) {
	defineConstraint(d, term.Indicator{Name: duplicateFreeAtom, Arity: 1})
	for _, name := range append(statementNames[:], andAtom, orAtom, inAtom, difAtom) {
		defineConstraint(d, term.Indicator{Name: name, Arity: 2})
	}
	for name := range comparisons {
		defineConstraint(d, term.Indicator{Name: name, Arity: 2})
	}
	for name, solve := range builtins {
		d.Define(name, func(m *prolog.Machine, args []term.Term) (bool, error) {
			s := solverOf(m)
			return s.finish(solve(s, args))
		})
	}
	d.DefineSearch(holdsName, startHolds)
	d.DefineSearch(indicator("holds", 3), startHolds)
	d.DefineSearch(indicator("knows_val", 3), startKnowsVal)
}

var builtins = map[term.Indicator]func(s *Solver, args []term.Term) bool{
	indicator("knows", 2):     func(s *Solver, a []term.Term) bool { return !s.mayFail(s.resolved(a[0]), a[1]) },
	indicator("knows_not", 2): func(s *Solver, a []term.Term) bool { return !s.mayHold(s.resolved(a[0]), a[1]) },
	indicator("update", 4):    func(s *Solver, a []term.Term) bool { return s.update(a[0], a[1], a[2], a[3]) },
	indicator("plus", 3):      func(s *Solver, a []term.Term) bool { return s.update(a[0], a[1], term.Nil, a[2]) },
	indicator("minus", 3):     func(s *Solver, a []term.Term) bool { return s.update(a[0], term.Nil, a[1], a[2]) },
	indicator("cancel", 3): func(s *Solver, a []term.Term) bool {
		return s.machine.Unify(a[2], s.cancel(s.resolved(a[0]), a[1]))
	},
	indicator("$residue", 2): func(s *Solver, a []term.Term) bool {
		goals := Residue(a[0])
		return s.charge(len(goals)) && s.machine.Unify(a[1], term.List(goals...))
	},
	indicator("$impose", 1): func(s *Solver, a []term.Term) bool {
		return !slices.ContainsFunc(s.list(a[0]), func(goal term.Term) bool { return !s.settle(s.impose(goal)) })
	},
}

func defineConstraint(d *prolog.Database, name term.Indicator) {
	onStates := name.Name == duplicateFreeAtom || slices.Contains(statementNames[:], name.Name)
	d.Define(name, func(m *prolog.Machine, args []term.Term) (bool, error) {
		s := solverOf(m)
		ok, err := s.finish(s.impose(term.New(name.Name, args...)))
		if onStates {
			s.note(ok, name, args)
		}
		return ok, err
	})
}

// note keeps the refusal up to date.
func (s *Solver) note(ok bool, name term.Indicator, args []term.Term) {
	if s.refusal = nil; !ok {
		shown := append(slices.Clone(args[:len(args)-1]), term.NewVar())
		s.refusal, _ = term.Copy(term.New(name.Name, shown...), nil)
	}
}

// Refusal returns the last constraint on a state, without the state, if it was inconsistent. Otherwise
// it returns nil.
func (s *Solver) Refusal() term.Term { return s.refusal }

// A places is the cursor of holds/2,3: the cells in which the fluent may be, and then the tail.
type places struct {
	view
	found bool // so running out of places is no contradiction
}

var holdsName = indicator("holds", 2)

func startHolds(m *prolog.Machine, args []term.Term) (prolog.Cursor, error) {
	s := solverOf(m)
	fluent := args[0]
	v := s.look(fluent, args[1])
	v.cells = slices.DeleteFunc(v.cells, func(cell *term.Compound) bool { return s.compareTerms(fluent, cell.Arg(0), true) == falsity })
	if i := slices.IndexFunc(v.cells, func(cell *term.Compound) bool { return term.Equal(fluent, cell.Arg(0)) }); i >= 0 {
		v.cells, v.tail = v.cells[:i+1], nil
	}
	if v.tail != nil && s.denies(storeOf(v.tail), fluent) {
		v.tail = nil
	}
	if ok, err := s.finish(len(v.cells) > 0 || v.tail != nil); !ok {
		s.note(false, holdsName, args[:2])
		return nil, err
	}
	return &places{view: v}, nil
}

func (p *places) Next(m *prolog.Machine, args []term.Term) (prolog.Answer, error) {
	s := solverOf(m)
	var cell *term.Compound
	if len(p.cells) > 0 {
		cell, p.cells = p.cells[0], p.cells[1:]
	} else {
		s.extend(p.tail, args[0], m.NewVar())
		cell, _ = asCell(p.tail)
		p.tail = nil
	}
	ok, err := s.finish(m.Unify(args[0], cell.Arg(0)) && (len(args) == 2 || m.Unify(args[2], s.without(args[1], cell))))
	if !p.found {
		p.found = ok
		s.note(ok, holdsName, args[:2])
	}
	return Answer(ok, len(p.cells) > 0 || p.tail != nil), err
}

// Answer is what a cursor says when it has tried one candidate.
func Answer(matched, moreToTry bool) prolog.Answer {
	switch {
	case matched && moreToTry:
		return prolog.Found
	case matched:
		return prolog.Last
	case moreToTry:
		return prolog.Retry
	}
	return prolog.Exhausted
}

// A values is the cursor of knows_val/3: the cells that hold instances of the fluent.
type values struct{ cells []*term.Compound }

func startKnowsVal(m *prolog.Machine, args []term.Term) (prolog.Cursor, error) {
	s := solverOf(m)
	cells := slices.DeleteFunc(s.look(args[1], args[2]).cells, func(cell *term.Compound) bool { return !s.instance(cell.Arg(0), args[1]) })
	if ok, err := s.finish(len(cells) > 0); !ok {
		return nil, err
	}
	return &values{cells}, nil
}

func (v *values) Next(m *prolog.Machine, args []term.Term) (prolog.Answer, error) {
	cell := v.cells[0]
	v.cells = v.cells[1:]
	ok, err := solverOf(m).finish(m.Unify(args[1], cell.Arg(0)))
	return Answer(ok && term.Ground(args[0]), len(v.cells) > 0), err
}

// Unify unifies two terms and propagates, for a builtin that must know the outcome before it returns.
func (s *Solver) Unify(a, b term.Term) (bool, error) { return s.finish(s.machine.Unify(a, b)) }
