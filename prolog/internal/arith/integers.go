package arith

import (
	"math"
	"math/big"
	"math/bits"

	"github.com/logical-action-systems/las-go/prolog/term"
)

type integerForm = func(b Budget, x, y *big.Int) (term.Term, error)

var one = big.NewInt(1)

func exact(operation func(z, x, y *big.Int) *big.Int) integerForm {
	return func(_ Budget, x, y *big.Int) (term.Term, error) {
		return term.NewInteger(operation(new(big.Int), x, y)), nil
	}
}

func exactUnary(operation func(z, x *big.Int) *big.Int) integerForm {
	return exact(func(z, x, _ *big.Int) *big.Int { return operation(z, x) })
}

// chargeProduct pays, before it is done, for work like multiplying numbers of these many bits.
func (b Budget) chargeProduct(xBits, yBits int) error {
	long, short := float64(max(xBits, yBits)/64), float64(min(xBits, yBits)/64)
	return b.Meter.Charge(int64(long*math.Pow(short, 0.585)/8), 0)
}

func dividing(operation func(z, x, y *big.Int) *big.Int) integerForm {
	return func(b Budget, x, y *big.Int) (term.Term, error) {
		if y.Sign() == 0 {
			return nil, errZeroDivisor
		}
		if err := b.chargeProduct(x.BitLen(), y.BitLen()); err != nil {
			return nil, err
		}
		return term.NewInteger(operation(new(big.Int), x, y)), nil
	}
}

func successor(z, x *big.Int) *big.Int { return z.Add(x, one) }

func signBig(_ Budget, x, _ *big.Int) (term.Term, error) { return term.Int(x.Sign()), nil }

func multiplyBig(b Budget, x, y *big.Int) (term.Term, error) {
	if int64(x.BitLen()+y.BitLen()-1) > max(b.IntegerBits, 128) {
		return nil, ErrTooLarge
	}
	if err := b.chargeProduct(x.BitLen(), y.BitLen()); err != nil {
		return nil, err
	}
	return term.NewInteger(new(big.Int).Mul(x, y)), nil
}

// divideBig gives an integer if the division is exact, and otherwise a float.
func divideBig(b Budget, x, y *big.Int) (term.Term, error) {
	remainder := new(big.Int)
	quotient, err := dividing(func(z, x, y *big.Int) *big.Int { z.QuoRem(x, y, remainder); return z })(b, x, y)
	if err != nil || remainder.Sign() == 0 {
		return quotient, err
	}
	ratio, _ := new(big.Float).SetPrec(53).Quo(new(big.Float).SetInt(x), new(big.Float).SetInt(y)).Float64()
	if math.IsInf(ratio, 0) {
		return nil, errFloatOverflow
	}
	return term.Float(ratio), nil
}

func moduloBig(z, x, y *big.Int) *big.Int {
	if z.Rem(x, y); z.Sign() == -y.Sign() {
		z.Add(z, y)
	}
	return z
}

func floorQuotientBig(z, x, y *big.Int) *big.Int {
	if _, remainder := z.QuoRem(x, y, new(big.Int)); remainder.Sign() == -y.Sign() {
		z.Sub(z, one)
	}
	return z
}

func gcdBig(b Budget, x, y *big.Int) (term.Term, error) {
	// Unlike multiplication, this takes quadratic time.
	if err := b.Meter.Charge(int64(x.BitLen()/64)*int64(y.BitLen()/64)/8, 0); err != nil {
		return nil, err
	}
	return term.NewInteger(new(big.Int).GCD(nil, nil, x, y)), nil
}

func lcmBig(b Budget, x, y *big.Int) (term.Term, error) {
	divisor, err := gcdBig(b, x, y)
	if err != nil || divisor == term.Term(term.Int(0)) {
		return divisor, err
	}
	factor := new(big.Int).Quo(x, toBig(divisor))
	return multiplyBig(b, factor.Abs(factor), new(big.Int).Abs(y))
}

func powerBig(b Budget, x, y *big.Int) (term.Term, error) {
	switch {
	case y.Sign() == 0 || x.CmpAbs(one) == 0 && y.Bit(0) == 0:
		return term.Int(1), nil
	case x.Sign() == 0 && y.Sign() < 0:
		return nil, errZeroDivisor
	case x.CmpAbs(one) <= 0:
		return term.NewInteger(x), nil
	case y.Sign() < 0:
		return powerFloat(term.NewInteger(x), term.NewInteger(y))
	}
	exponent, _ := y.Float64()
	size := exponent * binaryLogarithm(new(big.Int).Abs(x))
	if size > float64(max(b.IntegerBits, 64)) {
		return nil, ErrTooLarge
	}
	if err := b.chargeProduct(int(size)/2, int(size)/2); err != nil {
		return nil, err
	}
	return term.NewInteger(new(big.Int).Exp(x, y, nil)), nil
}

// binaryLogarithm takes a positive integer, which may be too large for a float.
func binaryLogarithm(x *big.Int) float64 {
	excess := max(x.BitLen()-64, 0)
	leading, _ := new(big.Int).Rsh(x, uint(excess)).Float64()
	return math.Log2(leading) + float64(excess)
}

func shiftLeftBig(b Budget, x, y *big.Int) (term.Term, error) {
	switch {
	case x.Sign() == 0:
		return term.Int(0), nil
	case y.Sign() < 0:
		return shiftRightBig(b, x, new(big.Int).Neg(y))
	case !y.IsInt64() || y.Int64() > max(b.IntegerBits, 64):
		return nil, ErrTooLarge
	}
	return term.NewInteger(new(big.Int).Lsh(x, uint(y.Int64()))), nil
}

func shiftRightBig(b Budget, x, y *big.Int) (term.Term, error) {
	if y.Sign() < 0 {
		return shiftLeftBig(b, x, new(big.Int).Neg(y))
	}
	return term.NewInteger(new(big.Int).Rsh(x, uint(atMost(y, x.BitLen())))), nil
}

func atMost(natural *big.Int, most int) int {
	if natural.IsInt64() {
		return int(min(natural.Int64(), int64(most)))
	}
	return most
}

func getBit(_ Budget, x, y *big.Int) (term.Term, error) {
	for _, n := range []*big.Int{x, y} {
		if n.Sign() < 0 {
			return nil, domainError("not_less_than_zero", n)
		}
	}
	return term.Int(x.Bit(atMost(y, x.BitLen()))), nil
}

// countBits makes a function of the integers from least, which is 0 or 1.
func countBits(least int, count func(*big.Int) int) integerForm {
	return func(_ Budget, x, _ *big.Int) (term.Term, error) {
		if x.Sign() < least {
			return nil, domainError([]string{"not_less_than_zero", "not_less_than_one"}[least], x)
		}
		return term.Int(count(x)), nil
	}
}

func populationCount(x *big.Int) (count int) {
	for _, word := range x.Bits() {
		count += bits.OnesCount(uint(word))
	}
	return count
}
