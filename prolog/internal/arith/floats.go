package arith

import (
	"math"
	"math/big"

	"github.com/logical-action-systems/las-go/prolog/term"
)

type floatForm = func(x, y float64) (float64, error)

// total makes the float form of a function whose only errors show as a NaN or an infinity.
func total(f func(float64) float64) floatForm {
	return func(x, _ float64) (float64, error) { return f(x), nil }
}

func totalBinary(f func(x, y float64) float64) floatForm {
	return func(x, y float64) (float64, error) { return f(x, y), nil }
}

func same(x, _ term.Term) (term.Term, error) { return x, nil }

// signChange makes a function that, unlike the others, lets infinities and NaNs through.
func signChange(change func(float64) float64) func(x, y term.Term) (term.Term, error) {
	return func(x, _ term.Term) (term.Term, error) { return term.Float(change(float64(x.(term.Float)))), nil }
}

func signFloat(x float64) float64 {
	if x == 0 || math.IsNaN(x) {
		return x
	}
	return math.Copysign(1, x)
}

// copySign keeps an integer an integer.
func copySign(x, y term.Term) (term.Term, error) {
	if isFloat(x) {
		return applyToFloats(totalBinary(math.Copysign), x, y)
	}
	negative := Compare(y, term.Int(0)) < 0
	if f, ok := y.(term.Float); ok {
		negative = math.Signbit(float64(f))
	}
	n := new(big.Int).Abs(toBig(x))
	if negative {
		n.Neg(n)
	}
	return term.NewInteger(n), nil
}

func fractionalPart(x float64) float64 {
	_, fraction := math.Modf(x)
	return fraction
}

func divideFloat(x, y float64) (float64, error) {
	if y == 0 && x != 0 && !math.IsNaN(x) && !math.IsInf(x, 0) {
		return 0, errZeroDivisor
	}
	return x / y, nil
}

func cotangent(x, _ float64) (float64, error) {
	if x == 0 {
		return 0, errUndefined
	}
	return 1 / math.Tan(x), nil
}

func powerFloat(x, y term.Term) (term.Term, error) {
	if y == term.Term(term.Int(0)) || x == term.Term(term.Int(1)) {
		return term.Int(1), nil
	}
	return applyToFloats(func(x, y float64) (float64, error) {
		if x == 0 && y < 0 {
			return 0, errZeroDivisor
		}
		return math.Pow(x, y), nil
	}, x, y)
}

// commonLogarithm is exact for the powers of ten, which math.Log10 is not.
func commonLogarithm(x float64) float64 {
	log := math.Log10(x)
	if whole := math.Round(log); math.Abs(whole) < 400 && math.Pow10(int(whole)) == x {
		return whole
	}
	return log
}

func logarithmToBase(base, x float64) (float64, error) {
	return divideFloat(math.Log(x), math.Log(base))
}

func rounding(round func(float64) float64) *Function {
	return &Function{small: sameSmall, general: func(x, _ term.Term) (term.Term, error) {
		f, ok := x.(term.Float)
		if !ok {
			return x, nil
		}
		whole := round(float64(f))
		switch {
		case math.IsNaN(whole) || math.IsInf(whole, 0):
			return x, nil
		case math.Abs(whole) < 1<<63:
			return term.Int(whole), nil
		}
		n, _ := big.NewFloat(whole).Int(nil)
		return term.NewInteger(n), nil
	}}
}

// extreme makes min for -1 and max for 1. A NaN wins, and so does a float against an equal integer.
func extreme(side int) func(x, y term.Term) (term.Term, error) {
	return func(x, y term.Term) (term.Term, error) {
		order := Compare(x, y)
		switch {
		case order == Unordered:
			return term.Float(math.NaN()), nil
		case order == 0 && isFloat(x) && isFloat(y):
			order = term.Compare(x, y)
		case order == 0 && isFloat(x):
			order = side
		}
		if order == side {
			return x, nil
		}
		return y, nil
	}
}
