//go:build !linux

package explore

func newTable(slots int) []uint64 { return make([]uint64, slots) }
