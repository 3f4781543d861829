package explore

import (
	"syscall"
	"unsafe"
)

// newTable asks for huge pages, since a table is read at random and misses the TLB on nearly every look-up.
func newTable(slots int) []uint64 {
	table := make([]uint64, slots)
	const hugePage = 2 << 20
	if size := 8 * slots; size >= 2*hugePage {
		_ = syscall.Madvise(unsafe.Slice((*byte)(unsafe.Pointer(&table[0])), size), syscall.MADV_HUGEPAGE) // only advice
	}
	return table
}
