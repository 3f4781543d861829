package adt

import "github.com/logical-action-systems/las-go/stm"

// When a commit changes what branches of other objects wait for, they are retried one at a time,
// oldest first: the object whose turn it is holds the baton. Meanwhile the committer stands aside, or
// it would take back what it had just released before any of them had woken.

// maxPause is the most retries that a committer stands aside for.
const maxPause = 8

type retries struct {
	baton  *Object
	count  uint64
	paused []pause // oldest first
}

type pause struct {
	object *Object
	until  uint64 // a value of count
}

// announce tells those who wait for the world of the changes that o has committed.
func (s *System) announce(o *Object, changes []stm.Change) {
	if s.worldWaiters.Load() == 0 {
		return
	}
	woke := false
	for _, change := range changes {
		if change.Assertion.Predicate.World {
			woke = s.waiters.Changed(change) || woke
		}
	}
	if s.simulation != nil {
		for in, ok := s.waiters.Next(); ok; in, ok = s.waiters.Next() {
			s.notify(in)
		}
	} else if woke && o.hasWork() && !o.paused.Load() {
		o.paused.Store(true)
		s.retries.paused = append(s.retries.paused, pause{o, s.retries.count + maxPause})
	}
}

// passBaton starts the next retry, unless one is under way in an object other than o.
func (s *System) passBaton(o *Object) {
	r := &s.retries
	if o.hasBaton {
		o.hasBaton, r.baton = false, nil
	}
	if r.baton != nil {
		return
	}
	if in, ok := s.waiters.Next(); ok {
		r.baton = in.branch.task.object
		r.count++
		s.post(r.baton, mail{kind: batonMail, interest: in})
		s.deregister(in)
	}
	for len(r.paused) > 0 && (r.baton == nil || r.paused[0].until < r.count) {
		resumed := r.paused[0].object
		r.paused[0], r.paused = pause{}, r.paused[1:]
		resumed.paused.Store(false)
		s.driver.Wake(resumed)
	}
}

// awaited reports whether a branch waits for one of the changes. A turn that makes such a change ends.
func (s *System) awaited(changes []stm.Change) bool {
	if s.worldWaiters.Load() == 0 {
		return false
	}
	s.lock.Lock()
	defer s.lock.Unlock()
	for _, change := range changes {
		if change.Assertion.Predicate.World && s.waiters.Concerns(change) {
			return true
		}
	}
	return false
}
