package term

import (
	"cmp"
	"math"
	"math/big"
	"strings"
)

// Compare orders terms in the standard order: variables, numbers by value (a float before an equal
// integer), strings, [], other atoms, fresh names, and compounds by arity, name and arguments.
func Compare(a, b Term) int { return new(Trail).Compare(a, b) }

// Compare is [Compare], counted in the trail's [Trail.Effort].
func (tr *Trail) Compare(a, b Term) int {
	return tr.compareWith(a, b, func(x, y *Var) int { return cmp.Compare(x.id, y.id) })
}

// CompareVariants is [Compare] with the variables of each term ordered by their first occurrence in it.
// The terms must share no variable.
func CompareVariants(a, b Term) int {
	var left, right renaming[int]
	number := func(r *renaming[int], v *Var) int {
		n, ok := r.get(v)
		if !ok {
			n = len(r.vars)
			r.put(v, n)
		}
		return n
	}
	return new(Trail).compareWith(a, b, func(x, y *Var) int { return cmp.Compare(number(&left, x), number(&right, y)) })
}

// Equal reports whether a and b are identical, as ==/2 does.
func Equal(a, b Term) bool { return new(Trail).Equal(a, b) }

// Equal is [Equal], counted in the trail's [Trail.Effort].
func (tr *Trail) Equal(a, b Term) bool {
	a, b = Deref(a), Deref(b)
	x, aIsCompound := a.(*Compound)
	y, bIsCompound := b.(*Compound)
	if !aIsCompound || !bIsCompound {
		return sameAtomic(a, b)
	}
	return tr.counting(walkPairs(x, y, mayBeEqual, sameAtomic))
}

func mayBeEqual(x, y *Compound) bool {
	return x.name == y.name && x.arity == y.arity && (x.state == y.state || !x.Sealed() || !y.Sealed())
}

func (tr *Trail) compareWith(a, b Term, vars func(x, y *Var) int) int {
	a, b = Deref(a), Deref(b)
	x, aIsCompound := a.(*Compound)
	y, bIsCompound := b.(*Compound)
	if !aIsCompound || !bIsCompound {
		return compareLeaves(a, b, vars)
	}
	order := 0
	tr.counting(walkPairs(x, y, func(x, y *Compound) bool {
		if order = cmp.Compare(x.arity, y.arity); order == 0 && x.name != y.name {
			order = strings.Compare(x.name.String(), y.name.String())
		}
		return order == 0
	}, func(a, b Term) bool {
		order = compareLeaves(a, b, vars)
		return order == 0
	}))
	return order
}

func rank(t Term) int {
	switch t.(type) {
	case *Var:
		return 0
	case Int, Float, *BigInt:
		return 1
	case String:
		return 2
	case Atom:
		if t == Term(Nil) {
			return 3
		}
		return 4
	case Name:
		return 5
	}
	return 6
}

func compareLeaves(a, b Term, vars func(x, y *Var) int) int {
	if x, ok := a.(Int); ok {
		if y, ok := b.(Int); ok {
			return cmp.Compare(x, y)
		}
	}
	if order := cmp.Compare(rank(a), rank(b)); order != 0 {
		return order
	}
	switch a := a.(type) {
	case *Var:
		return vars(a, b.(*Var))
	case Atom:
		if a == b.(Atom) {
			return 0
		}
		return strings.Compare(a.String(), b.(Atom).String())
	case Name:
		b := b.(Name)
		return cmp.Or(cmp.Compare(a.ID, b.ID), strings.Compare(a.Kind.String(), b.Kind.String()))
	case String:
		return cmp.Compare(a, b.(String))
	}
	return compareNumbers(a, b)
}

func compareNumbers(a, b Term) int {
	x, aIsFloat := a.(Float)
	y, bIsFloat := b.(Float)
	switch {
	case aIsFloat && bIsFloat:
		// The bits put -0.0 before 0.0.
		return cmp.Or(cmp.Compare(x, y), cmp.Compare(int64(math.Float64bits(float64(x))), int64(math.Float64bits(float64(y)))))
	case aIsFloat:
		if math.IsNaN(float64(x)) {
			return -1
		}
		return cmp.Or(big.NewFloat(float64(x)).Cmp(new(big.Float).SetInt(bigValue(b))), -1)
	case bIsFloat:
		return -compareNumbers(b, a)
	}
	return bigValue(a).Cmp(bigValue(b))
}

func bigValue(integer Term) *big.Int {
	if small, ok := integer.(Int); ok {
		return big.NewInt(int64(small))
	}
	return integer.(*BigInt).Value()
}
