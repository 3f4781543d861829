package adt

import (
	"context"
	"iter"
	"time"

	"github.com/logical-action-systems/las-go/agenda"
	"github.com/logical-action-systems/las-go/prolog"
)

// A Simulation is a system that takes one step at a time, on one goroutine: the sequential meaning of
// the language. A sleep may end at any time, and the input is empty unless lines are supplied.
type Simulation struct {
	*System
	worker     *Worker
	candidates []*Branch
	withMail   []*Object
	fault      *Fault
	announce   func(*Branch)
}

// NewSimulation returns a simulation in its first state. Its goals end when ctx does.
func NewSimulation(ctx context.Context, p *Program, options Options) (*Simulation, error) {
	sim := &Simulation{}
	sim.System = newSystem(p, options, (*simulator)(sim))
	sim.simulation, sim.input.ended = sim, true
	sim.worker = sim.NewWorker(ctx)
	if err := sim.createWorld(sim.worker); err != nil {
		return nil, err
	}
	sim.withMail = append(sim.withMail, sim.names.objects...)
	sim.deliver()
	return sim, nil
}

// Candidates returns the ready actions that are not known to wait. If there is none, no step is
// possible. The slice is valid until the next step.
func (sim *Simulation) Candidates() []*Branch { return sim.candidates }

// Step steps a ready action, with the solution that the chooser picks or else the first.
// If the action cannot step, it is no longer a candidate until something changes for it.
func (sim *Simulation) Step(b *Branch, chooser *agenda.Chooser) (stepped bool) {
	if b.status != runnable || sim.ended.Load() {
		return false
	}
	o := b.task.object
	sim.removeCandidate(b)
	sim.worker.chooser = chooser
	o.enter(sim.worker)
	stepped = o.attempt(b)
	o.commit()
	sim.requeueWoken(o)
	sim.deliver()
	return stepped
}

// OnCandidate has f called, in the middle of a step, for each action that becomes ready or is woken.
func (sim *Simulation) OnCandidate(f func(*Branch)) { sim.announce = f }

// Peek returns the rule by which the action would step, and changes nothing. blocked says that it
// would not step. Neither is given for a built-in action that is a candidate, or for a condition that raises an error.
func (sim *Simulation) Peek(b *Branch) (rule *agenda.Rule, blocked bool) {
	if b.status != runnable || b.def == nil || b.def.Builtin != byRules {
		return nil, b.status != runnable
	}
	o := b.task.object
	o.enter(sim.worker)
	defer o.world.Rollback()
	o.own.Attempt()
	o.world.Attempt()
	rule, err := sim.worker.stepper.Rule(b.def, b.action)
	return rule, rule == nil && err == nil
}

// Serial tells apart the actions that a branch has been at: it changes when the next one becomes ready.
func (b *Branch) Serial() uint64 { return b.age }

// Position changes when the branch forks and goes on as the last of the parts, and when those join again.
func (b *Branch) Position() uint64 { return b.lane.order }

// Done reports whether the branch has finished or been dropped.
func (b *Branch) Done() bool { return b.status == done }

// Called reports whether the branch runs for a call, and not for an initial agenda.
func (b *Branch) Called() bool { return b.task.call != nil }

// Fault returns the fault that has ended the run, or nil.
func (sim *Simulation) Fault() *Fault { return sim.fault }

// Holds solves the goal of a property in the present state.
func (sim *Simulation) Holds(goal *prolog.Query) (bool, error) {
	sim.world.enter(sim.worker)
	sim.world.own.Attempt()
	machine := sim.worker.stepper.Machine()
	machine.Start(goal, nil)
	defer machine.Stop()
	return machine.Next()
}

// Standstill judges a state in which no step is possible.
func (sim *Simulation) Standstill() *Standstill { return sim.System.Standstill(sim.worker) }

func (sim *Simulation) requeueWoken(o *Object) {
	for b, ok := o.waiters.Next(); ok; b, ok = o.waiters.Next() {
		o.unpark(b)
		o.schedule(b)
	}
	o.retireInterests()
}

// deliver lets every object read its mail, so that a step and all that it sends are one.
func (sim *Simulation) deliver() {
	for i := 0; i < len(sim.withMail); i++ {
		o := sim.withMail[i]
		o.enter(sim.worker)
		o.receive()
	}
	sim.withMail = emptied(sim.withMail)
}

func (sim *Simulation) addCandidate(b *Branch) {
	if b.queued < 0 {
		b.queued = int32(len(sim.candidates))
		sim.candidates = append(sim.candidates, b)
	}
	if sim.announce != nil {
		sim.announce(b)
	}
}

func (sim *Simulation) removeCandidate(b *Branch) {
	if b.queued >= 0 {
		sim.candidates = removeAt(sim.candidates, int(b.queued), func(moved *Branch, i int) { moved.queued = int32(i) })
		b.queued = -1
	}
}

// A simulator is the driver of a simulation.
type simulator Simulation

func (d *simulator) Wake(o *Object)                   { d.withMail = append(d.withMail, o) }
func (d *simulator) End(fault *Fault)                 { d.fault = fault }
func (*simulator) Hold(int)                           {}
func (*simulator) After(time.Duration, func()) func() { return func() {} }
func (*simulator) WantLine()                          {}
func (*simulator) Output(string)                      {}
func (*simulator) Perform(*Call) func()               { return func() {} }

// Objects returns the living objects, the world first. No turn may be under way, and the slice is
// valid until the next one.
func (s *System) Objects() []*Object { return s.names.objects }

// Branches returns the ready actions of all objects, sent calls included. No turn may be under way.
func (s *System) Branches() iter.Seq[*Branch] {
	return func(yield func(*Branch) bool) {
		for _, o := range s.names.objects {
			for _, t := range o.tasks {
				for _, b := range t.branches {
					if !yield(b) {
						return
					}
				}
			}
		}
	}
}
