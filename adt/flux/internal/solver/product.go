package solver

import (
	"math/big"

	"github.com/logical-action-systems/las-go/prolog/term"
)

func (s *Solver) simplifyProduct(f *formula) *formula {
	for _, factors := range [...][2]term.Term{{f.a, f.b}, {f.b, f.a}} {
		switch n := term.Deref(factors[0]).(type) {
		case *term.Var:
		case term.Int:
			return s.simplifySum(opZero, sum{addends: []addend{{s.addProduct(0, int64(n), 1), factors[1]}, {-1, f.c}}})
		case *term.BigInt:
			return verdict(s.tooLarge())
		default:
			return falsity
		}
	}
	return f
}

func (s *Solver) tightenProduct(f *formula) bool {
	if !s.narrow(f.a, anyInteger) || !s.narrow(f.b, anyInteger) || !s.narrow(f.c, anyInteger) {
		return false
	}
	// The factors of a product other than 0 are no larger than it is.
	if low, high := boundsOf(f.c); (low > 0 || high < 0) && low >= -largest && high <= largest {
		size := max(abs(low), abs(high))
		factors := union(between(-size, -1), between(1, size))
		if !s.narrow(f.a, factors) || !s.narrow(f.b, factors) {
			return false
		}
	}
	if !s.tightenFactor(f.a, f.b, f.c) || !s.tightenFactor(f.b, f.a, f.c) {
		return false
	}
	aLow, aHigh := boundsOf(f.a)
	bLow, bHigh := boundsOf(f.b)
	low, high := int64(sup), int64(inf)
	for _, corner := range [...][2]int64{{aLow, bLow}, {aLow, bHigh}, {aHigh, bLow}, {aHigh, bHigh}} {
		product, ok := times(corner[0], corner[1])
		if !ok {
			return true
		}
		low, high = min(low, product), max(high, product)
	}
	return s.tighten(f.c, between(low, high))
}

// tightenFactor narrows a in a * b = c, if it is a square or b is positive.
func (s *Solver) tightenFactor(a, b, c term.Term) bool {
	low, high := boundsOf(c)
	if low < -largest || high > largest {
		return true
	}
	if term.Equal(a, b) {
		least, most := squareRoot(low-1)+1, squareRoot(high)
		return s.tighten(a, union(between(-most, -least), between(least, most)))
	}
	bLow, bHigh := boundsOf(b)
	if bLow <= 0 {
		return true
	}
	return s.tighten(a, between(
		-max(floorDivide(-low, bLow), floorDivide(-low, bHigh)), max(floorDivide(high, bLow), floorDivide(high, bHigh))))
}

// squareRoot rounds down, and gives -1 for a negative number.
func squareRoot(n int64) int64 {
	if n < 0 {
		return -1
	}
	return new(big.Int).Sqrt(big.NewInt(n)).Int64()
}
