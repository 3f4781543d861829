package prolog

import (
	"math"
	"math/big"

	"github.com/logical-action-systems/las-go/prolog/term"
)

func defineIntegers(d definer) {
	d.builtin("succ", 2, successor)
	d.builtin("plus", 3, plusRelation)
	d.builtin("numlist", 3, numlist)
}

func successor(m *Machine, args []term.Term) (bool, error) {
	before, err := optionalNatural(args[0])
	if err != nil {
		return false, err
	}
	after, err := optionalNatural(args[1])
	switch {
	case err != nil || after == 0:
		return false, err
	case before != unknown:
		return unifySum(m, args[1], args[0], +1, term.Int(1))
	}
	return unifySum(m, args[0], args[1], -1, term.Int(1))
}

func plusRelation(m *Machine, args []term.Term) (bool, error) {
	switch {
	case unbound(args[0]):
		return unifySum(m, args[0], args[2], -1, args[1])
	case unbound(args[1]):
		return unifySum(m, args[1], args[2], -1, args[0])
	}
	return unifySum(m, args[2], args[0], +1, args[1])
}

func unifySum(m *Machine, result, a term.Term, sign int64, b term.Term) (bool, error) {
	sum, err := integerSum(m, a, sign, b)
	return err == nil && m.Unify(result, sum), err
}

// integerSum returns a + sign*b, where sign is 1 or -1.
func integerSum(m *Machine, a term.Term, sign int64, b term.Term) (term.Term, error) {
	const safe = math.MaxInt / 2
	x, err := intArg(a)
	if err != nil {
		return nil, err
	}
	y, err := intArg(b)
	if err != nil {
		return nil, err
	}
	if max(x, -x, y, -y) <= safe {
		return term.Int(int64(x) + sign*int64(y)), nil
	}
	sum := big.NewInt(sign)
	sum.Add(bigInteger(a), sum.Mul(sum, bigInteger(b)))
	return term.NewInteger(sum), chargeText(m, sum.BitLen()/8)
}

// bigInteger takes a term that is known to be an integer.
func bigInteger(t term.Term) *big.Int {
	if small, ok := term.Deref(t).(term.Int); ok {
		return big.NewInt(int64(small))
	}
	return term.Deref(t).(*term.BigInt).Value()
}

func numlist(m *Machine, args []term.Term) (bool, error) {
	difference, err := integerSum(m, args[1], -1, args[0])
	if err != nil {
		return false, err
	}
	last, _ := intArg(difference)
	if last < 0 {
		return false, nil
	}
	if err := chargeEach(m, last, listCellBytes+8); err != nil {
		return false, err
	}
	list := term.List(term.Deref(args[1]))
	for number := args[1]; last > 0; last-- {
		if number, err = integerSum(m, number, -1, term.Int(1)); err != nil {
			return false, err
		}
		list = term.New(term.Cons, number, list)
	}
	return m.Unify(args[2], list), nil
}
