package prolog

import (
	"cmp"
	"math"

	"github.com/logical-action-systems/las-go/prolog/term"
)

const (
	argumentBytes = int(cellSize)
	listCellBytes = 3 * argumentBytes

	// What can be scanned for the price of an inference.
	textPerInference  = 64 // bytes
	cellsPerInference = 4
)

func charge(m *Machine, inferences, bytes int) error {
	return m.Charge(int64(inferences), int64(bytes))
}

func chargeWalk(m *Machine, cells int) error { return charge(m, 1+cells/cellsPerInference, 0) }

// chargeEach charges for making count things of the given size. The count may be absurd.
func chargeEach(m *Machine, count, size int) error {
	most := min(int64(count), math.MaxInt64/(4*int64(size)))
	return m.Charge(most, most*int64(size))
}

func chargeText(m *Machine, size int) error { return charge(m, size/textPerInference, size) }

func chargedCopy(m *Machine, t term.Term) (term.Term, error) {
	before := m.trail.Copied()
	copied, err := term.Copy(t, &m.trail)
	cells := m.trail.Copied() - before
	return copied, cmp.Or(m.Charge(cells/2, cells*cellSize), err)
}

func unifiable(m *Machine, a, b term.Term) bool {
	mark := m.trail.Mark()
	ok := m.trail.Unify(a, b)
	m.trail.Undo(mark)
	m.trail.Cut(m.newestMark())
	return ok
}

func unbound(t term.Term) bool { return kindOf(t) == variableKind }

// wrongType is the error for an argument that is not of the kind needed.
func wrongType(kind string, t term.Term) error {
	if unbound(t) {
		return instantiationError()
	}
	return typeError(kind, t)
}

// intArg returns an integer argument. One beyond the range of int becomes the nearest end of it,
// which is too large for any index or size.
func intArg(t term.Term) (int, error) {
	switch t := term.Deref(t).(type) {
	case term.Int:
		return int(min(max(t, -math.MaxInt), math.MaxInt)), nil
	case *term.BigInt:
		return t.Value().Sign() * math.MaxInt, nil
	}
	return 0, wrongType("integer", t)
}

func naturalArg(t term.Term) (int, error) {
	n, err := intArg(t)
	if n < 0 {
		return 0, domainError("not_less_than_zero", t)
	}
	return n, err
}

// unknown stands for a natural number that is still a variable.
const unknown = -1

func optionalNatural(t term.Term) (int, error) {
	if unbound(t) {
		return unknown, nil
	}
	return naturalArg(t)
}

func compoundArg(t term.Term) (*term.Compound, error) {
	if c, ok := term.Deref(t).(*term.Compound); ok {
		return c, nil
	}
	return nil, wrongType("compound", t)
}

// listArg returns the dereferenced items of a proper list.
func listArg(m *Machine, list term.Term) ([]term.Term, error) {
	length, end := skipCells(list, math.MaxInt)
	switch {
	case unbound(end):
		return nil, instantiationError()
	case end != term.Nil:
		return nil, typeError("list", list)
	}
	if err := chargeEach(m, length, argumentBytes); err != nil {
		return nil, err
	}
	items := make([]term.Term, length)
	for i := range items {
		cell := term.Deref(list).(*term.Compound)
		items[i], list = cell.Arg(0), cell.Args()[1]
	}
	return items, nil
}

// skipCells passes up to most cells of a list, and returns their number and what follows them.
// On a cyclic list it may stop early, at a cell.
func skipCells(list term.Term, most int) (passed int, rest term.Term) {
	var landmark *term.Compound
	for ; ; passed++ {
		list = term.Deref(list)
		cell, ok := list.(*term.Compound)
		if !ok || passed == most || !cell.Is(term.Cons, 2) || cell == landmark {
			return passed, list
		}
		if passed&(passed-1) == 0 {
			landmark = cell
		}
		list = cell.Args()[1]
	}
}

// unifyList unifies t with the list of the items that ends in tail.
func unifyList(m *Machine, t term.Term, items []term.Term, tail term.Term) (bool, error) {
	if err := chargeEach(m, len(items), listCellBytes); err != nil {
		return false, err
	}
	return m.Unify(t, term.ListWithTail(items, term.Deref(tail))), nil
}

// freshCells returns count fresh variables as a list that ends in tail.
func freshCells(m *Machine, count int, tail term.Term) (term.Term, error) {
	if err := chargeEach(m, count, listCellBytes+variableSize); err != nil {
		return nil, err
	}
	// Front to back, so that the variables stand in the standard order.
	list := tail
	for hole := &list; count > 0; count-- {
		cell := term.Alloc(term.Cons, 2)
		cell.Args()[0], cell.Args()[1] = m.NewVar(), tail
		*hole, hole = cell, &cell.Args()[1]
	}
	return list, nil
}
