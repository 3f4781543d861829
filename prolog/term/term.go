// Package term holds the data that every other package works on.
//
// Atomic terms and ground compounds are immutable and may be shared between goroutines.
// A term with variables belongs to one goroutine at a time; [Freeze] makes one that does not.
// No function here recurses on the Go stack without a bound or loops on a cyclic term.
package term

import (
	"math"
	"math/big"
	"strconv"
	"unique"
)

// A Term is an [Atom], [Int], [*BigInt], [Float], [String], [Name], [*Var] or [*Compound].
// Call [Deref] before switching on its type.
type Term interface{ isTerm() }

// An Atom is an interned symbol. Atoms compare with ==, and unused ones are collected.
type Atom struct{ handle unique.Handle[symbol] }

type symbol struct {
	text string
	hash uint32
}

// NewAtom returns the atom with the given text.
func NewAtom(text string) Atom { return Atom{unique.Make(symbol{text, hashText(text)})} }

// String returns the atom's text, unquoted.
func (a Atom) String() string { return a.handle.Value().text }

// Hash is [Hash] for an atom.
func (a Atom) Hash() uint32 { return a.handle.Value().hash }

// Atoms that most packages need.
var (
	Nil   = NewAtom("[]")
	Cons  = NewAtom("[|]")
	True  = NewAtom("true")
	False = NewAtom("false")
	Comma = NewAtom(",")
	Slash = NewAtom("/")
	Colon = NewAtom(":")
	Minus = NewAtom("-")
)

// An Int is an integer that fits 64 bits.
type Int int64

// A BigInt is an integer that does not fit an [Int].
type BigInt big.Int

// NewInteger returns n as an [Int] if it fits and as a [*BigInt] otherwise. It takes ownership of n.
func NewInteger(n *big.Int) Term {
	if n.IsInt64() {
		return Int(n.Int64())
	}
	return (*BigInt)(n)
}

// Value returns the integer, which the caller must not change.
func (b *BigInt) Value() *big.Int { return (*big.Int)(b) }

// A Float is a double-precision number.
type Float float64

// A String is text in double quotes.
type String string

// A Name is the fresh name of an object. It is atomic, and no program text denotes one.
type Name struct {
	Kind Atom // the object's type, for people to read
	ID   uint64
}

// String returns the name as it is printed, such as meter#3.
func (n Name) String() string { return n.Kind.String() + "#" + strconv.FormatUint(n.ID, 10) }

func (Atom) isTerm()      {}
func (Int) isTerm()       {}
func (*BigInt) isTerm()   {}
func (Float) isTerm()     {}
func (String) isTerm()    {}
func (Name) isTerm()      {}
func (*Var) isTerm()      {}
func (*Compound) isTerm() {}

// An Indicator names a predicate or an action.
type Indicator struct {
	Name  Atom
	Arity int
}

// String returns name/arity, with the name unquoted.
func (i Indicator) String() string { return i.Name.String() + "/" + strconv.Itoa(i.Arity) }

// Term returns the term Name/Arity.
func (i Indicator) Term() Term { return New(Slash, i.Name, Int(i.Arity)) }

// Callable takes an atom or a compound apart. For any other term ok is false.
func Callable(t Term) (indicator Indicator, args []Term, ok bool) {
	switch t := Deref(t).(type) {
	case Atom:
		return Indicator{t, 0}, nil, true
	case *Compound:
		return Indicator{t.name, int(t.arity)}, t.Args(), true
	}
	return Indicator{}, nil, false
}

// sameAtomic reports whether a, which is atomic, is identical to b.
func sameAtomic(a, b Term) bool {
	switch a := a.(type) {
	case Atom:
		b, ok := b.(Atom)
		return ok && a == b
	case Int:
		b, ok := b.(Int)
		return ok && a == b
	case Float:
		b, ok := b.(Float)
		return ok && math.Float64bits(float64(a)) == math.Float64bits(float64(b))
	case *BigInt:
		b, ok := b.(*BigInt)
		return ok && a.Value().Cmp(b.Value()) == 0
	}
	return a == b
}
