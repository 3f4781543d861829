package stm

import (
	"iter"
	"slices"
	"sync"

	"github.com/hashicorp/go-memdb"

	"github.com/logical-action-systems/las-go/agenda"
	"github.com/logical-action-systems/las-go/prolog/term"
)

// A Snapshot is a multiset of assertions that never changes. It is safe for concurrent use.
type Snapshot struct {
	db        *memdb.MemDB                   // its own, written only to add indexes
	keepIndex func(*agenda.Predicate, shape) // asks for later snapshots to have an index

	// Without a database, these are the rows of each predicate, by its index.
	small [][]*agenda.Assertion
}

// header returns a nil session if there is no database.
func (s *Snapshot) header(p *agenda.Predicate) (header, *session) {
	switch {
	case s.db != nil:
		r := read(s.db)
		return r.header(p), r
	case p.Index < len(s.small):
		return header{predicate: p, rows: s.small[p.Index]}, nil
	}
	return header{predicate: p}, nil
}

// Lookup implements [agenda.View].
func (s *Snapshot) Lookup(p *agenda.Predicate, args []term.Term) (first []*agenda.Assertion, more func() []*agenda.Assertion) {
	for {
		h, r := s.header(p)
		if h.paging == nil {
			return h.rows, nil
		}
		pl := h.paging.plan(patternOf(p, args), args)
		if pl.index >= 0 {
			return r.open(h).lookup(pl, args)
		}
		s.addIndex(p, pl.shape)
	}
}

func (s *Snapshot) addIndex(p *agenda.Predicate, index shape) {
	s.keepIndex(p, index)
	w := write(s.db)
	defer w.txn.Abort()
	w.addIndex(p, index)
	w.commit()
}

// All returns the assertions of p in the standard order of terms.
func (s *Snapshot) All(p *agenda.Predicate) iter.Seq[*agenda.Assertion] {
	return func(yield func(*agenda.Assertion) bool) {
		if h, r := s.header(p); h.paging == nil {
			slices.Values(h.rows)(yield)
		} else {
			r.open(h).all()(yield)
		}
	}
}

// Len returns the number of assertions of p.
func (s *Snapshot) Len(p *agenda.Predicate) int {
	h, _ := s.header(p)
	if h.paging == nil {
		return len(h.rows)
	}
	return h.paging.size
}

// wishes are the indexes that snapshots of a private transaction have had to build for themselves.
type wishes struct {
	mutex sync.Mutex
	list  []Pattern
}

func (w *wishes) keepIndex(p *agenda.Predicate, index shape) {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	w.list = append(w.list, Pattern{predicate: p, shape: index})
}

// grant builds the indexes in the transaction's own tables.
func (w *wishes) grant(drafts []*draft) {
	w.mutex.Lock()
	list := w.list
	w.list = nil
	w.mutex.Unlock()
	for _, wish := range list {
		if l := drafts[wish.predicate.Index].large; l != nil && !slices.Contains(l.shapes, wish.shape) {
			l.addIndex(wish.shape)
		}
	}
}
