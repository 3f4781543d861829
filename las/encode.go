package las

import (
	"encoding"
	"errors"
	"fmt"
	"math"
	"math/big"
	"reflect"
	"slices"
	"time"

	"github.com/logical-action-systems/las-go/prolog/term"
)

var nilAtom = term.NewAtom("nil")

// An encoder turns the Go values of one call into terms.
type encoder struct {
	budget
	system  *System // nil takes the objects of any
	vars    map[Var]*term.Var
	outputs []output
}

type output struct {
	variable *term.Var
	into     any
}

// compound returns name(args...). Its errors say which argument is at fault.
func (e *encoder) compound(name string, args []any) (term.Term, error) {
	if len(args) == 0 {
		return term.NewAtom(name), nil
	}
	if len(args) > term.MaxArity {
		return nil, errTooLarge
	}
	c := term.Alloc(term.NewAtom(name), len(args))
	for i, arg := range args {
		var err error
		if c.Args()[i], err = e.encode(arg); err != nil {
			if e.depth == 0 {
				err = argumentError(i, name, len(args), err)
			}
			return nil, err
		}
	}
	return c.Seal(), nil
}

func argumentError(index int, name string, arity int, err error) error {
	return fmt.Errorf("argument %d of %s/%d: %w", index+1, name, arity, err)
}

func (e *encoder) encode(value any) (term.Term, error) {
	defer e.leave()
	if err := e.enter(); err != nil {
		return nil, err
	}
	switch v := value.(type) {
	case nil:
		return nilAtom, nil
	case int:
		return term.Int(v), nil
	case string:
		return term.String(v), nil
	case Atom:
		return term.NewAtom(string(v)), nil
	case Compound:
		return e.compound(v.Name, v.Args)
	case Var:
		return e.variable(v), nil
	case Output:
		e.outputs = append(e.outputs, output{term.NewVar(), v.into})
		return e.outputs[len(e.outputs)-1].variable, checkPointer(v.into)
	case Object:
		return v.nameIn(e.system)
	case Term:
		if v.isZero() {
			return nil, errNoTerm
		}
		return v.frozen.Thaw(nil), nil
	case big.Int:
		return term.NewInteger(new(big.Int).Set(&v)), nil
	case time.Duration:
		if v%time.Millisecond == 0 {
			return term.Int(v.Milliseconds()), nil
		}
		return term.Float(float64(v) / float64(time.Millisecond)), nil
	}
	return e.reflected(reflect.ValueOf(value))
}

func (e *encoder) variable(name Var) *term.Var {
	if name == "_" {
		return term.NewVar()
	}
	if e.vars == nil {
		e.vars = map[Var]*term.Var{}
	}
	if e.vars[name] == nil {
		e.vars[name] = term.NewVar()
	}
	return e.vars[name]
}

var textMarshaler = reflect.TypeFor[encoding.TextMarshaler]()

func (e *encoder) reflected(v reflect.Value) (term.Term, error) {
	switch kind := v.Kind(); {
	case kind == reflect.Pointer && v.IsNil():
		return nilAtom, nil
	case kind == reflect.Pointer:
		return e.encode(v.Elem().Interface())
	case reflect.PointerTo(v.Type()).Implements(textMarshaler):
		addressable := reflect.New(v.Type())
		addressable.Elem().Set(v)
		written, err := addressable.Interface().(encoding.TextMarshaler).MarshalText()
		return term.String(written), err
	case kind == reflect.Bool:
		return boolean(v.Bool()), nil
	case v.CanInt():
		return term.Int(v.Int()), nil
	case v.CanUint():
		return term.NewInteger(new(big.Int).SetUint64(v.Uint())), nil
	case v.CanFloat() && math.IsNaN(v.Float()):
		return nil, errors.New("NaN is not a term")
	case v.CanFloat():
		return term.Float(v.Float()), nil
	case kind == reflect.String:
		return term.String(v.String()), nil
	case isBytes(v.Type()):
		return term.String(v.Bytes()), nil
	case kind == reflect.Slice, kind == reflect.Array:
		items, err := e.each(v.Len(), v.Index)
		return term.List(items...), err
	case kind == reflect.Map:
		return e.pairs(v)
	case kind == reflect.Struct:
		l := layoutOf(v.Type())
		if l.err != nil {
			return nil, l.err
		}
		args, err := e.each(l.Arity, func(i int) reflect.Value { return v.Field(l.fields[i]) })
		return term.New(l.Name, args...), err
	}
	return nil, fmt.Errorf("there is no term for a %v", v.Type())
}

func boolean(b bool) term.Term {
	if b {
		return term.True
	}
	return term.False
}

func isBytes(t reflect.Type) bool {
	return t.Kind() == reflect.Slice && t.Elem() == reflect.TypeFor[byte]()
}

func (e *encoder) each(n int, part func(int) reflect.Value) (parts []term.Term, err error) {
	for i := range n {
		t, err := e.encode(part(i).Interface())
		if err != nil {
			return nil, err
		}
		parts = append(parts, t)
	}
	return parts, nil
}

func (e *encoder) pairs(m reflect.Value) (term.Term, error) {
	var pairs []term.Term
	for key, value := range m.Seq2() {
		pair, err := e.each(2, func(i int) reflect.Value { return [...]reflect.Value{key, value}[i] })
		if err != nil {
			return nil, err
		}
		pairs = append(pairs, term.New(term.Minus, pair...))
	}
	slices.SortFunc(pairs, term.Compare)
	return term.List(pairs...), nil
}

// deliver stores the values of the outputs, which the caller has bound.
func (e *encoder) deliver() error {
	d := decoder{system: e.system}
	for _, out := range e.outputs {
		if err := d.into(out.into, out.variable); err != nil {
			return err
		}
	}
	return nil
}
