package las

import (
	"fmt"
	"reflect"

	"github.com/logical-action-systems/las-go/prolog/term"
	"github.com/logical-action-systems/las-go/prolog/text"
)

// An Atom is a symbol, such as ok in a program. A plain Go string is a string, "ok", which is another term.
type Atom string

// A Compound is a name with arguments, such as seat(3, "Ann"). Without arguments it is an atom.
type Compound struct {
	Name string
	Args []any
}

// Compose returns the compound name(args...).
func Compose(name string, args ...any) Compound { return Compound{name, args} }

// A Var is an unbound variable. Within one call, query or update, those of one name are the same
// variable, except that each Var("_") is a new one.
type Var string

// An Output is an argument that receives a value. See [Out].
type Output struct{ into any }

// Out returns a new variable to pass to a call or an update, at any depth in its arguments.
// When that succeeds, what the variable was bound to is stored through the pointer.
func Out(pointer any) Output { return Output{pointer} }

// A Term holds any term as it is, however large or deep, and can be passed back. It is immutable.
// Its variables are its own.
type Term struct{ frozen term.Frozen }

func (t Term) isZero() bool { return t.frozen == term.Frozen{} }

// String returns the term as writeq/1 writes it, or its beginning if that would take over 64 MiB.
func (t Term) String() string {
	if t.isZero() {
		return "<no term>"
	}
	thawed := t.frozen.Thaw(nil)
	written, err := text.Write(thawed, text.Options{Quoted: true, NumberVars: true, Letters: true})
	if err != nil {
		return text.Brief(thawed)
	}
	return written
}

// Name returns the name and arity of an atom or a compound. For any other term the name is "".
func (t Term) Name() (name string, arity int) {
	if t.isZero() {
		return "", 0
	}
	indicator, _, ok := term.Callable(t.frozen.Thaw(nil))
	if !ok {
		return "", 0
	}
	return indicator.Name.String(), indicator.Arity
}

// Decode stores the term through the pointer. An [Object] that it gives can be passed, but not called.
func (t Term) Decode(pointer any) error {
	if t.isZero() {
		return errNoTerm
	}
	return (&decoder{}).into(pointer, t.frozen.Thaw(nil))
}

// These bound the conversion of one call's values, in either direction. They are what stops a cyclic
// value, and one that is vast only through sharing its parts. A list's items are not nested.
const (
	maxDepth  = 10_000
	maxValues = 1 << 24
)

var (
	errNoTerm   = fmt.Errorf("the zero %T holds no term", Term{})
	errTooDeep  = fmt.Errorf("the value is cyclic, or nested deeper than the limit of %d", maxDepth)
	errTooLarge = fmt.Errorf("the value is cyclic, or has more than the limit of %d parts", maxValues)
)

// A budget counts a conversion against the limits.
type budget struct{ depth, values int }

func (b *budget) enter() error {
	b.depth++
	b.values++
	switch {
	case b.depth > maxDepth:
		return errTooDeep
	case b.values > maxValues:
		return errTooLarge
	}
	return nil
}

func (b *budget) leave() { b.depth-- }

func checkPointer(pointer any) error {
	if v := reflect.ValueOf(pointer); v.Kind() != reflect.Pointer || v.IsNil() {
		return fmt.Errorf("a result needs a pointer that is not nil, and got %T", pointer)
	}
	return nil
}
