package term

// List returns the proper list of the items.
func List(items ...Term) Term { return ListWithTail(items, Nil) }

// ListWithTail returns the list of the items that ends in tail.
func ListWithTail(items []Term, tail Term) Term {
	for i := len(items) - 1; i >= 0; i-- {
		tail = New(Cons, items[i], tail)
	}
	return tail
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
