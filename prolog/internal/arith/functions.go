package arith

import (
	"math"
	"math/big"

	"github.com/logical-action-systems/las-go/prolog/term"
)

var constants = map[term.Atom]term.Term{
	term.NewAtom("pi"):                 term.Float(math.Pi),
	term.NewAtom("e"):                  term.Float(math.E),
	term.NewAtom("inf"):                term.Float(math.Inf(1)),
	term.NewAtom("nan"):                term.Float(math.NaN()),
	term.NewAtom("epsilon"):            term.Float(0x1p-52),
	term.NewAtom("max_integer"):        term.Int(math.MaxInt64),
	term.NewAtom("min_integer"):        term.Int(math.MinInt64),
	term.NewAtom("max_tagged_integer"): term.Int(1<<56 - 1),
	term.NewAtom("min_tagged_integer"): term.Int(-1 << 56),
}

var functions = byIndicator(unaryFunctions, binaryFunctions)

func byIndicator(byArity ...map[string]*Function) map[term.Indicator]*Function {
	all := map[term.Indicator]*Function{}
	for i, named := range byArity {
		for name, f := range named {
			all[term.Indicator{Name: term.NewAtom(name), Arity: i + 1}] = f
		}
	}
	return all
}

var unaryFunctions = map[string]*Function{
	"-":    {small: negateSmall, integer: exactUnary((*big.Int).Neg), general: signChange(func(x float64) float64 { return -x })},
	"+":    {small: sameSmall, general: same},
	"eval": {small: sameSmall, general: same},
	"abs":  {small: absSmall, integer: exactUnary((*big.Int).Abs), general: signChange(math.Abs)},
	"sign": {small: signSmall, integer: signBig, float: total(signFloat)},
	"succ": {small: func(x, _ int64) (int64, bool) { return addSmall(x, 1) }, integer: exactUnary(successor)},
	`\`:    {small: func(x, _ int64) (int64, bool) { return ^x, true }, integer: exactUnary((*big.Int).Not)},

	"msb":      {integer: countBits(1, func(x *big.Int) int { return x.BitLen() - 1 })},
	"lsb":      {integer: countBits(1, func(x *big.Int) int { return int(x.TrailingZeroBits()) })},
	"popcount": {integer: countBits(0, populationCount)},

	"integer":  rounding(math.Round),
	"round":    rounding(math.Round),
	"truncate": rounding(math.Trunc),
	"trunc":    rounding(math.Trunc),
	"floor":    rounding(math.Floor),
	"ceiling":  rounding(math.Ceil),
	"ceil":     rounding(math.Ceil),

	"float":                 {float: total(func(x float64) float64 { return x })},
	"float_integer_part":    {integer: exactUnary((*big.Int).Set), float: total(math.Trunc)},
	"float_fractional_part": {integer: exactUnary(func(z, _ *big.Int) *big.Int { return z }), float: total(fractionalPart)},

	"sqrt":   {float: total(math.Sqrt)},
	"exp":    {float: total(math.Exp)},
	"log":    {float: total(math.Log)},
	"log2":   {float: total(math.Log2)},
	"log10":  {float: total(commonLogarithm)},
	"sin":    {float: total(math.Sin)},
	"cos":    {float: total(math.Cos)},
	"tan":    {float: total(math.Tan)},
	"cot":    {float: cotangent},
	"asin":   {float: total(math.Asin)},
	"acos":   {float: total(math.Acos)},
	"atan":   {float: total(math.Atan)},
	"acot":   {float: total(func(x float64) float64 { return math.Atan(1 / x) })},
	"sinh":   {float: total(math.Sinh)},
	"cosh":   {float: total(math.Cosh)},
	"tanh":   {float: total(math.Tanh)},
	"asinh":  {float: total(math.Asinh)},
	"acosh":  {float: total(math.Acosh)},
	"atanh":  {float: total(math.Atanh)},
	"erf":    {float: total(math.Erf)},
	"erfc":   {float: total(math.Erfc)},
	"lgamma": {float: total(func(x float64) float64 { y, _ := math.Lgamma(x); return y })},
}

var binaryFunctions = map[string]*Function{
	"+": {small: addSmall, integer: exact((*big.Int).Add), float: totalBinary(func(x, y float64) float64 { return x + y })},
	"-": {small: subtractSmall, integer: exact((*big.Int).Sub), float: totalBinary(func(x, y float64) float64 { return x - y })},
	"*": {small: multiplySmall, integer: multiplyBig, float: totalBinary(func(x, y float64) float64 { return x * y })},
	"/": {small: divideSmall, integer: divideBig, float: divideFloat},

	"//":  {small: quotientSmall, integer: dividing((*big.Int).Quo)},
	"rem": {small: remainderSmall, integer: dividing((*big.Int).Rem)},
	"div": {small: floorQuotientSmall, integer: dividing(floorQuotientBig)},
	"mod": {small: moduloSmall, integer: dividing(moduloBig)},
	"gcd": {integer: gcdBig},
	"lcm": {integer: lcmBig},

	"min": {small: func(x, y int64) (int64, bool) { return min(x, y), true }, general: extreme(-1)},
	"max": {small: func(x, y int64) (int64, bool) { return max(x, y), true }, general: extreme(1)},

	"**": {small: powerSmall, integer: powerBig, general: powerFloat},
	"^":  {small: powerSmall, integer: powerBig, general: powerFloat},

	"<<":     {small: shiftLeftSmall, integer: shiftLeftBig},
	">>":     {small: shiftRightSmall, integer: shiftRightBig},
	`/\`:     {small: func(x, y int64) (int64, bool) { return x & y, true }, integer: exact((*big.Int).And)},
	`\/`:     {small: func(x, y int64) (int64, bool) { return x | y, true }, integer: exact((*big.Int).Or)},
	"xor":    {small: func(x, y int64) (int64, bool) { return x ^ y, true }, integer: exact((*big.Int).Xor)},
	"getbit": {integer: getBit},

	"atan2":      {float: totalBinary(math.Atan2)},
	"atan":       {float: totalBinary(math.Atan2)},
	"copysign":   {general: copySign},
	"nexttoward": {float: totalBinary(math.Nextafter)},
	"log":        {float: logarithmToBase},
}
