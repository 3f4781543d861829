package las

import (
	"context"
	"fmt"
	"reflect"
	"runtime/debug"
	"sync"

	"github.com/logical-action-systems/las-go/adt"
	"github.com/logical-action-systems/las-go/las/internal/load"
	"github.com/logical-action-systems/las-go/prolog"
	"github.com/logical-action-systems/las-go/prolog/term"
	"github.com/logical-action-systems/las-go/prolog/text"
)

// WithAction supplies an action that is written in Go. The action's arguments are the function's
// parameters and then its results, leaving out a first context.Context and a last error:
//
//	func(ctx context.Context, address string) (conn int, err error) // dial(Address, Conn)
//
// The action waits until the parameters are ground. The function then runs once, on a goroutine of its
// own, after the step has committed. Its context has the values of the one given to [Program.Start], and
// ends when the caller is aborted or killed or the system is closed. An error or a panic is a [Fault].
//
// Rules that the program has for the action are its model. They run in its place in package stress and
// on the command line.
func WithAction(name string, function any) LoadOption {
	return func(c *config) {
		if f := c.newFunction("action", name, function, false); f != nil {
			c.Actions = append(c.Actions, load.HostAction{Indicator: f.Indicator, Inputs: len(f.inputs)})
			c.actions[f.Indicator] = f
		}
	}
}

// WithPredicate supplies a predicate that is written in Go. The predicate's arguments are the function's
// parameters and then its results, leaving out a last bool, which says whether it holds, and an error
// after that:
//
//	func(s string) bool                    // valid(S)
//	func(s string) (n int, ok bool)        // parsed(S, N)
//	func(x float64) (y float64, err error) // scaled(X, Y)
//
// The function must be pure and quick: it is called any number of times, from many goroutines, also by
// package stress. An error or a panic is a [Fault].
//
// Clauses that the program has for the predicate are used only on the command line.
func WithPredicate(name string, function any) LoadOption {
	return func(c *config) {
		if f := c.newFunction("predicate", name, function, true); f != nil {
			c.Predicates = append(c.Predicates, load.HostPredicate{Indicator: f.Indicator, Solve: f.solve})
		}
	}
}

// A PanicError is the cause of a [Fault] when a Go action or predicate has panicked.
type PanicError struct {
	Value any    // as given to panic
	Stack []byte // of the goroutine that panicked
}

func (e *PanicError) Error() string { return fmt.Sprint("panic in Go: ", e.Value) }

// A function is an action or a predicate of the host.
type function struct {
	term.Indicator
	value                     reflect.Value
	inputs                    []reflect.Type
	hasContext, hasOK, hasErr bool
}

// newFunction returns nil, having noted why, for a value that cannot be one.
func (c *config) newFunction(kind, name string, value any, predicate bool) *function {
	f := &function{value: reflect.ValueOf(value)}
	refuse := func(why string) *function {
		c.errs = append(c.errs, text.Place{}.Errorf("the Go %s %s %s", kind, name, why))
		return nil
	}
	if f.value.Kind() != reflect.Func || f.value.IsNil() {
		return refuse(fmt.Sprintf("needs a function that is not nil, and got %T", value))
	}
	t := f.value.Type()
	for in := range t.Ins() {
		f.inputs = append(f.inputs, in)
	}
	if f.hasContext = t.NumIn() > 0 && t.In(0) == reflect.TypeFor[context.Context](); f.hasContext {
		f.inputs = f.inputs[1:]
	}
	results := t.NumOut()
	if f.hasErr = results > 0 && t.Out(results-1) == reflect.TypeFor[error](); f.hasErr {
		results--
	}
	if f.hasOK = predicate && results > 0 && t.Out(results-1) == reflect.TypeFor[bool](); f.hasOK {
		results--
	}
	f.Indicator = term.Indicator{Name: term.NewAtom(name), Arity: len(f.inputs) + results}
	switch key := kind + " " + f.Indicator.String(); {
	case t.IsVariadic():
		return refuse("cannot be variadic; take a slice")
	case predicate && f.hasContext:
		return refuse("cannot take a context, since it must be pure; make it an action")
	case c.supplied[key]:
		return refuse("is supplied twice")
	default:
		c.supplied[key] = true
	}
	return f
}

// call returns the values of the arguments that follow the inputs.
func (f *function) call(ctx context.Context, s *System, args []term.Term) (outputs []term.Term, ok bool, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = &PanicError{cause, debug.Stack()}
		}
	}()
	var in []reflect.Value
	if f.hasContext {
		in = append(in, reflect.ValueOf(ctx))
	}
	d := decoder{system: s}
	for i, typ := range f.inputs {
		v, err := d.decode(typ, args[i])
		if err != nil {
			return nil, false, argumentError(i, f.Name.String(), f.Arity, err)
		}
		in = append(in, v)
	}
	out, n := f.value.Call(in), f.Arity-len(f.inputs)
	if f.hasErr && !out[len(out)-1].IsNil() {
		return nil, false, out[len(out)-1].Interface().(error)
	}
	if f.hasOK && !out[n].Bool() {
		return nil, false, nil
	}
	e := encoder{system: s}
	if outputs, err = e.each(n, func(i int) reflect.Value { return out[i] }); err != nil {
		return nil, false, fmt.Errorf("a result of %s: %w", f.Indicator, err)
	}
	return outputs, true, nil
}

func (f *function) solve(m *prolog.Machine, args []term.Term) (bool, error) {
	outputs, ok, err := f.call(context.Background(), nil, args)
	return ok && m.Unify(term.List(args[len(f.inputs):]...), term.List(outputs...)), err
}

// perform returns the action with its bindings.
func (f *function) perform(ctx context.Context, s *System, action term.Term) (term.Frozen, error) {
	_, args, _ := term.Callable(action)
	outputs, _, err := f.call(ctx, s, args)
	if err != nil {
		return term.Frozen{}, err
	}
	var trail term.Trail
	for i, output := range outputs {
		if arg := args[len(f.inputs)+i]; !trail.Unify(arg, output) {
			return term.Frozen{}, fmt.Errorf("the result %s does not unify with %s", text.Brief(output), text.Brief(arg))
		}
	}
	return term.Freeze(action)
}

// A performer runs a system's Go actions.
type performer struct {
	values context.Context

	lock    sync.Mutex
	closed  bool
	running int
	drained chan struct{} // closed when it is closed and none is running
}

// A valued context is cancelled by one context, and has the values of another too.
type valued struct {
	context.Context
	values context.Context
}

func (c valued) Value(key any) any {
	if value := c.Context.Value(key); value != nil {
		return value
	}
	return c.values.Value(key)
}

func (s *System) perform(ctx context.Context, call *adt.Call) adt.Reply {
	if !s.performer.count(1) {
		return adt.Reply{}
	}
	defer s.performer.count(-1)
	returned := false
	defer func() {
		if !returned {
			s.core().Complete(call, adt.Reply{Fault: &Fault{Err: errGoexit}})
		}
	}()
	reply := s.program.perform(valued{ctx, s.performer.values}, s, call)
	returned = true
	return reply
}

func (p *Program) perform(ctx context.Context, s *System, call *adt.Call) adt.Reply {
	action := call.Action().Thaw(nil)
	name, _, _ := term.Callable(action)
	result, err := p.actions[name].perform(ctx, s, action)
	if err != nil {
		return adt.Reply{Fault: &Fault{Err: err}}
	}
	return adt.Reply{Finished: true, Action: result}
}

// count notes that an action begins or ends. It refuses one that would begin after close.
func (p *performer) count(delta int) bool {
	p.lock.Lock()
	defer p.lock.Unlock()
	if p.closed && delta > 0 {
		return false
	}
	if p.running += delta; p.closed && p.running == 0 {
		close(p.drained)
	}
	return true
}

func (p *performer) close() {
	p.lock.Lock()
	defer p.lock.Unlock()
	if p.closed = true; p.running == 0 {
		close(p.drained)
	}
}
