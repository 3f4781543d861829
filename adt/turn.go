package adt

// A TurnResult says how a turn went.
type TurnResult struct {
	Steps    int  // committed
	Conflict bool // it was rolled back
	Shared   bool // it used the world's assertions while other objects could change them
	More     bool // the object has more to do now; otherwise the driver is woken when it has
	Gone     bool // the object has been killed, and needs no more turns
}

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
	case o.system.ended.Load() || w.ctx.Err() != nil || o.paused.Load() && !o.hasBaton:
		return result
	case priority || o.first != nil && o.first.exclusive():
		o.locked(func() { result = o.exclusiveTurn() })
	default:
		result = o.optimisticTurn(length)
	}
	result.More = o.hasWork() || o.gone
	return result
}

func (o *Object) locked(do func()) {
	o.system.lock.Lock()
	defer o.system.lock.Unlock()
	do()
}

func (b *Branch) exclusive() bool { return b.def != nil && b.def.Builtin > firstExclusive }

func (o *Object) exclusiveTurn() (result TurnResult) {
	o.receive()
	if o.system.ended.Load() || o.gone {
		return result
	}
	if b := o.next(); b != nil {
		o.attempt(b)
	}
	result.Steps = o.worker.steps
	o.commit()
	return result
}

func (o *Object) optimisticTurn(length int) (result TurnResult) {
	s, w := o.system, o.worker
	o.speculate()
	o.attemptSome(o.boundedLength(length))
	result.Steps = w.steps
	result.Shared = o.world.Used() && s.program.worldWritten
	if o.unnoticed() {
		s.steps.Add(int64(w.steps))
		o.own.Commit()
		w.reset()
		return result
	}
	allowed := s.options.BeforeCommit == nil || s.options.BeforeCommit()
	s.lock.Lock()
	defer s.lock.Unlock()
	if allowed && o.valid() {
		o.commit()
		return result
	}
	o.rollBack()
	return TurnResult{Conflict: !s.ended.Load(), Shared: result.Shared}
}

func (o *Object) boundedLength(length int) int {
	s := o.system
	// The baton is passed on at once. If it keeps coming back, other branches get an attempt too.
	if o.hasBaton {
		if length = 1; o.hadBaton {
			length = 2
		}
	}
	o.hadBaton = o.hasBaton
	if s.options.MaxSteps > 0 {
		length = int(min(int64(length), s.options.MaxSteps-s.steps.Load()))
	}
	return length
}

func (o *Object) attemptSome(length int) {
	w := o.worker
	for range length {
		b := o.next()
		if b == nil {
			return
		}
		if b.exclusive() {
			o.scheduleFirst(b)
			return
		}
		changed := len(w.changes)
		o.attempt(b)
		// What others wait for must not sit in the outbox while later steps, perhaps long ones, run.
		if w.mustEnd || len(w.effects) > 0 || o.hasMail.Load() || len(w.changes) > changed && o.system.awaited(w.changes[changed:]) {
			return
		}
	}
}

// unnoticed reports whether nothing outside the object can tell when the turn commits.
func (o *Object) unnoticed() bool {
	w, options := o.worker, &o.system.options
	return len(w.effects)+len(w.interests)+len(w.retired)+len(w.events)+len(w.firstSteps)+len(w.open)+len(w.thinned) == 0 &&
		!o.world.Used() && !o.hasBaton && options.MaxSteps == 0
}
