package explore

import (
	"hash/maphash"
	"math"
	"slices"
)

// A store numbers packed states. One goroutine adds to it, in batches. Meanwhile any number may read what was
// published before that batch.
type store struct {
	stateList
	// The states of this batch and of the one before. The workers that found the successors now being added had
	// all older states to look in.
	newest, previous table
	added            []uint64 // the slots of newest
	touched          uint64   // keeps the compiler from dropping touch
	_                [64]byte

	published catalog
	parallel  func(n int, work func(i int))
}

// A catalog finds the states that had been added at some moment.
type catalog struct {
	stateList
	table
	seed maphash.Seed
}

// A stateList only grows, and a copy of it stays valid and unchanged.
type stateList struct {
	pages []*page
	tail  []byte // the data of the last page
	count uint32
}

const (
	pageSize  = 1 << 11
	maxStates = math.MaxUint32 / 4 * 3
)

type page struct {
	data    []byte // set when the page is full
	ends    [pageSize]uint32
	parents [pageSize]uint32
}

func (l *stateList) state(number uint32) []byte {
	p, i, data := l.pages[number/pageSize], number%pageSize, l.tail
	if int(number/pageSize) < len(l.pages)-1 {
		data = p.data
	}
	from := uint32(0)
	if i > 0 {
		from = p.ends[i-1]
	}
	return data[from:p.ends[i]]
}

func (l *stateList) parent(number uint32) uint32 {
	return l.pages[number/pageSize].parents[number%pageSize]
}

func (l *stateList) append(packed []byte, parent uint32) {
	i := l.count % pageSize
	if i == 0 {
		if l.count > 0 {
			l.pages[len(l.pages)-1].data = l.tail
		}
		l.pages, l.tail = append(l.pages, &page{}), make([]byte, 0, len(l.tail)+len(l.tail)/16)
	}
	p := l.pages[len(l.pages)-1]
	l.tail = append(l.tail, packed...)
	p.ends[i], p.parents[i] = uint32(len(l.tail)), parent
	l.count++
}

func (c *catalog) hash(packed []byte) uint32 { return uint32(maphash.Bytes(c.seed, packed) >> 32) }

func (c *catalog) number(packed []byte, hash uint32) (number uint32, found bool) {
	return c.find(&c.stateList, packed, hash)
}

func newStore(parallel func(int, func(int))) *store {
	s := &store{published: catalog{seed: maphash.MakeSeed()}, parallel: parallel}
	s.published.empty(1 << 8)
	s.newest.empty(0)
	return s
}

// begin starts a batch that adds at most n states.
func (s *store) begin(n int) {
	s.newest, s.previous = s.previous, s.newest
	s.newest.empty(n)
}

// findRecent looks among the states of this batch and the one before.
func (s *store) findRecent(packed []byte, hash uint32) (number uint32, found bool) {
	if number, found = s.newest.find(&s.stateList, packed, hash); found {
		return number, true
	}
	return s.previous.find(&s.stateList, packed, hash)
}

func (s *store) add(packed []byte, hash, parent uint32) (number uint32) {
	number = s.count
	s.append(packed, parent)
	slot := slotOf(hash, number)
	s.newest.put(slot)
	s.added = append(s.added, slot)
	return number
}

// publish ends a batch. Nobody may be reading.
func (s *store) publish() {
	for s.published.tooSmall(int(s.count)) {
		s.published.grow(s.parallel)
	}
	for group := range slices.Chunk(s.added, groupSize) {
		for _, slot := range group {
			s.touched += s.published.touch(uint32(slot >> 32))
		}
		s.published.putAll(group)
	}
	s.published.stateList, s.added = s.stateList, s.added[:0]
}
