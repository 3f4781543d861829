package term

import (
	"math"
	"math/bits"
)

// Hash returns the hash of an atomic term or a sealed compound, and 0 for any other term.
// It does not dereference t. Equal terms hash alike, in every process.
func Hash(t Term) uint32 {
	switch t := t.(type) {
	case Atom:
		return t.handle.Value().hash
	case Int:
		return hashWord(uint64(t))
	case *Compound:
		if t.state >= firstGround {
			return t.state
		}
	case Float:
		return hashWord(^math.Float64bits(float64(t)))
	case String:
		return groundHash(^hashText(string(t)))
	case Name:
		return groundHash(mix(t.Kind.handle.Value().hash, hashWord(t.ID)))
	case *BigInt:
		h := uint32(t.Value().Sign())
		for _, word := range t.Value().Bits() {
			h = mix(h, hashWord(uint64(word)))
		}
		return groundHash(h)
	}
	return 0
}

func groundHash(h uint32) uint32 { return max(h, firstGround) }

func hashWord(w uint64) uint32 {
	hi, lo := bits.Mul64(w^0xa0761d6478bd642f, 0xe7037ed1a0b428db)
	return groundHash(uint32((hi ^ lo) >> 16))
}

func mix(h, next uint32) uint32 { return hashWord(uint64(h)<<32 | uint64(next)) }

func hashText(text string) uint32 {
	h := uint64(0xcbf29ce484222325)
	for i := range len(text) {
		h = (h ^ uint64(text[i])) * 0x100000001b3
	}
	return hashWord(h)
}
