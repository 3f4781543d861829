//go:build !linux

package explore

func newSlots(n int) []uint64 { return make([]uint64, n) }
