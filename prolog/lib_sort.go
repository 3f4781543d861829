package prolog

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/logical-action-systems/las-go/prolog/term"
)

func defineSorting(d definer) {
	d.builtin("sort", 2, sorting{unique: true}.apply)
	d.builtin("msort", 2, sorting{}.apply)
	d.builtin("keysort", 2, sorting{key: pairKey}.apply)
	d.builtin("sort", 4, sortOn)
	d.builtin("list_to_set", 2, sorting{unique: true, keepOrder: true}.apply)
}

// A sorting is a stable sort in the standard order.
type sorting struct {
	key        func(item term.Term) (term.Term, error) // nil for the whole item
	descending bool
	unique     bool // keep only the first of the items with equal keys
	keepOrder  bool // then put what is kept back in its first order
}

// A sortKey remembers its place, which makes a fast unstable sort stable.
type sortKey struct {
	key   term.Term
	place int
}

func (s sorting) apply(m *Machine, args []term.Term) (bool, error) {
	items, err := listArg(m, args[0])
	if err != nil {
		return false, err
	}
	if err := charge(m, len(items)*bits.Len(uint(len(items)))/2, len(items)*listCellBytes); err != nil {
		return false, err
	}
	keys := make([]sortKey, len(items))
	for i, key := range items {
		if s.key != nil {
			if key, err = s.key(key); err != nil {
				return false, err
			}
		}
		keys[i] = sortKey{key, i}
	}
	keys = s.arrange(keys)
	var list term.Term = term.Nil
	for _, k := range slices.Backward(keys) {
		list = term.New(term.Cons, items[k.place], list)
	}
	return m.Unify(args[1], list), nil
}

func (s sorting) arrange(keys []sortKey) []sortKey {
	slices.SortFunc(keys, func(a, b sortKey) int {
		order := compareKeys(a.key, b.key)
		switch {
		case order == 0:
			return a.place - b.place
		case s.descending:
			return -order
		}
		return order
	})
	if s.unique {
		keys = slices.CompactFunc(keys, func(a, b sortKey) bool { return term.Equal(a.key, b.key) })
	}
	if s.keepOrder {
		slices.SortFunc(keys, func(a, b sortKey) int { return a.place - b.place })
	}
	return keys
}

func compareKeys(a, b term.Term) int {
	if x, ok := a.(term.Int); ok {
		if y, ok := b.(term.Int); ok {
			return cmp.Compare(x, y)
		}
	}
	return term.Compare(a, b)
}

func pairKey(item term.Term) (term.Term, error) {
	if pair, ok := term.Match(item, term.Minus, 2); ok {
		return term.Deref(pair[0]), nil
	}
	return nil, wrongType("pair", item)
}

func sortOn(m *Machine, args []term.Term) (bool, error) {
	position, err := intArg(args[0])
	if err != nil {
		return false, err
	}
	if position < 0 {
		return false, domainError("not_less_than_one", args[0])
	}
	order, ok := term.Deref(args[1]).(term.Atom)
	if !ok {
		return false, wrongType("atom", args[1])
	}
	var s sorting
	switch order.String() {
	case "@<", "<":
		s = sorting{unique: true}
	case "@=<", "=<":
	case "@>", ">":
		s = sorting{unique: true, descending: true}
	case "@>=", ">=":
		s = sorting{descending: true}
	default:
		return false, domainError("order", order)
	}
	if position > 0 {
		s.key = func(item term.Term) (term.Term, error) { return argumentKey(item, position) }
	}
	return s.apply(m, args[2:])
}

func argumentKey(item term.Term, position int) (term.Term, error) {
	c, err := compoundArg(item)
	if err != nil {
		return nil, err
	}
	if position > c.Arity() {
		return nil, isoError("existence_error", term.NewAtom("argument"), term.Int(position), item)
	}
	return c.Arg(position - 1), nil
}
