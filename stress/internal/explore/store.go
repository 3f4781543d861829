package explore

import (
	"bytes"
	"hash/maphash"
	"math"
	"slices"
)

// A store numbers packed states. It may be read by many goroutines while none adds to it.
type store struct {
	pages []*page
	count uint32

	// An open-addressing table. A slot holds the top half of a state's hash and its number plus 1. The
	// slot's place depends only on that half, so growing the table does not look at the states.
	slots []uint64
	shift uint8
	seed  maphash.Seed

	parallel func(n int, work func(i int))
}

const (
	pageSize  = 1 << 11
	maxStates = math.MaxUint32 / 4 * 3
)

type page struct {
	data    []byte
	ends    [pageSize]uint32
	parents [pageSize]uint32
}

func newStore(parallel func(int, func(int))) *store {
	const bits = 10
	return &store{slots: make([]uint64, 1<<bits), shift: 32 - bits, seed: maphash.MakeSeed(), parallel: parallel}
}

func (s *store) hash(packed []byte) uint32 { return uint32(maphash.Bytes(s.seed, packed) >> 32) }

func (s *store) state(number uint32) []byte {
	p, i := s.pages[number/pageSize], number%pageSize
	from := uint32(0)
	if i > 0 {
		from = p.ends[i-1]
	}
	return p.data[from:p.ends[i]]
}

func (s *store) parent(number uint32) uint32 {
	return s.pages[number/pageSize].parents[number%pageSize]
}

// touch reads the slot of a hash. Touching several before looking any up overlaps their cache misses.
func (s *store) touch(hash uint32) uint64 { return s.slots[hash>>s.shift] }

// find returns a state's number or, if it has none, the slot that it would take.
func (s *store) find(packed []byte, hash uint32) (number uint32, found bool) {
	for i := hash >> s.shift; ; i = (i + 1) & uint32(len(s.slots)-1) {
		slot := s.slots[i]
		if slot == 0 {
			return i, false
		}
		if uint32(slot>>32) == hash && bytes.Equal(s.state(uint32(slot)-1), packed) {
			return uint32(slot) - 1, true
		}
	}
}

// add stores a state in the slot that find gave for it.
func (s *store) add(packed []byte, hash, slot, parent uint32) (number uint32) {
	number = s.count
	if number%pageSize == 0 {
		s.addPage()
	}
	p := s.pages[number/pageSize]
	p.data = append(p.data, packed...)
	p.ends[number%pageSize], p.parents[number%pageSize] = uint32(len(p.data)), parent
	s.slots[slot] = uint64(hash)<<32 | uint64(number+1)
	s.count++
	if s.crowded(0) {
		s.grow()
	}
	return number
}

func (s *store) addPage() {
	p := &page{}
	if n := len(s.pages); n > 0 {
		size := len(s.pages[n-1].data)
		p.data = make([]byte, 0, size+size/16)
	}
	s.pages = append(s.pages, p)
}

// crowded reports whether the table has to grow before more states are added.
func (s *store) crowded(more int) bool { return int(s.count)+more > len(s.slots)/5*4 && s.shift > 0 }

// grow doubles the table. The states between two empty slots stay between the doubles of those, so such ranges
// can be moved in parallel. What wraps around the end is moved last.
func (s *store) grow() {
	old := s.slots
	s.slots, s.shift = newTable(2*len(old)), s.shift-1
	const rangeSize = 1 << 15
	first, last := slices.Index(old, 0), len(old)-1
	for old[last] != 0 {
		last--
	}
	boundary := func(i int) int {
		from := min(first+i*rangeSize, last)
		return from + slices.Index(old[from:], 0)
	}
	s.parallel(len(old)/rangeSize+1, func(i int) { s.move(old[boundary(i):boundary(i+1)]) })
	s.move(old[last:])
	s.move(old[:first])
}

func (s *store) move(slots []uint64) {
	for _, slot := range slots {
		if slot == 0 {
			continue
		}
		i := uint32(slot>>32) >> s.shift
		for s.slots[i] != 0 {
			i = (i + 1) & uint32(len(s.slots)-1)
		}
		s.slots[i] = slot
	}
}
