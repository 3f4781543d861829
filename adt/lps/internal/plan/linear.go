package plan

import (
	"maps"

	"github.com/logical-action-systems/las-go/prolog/term"
)

// A Sum is a linear expression.
type Sum struct {
	Factors  map[*term.Var]float64 // none is 0
	Constant float64
}

// Plus returns s + k*other.
func (s Sum) Plus(k float64, other Sum) Sum {
	s.Constant += k * other.Constant
	if len(other.Factors) == 0 {
		return s
	}
	factors := make(map[*term.Var]float64, 2)
	maps.Copy(factors, s.Factors)
	for v, factor := range other.Factors {
		if factors[v] += k * factor; factors[v] == 0 {
			delete(factors, v)
		}
	}
	return Sum{factors, s.Constant}
}

// A Valuer gives the value of a variable or a function that is not linear, if it is known.
type Valuer func(term.Term) (float64, bool)

// maxDepth bounds the recursion. A deeper expression is taken as not linear.
const maxDepth = 32

// Linear reads an arithmetic expression as a sum.
func (value Valuer) Linear(t term.Term) (Sum, bool) { return value.linear(t, maxDepth) }

func (value Valuer) linear(t term.Term, depth int) (Sum, bool) {
	switch t := term.Deref(t).(type) {
	case term.Int:
		return Sum{Constant: float64(t)}, true
	case term.Float:
		return Sum{Constant: float64(t)}, true
	case *term.Var:
		if n, ok := value(t); ok {
			return Sum{Constant: n}, true
		}
		return Sum{Factors: map[*term.Var]float64{t: 1}}, true
	case *term.Compound:
		if sum, ok := value.operation(t, depth); ok {
			return sum, true
		}
	}
	n, ok := value(t)
	return Sum{Constant: n}, ok
}

func (value Valuer) operation(c *term.Compound, depth int) (left Sum, ok bool) {
	name := c.Name().String()
	if depth == 0 || c.Arity() > 2 || name != "+" && name != "-" && name != "*" {
		return Sum{}, false
	}
	right, ok := value.linear(c.Arg(c.Arity()-1), depth-1)
	if ok && c.Arity() == 2 {
		left, ok = value.linear(c.Arg(0), depth-1)
	}
	switch {
	case name == "+":
		return left.Plus(1, right), ok
	case name == "-":
		return left.Plus(-1, right), ok
	case len(left.Factors) == 0:
		return Sum{}.Plus(left.Constant, right), ok
	}
	return Sum{}.Plus(right.Constant, left), ok && len(right.Factors) == 0
}

// A Bound says that its sum is at most 0 or, if Strict, less.
type Bound struct {
	Sum
	Strict bool
}

// IsComparison reports whether a goal is one for a [Compare] step.
func IsComparison(name term.Indicator) bool {
	switch name.Name.String() {
	case "<", "=<", "<=", ">", ">=", "=:=", `=\=`, "is":
		return name.Arity == 2
	}
	return false
}

// Bounds returns linear bounds that follow from a comparison.
func (value Valuer) Bounds(comparison term.Term) []Bound {
	name, args, _ := term.Callable(comparison)
	switch op := name.Name.String(); op {
	case "<", "=<", "<=":
		return value.atMost(args[0], args[1], op == "<", maxDepth)
	case ">", ">=":
		return value.atMost(args[1], args[0], op == ">", maxDepth)
	case "=:=", "is":
		return append(value.atMost(args[0], args[1], false, maxDepth), value.atMost(args[1], args[0], false, maxDepth)...)
	}
	return nil
}

var absolute, greater = term.NewAtom("abs"), term.NewAtom("max")

func (value Valuer) atMost(small, large term.Term, strict bool, depth int) []Bound {
	parts, split := term.Match(small, greater, 2)
	if args, ok := term.Match(small, absolute, 1); ok {
		parts, split = []term.Term{args[0], term.New(term.Minus, args[0])}, true
	}
	if split && depth > 0 {
		return append(value.atMost(parts[0], large, strict, depth/2), value.atMost(parts[1], large, strict, depth/2)...)
	}
	left, ok := value.Linear(small)
	if right, too := value.Linear(large); ok && too {
		return []Bound{{left.Plus(-1, right), strict}}
	}
	return nil
}
