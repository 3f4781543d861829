package term

import (
	"encoding/binary"
	"errors"
	"math"
	"math/big"
	"slices"
)

// A term is spelt in postfix: each code pushes one term, and those of compounds first pop their arguments.
// Every term but a small number then gets the next place in a table, and later occurrences refer to that.
// So what was shared is written once, and is shared again when read. Saved states hold this form, so it is fixed.
const (
	endCode      = iota // the one term on the stack is the result
	againCode           // how far back in the table
	intCode             // the value
	floatCode           // eight bytes
	bigCode             // whether negative, and the magnitude as text
	atomCode            // text
	stringCode          // text
	nameCode            // the type as text, and the number
	varCode             // a new variable
	consCode            // of two
	compoundCode        // the arity; the name is on top of the arguments
)

// An Encoder writes terms as bytes. Terms written by one encoder share their variables and subterms.
// The zero value is ready for use.
type Encoder struct {
	few    []Term // the table while it is short
	places map[Term]int
	count  int // of places, once there is a map
	shapes map[shape]int
	out    []byte
}

const fewPlaces = 16

// Reset makes the encoder as new.
func (e *Encoder) Reset() {
	clear(e.few)
	e.few, e.places, e.shapes = e.few[:0], nil, nil
}

// Append appends a term, which must not be cyclic, to dst.
func (e *Encoder) Append(dst []byte, t Term) []byte {
	type frame struct {
		*Compound
		next, start, count int
	}
	var room [8]frame
	stack := room[:0]
	for e.out, t = dst, Deref(t); ; {
		if c, ok := t.(*Compound); ok && e.distance(t) < 0 {
			stack = append(stack, frame{Compound: c, start: len(e.out), count: e.count})
		} else {
			e.leaf(t)
		}
		for len(stack) > 0 && stack[len(stack)-1].next == stack[len(stack)-1].Arity() {
			done := stack[len(stack)-1]
			e.compound(done.Compound, done.start, done.count == e.count)
			stack = stack[:len(stack)-1]
		}
		if len(stack) == 0 {
			dst, e.out = append(e.out, endCode), nil
			return dst
		}
		top := &stack[len(stack)-1]
		t = top.Arg(top.next)
		top.next++
	}
}

// distance returns how far back in the table a term is, or -1.
func (e *Encoder) distance(t Term) int {
	if e.places == nil {
		if i := slices.Index(e.few, t); i >= 0 {
			return len(e.few) - 1 - i
		}
	} else if i, ok := e.places[t]; ok {
		return e.count - 1 - i
	}
	return -1
}

func (e *Encoder) remember(t Term) {
	if e.places == nil && len(e.few) < fewPlaces {
		e.few = append(e.few, t)
		return
	}
	if e.places == nil {
		e.places, e.count = map[Term]int{}, len(e.few)
		for i, earlier := range e.few {
			e.places[earlier] = i
		}
	}
	e.places[t] = e.count
	e.count++
}

// A shape is the same for compounds whose names and arguments are.
type shape struct {
	name Atom
	args string
}

// shape takes a compound whose arguments have been written.
func (e *Encoder) shape(c *Compound) shape {
	var args Encoder
	for i := range c.Arity() {
		if place, ok := e.places[c.Arg(i)]; ok {
			args.out = binary.AppendUvarint(append(args.out, againCode), uint64(place))
		} else {
			args.leaf(c.Arg(i))
		}
	}
	return shape{c.name, string(args.out)}
}

// compound follows the arguments, which were written from start on.
func (e *Encoder) compound(c *Compound, start int, nothingNew bool) {
	// Copying a term with variables unfolds some of what it shares. Unless that is folded up again,
	// such a term grows each time that it is written and read.
	if !c.Sealed() && e.places != nil {
		key := e.shape(c)
		if place, ok := e.shapes[key]; ok && nothingNew {
			e.out, e.places[c] = e.out[:start], place
			e.leaf(c)
			return
		}
		if e.shapes == nil {
			e.shapes = map[shape]int{}
		}
		defer func() { e.shapes[key] = e.places[c] }()
	}
	if c.Is(Cons, 2) {
		e.out = append(e.out, consCode)
	} else {
		e.leaf(c.name)
		e.out = binary.AppendUvarint(append(e.out, compoundCode), uint64(c.arity))
	}
	e.remember(c)
}

// leaf writes an atomic term, a variable, or a compound that has been written before.
func (e *Encoder) leaf(t Term) {
	switch n := t.(type) {
	case Int:
		e.out = binary.AppendVarint(append(e.out, intCode), int64(n))
		return
	case Float:
		e.out = binary.BigEndian.AppendUint64(append(e.out, floatCode), math.Float64bits(float64(n)))
		return
	}
	if back := e.distance(t); back >= 0 {
		e.out = binary.AppendUvarint(append(e.out, againCode), uint64(back))
		return
	}
	switch t := t.(type) {
	case *BigInt:
		e.text(string(t.Value().Bytes()), bigCode, byte(max(0, -t.Value().Sign())))
	case Atom:
		e.text(t.String(), atomCode)
	case String:
		e.text(string(t), stringCode)
	case Name:
		e.text(t.Kind.String(), nameCode)
		e.out = binary.AppendUvarint(e.out, t.ID)
	default:
		e.out = append(e.out, varCode)
	}
	e.remember(t)
}

func (e *Encoder) text(s string, codes ...byte) {
	e.out = append(binary.AppendUvarint(append(e.out, codes...), uint64(len(s))), s...)
}

// A Decoder reads what one [Encoder] wrote, in the same order. The zero value is ready for use.
type Decoder struct {
	// Names, if not nil, is asked whether each fresh name may occur.
	Names func(Name) error

	table, stack []Term
	apart        int // terms before this place in the table may be shared only if they are ground
	in           []byte
	err          error
}

// Reset makes the decoder as new.
func (d *Decoder) Reset() {
	clear(d.table)
	d.table, d.apart = d.table[:0], 0
}

// Apart makes it an error for a later term to share a variable with an earlier one.
func (d *Decoder) Apart() { d.apart = len(d.table) }

// Next reads one term from the start of data, which may be anything, and returns what follows it.
func (d *Decoder) Next(data []byte) (t Term, rest []byte, err error) {
	for d.in, d.err, d.stack = data, nil, d.stack[:0]; d.err == nil; {
		switch code := d.number(); code {
		case endCode:
			if d.require(len(d.stack) == 1, "a term is incomplete") {
				return d.stack[0], d.in, nil
			}
		case againCode:
			d.stack = append(d.stack, d.earlier())
		case intCode:
			zigzag := d.number()
			d.stack = append(d.stack, Int(int64(zigzag>>1)^-int64(zigzag&1)))
		case floatCode:
			if bits := d.take(8); bits != nil {
				d.stack = append(d.stack, Float(math.Float64frombits(binary.BigEndian.Uint64(bits))))
			}
		default:
			t := d.tabled(code)
			d.stack, d.table = append(d.stack, t), append(d.table, t)
		}
	}
	return nil, nil, d.err
}

func (d *Decoder) require(ok bool, otherwise string) bool {
	if !ok && d.err == nil {
		d.err = errors.New(otherwise)
	}
	return d.err == nil
}

func (d *Decoder) number() uint64 {
	n, size := binary.Uvarint(d.in)
	if !d.require(size > 0, "a term is cut short") {
		return 0
	}
	d.in = d.in[size:]
	return n
}

func (d *Decoder) take(n uint64) (bytes []byte) {
	if d.require(n <= uint64(len(d.in)), "a term is cut short") {
		bytes, d.in = d.in[:n], d.in[n:]
	}
	return bytes
}

func (d *Decoder) text() string { return string(d.take(d.number())) }

func (d *Decoder) earlier() Term {
	back := d.number()
	if !d.require(back < uint64(len(d.table)), "a term refers to none") {
		return Nil
	}
	place := len(d.table) - 1 - int(back)
	d.require(place >= d.apart || Hash(d.table[place]) != 0, "terms that are apart share a variable")
	return d.table[place]
}

func (d *Decoder) tabled(code uint64) Term {
	switch code {
	case bigCode:
		negative := d.number() != 0
		n := new(big.Int).SetBytes(d.take(d.number()))
		if negative {
			n.Neg(n)
		}
		return NewInteger(n)
	case atomCode:
		return NewAtom(d.text())
	case stringCode:
		return String(d.text())
	case nameCode:
		name := Name{Kind: NewAtom(d.text()), ID: d.number()}
		if d.err == nil && d.Names != nil {
			d.err = d.Names(name)
		}
		return name
	case varCode:
		return NewVar()
	case consCode:
		return d.compound(Cons, 2)
	case compoundCode:
		if last := len(d.stack) - 1; last >= 0 {
			if name, ok := d.stack[last].(Atom); ok {
				d.stack = d.stack[:last]
				return d.compound(name, d.number())
			}
		}
	}
	d.require(false, "a term is misspelt")
	return Nil
}

func (d *Decoder) compound(name Atom, arity uint64) Term {
	if !d.require(0 < arity && arity <= uint64(min(len(d.stack), MaxArity)), "a compound lacks arguments") {
		return Nil
	}
	first := len(d.stack) - int(arity)
	c := New(name, d.stack[first:]...)
	d.stack = d.stack[:first]
	return c
}
