package model

import (
	"encoding/binary"
	"errors"
	"math"

	"github.com/logical-action-systems/las-go/prolog/term"
)

// ErrTooLarge is the error for a state that is beyond the limits below.
var ErrTooLarge = errors.New("a state is too large")

const (
	maxKey   = 64 << 20 // bytes in the key of one item
	maxNodes = 1 << 15  // ready actions and joins in one state; this also bounds all recursion here
	maxItems = 1 << 18  // items in one state
)

// A keyWriter writes terms as bytes that are equal exactly when the terms are, up to the names of variables.
type keyWriter struct {
	buf     []byte
	numbers map[*term.Var]int
	order   []*term.Var
	blind   bool // writes all variables alike
	open    bool // has met a variable
	names   bool // has met a fresh name
}

func (w *keyWriter) reset() {
	clear(w.numbers)
	w.buf, w.order = w.buf[:0], w.order[:0]
}

func (w *keyWriter) tooLarge() bool { return len(w.buf) > maxKey }

func (w *keyWriter) number(n uint64) { w.buf = binary.AppendUvarint(w.buf, n) }

func (w *keyWriter) flag(set bool) {
	if set {
		w.buf = append(w.buf, 1)
	} else {
		w.buf = append(w.buf, 0)
	}
}

func (w *keyWriter) text(mark byte, s string) {
	w.buf = append(binary.AppendUvarint(append(w.buf, mark), uint64(len(s))), s...)
}

func (w *keyWriter) terms(terms []term.Term) {
	w.number(uint64(len(terms)))
	for _, t := range terms {
		w.term(t)
	}
}

func (w *keyWriter) term(t term.Term) {
	var room [8][]term.Term
	root := [1]term.Term{t}
	stack, rest := room[:0], root[:]
	for !w.tooLarge() {
		if len(rest) == 0 {
			if len(stack) == 0 {
				return
			}
			stack, rest = stack[:len(stack)-1], stack[len(stack)-1]
		}
		next := term.Deref(rest[0])
		rest = rest[1:]
		c, ok := next.(*term.Compound)
		if !ok {
			w.leaf(next)
			continue
		}
		if c.Is(term.Cons, 2) {
			w.buf = append(w.buf, '.')
		} else {
			w.text('c', c.Name().String())
			w.number(uint64(c.Arity()))
		}
		if len(rest) > 0 {
			stack = append(stack, rest)
		}
		rest = c.Args()
	}
}

func (w *keyWriter) leaf(t term.Term) {
	switch t := t.(type) {
	case term.Atom:
		w.text('a', t.String())
	case term.Int:
		w.buf = binary.AppendVarint(append(w.buf, 'i'), int64(t))
	case *term.BigInt:
		w.text('b', t.Value().Text(32))
	case term.Float:
		w.buf = binary.BigEndian.AppendUint64(append(w.buf, 'f'), math.Float64bits(float64(t)))
	case term.String:
		w.text('s', string(t))
	case term.Name:
		w.text('n', t.Kind.String())
		w.number(t.ID)
		w.names = true
	case *term.Var:
		w.buf, w.open = append(w.buf, 'v'), true
		if !w.blind {
			w.variable(t)
		}
	}
}

func (w *keyWriter) variable(v *term.Var) {
	n, ok := w.numbers[v]
	if !ok {
		if w.numbers == nil {
			w.numbers = map[*term.Var]int{}
		}
		n = len(w.order)
		w.numbers[v], w.order = n, append(w.order, v)
	}
	w.number(uint64(n))
}

// peek returns what write would add, and leaves the writer as it was.
func (w *keyWriter) peek(write func()) string {
	length, variables := len(w.buf), len(w.order)
	write()
	written := string(w.buf[length:])
	for _, v := range w.order[variables:] {
		delete(w.numbers, v)
	}
	w.buf, w.order = w.buf[:length], w.order[:variables]
	return written
}

func termKey(t term.Term) string {
	var w keyWriter
	w.term(t)
	return string(w.buf)
}
