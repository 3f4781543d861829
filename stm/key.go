package stm

import (
	"bytes"
	"encoding/binary"
	"math"
	"math/big"
	"slices"

	"github.com/logical-action-systems/las-go/agenda"
	"github.com/logical-action-systems/las-go/prolog/term"
)

const maxKey = 256 // bytes

// Tags, in the standard order of the kinds of term.
const (
	varTag = iota + 1
	numberTag
	stringTag
	nilTag
	atomTag
	nameTag
	compoundTag
)

// A keyWriter spells terms so that their bytes are in the standard order. A key is cut at maxKey,
// or at a number that has no short spelling, so different assertions may have one key.
type keyWriter struct {
	key  []byte
	vars []*term.Var
	cut  bool
}

// start begins a key in one index of a predicate.
func (w *keyWriter) start(p *agenda.Predicate, index int) {
	w.key = binary.BigEndian.AppendUint32(w.key[:0], uint32(p.Index))
	w.key = binary.BigEndian.AppendUint32(w.key, uint32(index))
	w.vars, w.cut = w.vars[:0], false
}

func (w *keyWriter) hash(h uint32) { w.key = binary.BigEndian.AppendUint32(w.key, h) }

func (w *keyWriter) assertion(a *agenda.Assertion) {
	if w.terms(arguments(a)); !w.cut {
		w.key = binary.BigEndian.AppendUint64(w.key, a.Serial)
	}
}

// terms recurses no deeper than a key is long.
func (w *keyWriter) terms(terms []term.Term) {
	for _, t := range terms {
		if len(w.key) >= maxKey || w.cut {
			break
		}
		w.term(term.Deref(t))
	}
	if len(w.key) >= maxKey {
		w.key, w.cut = w.key[:maxKey], true
	}
}

func (w *keyWriter) term(t term.Term) {
	switch t := t.(type) {
	case *term.Var:
		if !slices.Contains(w.vars, t) {
			w.vars = append(w.vars, t)
		}
		w.key = append(w.key, varTag, byte(slices.Index(w.vars, t)))
	case term.Int:
		if -1<<53 <= t && t <= 1<<53 {
			w.number(float64(t), nil, 1)
		} else {
			w.integer(big.NewInt(int64(t)))
		}
	case *term.BigInt:
		w.integer(t.Value())
	case term.Float:
		w.number(float64(t), nil, 0)
	case term.Atom:
		if t == term.Nil {
			w.key = append(w.key, nilTag)
			return
		}
		w.key = append(w.key, atomTag)
		w.text(t.String())
	case term.Name:
		w.key = binary.BigEndian.AppendUint64(append(w.key, nameTag), t.ID)
		w.text(t.Kind.String())
	case term.String:
		w.key = append(w.key, stringTag)
		w.text(string(t))
	case *term.Compound:
		if w.key = append(w.key, compoundTag, byte(min(t.Arity(), 0xff))); t.Arity() >= 0xff {
			w.key = binary.BigEndian.AppendUint32(w.key, uint32(t.Arity()))
		}
		w.text(t.Name().String())
		w.terms(t.Args())
	}
}

// text ends with a zero, and spells the bytes 0 and 1 in two.
func (w *keyWriter) text(s string) {
	for i := range min(len(s), maxKey) {
		if s[i] <= 1 {
			w.key = append(w.key, 1)
		}
		w.key = append(w.key, s[i])
	}
	w.key = append(w.key, 0)
}

func (w *keyWriter) integer(n *big.Int) {
	near, _ := n.Float64()
	near = max(-math.MaxFloat64, min(near, math.MaxFloat64))
	exact, _ := big.NewFloat(near).Int(nil)
	w.number(near, exact.Sub(n, exact), 1)
}

// number spells a nearby float, the rest of the value, and a byte that puts a float before an integer.
func (w *keyWriter) number(near float64, rest *big.Int, kind byte) {
	if w.key = append(w.key, numberTag); math.IsNaN(near) {
		w.key, w.cut = append(w.key, 0, 0), true
		return
	}
	bits := math.Float64bits(near)
	w.key = binary.BigEndian.AppendUint64(w.key, bits^(uint64(int64(bits)>>63)|1<<63))
	if rest == nil {
		w.key = append(w.key, 0x80, kind)
		return
	}
	length := min((rest.BitLen()+7)/8, 0x7f)
	if w.key = append(w.key, byte(0x80+rest.Sign()*length)); length == 0x7f {
		w.cut = true
		return
	}
	for _, digit := range rest.Bytes() {
		if rest.Sign() < 0 {
			digit = ^digit
		}
		w.key = append(w.key, digit)
	}
	w.key = append(w.key, kind)
}

// sorted returns rows in order. Comparing keys is several times quicker than comparing terms.
func sorted(rows []*agenda.Assertion) []*agenda.Assertion {
	type keyed struct {
		key []byte
		row *agenda.Assertion
	}
	var w keyWriter
	var room []byte
	all := make([]keyed, len(rows))
	for i, a := range rows {
		w.start(a.Predicate, 0)
		if w.assertion(a); len(w.key) > cap(room)-len(room) {
			room = make([]byte, 0, min(len(rows), 1024)*len(w.key))
		}
		room = append(room, w.key...)
		all[i] = keyed{room[len(room)-len(w.key):], a}
	}
	slices.SortFunc(all, func(a, b keyed) int {
		if order := bytes.Compare(a.key, b.key); order != 0 {
			return order
		}
		return compare(a.row, b.row)
	})
	rows = make([]*agenda.Assertion, len(all))
	for i := range all {
		rows[i] = all[i].row
	}
	return rows
}
