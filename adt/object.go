package adt

import (
	"cmp"
	"fmt"
	"sync/atomic"

	"github.com/logical-action-systems/las-go/agenda"
	"github.com/logical-action-systems/las-go/prolog"
	"github.com/logical-action-systems/las-go/prolog/term"
	"github.com/logical-action-systems/las-go/stm"
)

// An Object has its own assertions and its own agenda.
type Object struct {
	// Attached is for the driver's own use.
	Attached any

	system   *System
	typ      *Type
	name     term.Term
	typeTerm term.Frozen
	node     int32 // where it lives, if it is a proxy
	proxy    bool
	fate     Fate

	// Only the goroutine that takes the object's turn uses these.
	worker      *Worker
	own, world  *stm.Txn // the same for the world itself
	tasks       []*task
	unnamed     []*Branch // among them, the ready creates that need a fresh name
	queue       runQueue
	first       *Branch
	waiters     stm.Waiters[*Branch]
	watches     map[*term.Var]*watch
	clock       uint64
	interpreter *interpreter
	callee      *Object // the last one called, which saves most look-ups
	cache       any
	retries     []*interest // handed the baton and not yet tried again, oldest first
	retried     bool        // its last turn was a retry
	gone        bool        // it knows that it has been killed

	hasMail, paused, dead atomic.Bool

	// Guarded by the system's lock.
	inbox         []mail
	serving, made []*Call
	reserved      map[*Branch]*nameEntry // fresh names given to its ready creates
	index         int                    // in names.objects
	slow          bool                   // its turn is a long computation
}

// Name returns the object's name, which is ground.
func (o *Object) Name() term.Term { return o.name }

// Type returns the object's type.
func (o *Object) Type() *Type { return o.typ }

// TypeTerm returns the type as it was given to create, with its parameters.
func (o *Object) TypeTerm() term.Frozen { return o.typeTerm }

// Cache returns a place where the predicates of a built-in type may keep what they could compute again
// from the object's assertions. Such a predicate finds its object in its stepper's Host.
func (o *Object) Cache() *any { return &o.cache }

// Snapshot returns the object's assertions. No turn of the object may be under way.
func (o *Object) Snapshot() *stm.Snapshot {
	if o == o.system.world {
		return o.system.WorldSnapshot()
	}
	return o.own.Snapshot()
}

func (s *System) newObject(t *Type, name term.Term, typeTerm term.Frozen) *Object {
	o := &Object{system: s, typ: t, name: name, typeTerm: typeTerm}
	switch {
	case s.store != nil:
		o.world = s.store.Begin()
	case s.world != nil:
		o.world = s.world.own
	default:
		o.world = stm.NewPrivate()
	}
	if o.own = o.world; t != s.program.world {
		o.own = stm.NewPrivate()
	}
	return o
}

// env returns what the object's goals see.
func (o *Object) env() agenda.Env {
	env := agenda.Env{Own: o.own, World: o.world, Self: o.name, Type: o.typeTerm, Away: o.system.away()}
	if watcher := o.system.names.watcher; watcher != nil {
		env.Own, env.World = &watchedView{o.own, o.name, watcher}, &watchedView{o.world, WorldName, watcher}
	}
	return env
}

// populate gives a new object its initial assertions and agenda.
func (o *Object) populate(w *Worker, creator *lane) error {
	for _, fact := range o.typ.facts {
		o.own.Add(fact.Predicate, fact.Term)
	}
	if len(o.typ.generators) > 0 {
		outer := w.stepper.Env
		defer func() { w.stepper.Env = outer }()
		w.stepper.Env = agenda.Env{Self: o.name, Type: o.typeTerm}
	}
	for _, g := range o.typ.generators {
		if err := o.generate(w, g); err != nil {
			return &agenda.StepError{Place: g.place, Err: err}
		}
	}
	o.own.Commit()
	o.worker = w
	defer func() { o.worker = nil }()
	for _, initial := range o.typ.agendas {
		expr, err := term.Settle(o.instantiate(&w.trail, initial.expr))
		if err != nil {
			return err
		}
		o.startTask(expr, initial.site, creator.fork(), nil)
	}
	return nil
}

func (o *Object) generate(w *Worker, g generator) error {
	machine, fact := w.stepper.Machine(), term.NewVar()
	machine.Start(g.query, []term.Term{fact})
	return o.system.eachSolution(w, fact, func(t term.Term) error {
		frozen, err := term.Freeze(t)
		if err == nil {
			o.own.Add(g.predicate, frozen)
		}
		return err
	})
}

// eachSolution runs the machine, which has been started, and hands over a copy of template
// under each solution. The copies together may take the memory of one goal.
func (s *System) eachSolution(w *Worker, template term.Term, use func(term.Term) error) error {
	machine := w.stepper.Machine()
	defer machine.Stop()
	const cellSize = 24 // bytes, with a share of the variables
	limit, before := cmp.Or(max(s.options.Limits.Memory, 0), prolog.DefaultLimits().Memory), w.trail.Copied()
	for count := 0; ; count++ {
		found, err := machine.Next()
		if !found {
			return err
		}
		// The machine polls only within a long search for one solution.
		if count%256 == 255 {
			if err := w.poll(); err != nil {
				return err
			}
		}
		if err := w.ctx.Err(); err != nil {
			return err
		}
		if count == s.options.MaxSolutions {
			return &SolutionLimitError{count}
		}
		instance, err := term.Copy(template, &w.trail)
		if err != nil {
			return err
		}
		if (w.trail.Copied()-before)*cellSize > limit {
			return &prolog.LimitError{Resource: prolog.Memory, Limit: limit}
		}
		if err := use(instance); err != nil {
			return err
		}
	}
}

// A SolutionLimitError says that the goal of an each/2 or an initially met [Options.MaxSolutions].
type SolutionLimitError struct{ Limit int }

func (e *SolutionLimitError) Error() string {
	return fmt.Sprintf("the goal has more than the limit of %d solutions", e.Limit)
}

// instantiate returns the T of a frozen Header-T, with the object's parameters filled in.
func (o *Object) instantiate(trail *term.Trail, pair term.Frozen) term.Term {
	parts := term.Deref(pair.Thaw(nil)).(*term.Compound).Args()
	start := trail.Mark()
	trail.Unify(parts[0], o.typeTerm.Thaw(nil))
	trail.Keep(start)
	return parts[1]
}
