package adt

import (
	"errors"
	"slices"

	"github.com/logical-action-systems/las-go/stm"
)

// A TurnResult says how a turn went.
type TurnResult struct {
	Steps    int  // committed
	Conflict bool // it was rolled back
	Shared   bool // it changed the world's assertions while other objects could, or it called the world
	More     bool // the object has more to do now; otherwise the driver is woken when it has
	Gone     bool // the object has been killed, and needs no more turns

	// Woken is an object that the driver must wake, as if by [Driver.Wake]. There is none with More.
	Woken *Object
}

const (
	// maxHeldBack is the most attempts that a turn makes once it has done something that others may want.
	maxHeldBack = 32
	// A turn is slow once its goals have polled this often, which takes some 16,000 inferences.
	slowPolls = 16
)

// Turn reads the object's mail, tries up to length ready actions, and commits their steps as one
// optimistic transaction. With priority it tries one action while no other object can commit, so it
// cannot conflict. An object takes one turn at a time.
func (o *Object) Turn(w *Worker, length int, priority bool) (result TurnResult) {
	o.enter(w)
	defer func() { o.worker = nil }()
	if o.hasMail.Load() {
		o.locked(o.receive)
	}
	switch {
	case o.gone:
		return TurnResult{Gone: true}
	case o.system.ended.Load() || w.ctx.Err() != nil || !o.hasWork() || o.paused.Load() && len(o.retries) == 0:
		return result
	case priority || o.exclusiveIsNext():
		o.locked(func() { result = o.exclusiveTurn() })
		return result
	}
	return o.optimisticTurn(length)
}

func (o *Object) locked(do func()) {
	o.system.lock.Lock()
	defer o.system.lock.Unlock()
	do()
}

func (b *Branch) exclusive() bool { return b.def != nil && b.def.Builtin > firstExclusive }

func (o *Object) exclusiveIsNext() bool { return o.first != nil && o.first.exclusive() }

func (o *Object) exclusiveTurn() TurnResult {
	if o.receive(); o.system.ended.Load() || o.gone {
		return TurnResult{More: o.gone}
	}
	if !o.exclusiveIsNext() {
		o.beginRetry()
	}
	if b := o.next(); b != nil {
		o.attempt(b)
	}
	result := o.worker.result()
	o.commit()
	result.More = o.hasWork()
	return result
}

func (w *Worker) result() TurnResult { return TurnResult{Steps: w.steps, Shared: w.shared} }

func (o *Object) optimisticTurn(length int) TurnResult {
	s, w := o.system, o.worker
	o.speculate()
	o.beginRetry()
	o.attemptSome(o.boundedLength(length))
	result := w.result()
	if o.unnoticed() {
		s.steps.Add(int64(w.steps))
		o.own.Commit()
		w.reset()
		result.More = o.hasWork()
		return result
	}
	allowed := s.options.BeforeCommit == nil || s.options.BeforeCommit()
	s.lock.Lock()
	defer s.lock.Unlock()
	o.slow = false
	switch {
	case !allowed || !o.valid():
		o.rollBack()
		return TurnResult{Conflict: !s.ended.Load(), Shared: result.Shared, More: true}
	case s.mustYield(o, w.changes):
		o.rollBack()
		return TurnResult{}
	}
	s.holdWake = !o.hasWork()
	o.commit()
	result.More, result.Woken = o.hasWork(), s.heldWake
	if s.holdWake, s.heldWake = false, nil; result.Woken != nil && (result.More || result.Woken == o) {
		s.driver.Wake(result.Woken)
		result.Woken = nil
	}
	return result
}

// beginRetry puts first the oldest branch that has been handed the baton.
func (o *Object) beginRetry() {
	if len(o.retries) == 0 {
		return
	}
	o.worker.retrying = true
	if b := o.retries[0].branch; b.status == runnable {
		o.scheduleFirst(b)
	}
}

func (o *Object) boundedLength(length int) int {
	s, w := o.system, o.worker
	// The baton is passed on at once. If it keeps coming back, other branches get an attempt too.
	if w.retrying {
		if length = 1; o.retried {
			length = 2
		}
	}
	o.retried = w.retrying
	if s.options.MaxSteps > 0 {
		length = int(min(int64(length), s.options.MaxSteps-s.steps.Load()))
	}
	return length
}

func (o *Object) attemptSome(length int) {
	w := o.worker
	for ; length > 0 && !w.mustEnd; length-- {
		b := o.next()
		if b == nil {
			return
		}
		if b.exclusive() {
			o.scheduleFirst(b)
			return
		}
		changed := len(w.changes)
		if o.attempt(b); o.hasMail.Load() {
			return
		}
		if changes := w.changes[changed:]; slices.ContainsFunc(changes, ofWorld) {
			w.urgent, w.shared = true, w.shared || o.competes(b.task)
			if o.system.awaited(changes) {
				return
			}
		}
		if w.urgent && w.polls >= slowPolls {
			return
		}
		if w.shared || len(w.effects) > 0 {
			length = min(length, maxHeldBack)
		}
	}
}

// competes reports whether a task that changes the world has rivals. What the world does for an
// object's call has been put down to the caller.
func (o *Object) competes(t *task) bool {
	return o.typ.program.worldWritten && (o != o.system.world || t.call == nil || t.call.branch == nil)
}

func ofWorld(c stm.Change) bool { return c.Assertion.Predicate.World }

// errLongStep interrupts a step, so that those before it are committed first.
var errLongStep = errors.New("the step is too long to share a turn")

// poll is called now and then while a goal is being solved.
func (w *Worker) poll() error {
	if !w.speculative {
		return nil
	}
	switch w.polls++; {
	case w.polls == slowPolls:
		o := w.stepper.Host.(*Object)
		o.locked(func() {
			o.slow = true
			o.system.dropBaton(o)
		})
		if w.whenSlow != nil {
			w.whenSlow(o)
		}
	case w.polls == 2*slowPolls && w.urgent:
		return errLongStep
	}
	return nil
}

// WhenSlow has the worker call f, during a turn, if that turn proves to be a long computation.
func (w *Worker) WhenSlow(f func(*Object)) { w.whenSlow = f }

// unnoticed reports whether nothing outside the object can tell when the turn commits.
func (o *Object) unnoticed() bool {
	w := o.worker
	return len(w.effects)+len(w.interests)+len(w.retired)+len(w.events)+len(w.firstSteps)+len(w.open)+len(w.thinned) == 0 &&
		!o.world.Used() && !w.retrying && w.polls < slowPolls && o.system.options.MaxSteps == 0
}
