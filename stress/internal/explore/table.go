package explore

import (
	"bytes"
	"math/bits"
	"slices"

	"github.com/logical-action-systems/las-go/stress/internal/hugepage"
)

// A table finds states by open addressing. A slot holds the top half of a state's hash and its number plus 1. The
// slot's place depends only on that half, so growing the table does not look at the states.
type table struct {
	slots []uint64
	shift uint8
}

func slotOf(hash, number uint32) uint64 { return uint64(hash)<<32 | uint64(number+1) }

// empty clears the table, and gives it room for n states.
func (t *table) empty(n int) {
	width := bits.Len(uint(n)) + 1
	t.slots, t.shift = slices.Grow(t.slots[:0], 1<<width)[:1<<width], uint8(32-width)
	clear(t.slots)
}

// touch reads the first slot of a hash. Touching several before looking any up overlaps their cache misses.
func (t *table) touch(hash uint32) uint64 { return t.slots[hash>>t.shift] }

// guess returns 1 + the number of the first state with this hash, or 0 if there is none.
func (t *table) guess(hash uint32) uint32 {
	for i := hash >> t.shift; ; i = (i + 1) & uint32(len(t.slots)-1) {
		if slot := t.slots[i]; slot == 0 || uint32(slot>>32) == hash {
			return uint32(slot)
		}
	}
}

func (t *table) find(states *stateList, packed []byte, hash uint32) (number uint32, found bool) {
	for i := hash >> t.shift; ; i = (i + 1) & uint32(len(t.slots)-1) {
		slot := t.slots[i]
		if slot == 0 {
			return 0, false
		}
		if uint32(slot>>32) == hash && bytes.Equal(states.state(uint32(slot)-1), packed) {
			return uint32(slot) - 1, true
		}
	}
}

func (t *table) put(slot uint64) {
	i := uint32(slot>>32) >> t.shift
	for t.slots[i] != 0 {
		i = (i + 1) & uint32(len(t.slots)-1)
	}
	t.slots[i] = slot
}

func (t *table) putAll(slots []uint64) {
	for _, slot := range slots {
		if slot != 0 {
			t.put(slot)
		}
	}
}

// tooSmall reports whether the table has to grow before it holds n states.
func (t *table) tooSmall(n int) bool { return n > len(t.slots)/5*4 && t.shift > 0 }

// grow doubles the table. The states between two empty slots stay between the doubles of those, so such ranges
// can be moved in parallel. What wraps around the end is moved last.
func (t *table) grow(parallel func(n int, work func(i int))) {
	old := t.slots
	t.slots, t.shift = hugepage.Make[uint64](2*len(old)), t.shift-1
	const rangeSize = 1 << 15
	first, last := slices.Index(old, 0), len(old)-1
	for old[last] != 0 {
		last--
	}
	boundary := func(i int) int {
		from := min(first+i*rangeSize, last)
		return from + slices.Index(old[from:], 0)
	}
	parallel(len(old)/rangeSize+1, func(i int) { t.putAll(old[boundary(i):boundary(i+1)]) })
	t.putAll(old[last:])
	t.putAll(old[:first])
}
