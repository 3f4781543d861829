package solver

import (
	"slices"

	"github.com/logical-action-systems/las-go/prolog/term"
)

var (
	andAtom, orAtom        = term.NewAtom(`#/\`), term.NewAtom(`#\/`)
	plusAtom, timesAtom    = term.NewAtom("+"), term.NewAtom("*")
	rangeAtom              = term.NewAtom("..")
	infAtom, supAtom       = term.NewAtom("inf"), term.NewAtom("sup")
	inAtom, unifyAtom      = term.NewAtom("::"), term.NewAtom("=")
	difAtom, eqAtom        = term.NewAtom("dif"), term.NewAtom("eq")
	equalAtom, unequalAtom = term.NewAtom("#="), term.NewAtom(`#\=`)
	atMostAtom             = term.NewAtom("#=<")
)

// A comparison says that sign*(Left - Right) + offset stands in a relation to 0.
type comparison struct {
	op           operator
	sign, offset int64
}

var comparisons = map[term.Atom]comparison{
	equalAtom: {opZero, 1, 0}, unequalAtom: {opNonzero, 1, 0},
	atMostAtom: {opAtMost, 1, 0}, term.NewAtom("#<="): {opAtMost, 1, 0}, term.NewAtom("#<"): {opAtMost, 1, 1},
	term.NewAtom("#>="): {opAtMost, -1, 0}, term.NewAtom("#>"): {opAtMost, -1, 1},
}

// unsupported returns the error for a constraint, or a function in one, that the solver lacks.
func unsupported(name term.Indicator) error {
	return Throw("unsupported_constraint", name.Term())
}

// deepest bounds the nesting of products, and of conjunctions and disjunctions in each other.
const deepest = 500

// A parser turns the term of one constraint into a formula. After an error its results mean nothing.
type parser struct {
	*Solver
	products []*formula // which hold whichever disjunct does
	depth    int
	optional int // the disjunctions around this point
}

// require posts a constraint on arguments.
func (s *Solver) require(goal term.Term) bool {
	goal, err := term.Resolve(goal)
	if err != nil {
		return s.fail(err)
	}
	p := parser{Solver: s}
	f := p.formula(goal)
	return s.err == nil && s.post(&formula{op: opAll, parts: append(p.products, f)})
}

func (p *parser) descend() bool {
	p.depth++
	return p.depth <= deepest || p.fail(Throw("resource_error", term.NewAtom("a_constraint_is_nested_over_500_deep")))
}

func (p *parser) formula(t term.Term) *formula {
	name, args, ok := term.Callable(t)
	how, compares := comparisons[name.Name]
	switch {
	case !ok:
		return verdict(p.fail(WrongType("constraint", t)))
	case name.Arity != 2:
	case compares:
		return p.comparison(how, args[0], args[1])
	case name.Name == andAtom:
		return p.chain(opAll, andAtom, t)
	case name.Name == orAtom:
		p.optional++
		defer func() { p.optional-- }()
		return p.chain(opAny, orAtom, t)
	case name.Name == inAtom:
		return p.membership(args[0], p.domain(args[1]))
	case name.Name == unifyAtom:
		return same(args[0], args[1])
	case name.Name == difAtom:
		return differ(args[0], args[1])
	case name.Name == unlikeAtom:
		return unlike(args[0], args[1])
	}
	return verdict(p.fail(unsupported(name)))
}

func (p *parser) chain(op operator, connective term.Atom, t term.Term) *formula {
	defer func() { p.depth-- }()
	f := &formula{op: op}
	for pending, ok := []term.Term{t}, p.descend(); ok && len(pending) > 0; ok = p.charge(1) {
		next := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		if sides, ok := term.Match(next, connective, 2); ok {
			pending = append(pending, sides[1], sides[0])
		} else {
			f.parts = append(f.parts, p.formula(next))
		}
	}
	return f
}

func isCompound(t term.Term) bool {
	_, ok := term.Deref(t).(*term.Compound)
	return ok
}

func (p *parser) comparison(how comparison, left, right term.Term) *formula {
	if how.op != opAtMost && !isCompound(left) && !isCompound(right) {
		for _, side := range [...]term.Term{left, right} {
			if _, ok := side.(term.Float); ok {
				p.fail(WrongType("integer", side))
			}
		}
		if how.op == opZero {
			return same(left, right)
		}
		return differ(left, right)
	}
	e := p.sum(addend{how.sign, left}, addend{-how.sign, right})
	e.constant = p.addProduct(e.constant, how.offset, 1)
	return &formula{op: how.op, sum: e}
}

// sum adds up expressions.
func (p *parser) sum(pending ...addend) (e sum) {
	defer func() { p.depth-- }()
	slices.Reverse(pending)
	for ok := p.descend(); ok && len(pending) > 0; ok = p.charge(1) {
		next := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		name, args, _ := term.Callable(next.value)
		switch n, isInteger := next.value.(term.Int); {
		case isInteger:
			e.constant = p.addProduct(e.constant, next.factor, int64(n))
		case name.Arity == 0:
			p.checkOperand(next.value)
			e.addends = append(e.addends, next)
		case name.Name == timesAtom && name.Arity == 2:
			p.addMultiple(&e, next.factor, p.product(p.sum(addend{1, args[0]}), p.sum(addend{1, args[1]})))
		case name.Arity > 2 || name.Name != plusAtom && name.Name != term.Minus:
			p.fail(unsupported(name))
		default:
			last := addend{next.factor, args[name.Arity-1]}
			if name.Name == term.Minus {
				last.factor *= -1
			}
			if pending = append(pending, last); name.Arity == 2 {
				pending = append(pending, addend{next.factor, args[0]})
			}
		}
	}
	return e
}

// checkOperand lets a symbol pass in a disjunct, which it makes false, as in X #= none #\/ X #> 0.
func (p *parser) checkOperand(t term.Term) {
	switch t.(type) {
	case *term.Var:
	case *term.BigInt:
		p.tooLarge()
	case term.Float:
		p.fail(WrongType("integer", t))
	default:
		if p.optional == 0 {
			p.fail(WrongType("integer", t))
		}
	}
}

func (p *parser) addMultiple(e *sum, factor int64, other sum) {
	e.constant = p.addProduct(e.constant, factor, other.constant)
	for _, a := range other.addends {
		e.addends = append(e.addends, addend{p.addProduct(0, factor, a.factor), a.value})
	}
}

func (p *parser) product(a, b sum) (e sum) {
	switch {
	case len(a.addends) == 0:
		p.addMultiple(&e, a.constant, b)
	case len(b.addends) == 0:
		p.addMultiple(&e, b.constant, a)
	default:
		for _, operand := range slices.Concat(a.addends, b.addends) {
			if !isVar(operand.value) {
				return sum{addends: []addend{operand}}
			}
		}
		result := p.machine.NewVar()
		p.products = append(p.products, &formula{op: opProduct, a: p.name(a), b: p.name(b), c: result})
		e.addends = []addend{{1, result}}
	}
	return e
}

// name returns a variable that equals the sum.
func (p *parser) name(e sum) term.Term {
	if len(e.addends) == 1 && e.addends[0].factor == 1 && e.constant == 0 {
		return e.addends[0].value
	}
	v := p.machine.NewVar()
	e.addends = append(e.addends, addend{-1, v})
	p.products = append(p.products, &formula{op: opZero, sum: e})
	return v
}

// membership takes one term or a list of them.
func (p *parser) membership(subjects term.Term, d domain) *formula {
	items := []term.Term{subjects}
	if isCompound(subjects) || subjects == term.Term(term.Nil) {
		items = p.list(subjects)
	}
	f := &formula{op: opAll}
	for _, item := range items {
		f.parts = append(f.parts, &formula{op: opIn, a: item, domain: d})
	}
	return f
}

func (p *parser) domain(t term.Term) domain {
	items := []term.Term{t}
	if _, isList := term.Match(t, term.Cons, 2); isList || t == term.Term(term.Nil) {
		items = p.list(t)
	}
	parts := make([]domain, len(items))
	for i, item := range items {
		if ends, ok := term.Match(item, rangeAtom, 2); ok {
			parts[i] = between(p.rangeEnd(ends[0], infAtom, inf), p.rangeEnd(ends[1], supAtom, sup))
		} else if parts[i], ok = only(item); !ok {
			p.fail(WrongType("range_or_constant", item))
		}
	}
	return union(parts...)
}

func (p *parser) rangeEnd(t term.Term, endless term.Atom, infinity int64) int64 {
	if t == term.Term(endless) {
		return infinity
	}
	e := p.sum(addend{1, t})
	if len(e.addends) > 0 {
		p.fail(WrongType("integer", e.addends[0].value))
	}
	return e.constant
}

// list returns the items of a proper list.
func (s *Solver) list(t term.Term) []term.Term {
	items, tail := term.Items(t)
	if isVar(tail) {
		t = tail
	}
	if tail != term.Term(term.Nil) {
		s.fail(WrongType("list", t))
		return nil
	}
	return items
}
