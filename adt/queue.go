package adt

// A runQueue holds an object's runnable branches in the order they will be tried.
// A branch that is queued again, or is no longer runnable, leaves a stale entry that pop skips.
type runQueue struct {
	ring        []queueEntry // its length is a power of two
	head, count int
}

type queueEntry struct {
	branch *Branch
	stamp  int32
}

func (q *runQueue) pushBack(b *Branch) {
	entry := q.admit(b)
	q.ring[(q.head+q.count-1)&(len(q.ring)-1)] = entry
}

func (q *runQueue) pushFront(b *Branch) {
	entry := q.admit(b)
	q.head = (q.head - 1) & (len(q.ring) - 1)
	q.ring[q.head] = entry
}

func (q *runQueue) admit(b *Branch) queueEntry {
	if q.count == len(q.ring) {
		larger := make([]queueEntry, max(4, 2*q.count)) // four fill a cache line
		n := copy(larger, q.ring[q.head:])
		copy(larger[n:], q.ring[:q.head])
		q.ring, q.head = larger, 0
	}
	q.count++
	b.queued++
	return queueEntry{b, b.queued}
}

func (q *runQueue) pop() *Branch {
	for q.count > 0 {
		entry := q.ring[q.head]
		q.ring[q.head] = queueEntry{}
		q.head = (q.head + 1) & (len(q.ring) - 1)
		q.count--
		if b := entry.branch; b.queued == entry.stamp && b.status == runnable {
			return b
		}
	}
	return nil
}

// schedule makes the branch's action one to try.
func (o *Object) schedule(b *Branch) {
	b.status = runnable
	if sim := o.system.simulation; sim != nil {
		sim.addCandidate(b)
		return
	}
	o.queue.pushBack(b)
}

// scheduleFirst makes the branch the next to try, ahead even of those that have been woken.
func (o *Object) scheduleFirst(b *Branch) {
	if o.first != nil && o.first != b && o.first.status == runnable {
		o.queue.pushFront(o.first)
	}
	b.status, o.first = runnable, b
	b.queued++
}

// postpone leaves a branch whose step was interrupted for the next turn.
func (o *Object) postpone(b *Branch) {
	if o.system.simulation != nil {
		o.schedule(b)
	} else {
		o.scheduleFirst(b)
	}
}

// next returns the branch to try now, or nil. Those that waited come before those that did not.
func (o *Object) next() *Branch {
	if b := o.first; b != nil {
		if o.first = nil; b.status == runnable {
			b.queued++
			return b
		}
	}
	if b, ok := o.waiters.Next(); ok {
		o.unpark(b)
		return b
	}
	return o.queue.pop()
}

func (o *Object) hasWork() bool {
	return o.first != nil || o.queue.count > 0 || len(o.retries) > 0 || o.waiters.Due()
}
