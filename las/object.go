package las

import (
	"context"
	"errors"
	"fmt"

	"github.com/logical-action-systems/las-go/adt"
	"github.com/logical-action-systems/las-go/las/internal/load"
	"github.com/logical-action-systems/las-go/prolog/term"
	"github.com/logical-action-systems/las-go/prolog/text"
)

// An Object is the name of an object in a system, which may or may not exist at any moment.
// It can be passed to calls and received from them.
type Object struct {
	system *System
	name   term.Term
	err    error // why name could not be made
}

var (
	createAtom = term.NewAtom("create")
	killAtom   = term.NewAtom("kill")
)

// Object returns the object that the program calls name, or name(args...).
func (s *System) Object(name string, args ...any) Object {
	e := encoder{system: s}
	t, err := e.compound(name, args)
	if err == nil && !term.Ground(t) {
		err = fmt.Errorf("the name %s holds a variable", text.Brief(t))
	}
	if err != nil {
		return Object{system: s, err: err}
	}
	t, err = term.Resolve(t)
	return Object{s, t, err}
}

// Create creates an object of the type typeName(params...), with a fresh name.
func (s *System) Create(ctx context.Context, typeName string, params ...any) (Object, error) {
	return s.createFresh(ctx, typeName, params)
}

func (s *System) createFresh(ctx context.Context, typeName string, params []any, node ...term.Term) (Object, error) {
	name := term.NewVar()
	if err := s.create(ctx, name, typeName, params, node...); err != nil {
		return Object{}, err
	}
	return Object{system: s, name: term.Deref(name)}, nil
}

func (s *System) create(ctx context.Context, name term.Term, typeName string, params []any, node ...term.Term) error {
	e := encoder{system: s}
	typ, err := e.compound(typeName, params)
	if err != nil {
		return err
	}
	program := s.program.Compiled()
	if indicator, _, _ := term.Callable(typ); program.Type(indicator) == nil {
		return load.Undefined("type", indicator, program.TypeNames())
	}
	return s.call(ctx, adt.WorldName, term.New(createAtom, append([]term.Term{name, typ}, node...)...), nil)
}

// Call calls an action of the world, as [Object.Call] does one of an object. The built-in actions can be called too.
func (s *System) Call(ctx context.Context, action string, args ...any) error {
	return Object{system: s, name: adt.WorldName}.Call(ctx, action, args...)
}

// Call adds the external action action(args...) to the object's agenda, and waits until it has finished.
// It then stores the results that were asked for with [Out].
//
// The error is a [*CancelError], a [*Fault], [ErrAborted] or wraps [ErrNoObject]; or it says that the
// action does not exist, or that a value could not be converted.
func (o Object) Call(ctx context.Context, action string, args ...any) error {
	if err := o.usable(); err != nil {
		return err
	}
	e := encoder{system: o.system}
	t, err := e.compound(action, args)
	if err != nil {
		return err
	}
	if o.name == term.Term(adt.WorldName) {
		world := o.system.program.Compiled().World()
		if name, _, _ := term.Callable(t); !world.KnowsAction(name) {
			return load.Undefined("action", name, world.ActionNames())
		}
	}
	if err := o.system.call(ctx, o.name, t, nil); err != nil {
		return err
	}
	if err := e.deliver(); err != nil {
		return fmt.Errorf("%s/%d has finished, but: %w", action, len(args), err)
	}
	return nil
}

// Create creates the object, of the type typeName(params...). A name that is in use is a [*Fault].
func (o Object) Create(ctx context.Context, typeName string, params ...any) error {
	if err := o.usable(); err != nil {
		return err
	}
	return o.system.create(ctx, o.name, typeName, params)
}

// Kill ends the object's work, and removes it and its assertions. It does nothing if there is no such object.
func (o Object) Kill(ctx context.Context) error {
	if err := o.usable(); err != nil {
		return err
	}
	return o.system.call(ctx, adt.WorldName, term.New(killAtom, o.name), nil)
}

// String returns the object's name, such as main or pool#3.
func (o Object) String() string {
	if o.name == nil {
		return "<no object>"
	}
	return text.Brief(o.name)
}

func (o Object) usable() error {
	if _, err := o.nameIn(nil); err != nil || o.system != nil {
		return err
	}
	return fmt.Errorf("%s did not come from a system, so it can only be passed to one", o)
}

// nameIn returns the term for the object in a system, which may be nil.
func (o Object) nameIn(s *System) (term.Term, error) {
	_, fresh := o.name.(term.Name)
	switch {
	case o.err != nil:
		return nil, o.err
	case o.name == nil:
		return nil, errors.New("the zero las.Object names no object")
	case fresh && s != nil && o.system != nil && o.system != s:
		return nil, fmt.Errorf("%s is an object of another system", o)
	}
	return o.name, nil
}
