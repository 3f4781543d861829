package engine

import (
	"slices"

	"github.com/logical-action-systems/las-go/prolog/term"
)

// A table is a set of fluents or events, in the order in which they came.
type table struct {
	all     bucket
	buckets map[key]*bucket // nil while the table is small
	open    int             // rows with variables, which the keys of arguments would miss
}

type row struct {
	term  term.Term
	agent string // that did the action; "" for anything else
	gone  bool
}

// A key picks the rows of a name whose argument arg has a hash. Argument -1 picks them all.
type key struct {
	name term.Indicator
	arg  int
	hash uint32
}

// A bucket's rows are never overwritten, so a search may go on over them while the table changes.
type bucket struct {
	rows []*row
	gone int
}

const smallTable = 16

func keys(t term.Term, visit func(key)) {
	name, args, ok := term.Callable(t)
	if !ok {
		return
	}
	visit(key{name, -1, 0})
	for i, arg := range args {
		if hash := term.HashGround(term.Deref(arg)); hash != 0 {
			visit(key{name, i, hash})
		}
	}
}

func (t *table) add(r *row) {
	t.all.rows = append(t.all.rows, r)
	if !term.Ground(r.term) {
		t.open++
	}
	if t.buckets != nil {
		t.index(r)
	} else if len(t.all.rows) > smallTable {
		t.buckets = map[key]*bucket{}
		for _, r := range t.rows() {
			t.index(r)
		}
	}
}

func (t *table) index(r *row) {
	keys(r.term, func(k key) {
		if t.buckets[k] == nil {
			t.buckets[k] = new(bucket)
		}
		t.buckets[k].rows = append(t.buckets[k].rows, r)
	})
}

func (t *table) remove(r *row) {
	r.gone = true
	if t.all.lose(); !term.Ground(r.term) {
		t.open--
	}
	if t.buckets != nil {
		keys(r.term, func(k key) {
			if t.buckets[k].lose(); len(t.buckets[k].rows) == 0 {
				delete(t.buckets, k)
			}
		})
	}
}

func (b *bucket) lose() {
	if b.gone++; 2*b.gone > len(b.rows) {
		b.rows, b.gone = b.live(), 0
	}
}

func (b *bucket) live() []*row {
	return slices.DeleteFunc(slices.Clone(b.rows), func(r *row) bool { return r.gone })
}

func (t *table) rows() []*row { return t.all.live() }

func (t *table) size() int { return len(t.all.rows) - t.all.gone }

// candidates returns at least the rows that unify with the pattern. Some may be gone.
func (t *table) candidates(pattern term.Term) []*row {
	best := t.all.rows
	if t.buckets != nil {
		keys(pattern, func(k key) {
			if k.arg >= 0 && t.open > 0 {
				return
			}
			if b := t.buckets[k]; b == nil {
				best = nil
			} else if len(b.rows) < len(best) {
				best = b.rows
			}
		})
	}
	return best
}

// instance returns the row's term, with variables of its own.
func (r *row) instance() term.Term {
	t, _ := term.Copy(r.term, nil) // it is a copy already, so it has no cycle
	return t
}
