package solver

import (
	"slices"

	"github.com/logical-action-systems/las-go/prolog/term"
)

// A sum is a linear expression.
type sum struct {
	addends  []addend
	constant int64
}

type addend struct {
	factor int64
	value  term.Term
}

func (e sum) negated() sum {
	negative := sum{slices.Clone(e.addends), -e.constant}
	for i := range negative.addends {
		negative.addends[i].factor *= -1
	}
	return negative
}

func abs(n int64) int64 { return max(n, -n) }

// times multiplies numbers or infinities. It is false if the product is not within ±largest.
func times(a, b int64) (int64, bool) {
	if a == 0 || b == 0 {
		return 0, true
	}
	return a * b, a != inf && b != inf && abs(a) <= largest/abs(b)
}

func (s *Solver) tooLarge() bool {
	return s.fail(Throw("representation_error", term.NewAtom("integers_in_constraints_are_limited_to_2^60")))
}

// addProduct returns total + a*b.
func (s *Solver) addProduct(total, a, b int64) int64 {
	product, ok := times(a, b)
	if !ok || abs(total+product) > largest {
		s.tooLarge()
		return 0
	}
	return total + product
}

// collect returns e with each unbound variable once. It is false if some value cannot be an integer.
func (s *Solver) collect(e sum) (sum, bool) {
	collected := sum{constant: e.constant}
	for _, a := range e.addends {
		switch value := term.Deref(a.value).(type) {
		case term.Int:
			collected.constant = s.addProduct(collected.constant, a.factor, int64(value))
		case *term.BigInt:
			return sum{}, s.tooLarge()
		case *term.Var:
			if len(domainOf(value).integers) == 0 {
				return sum{}, false
			}
			if i := slices.IndexFunc(collected.addends, func(b addend) bool { return b.value == term.Term(value) }); i >= 0 {
				collected.addends[i].factor = s.addProduct(collected.addends[i].factor, a.factor, 1)
			} else {
				collected.addends = append(collected.addends, addend{a.factor, value})
			}
		default:
			return sum{}, false
		}
	}
	collected.addends = slices.DeleteFunc(collected.addends, func(a addend) bool { return a.factor == 0 })
	return collected, s.charge(len(e.addends) * (1 + len(e.addends)/64))
}

func (s *Solver) simplifySum(op operator, e sum) *formula {
	e, ok := s.collect(e)
	switch {
	case !ok:
		return falsity
	case len(e.addends) == 0:
		return verdict(solutions(op, 1, e.constant).has(term.Int(0)))
	case len(e.addends) == 1:
		return within(e.addends[0].value, solutions(op, e.addends[0].factor, e.constant))
	}
	low, unboundedBelow := least(e)
	negativeHigh, unboundedAbove := least(e.negated())
	positive := unboundedBelow == 0 && low > 0
	if op == opAtMost && positive {
		return falsity
	}
	neverZero := positive || unboundedAbove == 0 && negativeHigh > 0 || e.constant%commonFactor(e) != 0
	switch {
	case op == opZero && neverZero:
		return falsity
	case op == opNonzero && neverZero, op == opAtMost && unboundedAbove == 0 && negativeHigh >= 0:
		parts := make([]*formula, len(e.addends))
		for i, a := range e.addends {
			parts[i] = within(a.value, anyInteger)
		}
		return join(opAll, parts)
	}
	return &formula{op: op, sum: e}
}

func commonFactor(e sum) (factor int64) {
	for _, a := range e.addends {
		for other := abs(a.factor); other != 0; {
			factor, other = other, factor%other
		}
	}
	return factor
}

// solutions returns the x for which factor*x + constant stands in the relation to 0.
func solutions(op operator, factor, constant int64) domain {
	var roots domain
	if constant%factor == 0 {
		roots = between(-constant/factor, -constant/factor)
	}
	switch {
	case op == opZero:
		return roots
	case op == opNonzero:
		return anyInteger.intersect(roots.complement())
	case factor > 0:
		return between(inf, floorDivide(-constant, factor))
	}
	return between(-floorDivide(-constant, -factor), sup)
}

func floorDivide(n, positive int64) int64 {
	if n%positive < 0 {
		return n/positive - 1
	}
	return n / positive
}

// boundsOf returns the least and the greatest integer that t can be, if it can be one.
func boundsOf(t term.Term) (low, high int64) {
	switch t := term.Deref(t).(type) {
	case term.Int:
		return int64(t), int64(t)
	case *term.Var:
		if d := domainOf(t); len(d.integers) > 0 {
			return d.bounds()
		}
	}
	return inf, sup
}

func (a addend) least() (int64, bool) {
	low, high := boundsOf(a.value)
	if a.factor < 0 {
		low = high
	}
	return times(a.factor, low)
}

// least returns the least value of the sum without its unbounded addends, and their number.
func least(e sum) (total int64, unbounded int) {
	total = e.constant
	for _, a := range e.addends {
		if low, ok := a.least(); !ok {
			unbounded++
		} else if total += low; abs(total) > 2*largest {
			return 0, len(e.addends) + 1
		}
	}
	return total, unbounded
}

// isDifference reports whether the sum is a multiple of X - Y.
func (e sum) isDifference() bool {
	return len(e.addends) == 2 && e.constant == 0 && e.addends[0].factor == -e.addends[1].factor
}

// opposed reports whether a waiting constraint on the same addends contradicts f, as Y #< X does X #< Y.
// Bounds alone would show that slowly, or never.
func (s *Solver) opposed(f *formula) bool {
	if len(f.sum.addends) == 0 {
		return false
	}
	x := attributeOf(f.sum.addends[0].value.(*term.Var))
	if x == nil {
		return false
	}
	allowed := solutions(f.op, 1, f.sum.constant)
	for _, c := range x.watchers.Value {
		if c.retired.Value || c.formula == nil {
			continue
		}
		for _, sign := range [...]int64{1, -1} {
			if other := c.formula.sum; len(other.addends) == len(f.sum.addends) && !slices.ContainsFunc(other.addends, func(a addend) bool {
				return !slices.Contains(f.sum.addends, addend{sign * a.factor, a.value})
			}) {
				allowed = allowed.intersect(solutions(c.formula.op, sign, other.constant))
			}
		}
	}
	return !s.charge(len(x.watchers.Value)/8) || allowed.empty()
}

func (s *Solver) integral(e sum) bool {
	return !slices.ContainsFunc(e.addends, func(a addend) bool { return !s.narrow(a.value, anyInteger) })
}

// tightenSum narrows each variable so that the sum can be at most 0.
func (s *Solver) tightenSum(e sum) bool {
	total, unbounded := least(e)
	for _, a := range e.addends {
		others := total
		if own, ok := a.least(); ok && unbounded == 0 {
			others -= own
		} else if ok || unbounded > 1 {
			continue
		}
		if abs(others) <= largest && !s.tighten(a.value, solutions(opAtMost, a.factor, others)) {
			return false
		}
	}
	return true
}

// After so many rounds, the bounds of variables with endless domains are left alone: X + Z #< Y,
// Y #< X over the positive integers would raise them for ever. The constraints stay, so nothing is lost
// but an early failure.
const mostRounds = 10_000

func (s *Solver) tighten(t term.Term, d domain) bool {
	if low, high := boundsOf(t); s.rounds > mostRounds && (low == inf || high == sup) {
		return true
	}
	return s.narrow(t, d)
}
