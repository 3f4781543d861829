package stm

import "slices"

// A Ticket is a waiter's place among [Waiters]. It may be used again, but not copied while parked.
type Ticket[T any] struct {
	Value T
	Age   uint64 // lower is woken first; read by Park

	parked   bool
	patterns []Pattern
	seats    []seat[T] // one for each pattern
}

type seat[T any] struct {
	node   heapNode[*Ticket[T]]
	group  *group[T] // outlasts the wait, to save a search if the next has the same pattern
	cohort *cohort[T]
}

// Patterns returns those of the latest Park. The caller does not change them.
func (t *Ticket[T]) Patterns() []Pattern { return t.patterns }

// Parked reports whether the ticket waits, be it due or not.
func (t *Ticket[T]) Parked() bool { return t.parked }

// Concerns reports whether c matches a pattern of the latest Park.
func (t *Ticket[T]) Concerns(c Change) bool {
	return slices.ContainsFunc(t.patterns, func(p Pattern) bool {
		if p.predicate != c.Assertion.Predicate {
			return false
		}
		hash := p.shape.hashOf(c.Assertion)
		return hash == openHash || uint64(hash) == p.hash
	})
}

// StayDue keeps a parked ticket that is due so, even if later changes undo those that woke it.
// It is for a waiter that is not told of every change.
func (t *Ticket[T]) StayDue() {
	for i := range t.seats {
		if s := &t.seats[i]; t.parked && s.cohort.due && s.group != nil {
			s.group.unfollow(s.cohort)
		}
	}
}

// Waiters holds tickets until what their patterns match has changed. The zero value is ready for use.
// It is not safe for concurrent use.
//
// A waiter stops being due when later changes undo those that woke it. So Changed must follow the view
// that the waiters look at: a change that a waiter has seen is reported before it is parked. Where
// reports may lag behind the view, exhaust Next after those of each commit.
type Waiters[T any] struct {
	index *waitIndex[T]
	due   ageHeap[*cohort[T]]
	woken *cohort[T] // those that Wake has made due; they are in no group
}

// Park makes t wait for a change that matches one of the patterns, instead of what it waited for before.
func (w *Waiters[T]) Park(t *Ticket[T], patterns []Pattern) {
	w.Unpark(t)
	if w.index == nil {
		w.index = &waitIndex[T]{}
	}
	t.parked = true
	t.patterns = append(t.patterns[:0], patterns...)
	t.seats = slices.Grow(t.seats[:0], len(patterns))[:len(patterns)]
	for i := range t.seats {
		s := &t.seats[i]
		s.group = w.index.join(&t.patterns[i], s.group)
		s.cohort = s.group.current()
		s.node.age, s.node.of = t.Age, t
		s.cohort.members.push(&s.node)
	}
	w.index.tidy()
}

// Unpark ends the wait of t, which is parked here or nowhere.
func (w *Waiters[T]) Unpark(t *Ticket[T]) {
	if !t.parked {
		return
	}
	t.parked = false
	for i := range t.seats {
		s := &t.seats[i]
		c := s.cohort
		c.members.remove(&s.node)
		if len(c.members) == 0 {
			w.setDue(c, false)
			if s.group != nil {
				s.group.disband(c)
			}
		} else if c.due && c.node.age != c.members[0].age {
			c.node.age = c.members[0].age
			w.due.fix(&c.node)
		}
		if s.group != nil {
			w.index.leave(s.group)
		}
	}
}

// Wake makes a parked ticket due, whatever changes.
func (w *Waiters[T]) Wake(t *Ticket[T]) {
	if w.Unpark(t); w.woken == nil {
		w.woken = &cohort[T]{}
		w.woken.node.of = w.woken
	}
	t.parked, t.seats = true, append(t.seats[:0], seat[T]{cohort: w.woken})
	node := &t.seats[0].node
	node.age, node.of = t.Age, t
	w.setDue(w.woken, false)
	w.woken.members.push(node)
	w.setDue(w.woken, true)
}

// Changed tells the waiters of a change, and reports whether any is now due.
func (w *Waiters[T]) Changed(c Change) bool {
	if w.index != nil {
		for g := range w.index.matching(c.Assertion) {
			w.notify(g, c)
		}
	}
	return w.Due()
}

// Concerns reports whether c matches a pattern of some parked ticket.
func (w *Waiters[T]) Concerns(c Change) bool {
	if w.index != nil {
		for range w.index.matching(c.Assertion) {
			return true
		}
	}
	return false
}

// Due reports whether Next would return a waiter.
func (w *Waiters[T]) Due() bool { return len(w.due) > 0 }

// DueBefore reports whether the Value of some due ticket of lower Age is wanted.
// Of tickets that woke together on one pattern, it looks at the oldest.
func (w *Waiters[T]) DueBefore(age uint64, wanted func(T) bool) bool {
	return w.dueFrom(0, age, wanted)
}

func (w *Waiters[T]) dueFrom(i int, age uint64, wanted func(T) bool) bool {
	if i >= len(w.due) || w.due[i].age >= age {
		return false
	}
	return wanted(w.due[i].of.members[0].of.Value) || w.dueFrom(2*i+1, age, wanted) || w.dueFrom(2*i+2, age, wanted)
}

// Next unparks the due ticket with the lowest Age and returns its Value. Retry each waiter, and report
// what it changes, before asking for the next: if it took what they all waited for, the rest stay parked.
func (w *Waiters[T]) Next() (T, bool) {
	if !w.Due() {
		var none T
		return none, false
	}
	t := w.due[0].of.members[0].of
	w.Unpark(t)
	return t.Value, true
}

// A group is the tickets that wait on one pattern.
type group[T any] struct {
	pattern Pattern
	family  *family[T] // nil once the group is out of the index
	seats   int
	cohorts []*cohort[T] // those whose changes are still followed; the others are due for good
	spare   *cohort[T]
}

// A cohort is the members of a group that saw the same assertions match. They wake together, at no
// cost for each, and are due while the net change since is not nothing.
type cohort[T any] struct {
	node    heapNode[*cohort[T]] // in Waiters.due, with the age of the oldest member
	members ageHeap[*Ticket[T]]
	net     []netChange
	due     bool
}

type netChange struct {
	Change
	fingerprint uint32
}

// worthFollowing weighs a longer search at each change against waking every member, perhaps for nothing.
func (c *cohort[T]) worthFollowing() bool { return len(c.net)*len(c.net) < 64*len(c.members) }

// maxCohorts bounds the work for a change in one group.
const maxCohorts = 4

// current returns the cohort for a ticket that has seen all changes so far.
func (g *group[T]) current() *cohort[T] {
	for _, c := range g.cohorts {
		if !c.due {
			return c
		}
	}
	if len(g.cohorts) == maxCohorts {
		g.unfollow(slices.MinFunc(g.cohorts, func(a, b *cohort[T]) int { return len(a.members) - len(b.members) }))
	}
	c := g.spare
	if g.spare = nil; c == nil {
		c = &cohort[T]{}
		c.node.of = c
	}
	g.cohorts = append(g.cohorts, c)
	return c
}

func (g *group[T]) unfollow(c *cohort[T]) {
	for i := range c.net {
		c.net[i].Assertion = nil
	}
	c.net = c.net[:0]
	if i := slices.Index(g.cohorts, c); i >= 0 {
		g.cohorts = swapOut(g.cohorts, i)
	}
}

// swapOut deletes s[i] by moving the last element there.
func swapOut[E any](s []E, i int) []E {
	var none E
	last := len(s) - 1
	s[i] = s[last]
	s[last] = none
	return s[:last]
}

func (g *group[T]) disband(c *cohort[T]) {
	g.unfollow(c)
	g.spare = c
}

func (w *Waiters[T]) notify(g *group[T], change Change) {
	latest := netChange{change, fingerprint(change.Assertion)}
	undoes := func(earlier netChange) bool {
		return earlier.fingerprint == latest.fingerprint && earlier.Added != latest.Added &&
			interchangeable(earlier.Assertion, latest.Assertion)
	}
	for i := len(g.cohorts) - 1; i >= 0; i-- {
		c := g.cohorts[i]
		if at := slices.IndexFunc(c.net, undoes); at >= 0 {
			c.net = swapOut(c.net, at)
			w.setDue(c, len(c.net) > 0)
		} else if c.worthFollowing() {
			c.net = append(c.net, latest)
			w.setDue(c, true)
		} else {
			g.unfollow(c)
		}
	}
}

func (w *Waiters[T]) setDue(c *cohort[T], due bool) {
	switch {
	case c.due == due:
	case due:
		c.node.age = c.members[0].age
		w.due.push(&c.node)
	default:
		w.due.remove(&c.node)
	}
	c.due = due
}
