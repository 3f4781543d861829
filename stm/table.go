package stm

import (
	"bytes"
	"slices"
	"sort"

	"github.com/logical-action-systems/las-go/agenda"
)

const pageSize = 64 // rows; a page grows beyond it only if they all have one key

// paging describes a large predicate.
type paging struct {
	size   int
	shapes []shape    // of its indexes: the empty shape is in standard order, the others by hash first
	open   []openness // for each argument; nil until some assertion has a variable
}

// openness counts, for each place of an argument, the assertions that are not ground there.
type openness [8]int32

func (p paging) clone() *paging {
	p.shapes, p.open = slices.Clip(p.shapes), slices.Clone(p.open)
	return &p
}

// A table is a large predicate as one session sees it.
type table struct {
	*paging
	session   *session
	predicate *agenda.Predicate
	keys      keyWriter
	known     []knownPage // by fence
}

// A knownPage saves a search in memdb for keys from low to the page's fence.
type knownPage struct {
	*page
	low []byte
}

const maxKnownPages = 128

// open returns the table for h. If h is small, its assertions are first moved to pages.
func (s *session) open(h header) *table {
	t := &table{session: s, predicate: h.predicate}
	if h.paging != nil {
		t.paging = h.paging.clone()
		return t
	}
	t.paging = &paging{shapes: []shape{{}}}
	s.putPage(&page{fence: t.lastFence(0)})
	t.addAll(h.rows)
	return t
}

func (t *table) header() header { return header{predicate: t.predicate, paging: t.clone()} }

// collapse deletes the table's pages and returns its assertions.
func (t *table) collapse() []*agenda.Assertion {
	rows := slices.Collect(t.all())
	for index := range t.shapes {
		for done := false; !done; {
			t.keys.start(t.predicate, index)
			p := t.session.pageAt(&t.keys.key)
			t.session.deletePage(p)
			done = p.last()
		}
	}
	return rows
}

func (t *table) lastFence(index int) []byte {
	t.keys.start(t.predicate, index)
	return append(slices.Clone(t.keys.key), lastMark...)
}

// After the 8 bytes that name an index, lastMark is above any hash and tag.
const lastMark = "\xff\xff\xff\xff\xff"

func (p *page) last() bool { return string(p.fence[8:]) == lastMark }

// key returns bytes that the next use of t.keys overwrites.
func (t *table) key(index int, hash uint32, a *agenda.Assertion) []byte {
	if t.keys.start(t.predicate, index); index > 0 {
		t.keys.hash(hash)
	}
	t.keys.assertion(a)
	return t.keys.key
}

func (t *table) keyAt(index int, p *page, i int) []byte {
	if index == 0 {
		return t.key(0, 0, p.rows[i])
	}
	return t.key(index, p.hashes[i], p.rows[i])
}

// seek returns the page for the key in t.keys, in an entry that is good until the next seek.
func (t *table) seek() *knownPage {
	key := t.keys.key
	at, _ := slices.BinarySearchFunc(t.known, key, func(k knownPage, key []byte) int { return bytes.Compare(k.fence, key) })
	if at < len(t.known) && bytes.Compare(t.known[at].low, key) <= 0 {
		return &t.known[at]
	}
	if p := t.session.pageAt(&t.keys.key); at == len(t.known) || t.known[at].page != p {
		if len(t.known) == maxKnownPages {
			t.known, at = t.known[:0], 0
		}
		t.known = slices.Insert(t.known, at, knownPage{page: p})
	}
	k := &t.known[at]
	k.low = append(k.low[:0], key...)
	return k
}

func (t *table) addAll(rows []*agenda.Assertion) {
	if len(rows) > pageSize {
		rows = sorted(rows)
	}
	for _, a := range rows {
		for index := range t.shapes {
			t.insert(index, t.shapes[index].hashOf(a), a)
		}
		t.count(a, 1)
	}
}

func (t *table) insert(index int, hash uint32, a *agenda.Assertion) {
	t.key(index, hash, a)
	k := t.seek()
	k.page = t.session.own(k.page)
	p := k.page
	from, at := p.withHash(index, hash)
	if at > from && compare(p.rows[at-1], a) > 0 {
		at = from + position(p.rows[from:at-1], a)
	}
	if p.rows = slices.Insert(p.rows, at, a); index > 0 {
		p.hashes = slices.Insert(p.hashes, at, hash)
	}
	if len(p.rows) > pageSize {
		t.split(index, k)
	}
}

// withHash returns the range of rows that have this hash. In index 0 that is all of them.
func (p *page) withHash(index int, hash uint32) (from, to int) {
	if index == 0 {
		return 0, len(p.rows)
	}
	from, _ = slices.BinarySearch(p.hashes, hash)
	rest := p.hashes[from:]
	return from, from + sort.Search(len(rest), func(i int) bool { return rest[i] > hash })
}

// split moves the front of an owned page to a new one. Rows with one key stay together.
func (t *table) split(index int, k *knownPage) {
	p, n := k.page, len(k.rows)
	at := n / 2
	fence := slices.Clone(t.keyAt(index, p, at-1))
	order := func(i int) int { return bytes.Compare(t.keyAt(index, p, i), fence) }
	switch {
	case order(at) > 0:
	case order(n-1) > 0:
		at = sort.Search(n, func(i int) bool { return order(i) > 0 })
	case order(0) < 0:
		at = sort.Search(n, func(i int) bool { return order(i) == 0 })
		fence = slices.Clone(t.keyAt(index, p, at-1))
	default:
		return
	}
	front := &page{fence: fence, rows: slices.Clone(p.rows[:at])}
	if p.rows = slices.Delete(p.rows, 0, at); index > 0 {
		front.hashes = slices.Clone(p.hashes[:at])
		p.hashes = slices.Delete(p.hashes, 0, at)
	}
	t.session.putPage(front)
	k.low = append(append(k.low[:0], fence...), 0)
}

// remove reports whether a was there.
func (t *table) remove(a *agenda.Assertion) bool {
	for index := range t.shapes {
		t.key(index, t.shapes[index].hashOf(a), a)
		k := t.seek()
		p := k.page
		at := slices.Index(p.rows, a)
		if at < 0 {
			return false
		}
		if len(p.rows) == 1 && !p.last() {
			t.session.deletePage(p)
			t.known = slices.DeleteFunc(t.known, func(k knownPage) bool { return k.page == p })
			continue
		}
		p = t.session.own(p)
		k.page = p
		if p.rows = deleteAt(p.rows, at); index > 0 {
			p.hashes = deleteAt(p.hashes, at)
		}
	}
	t.count(a, -1)
	return true
}

// deleteAt takes constant time for the first element, however long a page has grown.
func deleteAt[E any](s []E, i int) []E {
	if i == 0 && len(s) > pageSize {
		clear(s[:1])
		return s[1:]
	}
	return slices.Delete(s, i, i+1)
}

func (t *table) count(a *agenda.Assertion, by int32) {
	t.size += int(by)
	if _, ground := a.Term.Ground(); ground {
		return
	}
	args := arguments(a)
	if t.open == nil {
		t.open = make([]openness, min(len(args), len(shape{})))
	}
	for i := range t.open {
		open := openPlaces(args[i])
		for bit := range t.open[i] {
			t.open[i][bit] += by * int32(open>>bit&1)
		}
	}
}

// addIndex builds the hash index for a shape.
func (t *table) addIndex(s shape) {
	rows := slices.AppendSeq(make([]*agenda.Assertion, 0, t.size), t.all())
	order := make([]uint64, len(rows))
	for i, a := range rows {
		order[i] = uint64(s.hashOf(a))<<32 | uint64(i)
	}
	slices.Sort(order)
	index := len(t.shapes)
	t.shapes = append(t.shapes, s)
	p := &page{}
	for _, entry := range order {
		hash, a := uint32(entry>>32), rows[uint32(entry)]
		if len(p.rows) >= pageSize*3/4 {
			p.fence = append(p.fence[:0], t.keyAt(index, p, len(p.rows)-1)...)
			if !bytes.Equal(p.fence, t.key(index, hash, a)) {
				t.session.putPage(p)
				p = &page{rows: make([]*agenda.Assertion, 0, pageSize), hashes: make([]uint32, 0, pageSize)}
			}
		}
		p.rows, p.hashes = append(p.rows, a), append(p.hashes, hash)
	}
	p.fence = t.lastFence(index)
	t.session.putPage(p)
}
