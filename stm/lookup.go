package stm

import (
	"bytes"
	"iter"
	"slices"
	"sort"

	"github.com/logical-action-systems/las-go/agenda"
	"github.com/logical-action-systems/las-go/prolog/term"
)

// A plan says how a table answers a lookup.
type plan struct {
	index   int // -1 if the index for shape has yet to be built
	leading int // in index 0, the number of arguments to seek by
	shape   shape
	hash    uint32
	open    bool // some assertions are open at the shape's places, and so match any hash
}

func (p *paging) plan(pattern Pattern, args []term.Term) plan {
	pl := plan{shape: pattern.shape, hash: uint32(pattern.hash)}
	if p.openAt(&pl.shape) {
		if s, hash := describe(args, p.oftenOpen()); !s.empty() {
			pl.shape, pl.hash = s, hash
		}
		pl.open = p.openAt(&pl.shape)
	}
	if n, ok := pl.shape.leading(); ok && !pl.open {
		pl.leading = n
	} else {
		pl.index = slices.Index(p.shapes, pl.shape)
	}
	return pl
}

func (p *paging) openAt(s *shape) bool {
	for i := range p.open {
		for bit, n := range p.open[i] {
			if n > 0 && s[i]>>bit&1 != 0 {
				return true
			}
		}
	}
	return false
}

// oftenOpen returns the places that would make poor keys, since each lookup gets all that is open there.
func (p *paging) oftenOpen() *shape {
	var s shape
	for i := range p.open {
		for bit, n := range p.open[i] {
			if int64(n)*int64(n) > int64(p.size) {
				s[i] |= 1 << bit
			}
		}
	}
	return &s
}

type batches = func() []*agenda.Assertion

func (t *table) lookup(pl plan, args []term.Term) ([]*agenda.Assertion, batches) {
	if pl.index == 0 {
		return t.startingWith(args[:pl.leading])
	}
	first, more := t.hashed(pl.index, pl.hash)
	if !pl.open {
		return first, more
	}
	open, moreOpen := t.hashed(pl.index, openHash)
	if len(first) == 0 {
		return open, moreOpen
	}
	more = merge(stream{first, more}, stream{open, moreOpen})
	return more(), more
}

// startingWith finds assertions by their first arguments, which are ground in all of them.
func (t *table) startingWith(leading []term.Term) ([]*agenda.Assertion, batches) {
	t.keys.start(t.predicate, 0)
	t.keys.terms(leading)
	p := t.seek().page
	rows := p.rows
	if len(leading) > 0 {
		order := func(a *agenda.Assertion) int { return -compareGround(leading, arguments(a)) }
		rows = rows[sort.Search(len(rows), func(i int) bool { return order(rows[i]) >= 0 }):]
		// Most keys have few rows, so the end is sought from the start.
		reach := 1
		for reach < len(rows) && order(rows[reach]) == 0 {
			reach *= 4
		}
		rows = rows[:sort.Search(min(reach, len(rows)), func(i int) bool { return order(rows[i]) > 0 })]
	}
	return t.onward(0, p, rows)
}

func (t *table) hashed(index int, hash uint32) ([]*agenda.Assertion, batches) {
	t.keys.start(t.predicate, index)
	t.keys.hash(hash)
	p := t.seek().page
	from, to := p.withHash(index, hash)
	return t.onward(index, p, p.rows[from:to])
}

// onward follows first, found in p, with the rows of later pages whose keys begin with that in t.keys.
func (t *table) onward(index int, p *page, first []*agenda.Assertion) ([]*agenda.Assertion, batches) {
	if !continues(p, t.keys.key) {
		return first, nil
	}
	c := &cursor{t, index, slices.Clone(t.keys.key), p}
	if len(first) == 0 {
		first = c.next()
	}
	return first, c.next
}

// continues reports whether keys with this prefix may lie beyond p.
func continues(p *page, prefix []byte) bool {
	return len(p.fence) > len(prefix) && bytes.HasPrefix(p.fence, prefix) && !p.last()
}

type cursor struct {
	table  *table
	index  int
	prefix []byte
	page   *page // the latest that was handed out
}

func (c *cursor) next() []*agenda.Assertion {
	if !continues(c.page, c.prefix) {
		return nil
	}
	t := c.table
	t.keys.key = append(append(t.keys.key[:0], c.page.fence...), 0)
	p := t.seek().page
	if c.page = p; continues(p, c.prefix) {
		return p.rows
	}
	return p.rows[:sort.Search(len(p.rows), func(i int) bool {
		return !bytes.HasPrefix(t.keyAt(c.index, p, i), c.prefix)
	})]
}

func (t *table) all() iter.Seq[*agenda.Assertion] {
	return func(yield func(*agenda.Assertion) bool) {
		var s stream
		for s.rows, s.more = t.startingWith(nil); s.fill(); s.rows = s.rows[1:] {
			if !yield(s.rows[0]) {
				return
			}
		}
	}
}

// A stream is the part of a lookup's answer that has not been used.
type stream struct {
	rows []*agenda.Assertion
	more batches
}

// fill reports whether there is a next row, and if so puts it in rows[0].
func (s *stream) fill() bool {
	if len(s.rows) == 0 && s.more != nil {
		s.rows = s.more()
	}
	return len(s.rows) > 0
}

func merge(a, b stream) batches {
	return func() []*agenda.Assertion {
		if !a.fill() || b.fill() && compare(b.rows[0], a.rows[0]) < 0 {
			a, b = b, a
		}
		n := len(a.rows)
		if b.fill() {
			n = 1 + position(a.rows[1:], b.rows[0])
		}
		batch := a.rows[:n]
		a.rows = a.rows[n:]
		return batch
	}
}
