package adt

import (
	"math"
	"slices"
	"time"

	"github.com/logical-action-systems/las-go/stm"
)

// When a commit changes what branches of other objects wait for, they are retried one at a time,
// oldest first: the interest whose turn it is holds the baton. Meanwhile the committer stands aside, or
// it would take back what it had just released before any of them had woken.
//
// An object that is slow to retry must not stop all others. It gives up the baton and keeps a claim:
// others go on, but cannot change what its branch waits for.
//
// All of this is guarded by the system's lock.

const (
	maxPause  = 8  // the most retries that a committer stands aside for
	maxClaims = 64 // beyond these, a slow object keeps the baton

	// The watchdog is for an object that is slow without making inferences, as in a predicate of the host.
	watchdogInterval = 100 * time.Millisecond
	claimIntervals   = 10 // how long a claim lasts
)

type retries struct {
	baton    *interest
	count    uint64
	paused   []pause // oldest first
	claims   []claim
	yielding []*Object
	watched  bool
}

type pause struct {
	object *Object
	until  uint64 // a value of count
}

type claim struct {
	*interest
	intervals int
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

// passBaton starts the next retry, unless one is under way.
func (s *System) passBaton() {
	r := &s.retries
	if r.baton != nil {
		return
	}
	for r.baton == nil && s.waiters.Due() {
		in, _ := s.waiters.Next()
		r.baton = in
		r.count++
		s.post(in.object(), mail{kind: batonMail, interest: in})
		s.deregister(in)
		if s.watch(); in.object().slow {
			r.claimInstead()
		}
	}
	for len(r.paused) > 0 && (r.baton == nil || r.paused[0].until < r.count) {
		resumed := r.paused[0].object
		r.paused[0], r.paused = pause{}, r.paused[1:]
		resumed.paused.Store(false)
		s.driver.Wake(resumed)
	}
}

// claimInstead takes the baton from its holder, and leaves that a claim.
func (r *retries) claimInstead() {
	if len(r.claims) < maxClaims {
		r.claims, r.baton = append(r.claims, claim{interest: r.baton}), nil
	}
}

// dropBaton passes the baton on if o holds it, since o will be a while.
func (s *System) dropBaton(o *Object) {
	if r := &s.retries; r.baton != nil && r.baton.object() == o {
		r.claimInstead()
		s.passBaton()
	}
}

// endRetry notes that the interest's branch has been tried again, or needs no more trying.
func (s *System) endRetry(in *interest) {
	if s.retries.baton == in {
		s.retries.baton = nil
		s.wakeYielding()
		return
	}
	s.dropClaims(func(c claim) bool { return c.interest == in })
}

func (s *System) dropClaims(drop func(claim) bool) {
	r := &s.retries
	before := len(r.claims)
	if r.claims = slices.DeleteFunc(r.claims, drop); len(r.claims) < before {
		s.wakeYielding()
	}
}

func (s *System) wakeYielding() {
	for _, o := range s.retries.yielding {
		s.driver.Wake(o)
	}
	s.retries.yielding = emptied(s.retries.yielding)
}

// mustYield reports whether the changes go against the retry of a branch that has waited longer than any of o's.
// If so, o is woken when a retry ends.
func (s *System) mustYield(o *Object, changes []stm.Change) bool {
	r := &s.retries
	if len(r.claims) == 0 && len(o.retries) == 0 {
		return false
	}
	own := uint64(math.MaxUint64)
	for _, in := range o.retries {
		own = min(own, in.ticket.Age)
	}
	blocks := func(in *interest) bool {
		return in != nil && in.object() != o && in.ticket.Age < own && slices.ContainsFunc(changes, in.ticket.Concerns)
	}
	// A retry may come later than the change that it was for, and the next change then goes to an older waiter first.
	overtakes := len(o.retries) > 0 && (blocks(r.baton) || len(r.claims) < maxClaims && s.waiters.DueBefore(own, blocks))
	if !overtakes && !slices.ContainsFunc(r.claims, func(c claim) bool { return blocks(c.interest) }) {
		return false
	}
	r.yielding = append(r.yielding, o)
	s.dropBaton(o)
	return true
}

// watch sets the watchdog, which runs only while there are retries.
func (s *System) watch() {
	r := &s.retries
	if r.watched {
		return
	}
	r.watched = true
	count := r.count
	s.driver.After(watchdogInterval, func() {
		s.lock.Lock()
		defer s.lock.Unlock()
		for i := range r.claims {
			r.claims[i].intervals++
		}
		s.dropClaims(func(c claim) bool { return c.intervals > claimIntervals })
		if r.baton != nil && r.count == count {
			r.claimInstead()
			s.passBaton()
		}
		if r.watched = false; !s.ended.Load() && (r.baton != nil || len(r.claims) > 0) {
			s.watch()
		}
	})
}

// awaited reports whether a branch waits for one of the changes. A turn that makes such a change ends.
// The lock is not held.
func (s *System) awaited(changes []stm.Change) bool {
	if s.worldWaiters.Load() == 0 {
		return false
	}
	s.lock.Lock()
	defer s.lock.Unlock()
	return slices.ContainsFunc(changes, s.waiters.Concerns)
}
