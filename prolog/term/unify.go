package term

// Unify makes a and b equal if it can, without the occurs check.
// When it cannot, some bindings may remain, and the caller undoes them.
func (tr *Trail) Unify(a, b Term) bool {
	a, b = Deref(a), Deref(b)
	if x, ok := a.(*Compound); ok {
		if y, ok := b.(*Compound); ok {
			return tr.counting(walkPairs(x, y, mayBeEqual, tr.unifyLeaf))
		}
	}
	return tr.unifyLeaf(a, b)
}

// unifyLeaf takes dereferenced terms that are not both compounds.
func (tr *Trail) unifyLeaf(a, b Term) bool {
	x, aIsVar := a.(*Var)
	y, bIsVar := b.(*Var)
	switch {
	case aIsVar && bIsVar:
		tr.alias(x, y)
	case aIsVar:
		tr.Bind(x, b)
	case bIsVar:
		tr.Bind(y, a)
	default:
		return sameAtomic(a, b)
	}
	return true
}

// alias binds the younger variable to the older, so that no chain grows from one that lives long.
func (tr *Trail) alias(x, y *Var) {
	if x == y {
		return
	}
	// Counted back from next, the ids of other trails all come after this trail's own.
	if tr.next-x.id > tr.next-y.id {
		x, y = y, x
	}
	tr.Bind(x, y)
}
