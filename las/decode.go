package las

import (
	"encoding"
	"fmt"
	"math"
	"math/big"
	"reflect"
	"time"

	"github.com/logical-action-systems/las-go/prolog/term"
	"github.com/logical-action-systems/las-go/prolog/text"
)

// A decoder turns the terms of one answer into Go values.
type decoder struct {
	budget
	system *System // that objects belong to, or nil
	vars   map[*term.Var]Var
}

// into changes nothing if the term does not fit.
func (d *decoder) into(pointer any, t term.Term) error {
	if n, small := term.Deref(t).(term.Int); small && math.MinInt <= n && n <= math.MaxInt {
		if p, ok := pointer.(*int); ok && p != nil {
			*p = int(n)
			return nil
		}
	}
	if err := checkPointer(pointer); err != nil {
		return err
	}
	target := reflect.ValueOf(pointer).Elem()
	value, err := d.decode(target.Type(), t)
	if err == nil {
		target.Set(value)
	}
	return err
}

func (d *decoder) decode(typ reflect.Type, t term.Term) (reflect.Value, error) {
	v := reflect.New(typ).Elem()
	return v, d.fill(v, t)
}

// fill sets v, which is zero and addressable.
func (d *decoder) fill(v reflect.Value, t term.Term) error {
	defer d.leave()
	if err := d.enter(); err != nil {
		return err
	}
	t = term.Deref(t)
	fits, err := d.convert(v, t)
	if _, unbound := t.(*term.Var); !fits && err == nil && unbound {
		return fmt.Errorf("cannot store an unbound variable in a Go %v", v.Type())
	} else if !fits && err == nil {
		return fmt.Errorf("cannot store %s in a Go %v", text.Brief(t), v.Type())
	}
	return err
}

func (d *decoder) convert(v reflect.Value, t term.Term) (fits bool, err error) {
	switch p := v.Addr().Interface().(type) {
	case *any:
		natural := reflect.New(naturalType(t)).Elem()
		fits, err = d.convert(natural, t)
		*p = natural.Interface()
	case *Term:
		p.frozen, err = term.Freeze(t)
		fits = true
	case *Atom:
		var atom term.Atom
		if atom, fits = t.(term.Atom); fits {
			*p = Atom(atom.String())
		}
	case *Var:
		var variable *term.Var
		if variable, fits = t.(*term.Var); fits {
			*p = d.variable(variable)
		}
	case *Object:
		if fits = term.Ground(t); fits {
			p.system = d.system
			p.name, err = term.Resolve(t)
		}
	case *Compound:
		return d.compound(p, t)
	case *big.Int:
		n := integer(t)
		if fits = n != nil; fits {
			p.Set(n)
		}
	case *time.Duration:
		*p, fits = duration(t)
	case encoding.TextUnmarshaler:
		var s string
		if s, fits = textOf(t); fits {
			err = p.UnmarshalText([]byte(s))
		}
	default:
		return d.byKind(v, t)
	}
	return fits, err
}

// naturalType is the type that a term has in an any.
func naturalType(t term.Term) reflect.Type {
	switch t.(type) {
	case term.Int:
		return reflect.TypeFor[int64]()
	case *term.BigInt:
		return reflect.TypeFor[*big.Int]()
	case term.Float:
		return reflect.TypeFor[float64]()
	case term.String:
		return reflect.TypeFor[string]()
	case term.Name:
		return reflect.TypeFor[Object]()
	case *term.Var:
		return reflect.TypeFor[Var]()
	}
	switch _, tail := term.Items(t); {
	case tail == term.Term(term.Nil):
		return reflect.TypeFor[[]any]()
	case t == term.Term(term.True), t == term.Term(term.False):
		return reflect.TypeFor[bool]()
	}
	if _, ok := t.(term.Atom); ok {
		return reflect.TypeFor[Atom]()
	}
	return reflect.TypeFor[Compound]()
}

func (d *decoder) variable(v *term.Var) Var {
	if d.vars == nil {
		d.vars = map[*term.Var]Var{}
	}
	if d.vars[v] == "" {
		d.vars[v] = Var(fmt.Sprint("_", len(d.vars)+1))
	}
	return d.vars[v]
}

func (d *decoder) compound(c *Compound, t term.Term) (fits bool, err error) {
	name, args, ok := term.Callable(t)
	if !ok {
		return false, nil
	}
	if c.Name = name.Name.String(); len(args) == 0 {
		return true, nil
	}
	if name.Name == term.Cons {
		// Each cell of a partial list is nested, and would have the rest walked to see what it is.
		if items, tail := term.Items(t); len(items) > maxDepth && tail != term.Term(term.Nil) {
			return true, errTooDeep
		}
	}
	c.Args = make([]any, len(args))
	return true, d.each(args, reflect.ValueOf(c.Args).Index)
}

func (d *decoder) each(parts []term.Term, place func(int) reflect.Value) error {
	for i, part := range parts {
		if err := d.fill(place(i), part); err != nil {
			return err
		}
	}
	return nil
}

func (d *decoder) byKind(v reflect.Value, t term.Term) (fits bool, err error) {
	s, isText := textOf(t)
	switch kind := v.Kind(); {
	case kind == reflect.Pointer && t == term.Term(nilAtom):
		return true, nil
	case kind == reflect.Pointer:
		v.Set(reflect.New(v.Type().Elem()))
		return true, d.fill(v.Elem(), t)
	case kind == reflect.Bool:
		v.SetBool(t == term.Term(term.True))
		return t == boolean(v.Bool()), nil
	case kind == reflect.String:
		v.SetString(s)
		return isText, nil
	case isBytes(v.Type()) && isText && t != term.Term(term.Nil):
		v.SetBytes([]byte(s))
		return true, nil
	case kind == reflect.Slice, kind == reflect.Array, kind == reflect.Map:
		return d.list(v, t)
	case kind == reflect.Struct:
		l := layoutOf(v.Type())
		name, args, _ := term.Callable(t)
		if l.err != nil {
			return false, l.err
		} else if name != l.Indicator {
			return false, fmt.Errorf("cannot store %s in a Go %v, which takes %s", text.Brief(t), v.Type(), l.Indicator)
		}
		return true, d.each(args, func(i int) reflect.Value { return v.Field(l.fields[i]) })
	}
	return setNumber(v, t), nil
}

func (d *decoder) list(v reflect.Value, t term.Term) (fits bool, err error) {
	items, tail := term.Items(t)
	switch kind := v.Kind(); {
	case tail != term.Term(term.Nil), kind == reflect.Array && len(items) != v.Len():
		return false, nil
	case kind == reflect.Map:
		return d.pairs(v, items)
	case kind == reflect.Slice:
		v.Set(reflect.MakeSlice(v.Type(), len(items), len(items)))
	}
	return true, d.each(items, v.Index)
}

func (d *decoder) pairs(m reflect.Value, items []term.Term) (fits bool, err error) {
	m.Set(reflect.MakeMapWithSize(m.Type(), len(items)))
	for i, item := range items {
		parts, ok := term.Match(item, term.Minus, 2)
		if !ok {
			return false, nil
		}
		pair := [...]reflect.Value{reflect.New(m.Type().Key()).Elem(), reflect.New(m.Type().Elem()).Elem()}
		if err := d.each(parts, func(i int) reflect.Value { return pair[i] }); err != nil {
			return false, err
		}
		if !pair[0].Comparable() {
			return false, fmt.Errorf("%s cannot be a key of a Go %v", text.Brief(parts[0]), m.Type())
		}
		if m.SetMapIndex(pair[0], pair[1]); m.Len() != i+1 {
			return false, fmt.Errorf("the key %s comes twice for a Go %v", text.Brief(parts[0]), m.Type())
		}
	}
	return true, nil
}

func textOf(t term.Term) (string, bool) {
	switch t := t.(type) {
	case term.String:
		return string(t), true
	case term.Atom:
		return t.String(), true
	}
	return "", false
}

// integer returns nil for a term that is none. The result must not be changed.
func integer(t term.Term) *big.Int {
	switch n := t.(type) {
	case term.Int:
		return big.NewInt(int64(n))
	case *term.BigInt:
		return n.Value()
	}
	return nil
}

func setNumber(v reflect.Value, t term.Term) (fits bool) {
	switch {
	case v.CanInt():
		n, ok := t.(term.Int)
		v.SetInt(int64(n))
		return ok && !v.OverflowInt(int64(n))
	case v.CanUint():
		n := integer(t)
		if fits = n != nil && n.IsUint64() && !v.OverflowUint(n.Uint64()); fits {
			v.SetUint(n.Uint64())
		}
	case v.CanFloat():
		f, ok := t.(term.Float)
		if n := integer(t); n != nil {
			nearest, _ := n.Float64()
			f, ok = term.Float(nearest), !math.IsInf(nearest, 0)
		}
		v.SetFloat(float64(f))
		return ok && !v.OverflowFloat(float64(f))
	}
	return fits
}

// duration reads a number of milliseconds.
func duration(t term.Term) (time.Duration, bool) {
	const longest = math.MaxInt64 / 1_000_000
	switch ms := t.(type) {
	case term.Int:
		return time.Duration(ms) * time.Millisecond, -longest <= ms && ms <= longest
	case term.Float:
		return time.Duration(math.Round(float64(ms) * float64(time.Millisecond))), -longest <= ms && ms <= longest
	}
	return 0, false
}
