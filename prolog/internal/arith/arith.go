// Package arith evaluates arithmetic expressions as SWI-Prolog does, without rationals.
//
// Each function has up to three forms: for int64s, for integers of any size, and for floats.
// The first that suits the arguments, and does not decline them, gives the result.
package arith

import (
	"cmp"
	"errors"
	"math"
	"math/big"
	"math/bits"
	"unicode/utf8"

	"github.com/logical-action-systems/las-go/prolog/term"
)

// An Error stands for the ball error(Formal, _).
type Error struct{ Formal term.Term }

func (e *Error) Error() string { return "arithmetic error" }

// ErrTooLarge is the error for an integer beyond [Budget.IntegerBits].
var ErrTooLarge = errors.New("integer too large")

var (
	errUnbound       = &Error{term.NewAtom("instantiation_error")}
	errZeroDivisor   = evaluationError("zero_divisor")
	errUndefined     = evaluationError("undefined")
	errFloatOverflow = evaluationError("float_overflow")
)

func evaluationError(what string) error {
	return &Error{term.New(term.NewAtom("evaluation_error"), term.NewAtom(what))}
}

func typeError(expected string, culprit term.Term) error {
	return &Error{term.New(term.NewAtom("type_error"), term.NewAtom(expected), culprit)}
}

func domainError(domain string, culprit *big.Int) error {
	return &Error{term.New(term.NewAtom("domain_error"), term.NewAtom(domain), term.NewInteger(culprit))}
}

// A Budget bounds an evaluation.
type Budget struct {
	Meter interface {
		Charge(inferences, bytes int64) error
	}
	IntegerBits int64
}

// A Function of one argument gets 0 as its second.
type Function struct {
	small   func(x, y int64) (int64, bool)
	integer func(b Budget, x, y *big.Int) (term.Term, error)
	float   func(x, y float64) (float64, error)
	general func(x, y term.Term) (term.Term, error) // instead of float, where the result's type varies
}

// Lookup returns the function of this name, or nil.
func Lookup(name term.Indicator) *Function { return functions[name] }

// Small returns the int64 form, or nil. It reports false for arguments whose result is an error or no int64.
func (f *Function) Small() func(x, y int64) (int64, bool) { return f.small }

// An application is a function waiting for the values of its arguments.
type application struct {
	source   *term.Compound
	function *Function
	first    term.Term // the value of the first of two arguments, once it is known
}

// Evaluate returns the number that an expression stands for.
func Evaluate(expression term.Term, budget Budget) (term.Term, error) {
	var room [8]application
	pending := room[:0]
	for {
		expression = term.Deref(expression)
		if c, ok := expression.(*term.Compound); ok && !c.Is(term.Cons, 2) {
			name := term.Indicator{Name: c.Name(), Arity: c.Arity()}
			f := functions[name]
			if f == nil {
				return nil, typeError("evaluable", name.Term())
			}
			// On a cycle the path repeats, and so meets again the node at the last power of two.
			if len(pending) > 0 && c == pending[1<<(bits.Len(uint(len(pending)))-1)-1].source {
				return nil, term.ErrCyclic
			}
			if err := budget.Meter.Charge(1, 0); err != nil {
				return nil, err
			}
			pending, expression = append(pending, application{source: c, function: f}), c.Args()[0]
			continue
		}
		value, err := leafValue(expression)
		for ; err == nil && len(pending) > 0; pending = pending[:len(pending)-1] {
			top := &pending[len(pending)-1]
			if top.source.Arity() == 1 {
				value, err = top.function.Apply(budget, value, term.Int(0))
			} else if top.first != nil {
				value, err = top.function.Apply(budget, top.first, value)
			} else {
				top.first, expression = value, top.source.Args()[1]
				break
			}
		}
		if err != nil || len(pending) == 0 {
			return value, err
		}
	}
}

func leafValue(leaf term.Term) (term.Term, error) {
	switch t := leaf.(type) {
	case term.Int, term.Float, *term.BigInt:
		return leaf, nil
	case *term.Var:
		return nil, errUnbound
	case term.Atom:
		if value, ok := constants[t]; ok {
			return value, nil
		}
		if t != term.Nil {
			return nil, typeError("evaluable", term.Indicator{Name: t}.Term())
		}
	case term.String:
		if utf8.RuneCountInString(string(t)) != 1 {
			return nil, notOneCharacter(t)
		}
		return characterCode(string(t), t)
	case *term.Compound:
		return onlyCharacter(t)
	}
	return nil, typeError("evaluable", leaf)
}

// onlyCharacter evaluates a list, which must hold one character or code.
func onlyCharacter(list *term.Compound) (term.Term, error) {
	if list.Arg(1) != term.Term(term.Nil) {
		return nil, notOneCharacter(list)
	}
	switch item := list.Arg(0).(type) {
	case *term.Var:
		return nil, errUnbound
	case term.Atom:
		return characterCode(item.String(), item)
	case term.Int:
		if item >= 0 {
			return item, nil
		}
	}
	return nil, typeError("character", list.Arg(0))
}

func notOneCharacter(text term.Term) error { return typeError(term.Nil.String(), text) }

func characterCode(text string, source term.Term) (term.Term, error) {
	if code, size := utf8.DecodeRuneInString(text); size > 0 && size == len(text) {
		return term.Int(code), nil
	}
	return nil, typeError("character", source)
}

// Apply takes numbers.
func (f *Function) Apply(budget Budget, x, y term.Term) (term.Term, error) {
	a, xIsSmall := x.(term.Int)
	b, yIsSmall := y.(term.Int)
	if xIsSmall && yIsSmall && f.small != nil {
		if result, ok := f.small(int64(a), int64(b)); ok {
			return term.Int(result), nil
		}
	}
	switch {
	case f.integer != nil && !isFloat(x) && !isFloat(y):
		return f.applyToIntegers(budget, toBig(x), toBig(y))
	case f.general != nil:
		return f.general(x, y)
	case f.float != nil:
		return applyToFloats(f.float, x, y)
	case isFloat(x):
		return nil, typeError("integer", x)
	}
	return nil, typeError("integer", y)
}

func (f *Function) applyToIntegers(budget Budget, x, y *big.Int) (term.Term, error) {
	result, err := f.integer(budget, x, y)
	if err != nil {
		return nil, err
	}
	size := 0
	if n, ok := result.(*term.BigInt); ok {
		size = n.Value().BitLen()
	}
	if int64(size) > max(budget.IntegerBits, 64) {
		return nil, ErrTooLarge
	}
	return result, budget.Meter.Charge(2+int64(size+x.BitLen()+y.BitLen())/2048, int64(32+size/8))
}

func applyToFloats(f func(x, y float64) (float64, error), x, y term.Term) (term.Term, error) {
	a, err := toFloat(x)
	if err != nil {
		return nil, err
	}
	b, err := toFloat(y)
	if err != nil {
		return nil, err
	}
	result, err := f(a, b)
	switch {
	case err != nil:
		return nil, err
	case math.IsNaN(result):
		return nil, errUndefined
	case math.IsInf(result, 0):
		return nil, errFloatOverflow
	}
	return term.Float(result), nil
}

func isFloat(number term.Term) bool {
	_, ok := number.(term.Float)
	return ok
}

func toBig(integer term.Term) *big.Int {
	if small, ok := integer.(term.Int); ok {
		return big.NewInt(int64(small))
	}
	return integer.(*term.BigInt).Value()
}

func toFloat(number term.Term) (float64, error) {
	switch n := number.(type) {
	case term.Int:
		return float64(n), nil
	case term.Float:
		return float64(n), nil
	}
	f, _ := toBig(number).Float64()
	if math.IsInf(f, 0) {
		return 0, errFloatOverflow
	}
	return f, nil
}

// Unordered is what [Compare] returns if either number is a NaN.
const Unordered = 2

// Compare orders two numbers by their exact values, and returns -1, 0, 1 or [Unordered].
func Compare(x, y term.Term) int {
	a, xIsFloat := x.(term.Float)
	b, yIsFloat := y.(term.Float)
	switch {
	case math.IsNaN(float64(a)) || math.IsNaN(float64(b)):
		return Unordered
	case xIsFloat && yIsFloat:
		return cmp.Compare(a, b)
	case xIsFloat:
		return -Compare(y, x)
	case !yIsFloat:
		return term.Compare(x, y)
	}
	if n, ok := x.(term.Int); ok && -1<<53 <= n && n <= 1<<53 {
		return cmp.Compare(term.Float(n), b)
	}
	return new(big.Float).SetInt(toBig(x)).Cmp(big.NewFloat(float64(b)))
}
