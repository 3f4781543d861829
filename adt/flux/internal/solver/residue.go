package solver

import (
	"slices"

	"github.com/logical-action-systems/las-go/prolog/term"
)

var (
	statementNames    = [...]term.Atom{term.NewAtom("not_holds"), term.NewAtom("not_holds_all"), term.NewAtom("or_holds")}
	duplicateFreeAtom = term.NewAtom("duplicate_free")
	unlikeAtom        = term.NewAtom("not_instance")
)

// Residue returns, as goals, the constraints on the variables of t and on those that they lead to.
// What is said of a state is left out unless the state itself is reached.
func Residue(t term.Term) []term.Term {
	var goals []term.Term
	seenVars, seen := map[*term.Var]bool{}, map[*constraint]bool{}
	for pending := term.Variables(t); len(pending) > 0; pending = pending[1:] {
		x := attributeOf(pending[0])
		if x == nil || seenVars[x.self] {
			continue
		}
		seenVars[x.self] = true
		own := domainGoals(x.self, x.domain.Value)
		for _, c := range appendLive(nil, x.watchers.Value) {
			if c.formula != nil && !seen[c] {
				seen[c], own = true, append(own, c.formula.goal())
			}
		}
		if st := x.store.Value; st != nil {
			own = append(own, st.goals()...)
		}
		goals, pending = append(goals, own...), append(pending, term.Variables(term.List(own...))...)
	}
	return goals
}

func (st *store) goals() (goals []term.Term) {
	for _, c := range st.all() {
		subject := c.terms[0]
		if c.kind == orHolds {
			subject = term.List(c.terms...)
		}
		goals = append(goals, term.New(statementNames[c.kind], subject, st.tail.Value))
	}
	if st.duplicateFree.Value {
		goals = append(goals, term.New(duplicateFreeAtom, st.tail.Value))
	}
	return goals
}

// domainGoals returns the goals that together keep v in the domain.
func domainGoals(v term.Term, d domain) (goals []term.Term) {
	if d.open {
		missing := d.complement()
		for _, r := range missing.integers {
			for n := r.low; n <= r.high; n++ {
				goals = append(goals, term.New(unequalAtom, v, term.Int(n)))
			}
		}
		for _, symbol := range missing.symbols {
			goals = append(goals, relationGoal(opDiffer, v, symbol))
		}
		return goals
	}
	if value, ok := d.single(); ok {
		return []term.Term{relationGoal(opSame, v, value)}
	}
	var items []term.Term
	for _, r := range d.integers {
		items = append(items, r.term())
	}
	if items = append(items, d.symbols...); len(items) == 1 {
		return []term.Term{term.New(inAtom, v, items[0])}
	}
	return []term.Term{term.New(inAtom, v, term.List(items...))}
}

func (r interval) term() term.Term {
	var low, high term.Term = term.Int(r.low), term.Int(r.high)
	if r.low == r.high {
		return low
	}
	if r.low == inf {
		low = infAtom
	}
	if r.high == sup {
		high = supAtom
	}
	return term.New(rangeAtom, low, high)
}

// relationGoal prefers #= and #\=, which do not take compounds and floats as they are.
func relationGoal(op operator, a, b term.Term) term.Term {
	names := map[operator]term.Atom{opSame: equalAtom, opDiffer: unequalAtom}
	if _, isFloat := b.(term.Float); isFloat || isCompound(b) {
		names = map[operator]term.Atom{opSame: unifyAtom, opDiffer: difAtom}
	}
	return term.New(names[op], a, b)
}

func (f *formula) goal() term.Term {
	switch f.op {
	case opAll, opAny:
		parts := make([]term.Term, len(f.parts))
		for i, part := range f.parts {
			parts[i] = part.goal()
		}
		return chain(map[operator]term.Atom{opAll: andAtom, opAny: orAtom}[f.op], parts)
	case opIn:
		return chain(andAtom, domainGoals(f.a, f.domain))
	case opSame, opDiffer:
		return relationGoal(f.op, f.a, f.b)
	case opUnlike:
		return term.New(unlikeAtom, f.a, f.b)
	case opProduct:
		return term.New(equalAtom, f.c, term.New(timesAtom, f.a, f.b))
	}
	name := map[operator]term.Atom{opZero: equalAtom, opNonzero: unequalAtom, opAtMost: atMostAtom}[f.op]
	return term.New(name, f.sum.positivePart(), f.sum.negated().positivePart())
}

func chain(operator term.Atom, operands []term.Term) term.Term {
	t := operands[0]
	for _, next := range operands[1:] {
		t = term.New(operator, t, next)
	}
	return t
}

func (e sum) positivePart() term.Term {
	var parts []term.Term
	for _, a := range e.addends {
		if a.factor == 1 {
			parts = append(parts, a.value)
		} else if a.factor > 0 {
			parts = append(parts, term.New(timesAtom, term.Int(a.factor), a.value))
		}
	}
	if e.constant > 0 || len(parts) == 0 {
		parts = append(parts, term.Int(max(e.constant, 0)))
	}
	return chain(plusAtom, parts)
}

// impose posts a goal of the kinds that Residue returns.
func (s *Solver) impose(goal term.Term) bool {
	name, args, _ := term.Callable(goal)
	switch kind := slices.Index(statementNames[:], name.Name); {
	case name == term.Indicator{Name: duplicateFreeAtom, Arity: 1}:
		return s.duplicateFree(args[0])
	case kind < 0 || name.Arity != 2:
		return s.require(goal)
	case statementKind(kind) == notHolds:
		return s.notHolds(s.resolved(args[0]), args[1])
	case statementKind(kind) == notHoldsAll:
		pattern, err := term.Copy(args[0], nil)
		return (err == nil || s.fail(err)) && s.notHoldsAll(pattern, args[1])
	}
	disjuncts := s.list(s.resolved(args[0]))
	// The paper's rules reverse the disjuncts at each fluent of the list, and its answers show it.
	if s.look(term.Nil, args[1]).length%2 == 1 {
		slices.Reverse(disjuncts)
	}
	return s.orHolds(disjuncts, args[1])
}
