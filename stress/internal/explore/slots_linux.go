package explore

import (
	"syscall"
	"unsafe"
)

// newSlots asks for huge pages, since a table is read at random and misses the TLB on nearly every look-up.
func newSlots(n int) []uint64 {
	slots := make([]uint64, n)
	const hugePage = 2 << 20
	if size := 8 * n; size >= 2*hugePage {
		_ = syscall.Madvise(unsafe.Slice((*byte)(unsafe.Pointer(&slots[0])), size), syscall.MADV_HUGEPAGE) // only advice
	}
	return slots
}
