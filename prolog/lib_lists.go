package prolog

import (
	"cmp"
	"math"

	"github.com/logical-action-systems/las-go/prolog/term"
)

func defineLists(d definer) {
	d.search("length", 2, lengthSearch)
	d.search("member", 2, func(_ *Machine, args []term.Term) (Cursor, error) {
		return &memberCursor{rest: args[1]}, nil
	})
	d.builtin("memberchk", 2, memberchk)
	d.search("nth0", 3, nthSearch(0))
	d.search("nth1", 3, nthSearch(1))
	d.builtin("$prepend", 3, func(m *Machine, args []term.Term) (bool, error) {
		items, err := listArg(m, args[0])
		if err != nil {
			return false, err
		}
		return unifyList(m, args[2], items, args[1])
	})
	d.builtin("$list_end", 2, func(m *Machine, args []term.Term) (bool, error) {
		length, end := skipCells(args[0], math.MaxInt)
		return m.Unify(args[1], end), chargeWalk(m, length)
	})
}

func lengthSearch(m *Machine, args []term.Term) (Cursor, error) {
	wanted, err := optionalNatural(args[1])
	if err != nil {
		return nil, err
	}
	cells, end := skipCells(args[0], math.MaxInt)
	if end != term.Nil && !unbound(end) {
		return nil, typeError("list", args[0])
	}
	return &lengthCursor{end: end, cells: cells, length: max(cells, wanted), open: wanted == unknown}, chargeWalk(m, cells)
}

// A lengthCursor completes a list, which has cells cells before its end, to each length in turn.
type lengthCursor struct {
	end           term.Term
	cells, length int
	open          bool // the length was not given
}

func (c *lengthCursor) Next(m *Machine, args []term.Term) (Answer, error) {
	if c.end == term.Nil {
		return candidate(m.Unify(args[1], term.Int(c.cells)), false), nil
	}
	rest, err := freshCells(m, c.length-c.cells, term.Nil)
	if err != nil {
		return Exhausted, err
	}
	ok := m.Unify(c.end, rest) && m.Unify(args[1], term.Int(c.length))
	c.length++
	return candidate(ok, ok && c.open), nil
}

// A memberCursor unifies its first argument with each item of a list. Past the end of a partial list
// it goes on for ever, with one more cell each time.
type memberCursor struct {
	rest   term.Term
	tried  int
	padded int // the cells to put before the item, at the open end
}

func (c *memberCursor) Next(m *Machine, args []term.Term) (Answer, error) { return c.try(m, args[0]) }

func (c *memberCursor) try(m *Machine, item term.Term) (Answer, error) {
	c.tried++
	switch rest := term.Deref(c.rest).(type) {
	case *term.Compound:
		if rest.Is(term.Cons, 2) {
			c.rest = rest.Arg(1) // before unifying, which may bind it for this solution only
			return candidate(m.Unify(item, rest.Args()[0]), c.rest != term.Nil), nil
		}
	case *term.Var:
		c.padded++
		ok, err := putAfter(m, rest, c.padded-1, item)
		return candidate(ok, true), err
	}
	return Exhausted, nil
}

// putAfter binds the open end of a list to padding fresh items, then item, then a new open end.
func putAfter(m *Machine, end term.Term, padding int, item term.Term) (bool, error) {
	cells, err := freshCells(m, padding, term.New(term.Cons, item, m.NewVar()))
	return err == nil && m.Unify(end, cells), err
}

func memberchk(m *Machine, args []term.Term) (bool, error) {
	item, list := term.Deref(args[0]), args[1]
	var landmark *term.Compound
	for passed := 0; ; passed++ {
		list = term.Deref(list)
		cell, ok := list.(*term.Compound)
		switch {
		case ok && cell != landmark && cell.Is(term.Cons, 2):
			if found, err := unifyOrUndo(m, item, cell.Arg(0)); found || err != nil {
				return found, cmp.Or(err, chargeWalk(m, passed))
			}
		case list == term.Nil:
			return false, chargeWalk(m, passed)
		case unbound(list):
			return m.Unify(list, term.New(term.Cons, item, m.NewVar())), chargeWalk(m, passed)
		default:
			return false, typeError("list", list)
		}
		if passed&(passed-1) == 0 {
			landmark = cell
		}
		list = cell.Args()[1]
	}
}

// unifyOrUndo unifies dereferenced terms, and leaves no binding if it cannot.
func unifyOrUndo(m *Machine, a, b term.Term) (bool, error) {
	x, aIsCompound := a.(*term.Compound)
	y, bIsCompound := b.(*term.Compound)
	if aIsCompound && bIsCompound && !x.Is(y.Name(), y.Arity()) {
		return false, nil
	}
	if term.Hash(a) == 0 || term.Hash(b) == 0 { // there may be a variable
		if ok, err := m.canUnify(a, b); !ok {
			return false, err
		}
	}
	return m.Unify(a, b), nil
}

// nthSearch is nth0/3 or nth1/3, whose first item has the index base.
func nthSearch(base int) Search {
	known := soleAnswer(func(m *Machine, args []term.Term) (bool, error) {
		index, err := intArg(args[0])
		if err != nil || index < base {
			return false, err
		}
		return itemAt(m, args[1], index-base, args[2])
	})
	return func(_ *Machine, args []term.Term) (Cursor, error) {
		if !unbound(args[0]) {
			return known, nil
		}
		return &nthCursor{memberCursor{rest: args[1], tried: base - 1}}, nil
	}
}

func itemAt(m *Machine, list term.Term, skip int, item term.Term) (bool, error) {
	for {
		passed, rest := skipCells(list, skip)
		if err := chargeWalk(m, passed); err != nil {
			return false, err
		}
		cell, isCell := term.Match(rest, term.Cons, 2)
		switch skip -= passed; {
		case unbound(rest):
			return putAfter(m, rest, skip, item)
		case !isCell || skip == 0:
			return isCell && m.Unify(item, cell[0]), nil
		}
		list = rest // once more round a cyclic list
	}
}

// An nthCursor is a memberCursor whose count of items tried is the index.
type nthCursor struct{ memberCursor }

func (c *nthCursor) Next(m *Machine, args []term.Term) (Answer, error) {
	answer, err := c.try(m, args[2])
	if answer == Found || answer == Last {
		answer = candidate(m.Unify(args[0], term.Int(c.tried)), answer == Found)
	}
	return answer, err
}
