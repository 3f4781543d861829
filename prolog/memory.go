package prolog

import (
	"unsafe"

	"github.com/logical-action-systems/las-go/prolog/term"
)

// Sizes in bytes. A variable's includes its entry on the trail.
const (
	cellSize     = int64(unsafe.Sizeof(term.Term(nil)))
	variableSize = 32
	numberSize   = 8
)

// The stacks are indexed by int32, whatever the limit.
const mostSlots = 1 << 30

func compoundSize(arity int) int64 { return cellSize * int64(1+arity) }

// stackBytes includes the lists that the collected results are to become.
func (m *Machine) stackBytes() int64 {
	return int64(cap(m.slots)+cap(m.collected))*cellSize + int64(len(m.collected))*compoundSize(2) +
		int64(cap(m.frames))*int64(unsafe.Sizeof(frame{})) +
		int64(cap(m.choices))*int64(unsafe.Sizeof(choice{}))
}

// checkMemory makes sure that there is room for so many more bytes. Most terms die young, so when
// those made could have filled the limit, it measures those that are left.
func (m *Machine) checkMemory(wanted int64) error {
	room := m.limits.Memory - m.stackBytes() - wanted
	if room < 0 || max(len(m.slots), len(m.frames), len(m.choices)) > mostSlots {
		return m.limitError(Memory)
	}
	// Close to the limit, the second test keeps the measuring from taking all the time.
	if m.live+m.allocated <= room || m.allocated+wanted < m.limits.Memory/8 {
		return nil
	}
	var c census
	for _, roots := range [][]term.Term{m.slots, m.args, m.collected} {
		c.count(roots)
	}
	if m.live, m.allocated = c.bytes, 0; m.live > room {
		return m.limitError(Memory)
	}
	return nil
}

// dropStale lets go of what finished calls have left on the stacks. It is called on entering a
// predicate, when nothing above the arguments is in use.
func (m *Machine) dropStale(arity int) {
	shorten(&m.slots, int(m.base)+arity)
	shorten(&m.choices, int(m.height))
	shorten(&m.args, 0)
}

// A census adds up the sizes of terms, counting what they share once. It tells them apart by
// address, with one bit for each word of the pages that they lie on.
type census struct {
	bytes    int64
	pages    map[uintptr]*pageBits
	lastPage uintptr
	lastBits *pageBits
}

const wordsInPage = 1 << 13

type pageBits [wordsInPage / 64]uint64

func (c *census) count(roots []term.Term) {
	for pending := [][]term.Term{roots}; len(pending) > 0; {
		rest := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		for len(rest) > 0 {
			parts := c.visit(rest[0])
			if rest = rest[1:]; len(parts) > 0 {
				if len(rest) > 0 {
					pending = append(pending, rest)
				}
				rest = parts
			}
		}
	}
}

// visit counts one node, and returns its arguments if they are yet to be counted.
func (c *census) visit(t term.Term) []term.Term {
	if v, ok := t.(*term.Var); ok && !c.add(unsafe.Pointer(v), variableSize) {
		return nil
	}
	switch t := term.Deref(t).(type) {
	case *term.Compound:
		if c.add(unsafe.Pointer(t), compoundSize(t.Arity())) {
			return t.Args()
		}
	case term.Int, term.Float:
		c.bytes += numberSize
	case *term.BigInt:
		c.add(unsafe.Pointer(t), 2*cellSize+int64(t.Value().BitLen()/8))
	case term.String:
		c.addText(string(t))
	case term.Atom:
		c.addText(t.String())
	}
	return nil
}

func (c *census) addText(text string) {
	if text != "" {
		c.add(unsafe.Pointer(unsafe.StringData(text)), cellSize+int64(len(text)))
	}
}

// add counts the object at an address and reports true, unless it has been counted.
func (c *census) add(address unsafe.Pointer, size int64) bool {
	word := uintptr(address) / 8
	if page := word / wordsInPage; c.lastBits == nil || page != c.lastPage {
		if c.pages == nil {
			c.pages = map[uintptr]*pageBits{}
		}
		if c.lastPage, c.lastBits = page, c.pages[page]; c.lastBits == nil {
			c.lastBits = new(pageBits)
			c.pages[page] = c.lastBits
		}
	}
	bits, bit := &c.lastBits[word%wordsInPage/64], uint64(1)<<(word%64)
	if *bits&bit != 0 {
		return false
	}
	*bits |= bit
	c.bytes += size
	return true
}
