// Package stm holds a multiset of assertions in go-memdb and changes it by optimistic transactions.
//
// A [Txn] reads a snapshot and keeps its changes to itself. It notes a [Pattern] for each lookup, and
// commits only if no other commit has changed what those patterns match, which makes transactions
// serialisable. The same patterns tell [Waiters] whom a change wakes.
package stm

import (
	"slices"
	"sync"
	"sync/atomic"

	"github.com/hashicorp/go-memdb"

	"github.com/logical-action-systems/las-go/agenda"
)

// A Store holds the assertions of one scope. It is safe for concurrent use.
type Store struct {
	db      *memdb.MemDB
	writing sync.Mutex // outlasts memdb's writer lock, so that versions are published in order
	latest  atomic.Pointer[version]
	serials atomic.Uint64 // the blocks of serial numbers handed out
}

// A version is the store after one commit. Versions link forward only, so the log is kept just as far
// back as the oldest transaction at work.
type version struct {
	db      *memdb.MemDB
	number  uint64 // from 1
	changes []Change
	next    atomic.Pointer[version]
}

// NewStore returns an empty store.
func NewStore() *Store {
	s := &Store{db: emptyDB.Snapshot()}
	s.latest.Store(&version{db: emptyDB, number: 1})
	return s
}

// Begin returns a transaction that can be used again after each Commit or Rollback.
func (s *Store) Begin() *Txn { return &Txn{store: s} }

// Snapshot returns what has been committed so far.
func (s *Store) Snapshot() *Snapshot {
	return &Snapshot{db: s.latest.Load().db.Snapshot(), keepIndex: s.keepIndex}
}

// update runs edit in a write transaction, and commits and publishes its work if it returns true.
func (s *Store) update(edit func(*session) ([]Change, bool)) ([]Change, bool) {
	s.writing.Lock()
	defer s.writing.Unlock()
	w := write(s.db)
	defer w.txn.Abort()
	changes, ok := edit(w)
	if !ok {
		return nil, false
	}
	w.commit()
	previous := s.latest.Load()
	v := &version{db: s.db.Snapshot(), number: previous.number + 1, changes: changes}
	previous.next.Store(v)
	s.latest.Store(v)
	return changes, true
}

// keepIndex makes sure that later snapshots have an index that a reader has found to be missing.
func (s *Store) keepIndex(p *agenda.Predicate, index shape) {
	s.update(func(w *session) ([]Change, bool) { return nil, w.addIndex(p, index) })
}

// addIndex reports whether p is large and lacked the index.
func (s *session) addIndex(p *agenda.Predicate, index shape) bool {
	h := s.header(p)
	if h.paging == nil || slices.Contains(h.paging.shapes, index) {
		return false
	}
	t := s.open(h)
	t.addIndex(index)
	s.putHeader(t.header())
	return true
}

// apply writes d, and appends to changes what it changed. Removals go first, so that no assertion is
// compared with its replacement.
func (s *session) apply(p *agenda.Predicate, d delta, changes []Change) []Change {
	changes = slices.Grow(changes, len(d.removed)+len(d.added))
	h := s.header(p)
	if h.paging == nil && len(h.rows)+len(d.added)-len(d.removed) <= growAt {
		rows := make([]*agenda.Assertion, 0, len(h.rows)+len(d.added))
		for _, a := range h.rows {
			if slices.Contains(d.removed, a) {
				changes = append(changes, Change{a, false})
			} else {
				rows = append(rows, a)
			}
		}
		for _, a := range d.added {
			rows = insertSorted(rows, a)
		}
		h.rows = rows
	} else {
		t := s.open(h)
		for _, a := range d.removed {
			if t.remove(a) {
				changes = append(changes, Change{a, false})
			}
		}
		t.addAll(d.added)
		if h = t.header(); t.size <= shrinkAt {
			h = header{predicate: p, rows: t.collapse()}
		}
	}
	s.putHeader(h)
	for _, a := range d.added {
		changes = append(changes, Change{a, true})
	}
	return changes
}
