package adt

import (
	"cmp"
	"iter"
	"maps"
	"slices"
	"sync"

	"github.com/logical-action-systems/las-go/prolog/term"
)

// names maps ground terms to objects. It is changed under the system's lock and its own, and read under either.
//
// A fresh name has an entry from the moment it is given until its object dies or its create is dropped.
// So a fresh name without an entry is dead, and nothing has to be remembered of the dead.
type names struct {
	lock      sync.RWMutex
	byHash    map[uint32]*nameEntry
	objects   []*Object
	lastFresh uint64
	watcher   Watcher
}

type nameEntry struct {
	name     term.Term
	object   *Object
	reserved bool
	holder   int32 // the node that has reserved it
	lost     bool
	waiting  map[*interest]struct{}
	next     *nameEntry // with the same hash
}

// entry takes a resolved name.
func (n *names) entry(name term.Term) *nameEntry {
	e := n.byHash[term.Hash(name)]
	for e != nil && !term.Equal(e.name, name) {
		e = e.next
	}
	return e
}

func (n *names) all() iter.Seq[*nameEntry] {
	return func(yield func(*nameEntry) bool) {
		for _, e := range n.byHash {
			for ; e != nil; e = e.next {
				if !yield(e) {
					return
				}
			}
		}
	}
}

// freshID returns a number that no node has used.
func (s *System) freshID() uint64 {
	s.names.lastFresh++
	if n := s.network; n != nil {
		return (s.names.lastFresh-1)*uint64(len(n.Nodes)) + uint64(n.Self) + 1
	}
	return s.names.lastFresh
}

func isFresh(name term.Term) bool {
	_, fresh := name.(term.Name)
	return fresh
}

// find returns the object with a ground name, or nil. dead says that calls to it do not wait.
func (n *names) find(name term.Term) (o *Object, dead bool) {
	name, _ = term.Resolve(name)
	if n.watcher != nil {
		n.watcher.Name(name)
	}
	n.lock.RLock()
	defer n.lock.RUnlock()
	if e := n.entry(name); e != nil {
		return e.object, e.lost
	}
	return nil, isFresh(name)
}

// update changes the entry for a name, making it first and dropping it afterwards as need be.
func (n *names) update(name term.Term, change func(*nameEntry)) *nameEntry {
	n.lock.Lock()
	defer n.lock.Unlock()
	hash, e := term.Hash(name), n.entry(name)
	if e == nil {
		if n.byHash == nil {
			n.byHash = map[uint32]*nameEntry{}
		}
		e = &nameEntry{name: name, next: n.byHash[hash]}
		n.byHash[hash] = e
	}
	if change(e); e.object == nil && !e.reserved && !e.lost && (len(e.waiting) == 0 || isFresh(name)) {
		n.drop(hash, e)
	}
	return e
}

func (n *names) drop(hash uint32, e *nameEntry) {
	switch before := n.byHash[hash]; {
	case before == e && e.next == nil:
		delete(n.byHash, hash)
	case before == e:
		n.byHash[hash] = e.next
	default:
		for before.next != e {
			before = before.next
		}
		before.next = e.next
	}
}

func (s *System) enrol(o *Object) {
	if !o.proxy {
		o.index, s.names.objects = len(s.names.objects), append(s.names.objects, o)
	}
	s.wakeCallers(s.names.update(o.name, func(e *nameEntry) { e.object, e.reserved, e.lost = o, false, false }))
}

func (s *System) strikeOff(o *Object) {
	s.names.objects = removeAt(s.names.objects, o.index, func(moved *Object, i int) { moved.index = i })
	s.names.update(o.name, func(e *nameEntry) { e.object = nil })
}

// reserve holds a fresh name for the ready create in b.
func (o *Object) reserve(b *Branch, name term.Term) {
	if o.reserved == nil {
		o.reserved = map[*Branch]*nameEntry{}
	}
	o.reserved[b] = o.system.names.update(name, func(e *nameEntry) { e.reserved, e.holder = true, 0 })
}

// unreserve lets the fresh name of a create that will not happen die.
func (o *Object) unreserve(b *Branch) {
	if e := o.reserved[b]; e != nil {
		delete(o.reserved, b)
		o.system.wakeCallers(o.system.names.update(e.name, func(e *nameEntry) { e.reserved = false }))
		o.system.publish(diedMessage, e.name)
	}
}

func (o *Object) unreserveAll() {
	for _, b := range slices.SortedFunc(maps.Keys(o.reserved), func(a, b *Branch) int {
		return term.Compare(o.reserved[a].name, o.reserved[b].name)
	}) {
		o.unreserve(b)
	}
}

func (s *System) wakeCallers(e *nameEntry) {
	if len(e.waiting) == 0 {
		return
	}
	for _, in := range slices.SortedFunc(maps.Keys(e.waiting), func(a, b *interest) int {
		return cmp.Compare(a.ticket.Age, b.ticket.Age)
	}) {
		s.notify(in)
	}
}

func (s *System) awaitName(in *interest) {
	if o, dead := s.names.find(in.name); o != nil || dead {
		s.notify(in)
		return
	}
	s.names.update(in.name, func(e *nameEntry) {
		if e.waiting == nil {
			e.waiting = map[*interest]struct{}{}
		}
		e.waiting[in] = struct{}{}
	})
}

func (s *System) stopAwaitingName(in *interest) {
	s.names.update(in.name, func(e *nameEntry) { delete(e.waiting, in) })
}
