package model

import (
	"encoding/binary"
	"math/bits"
)

// A packed state is a bitmap of its items, after a 1 bit, if none is repeated and that is short. Otherwise it
// is a 0 byte and the differences between its sorted IDs. Equal states are equal bytes.

func bitmapSuits(bytes, items int) bool { return bytes <= 16+items }

func pack(dst []byte, state []ID) []byte {
	size := 1
	if len(state) > 0 {
		size = int(state[len(state)-1]+1)/8 + 1
	}
	bitmap := bitmapSuits(size, len(state))
	for i := 1; bitmap && i < len(state); i++ {
		bitmap = state[i] != state[i-1]
	}
	if bitmap {
		start := len(dst)
		dst = append(dst, make([]byte, size)...)
		dst[start] = 1
		for _, id := range state {
			dst[start+int(id+1)/8] |= 1 << ((id + 1) % 8)
		}
		return dst
	}
	dst = append(dst, 0)
	last := ID(0)
	for _, id := range state {
		dst, last = binary.AppendUvarint(dst, uint64(id-last)), id
	}
	return dst
}

// Unpack appends the sorted items of a packed state to dst.
func Unpack(dst []ID, packed []byte) []ID {
	if packed[0]&1 == 0 {
		last := ID(0)
		for packed = packed[1:]; len(packed) > 0; {
			delta, n := uint64(packed[0]), 1
			if delta >= 0x80 {
				delta, n = binary.Uvarint(packed)
			}
			last += ID(delta)
			dst, packed = append(dst, last), packed[n:]
		}
		return dst
	}
	for i, b := range packed {
		if i == 0 {
			b &^= 1
		}
		for ; b != 0; b &= b - 1 {
			dst = append(dst, ID(8*i+bits.TrailingZeros8(b)-1))
		}
	}
	return dst
}

// flip appends a rewritten bitmap without unpacking it. It reports false if the result is no bitmap.
func flip(dst, packed []byte, items int, r *rewrite) ([]byte, bool) {
	start := len(dst)
	items += len(r.add) - len(r.remove)
	out := append(dst, packed...)
	for _, id := range r.remove {
		out[start+int(id+1)/8] &^= 1 << ((id + 1) % 8)
	}
	for _, id := range r.add {
		at, bit := start+int(id+1)/8, byte(1)<<((id+1)%8)
		if at >= len(out) {
			if !bitmapSuits(at-start+1, items) {
				return dst, false
			}
			out = append(out, make([]byte, at+1-len(out))...)
		}
		if out[at]&bit != 0 {
			return dst, false
		}
		out[at] |= bit
	}
	for out[len(out)-1] == 0 {
		out = out[:len(out)-1]
	}
	if !bitmapSuits(len(out)-start, items) {
		return dst, false
	}
	return out, true
}

// merge appends the sorted items of a rewritten state to dst.
func merge(dst, state []ID, r *rewrite) []ID {
	remove, add := r.sortedRemove, r.sortedAdd
	for _, id := range state {
		if len(remove) > 0 && remove[0] == id {
			remove = remove[1:]
			continue
		}
		for len(add) > 0 && add[0] < id {
			dst, add = append(dst, add[0]), add[1:]
		}
		dst = append(dst, id)
	}
	return append(dst, add...)
}
