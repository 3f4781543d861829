// Package hugepage allocates large tables that are read at random.
package hugepage

import "unsafe"

const pageBytes = 2 << 20

// Make is make([]T, n) in huge pages, where the system has them. In small pages, nearly every read of a large
// table misses the TLB.
func Make[T any](n int) []T {
	table := make([]T, n)
	if size := n * int(unsafe.Sizeof(table[0])); size >= 2*pageBytes {
		advise(unsafe.Slice((*byte)(unsafe.Pointer(&table[0])), size))
	}
	return table
}
