package prolog

import (
	"math"

	"github.com/logical-action-systems/las-go/prolog/term"
)

func defineCore(d *Database) {
	d.defineInline("=", 2, (*compiler).unify)
	d.defineTest(`\=`, 2, notUnifiable)
	d.defineTest("==", 2, func(m *Machine, args []term.Term) (bool, error) { return m.trail.Equal(args[0], args[1]), nil })
	d.defineTest(`\==`, 2, func(m *Machine, args []term.Term) (bool, error) { return !m.trail.Equal(args[0], args[1]), nil })
	for name, accepts := range map[string]orderings{
		"@<": orderLess, "@=<": orderLess | orderEqual, "@>": orderGreater, "@>=": orderGreater | orderEqual,
	} {
		d.defineTest(name, 2, func(m *Machine, args []term.Term) (bool, error) {
			return accepts.has(m.trail.Compare(args[0], args[1])), nil
		})
	}
	d.Define(term.Indicator{Name: term.NewAtom("compare"), Arity: 3}, compareStandard)
	d.DefineSearch(term.Indicator{Name: term.NewAtom("between"), Arity: 3}, startBetween)
	defineTypeTests(d)
	defineArithmetic(d)
}

func (d *Database) defineTest(name string, arity int, test Builtin) {
	p := d.declare(term.Indicator{Name: term.NewAtom(name), Arity: arity})
	p.builtin, p.test = test, true
}

// unify builds the side that costs least to build, and matches the other with it.
func (c *compiler) unify(_ *predicate, args []term.Term) {
	built, matched := args[0], args[1]
	if c.isFirst(built) || !c.isFirst(matched) && kindOf(matched) == variableKind {
		built, matched = matched, built
	}
	c.emit(instruction{op: opUnify, args: c.patterns(built, matched)})
}

func notUnifiable(m *Machine, args []term.Term) (bool, error) {
	ok, err := m.canUnify(args[0], args[1])
	return !ok, err
}

var orderAtoms = [...]term.Term{term.NewAtom("<"), term.NewAtom("="), term.NewAtom(">")}

func compareStandard(m *Machine, args []term.Term) (bool, error) {
	switch order := term.Deref(args[0]); kindOf(order) {
	case variableKind:
	case atomKind, nilKind:
		if order != orderAtoms[0] && order != orderAtoms[1] && order != orderAtoms[2] {
			return false, domainError("order", order)
		}
	default:
		return false, typeError("atom", order)
	}
	return m.Unify(args[0], orderAtoms[m.trail.Compare(args[1], args[2])+1]), nil
}

// termKinds is a set of kinds of term.
type termKinds uint8

const (
	variableKind termKinds = 1 << iota
	atomKind
	nilKind // [] is a constant of its own, as in SWI-Prolog
	integerKind
	floatKind
	stringKind
	nameKind
	compoundKind
)

func kindOf(t term.Term) termKinds {
	switch t := term.Deref(t).(type) {
	case *term.Var:
		return variableKind
	case term.Atom:
		if t == term.Nil {
			return nilKind
		}
		return atomKind
	case term.Int, *term.BigInt:
		return integerKind
	case term.Float:
		return floatKind
	case term.String:
		return stringKind
	case term.Name:
		return nameKind
	}
	return compoundKind
}

func defineTypeTests(d *Database) {
	for name, kinds := range map[string]termKinds{
		"var": variableKind, "nonvar": ^variableKind, "atom": atomKind, "number": integerKind | floatKind,
		"integer": integerKind, "float": floatKind, "atomic": ^(variableKind | compoundKind),
		"compound": compoundKind, "callable": atomKind | compoundKind, "string": stringKind,
	} {
		d.defineTest(name, 1, func(_ *Machine, args []term.Term) (bool, error) { return kindOf(args[0])&kinds != 0, nil })
	}
	d.defineTest("ground", 1, func(m *Machine, args []term.Term) (bool, error) { return m.trail.Ground(args[0]), nil })
	d.defineTest("is_list", 1, endsInNil)
}

func endsInNil(m *Machine, args []term.Term) (bool, error) {
	var landmark *term.Compound
	for list, length := term.Deref(args[0]), int64(0); ; length++ {
		cell, ok := list.(*term.Compound)
		if !ok || !cell.Is(term.Cons, 2) || cell == landmark {
			return kindOf(list) == nilKind, m.Charge(length/8, 0)
		}
		if length&(length-1) == 0 {
			landmark = cell
		}
		list = cell.Arg(1)
	}
}

// A counter is the cursor of between/3. A nil high is infinite.
type counter struct{ next, high term.Term }

func startBetween(_ *Machine, args []term.Term) (Cursor, error) {
	low, high, value := term.Deref(args[0]), term.Deref(args[1]), term.Deref(args[2])
	if name, ok := high.(term.Atom); ok && (name.String() == "inf" || name.String() == "infinite") {
		high = nil
	}
	for i, arg := range [...]term.Term{low, high, value} {
		switch {
		case arg == nil || kindOf(arg) == integerKind:
		case kindOf(arg) != variableKind:
			return nil, typeError("integer", arg)
		case i < 2:
			return nil, instantiationError()
		}
	}
	if kindOf(value) == integerKind {
		if term.Compare(value, low) < 0 || high != nil && term.Compare(value, high) > 0 {
			return nil, nil
		}
		low, high = value, value
	}
	if high != nil && term.Compare(low, high) > 0 {
		return nil, nil
	}
	return &counter{low, high}, nil
}

func (c *counter) Next(m *Machine, args []term.Term) (answer Answer, err error) {
	m.matchConstant(c.next, args[2])
	if small, ok := c.next.(term.Int); ok && small < math.MaxInt64 {
		if high, ok := c.high.(term.Int); ok && high == small {
			return Last, nil
		}
		c.next = small + 1
		return Found, nil
	}
	if c.high != nil && term.Equal(c.next, c.high) {
		return Last, nil
	}
	c.next, err = m.evaluate(term.New(term.Minus, c.next, term.Int(-1)))
	return Found, err
}
