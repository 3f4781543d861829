package term

import "slices"

// List returns the proper list of the items.
func List(items ...Term) Term { return ListWithTail(items, Nil) }

// ListWithTail returns the list of the items that ends in tail.
func ListWithTail(items []Term, tail Term) Term {
	for i := len(items) - 1; i >= 0; i-- {
		tail = New(Cons, items[i], tail)
	}
	return tail
}

// UnsealedList is a quicker [ListWithTail], for a tail that holds a variable.
func UnsealedList(items []Term, tail Term) Term {
	// Cells that share an allocation keep each other's items alive: see OpenList.
	most := 8
	if slices.ContainsFunc(items, func(item Term) bool { return !isClosed(item) }) {
		most = 1
	}
	for len(items) > 0 {
		cells := make([]withArgs[[2]Term], min(len(items), most))
		for i := len(cells) - 1; i >= 0; i-- {
			cell, last := &cells[i], len(items)-1
			cell.name, cell.arity, cell.args[0], cell.args[1] = Cons, 2, items[last], tail
			items, tail = items[:last], &cell.Compound
		}
	}
	return tail
}

// OpenList returns [item|tail] for a fresh variable tail.
func (tr *Trail) OpenList(item Term) (list *Compound, tail *Var) {
	var cell *withArgs[[2]Term]
	if isClosed(item) {
		// One allocation serves for both. The tail then keeps the item alive, which is harmless
		// only if the item leads to no other tail.
		both := new(struct {
			cell withArgs[[2]Term]
			tail Var
		})
		cell, tail = &both.cell, &both.tail
	} else {
		cell, tail = new(withArgs[[2]Term]), new(Var)
	}
	tail.id = tr.newID()
	cell.name, cell.arity, cell.args[0], cell.args[1] = Cons, 2, item, tail
	return &cell.Compound, tail
}

func isClosed(t Term) bool {
	if c, ok := t.(*Compound); ok {
		return c.Sealed()
	}
	_, isVar := t.(*Var)
	return !isVar
}

// Items returns the dereferenced items of a list and what it ends in: [Nil] for a proper list,
// a variable for a partial one, and one of its own cells for a cyclic one.
func Items(list Term) (items []Term, tail Term) {
	var landmark *Compound
	for {
		list = Deref(list)
		cell, ok := list.(*Compound)
		if !ok || !cell.Is(Cons, 2) || cell == landmark {
			return items, list
		}
		if n := len(items); n&(n-1) == 0 {
			landmark = cell
		}
		items, list = append(items, cell.Arg(0)), cell.Args()[1]
	}
}
