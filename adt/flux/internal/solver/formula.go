package solver

import (
	"slices"

	"github.com/logical-action-systems/las-go/prolog/term"
)

// A formula is an immutable constraint on the arguments of fluents.
type formula struct {
	op      operator
	parts   []*formula
	a, b, c term.Term
	domain  domain
	sum     sum
}

type operator uint8

const (
	opAll     operator = iota // of the parts
	opAny                     // of the parts
	opIn                      // a is in the domain
	opSame                    // a and b are the same term
	opDiffer                  // they are not
	opUnlike                  // b is no instance of a, whose variables occur nowhere else
	opZero                    // the sum is 0
	opNonzero                 // it is not
	opAtMost                  // it is at most 0
	opProduct                 // a * b = c
)

var truth, falsity = &formula{op: opAll}, &formula{op: opAny}

func verdict(holds bool) *formula {
	if holds {
		return truth
	}
	return falsity
}

func same(a, b term.Term) *formula   { return &formula{op: opSame, a: a, b: b} }
func differ(a, b term.Term) *formula { return &formula{op: opDiffer, a: a, b: b} }
func unlike(a, b term.Term) *formula { return &formula{op: opUnlike, a: a, b: b} }

// post makes f hold.
func (s *Solver) post(f *formula) bool { return s.charge(1) && s.postSimple(s.simplify(f)) }

func (s *Solver) postSimple(f *formula) bool {
	switch f.op {
	case opAll:
		return !slices.ContainsFunc(f.parts, func(part *formula) bool { return !s.post(part) })
	case opIn:
		return s.narrow(f.a, f.domain)
	case opSame:
		return s.machine.Unify(f.a, f.b)
	}
	if f.op == opZero && f.sum.isDifference() {
		return s.integral(f.sum) && s.machine.Unify(f.sum.addends[0].value, f.sum.addends[1].value)
	}
	if f == falsity || s.opposed(f) || s.closesCycle(f) || !s.suspend(&constraint{formula: f}, f.terms(nil)...) {
		return false
	}
	// A change that follows wakes the constraint itself, which so runs until it has nothing to add.
	switch f.op {
	case opZero:
		return s.integral(f.sum) && s.tightenSum(f.sum) && s.tightenSum(f.sum.negated())
	case opAtMost:
		return s.integral(f.sum) && s.tightenSum(f.sum)
	case opNonzero:
		return s.integral(f.sum)
	case opProduct:
		return s.tightenProduct(f)
	}
	return true
}

// terms appends those that f waits on.
func (f *formula) terms(to []term.Term) []term.Term {
	for _, part := range f.parts {
		to = part.terms(to)
	}
	for _, addend := range f.sum.addends {
		to = append(to, addend.value)
	}
	for i, t := range [...]term.Term{f.a, f.b, f.c} {
		if t != nil && (i > 0 || f.op != opUnlike) {
			to = append(to, t)
		}
	}
	return to
}

// simplify returns what is left of f under the present bindings and domains. It changes nothing.
func (s *Solver) simplify(f *formula) *formula {
	switch f.op {
	case opAll, opAny:
		parts := make([]*formula, len(f.parts))
		for i, part := range f.parts {
			if parts[i] = s.simplify(part); parts[i] == verdict(f.op == opAny) {
				return parts[i]
			}
		}
		return join(f.op, parts)
	case opIn:
		return within(f.a, f.domain)
	case opSame, opDiffer:
		return s.compareTerms(f.a, f.b, f.op == opSame)
	case opUnlike:
		return s.mismatch(f.a, f.b)
	case opProduct:
		return s.simplifyProduct(f)
	}
	return s.simplifySum(f.op, f.sum)
}

// join makes the conjunction or disjunction of simplified parts. What they say of one variable alone
// becomes one domain.
func join(op operator, parts []*formula) *formula {
	var flat []*formula
	for _, part := range parts {
		if part.op == op {
			flat = append(flat, part.parts...)
		} else {
			flat = append(flat, part)
		}
	}
	decisive, kept := verdict(op == opAny), flat[:0]
	for _, part := range mergeDomains(op, flat) {
		if part == decisive {
			return decisive
		} else if part.op != op {
			kept = append(kept, part)
		}
	}
	switch len(kept) {
	case 0:
		return verdict(op == opAll)
	case 1:
		return kept[0]
	}
	return &formula{op: op, parts: kept}
}

func mergeDomains(op operator, parts []*formula) []*formula {
	if len(parts) < 2 {
		return parts
	}
	domains, merged := map[term.Term][]domain{}, parts[:0]
	for _, part := range parts {
		if part.op != opIn || domains[part.a] == nil {
			merged = append(merged, part)
		}
		if part.op == opIn {
			domains[part.a] = append(domains[part.a], part.domain)
		}
	}
	for i, part := range merged {
		if part.op != opIn || len(domains[part.a]) == 1 {
			continue
		}
		d := anything
		if op == opAny {
			d = union(domains[part.a]...)
		} else {
			for _, e := range domains[part.a] {
				d = d.intersect(e)
			}
		}
		merged[i] = within(part.a, d)
	}
	return merged
}

// within returns the simplified formula that t is in the domain.
func within(t term.Term, d domain) *formula {
	v, ok := term.Deref(t).(*term.Var)
	if !ok {
		return verdict(d.has(term.Deref(t)))
	}
	present := domainOf(v)
	if left := present.intersect(d); left.empty() || left.equal(present) {
		return verdict(!left.empty())
	}
	return &formula{op: opIn, a: v, domain: d}
}

// mostPairs bounds a walk over two terms, which may be cyclic.
const mostPairs = 1 << 22

// eachPair walks two terms side by side. It gives visit each pair of dereferenced parts that are not
// both compounds, and reports false if visit does, or if the terms differ in shape.
func (s *Solver) eachPair(a, b term.Term, visit func(a, b term.Term) bool) bool {
	var room [8][2]term.Term
	pending := append(room[:0], [2]term.Term{a, b})
	for count := 0; len(pending) > 0; count++ {
		if count+len(pending) > mostPairs {
			return s.fail(Throw("resource_error", term.NewAtom("a_constrained_term_is_cyclic_or_too_large")))
		}
		top := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		a, b := term.Deref(top[0]), term.Deref(top[1])
		x, aIsCompound := a.(*term.Compound)
		y, bIsCompound := b.(*term.Compound)
		switch {
		case !aIsCompound || !bIsCompound:
			if !visit(a, b) {
				return false
			}
		case x == y:
		case !x.Is(y.Name(), y.Arity()):
			return false
		default:
			for i := x.Arity() - 1; i >= 0; i-- {
				pending = append(pending, [2]term.Term{x.Args()[i], y.Args()[i]})
			}
		}
	}
	return true
}

// compareTerms returns the simplified formula that a and b are equal, or that they are not.
func (s *Solver) compareTerms(a, b term.Term, equal bool) *formula {
	var parts []*formula
	mayMatch := s.eachPair(a, b, func(a, b term.Term) bool {
		part := compareLeaves(a, b, equal)
		if part != verdict(equal) {
			parts = append(parts, part)
		}
		return part != verdict(!equal)
	})
	switch {
	case !mayMatch:
		return verdict(!equal)
	case equal:
		return join(opAll, parts)
	}
	return join(opAny, parts)
}

func compareLeaves(a, b term.Term, equal bool) *formula {
	if !isVar(a) {
		a, b = b, a
	}
	v, ok := a.(*term.Var)
	if !ok || a == b {
		return verdict(term.Equal(a, b) == equal)
	}
	if d, ok := only(b); ok && equal {
		return within(v, d)
	} else if ok {
		return within(v, d.complement())
	}
	switch w, ok := b.(*term.Var); {
	case ok && domainOf(v).intersect(domainOf(w)).empty(), !ok && !domainOf(v).has(b):
		return verdict(!equal)
	case equal:
		return same(a, b)
	}
	return differ(a, b)
}

// match binds the pattern's variables to the parts of t, in a map. The conditions are the pairs that
// must be equal for t to be an instance. It is undecided if t has a variable where more must be matched.
func (s *Solver) match(pattern, t term.Term) (conditions [2][]term.Term, undecided, possible bool) {
	var values map[term.Term]term.Term
	possible = s.eachPair(pattern, t, func(p, part term.Term) bool {
		if isVar(p) {
			if values[p] == nil {
				if values == nil {
					values = map[term.Term]term.Term{}
				}
				values[p] = part
				return true
			}
			p = values[p]
		} else if !isVar(part) {
			return term.Equal(p, part)
		} else if !term.Ground(p) {
			undecided = true
			return true
		}
		conditions[0], conditions[1] = append(conditions[0], p), append(conditions[1], part)
		return true
	})
	return conditions, undecided, possible
}

// mismatch returns the simplified formula that t is no instance of the pattern.
func (s *Solver) mismatch(pattern, t term.Term) *formula {
	conditions, undecided, possible := s.match(pattern, t)
	if !possible {
		return truth
	}
	f := s.compareTerms(term.List(conditions[0]...), term.List(conditions[1]...), false)
	if undecided && f != truth {
		return unlike(pattern, t)
	}
	return f
}

// instance reports whether t is an instance of the pattern, whatever its variables become.
func (s *Solver) instance(t, pattern term.Term) bool {
	conditions, undecided, possible := s.match(pattern, t)
	return possible && !undecided && slices.EqualFunc(conditions[0], conditions[1], term.Equal)
}
