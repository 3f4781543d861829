package las

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"iter"
	"maps"
	"slices"
	"strings"

	"github.com/logical-action-systems/las-go/adt"
	"github.com/logical-action-systems/las-go/agenda"
	"github.com/logical-action-systems/las-go/prolog/term"
	"github.com/logical-action-systems/las-go/prolog/text"
)

// A Snapshot is what the goals of the world, or of one object, saw at one moment. It never changes,
// holds up nothing, and is safe for concurrent use.
type Snapshot struct {
	system *System
	scope  *adt.Type
	env    agenda.Env
}

var worldType, _ = term.Freeze(adt.WorldName)

// Snapshot returns the world's assertions as of the latest commit. It takes constant time.
func (s *System) Snapshot() *Snapshot {
	world := s.core().WorldSnapshot()
	return &Snapshot{s, s.program.Compiled().World(), agenda.Env{Own: world, World: world, Self: adt.WorldName, Type: worldType}}
}

// Snapshot returns the object's assertions, with the world's of the same moment. Its goals mean what they
// would inside the object's type. Unlike [System.Snapshot], it pauses the system for the steps under way.
func (o Object) Snapshot() (*Snapshot, error) {
	if err := o.usable(); err != nil {
		return nil, err
	}
	snapshot := &Snapshot{system: o.system}
	var node string
	o.system.runtime.Pause(func(*adt.Worker) {
		snapshot.scope, snapshot.env = o.system.core().View(o.name)
		node = o.system.core().Elsewhere(o.name)
	})
	if node != "" {
		return nil, fmt.Errorf("%s is on the node %s, where only its actions can reach it", o, node)
	} else if snapshot.scope == nil {
		return nil, fmt.Errorf("%s: %w", o, ErrNoObject)
	}
	return snapshot, nil
}

// A Binding gives a value to a variable of a goal. See [Bind].
type Binding struct {
	variable string
	value    any
}

// Bind gives the goal's variable of this name a Go value, which is never parsed.
func Bind(variable string, value any) Binding { return Binding{variable, value} }

// Query is [Snapshot.Query] on the world as it is now.
func (s *System) Query(ctx context.Context, goal string, bindings ...Binding) iter.Seq2[Row, error] {
	return s.Snapshot().Query(ctx, goal, bindings...)
}

// Query returns the solutions of a goal, computing each as the loop asks for it. The goal is program
// text, such as "seat(N, Who), N > Least"; pass values with [Bind]. An error is the last item.
func (s *Snapshot) Query(ctx context.Context, goal string, bindings ...Binding) iter.Seq2[Row, error] {
	return func(yield func(Row, error) bool) {
		if err := s.solve(ctx, goal, bindings, func(row Row) bool { return yield(row, nil) }); err != nil {
			yield(Row{}, err)
		}
	}
}

func (s *Snapshot) solve(ctx context.Context, goal string, bindings []Binding, use func(Row) bool) error {
	clause, err := s.system.program.loaded.ParseGoalIn(s.scope, goal)
	if err != nil {
		return err
	}
	row, template, err := s.bind(clause, bindings)
	if err != nil {
		return err
	}
	stepper := agenda.NewStepper(ctx, s.system.limits())
	stepper.Env = s.env
	machine := stepper.Machine()
	machine.StartGoal(s.scope.Scope(), clause.Term)
	defer machine.Stop()
	for ctx.Err() == nil {
		if found, err := machine.Next(); !found {
			return err
		}
		if row.values, err = term.Freeze(template); err != nil || !use(row) {
			return err
		}
	}
	return ctx.Err()
}

// bind returns a row with the names of the variables that are left to solve for, and a list of those.
func (s *Snapshot) bind(goal text.Clause, bindings []Binding) (Row, term.Term, error) {
	free := maps.Clone(goal.Vars)
	e := encoder{system: s.system}
	var trail term.Trail
	for _, b := range bindings {
		v := free[b.variable]
		if v == nil {
			return Row{}, nil, fmt.Errorf("the goal has no variable %s, or it is bound twice", b.variable)
		}
		value, err := e.encode(b.value)
		if err != nil {
			return Row{}, nil, fmt.Errorf("the value of %s: %w", b.variable, err)
		}
		trail.Bind(v, value)
		delete(free, b.variable)
	}
	if len(e.outputs) > 0 {
		return Row{}, nil, errors.New("a query takes no Out; its results are in its rows")
	}
	maps.DeleteFunc(free, func(name string, _ *term.Var) bool { return strings.HasPrefix(name, "_") })
	// The reader makes variables as it meets them.
	names := slices.SortedFunc(maps.Keys(free), func(a, b string) int { return cmp.Compare(free[a].ID(), free[b].ID()) })
	var variables []term.Term
	for _, name := range names {
		variables = append(variables, free[name])
	}
	return Row{system: s.system, names: names}, term.List(variables...), nil
}

// A Row is one solution of a query. It has a value for each variable of the goal, in the order in which they
// first appear, except those given to [Bind] and those whose names start with _. It may be kept.
type Row struct {
	system *System
	names  []string
	values term.Frozen // a list
}

func (r Row) items() []term.Term {
	if len(r.names) == 0 {
		return nil
	}
	items, _ := term.Items(r.values.Thaw(nil))
	return items
}

// Scan stores the row's values through the pointers, of which there must be as many. A nil skips a value.
func (r Row) Scan(pointers ...any) error {
	if len(pointers) != len(r.names) {
		return fmt.Errorf("the row has %d values %v, but Scan got %d pointers", len(r.names), r.names, len(pointers))
	}
	d := decoder{system: r.system}
	for i, value := range r.items() {
		if pointers[i] == nil {
			continue
		}
		if err := d.into(pointers[i], value); err != nil {
			return fmt.Errorf("the value of %s: %w", r.names[i], err)
		}
	}
	return nil
}

// String returns the row as "N = 1, Who = ann", or "true" if it has no values. Long values are cut short.
func (r Row) String() string {
	var parts []string
	for i, value := range r.items() {
		parts = append(parts, r.names[i]+" = "+text.Brief(value))
	}
	return cmp.Or(strings.Join(parts, ", "), "true")
}
