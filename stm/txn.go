package stm

import (
	"slices"

	"github.com/hashicorp/go-memdb"

	"github.com/logical-action-systems/las-go/agenda"
	"github.com/logical-action-systems/las-go/prolog/term"
)

// A Txn is a reusable transaction, for one goroutine at a time. A turn begins, on the latest snapshot,
// at its first use after Begin, Commit or Rollback.
type Txn struct {
	store  *Store   // nil if private
	turn   *turn    // nil if private or idle
	fork   *session // holds large drafts; nil until there is one
	drafts []*draft // by Predicate.Index
	used   []*draft
	looked patternList
	serial uint64   // the next one
	wishes *wishes  // nil until a private transaction gives a snapshot
	_      [16]byte // makes it two whole cache lines
}

// Shared transactions take serial numbers from the store in blocks.
const serialBlock = 1 << 12

// NewPrivate returns the only transaction of a store of its own. It keeps no read set, and its Commit
// is a savepoint that always succeeds and returns no changes.
func NewPrivate() *Txn { return &Txn{serial: 1} }

// Lookup implements [agenda.View]. Its batches are good until the transaction next changes or ends.
func (t *Txn) Lookup(p *agenda.Predicate, args []term.Term) (first []*agenda.Assertion, more func() []*agenda.Assertion) {
	d := t.draft(p)
	pattern := patternOf(p, args)
	t.looked.add(&pattern)
	if t.turn != nil && !d.readAll {
		if d.readAll = pattern.shape.empty(); !t.turn.reads.add(&pattern) {
			t.turn.forgetIndex()
		}
	}
	l := d.large
	if l == nil {
		return d.rows, nil
	}
	l.flush()
	pl := l.plan(pattern, args)
	if pl.index < 0 {
		if t.store != nil {
			t.store.keepIndex(p, pl.shape)
		}
		pl.index = len(l.shapes)
		l.addIndex(pl.shape)
	}
	return l.lookup(pl, args)
}

// Add creates an assertion of p. Where it replaces another, remove that first: they are then never compared.
func (t *Txn) Add(p *agenda.Predicate, f term.Frozen) *agenda.Assertion {
	d := t.draft(p)
	if t.serial%serialBlock == 0 && t.store != nil {
		t.serial = t.store.serials.Add(1) * serialBlock
	}
	a := &agenda.Assertion{Predicate: p, Term: f, Serial: t.serial}
	t.serial++
	if d.changed = true; d.large != nil {
		d.large.log.added = append(d.large.log.added, a)
	} else if d.rows = insertSorted(d.rows, a); len(d.rows) > growAt {
		d.grow(t.forked())
	}
	return a
}

// Remove deletes an assertion that Lookup or Add returned in this turn. It does nothing if a is not there.
func (t *Txn) Remove(a *agenda.Assertion) {
	d := t.draft(a.Predicate)
	if d.changed = true; d.large != nil {
		d.large.drop(a)
	} else if at := slices.Index(d.rows, a); at >= 0 {
		last := len(d.rows) - 1
		if at < last {
			copy(d.rows[at:], d.rows[at+1:])
		}
		d.rows[last], d.rows = nil, d.rows[:last]
	}
}

// Attempt begins the attempt at one step, by emptying [Txn.Looked].
func (t *Txn) Attempt() {
	if t.looked = t.looked[:0]; cap(t.looked) > 64 {
		t.looked = nil
	}
}

// Looked returns the distinct patterns looked up since Attempt, and is good until the next one.
// Thousands of patterns for one predicate are replaced by one that matches all of it.
func (t *Txn) Looked() []Pattern {
	if len(t.looked) > 1 {
		t.looked.compact()
	}
	return t.looked
}

// Used reports whether anything was looked up or changed in this turn.
func (t *Txn) Used() bool { return len(t.used) > 0 }

// Snapshot returns what the transaction sees now, its own changes included.
// Lookups in the snapshot are not noted, and so not validated.
func (t *Txn) Snapshot() *Snapshot {
	switch {
	case t.store == nil && t.fork == nil:
		small := make([][]*agenda.Assertion, len(t.drafts))
		for i, d := range t.drafts {
			if d != nil {
				small[i] = slices.Clone(d.rows)
			}
		}
		return &Snapshot{small: small}
	case t.store == nil:
		if t.wishes == nil {
			t.wishes = &wishes{}
		}
		t.wishes.grant(t.drafts)
		return &Snapshot{db: t.share(), keepIndex: t.wishes.keepIndex}
	case t.Used():
		return &Snapshot{db: t.share(), keepIndex: t.store.keepIndex}
	}
	return t.store.Snapshot()
}

// share returns a database with all that the transaction sees.
func (t *Txn) share() *memdb.MemDB {
	fork := t.fork
	if fork == nil {
		fork = t.newFork()
	}
	for _, d := range t.drafts {
		if d != nil && (d.changed || d.large != nil || t.store == nil) {
			fork.putHeader(d.header())
		}
	}
	return fork.share()
}

func (t *Txn) draft(p *agenda.Predicate) *draft {
	if p.Index < len(t.drafts) {
		if d := t.drafts[p.Index]; d != nil && d.used {
			return d
		}
	}
	return t.firstUse(p)
}

func (t *Txn) firstUse(p *agenda.Predicate) *draft {
	if missing := p.Index + 1 - len(t.drafts); missing > 0 {
		t.drafts = append(t.drafts, make([]*draft, missing)...)
	}
	d := t.drafts[p.Index]
	if d == nil {
		d = newDraft(p)
		t.drafts[p.Index] = d
	}
	d.used, t.used = true, append(t.used, d)
	if t.store == nil {
		return d
	}
	if t.turn == nil {
		t.turn = turns.Get().(*turn)
		t.turn.version = t.store.latest.Load()
	}
	if v := t.turn.version; d.version != v.number {
		h := read(v.db).header(p)
		if d.base, d.rows, d.version = h.rows, overwrite(d.rows, h.rows), v.number; h.paging != nil {
			d.large = &largeDraft{table: t.forked().open(h)}
		}
	}
	return d
}

func (t *Txn) forked() *session {
	if t.fork == nil {
		t.fork = t.newFork()
	}
	return t.fork
}

// newFork returns a writer on a database that nobody else has, so it need never be closed.
func (t *Txn) newFork() *session {
	if t.store == nil {
		return write(emptyDB.Snapshot())
	}
	return write(t.turn.version.db.Snapshot())
}
