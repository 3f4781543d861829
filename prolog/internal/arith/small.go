package arith

import (
	"cmp"
	"math"
	"math/bits"
)

func sameSmall(x, _ int64) (int64, bool)   { return x, true }
func negateSmall(x, _ int64) (int64, bool) { return -x, x != math.MinInt64 }
func absSmall(x, _ int64) (int64, bool)    { return max(x, -x), x != math.MinInt64 }
func signSmall(x, _ int64) (int64, bool)   { return int64(cmp.Compare(x, 0)), true }

func addSmall(x, y int64) (int64, bool) {
	sum := x + y
	return sum, (sum^x)&(sum^y) >= 0
}

func subtractSmall(x, y int64) (int64, bool) {
	difference := x - y
	return difference, (x^y)&(x^difference) >= 0
}

func multiplySmall(x, y int64) (int64, bool) {
	high, low := bits.Mul64(uint64(x), uint64(y))
	signedHigh := int64(high) - x>>63&y - y>>63&x
	return int64(low), signedHigh == int64(low)>>63
}

func quotientSmall(x, y int64) (int64, bool) {
	if y == 0 || y == -1 && x == math.MinInt64 {
		return 0, false
	}
	return x / y, true
}

func divideSmall(x, y int64) (int64, bool) {
	quotient, ok := quotientSmall(x, y)
	return quotient, ok && quotient*y == x
}

func floorQuotientSmall(x, y int64) (int64, bool) {
	quotient, ok := quotientSmall(x, y)
	if ok && quotient*y != x && x^y < 0 {
		quotient--
	}
	return quotient, ok
}

func remainderSmall(x, y int64) (int64, bool) {
	if y == 0 {
		return 0, false
	}
	return x % y, true
}

func moduloSmall(x, y int64) (int64, bool) {
	remainder, ok := remainderSmall(x, y)
	if remainder != 0 && remainder^y < 0 {
		remainder += y
	}
	return remainder, ok
}

func powerSmall(x, y int64) (int64, bool) {
	power, ok := int64(1), 0 <= y && y < 64
	for ; ok && y > 0; y-- {
		power, ok = multiplySmall(power, x)
	}
	return power, ok
}

func shiftLeftSmall(x, y int64) (int64, bool) {
	shifted := x << uint64(y)
	return shifted, 0 <= y && y < 64 && shifted>>uint64(y) == x
}

func shiftRightSmall(x, y int64) (int64, bool) { return x >> uint64(y), y >= 0 }
