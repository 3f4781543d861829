package saved

import (
	"encoding/binary"
	"math"
	"math/big"

	"github.com/logical-action-systems/las-go/prolog/term"
)

// A term is spelt in postfix: each code pushes one term, and those of compounds first pop their arguments.
// Every term but a small number then gets the next place in one table for the whole file, and later
// occurrences refer to that. So what was shared is written once, and is shared again when read.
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

func (w *writer) term(root term.Term) {
	type frame struct {
		*term.Compound
		next, start int
	}
	var stack []frame
	for t := term.Deref(root); ; {
		if c, ok := t.(*term.Compound); ok && w.table[t] == 0 {
			stack = append(stack, frame{Compound: c, start: len(w.out)})
		} else {
			w.leaf(t)
		}
		for len(stack) > 0 && stack[len(stack)-1].next == stack[len(stack)-1].Arity() {
			w.compound(stack[len(stack)-1].Compound, stack[len(stack)-1].start)
			stack = stack[:len(stack)-1]
		}
		if len(stack) == 0 {
			w.number(endCode)
			return
		}
		top := &stack[len(stack)-1]
		t = top.Arg(top.next)
		top.next++
	}
}

// compound follows the arguments, which were written from start on.
func (w *writer) compound(c *term.Compound, start int) {
	// Copying a term with variables unfolds some of what it shares. Unless that is folded up again,
	// such a term grows with every save and restore.
	if !c.Sealed() {
		shape := w.shape(c)
		if place := w.shapes[shape]; place != 0 {
			w.out, w.table[c] = w.out[:start], place
			w.leaf(c)
			return
		}
		defer func() { w.shapes[shape] = w.table[c] }()
	}
	if c.Is(term.Cons, 2) {
		w.number(consCode)
	} else {
		w.leaf(c.Name())
		w.number(compoundCode, uint64(c.Arity()))
	}
	w.remember(c)
}

func (w *writer) remember(t term.Term) {
	w.places++
	w.table[t] = w.places
}

// A shape is the same for compounds whose names and arguments are.
type shape struct {
	name term.Atom
	args string
}

// shape takes a compound whose arguments have been written.
func (w *writer) shape(c *term.Compound) shape {
	var args writer
	for i := range c.Arity() {
		if place := w.table[c.Arg(i)]; place != 0 {
			args.number(againCode, uint64(place))
		} else {
			args.leaf(c.Arg(i))
		}
	}
	return shape{c.Name(), string(args.out)}
}

// leaf writes an atomic term, a variable, or a compound that has been written before.
func (w *writer) leaf(t term.Term) {
	switch n := t.(type) {
	case term.Int:
		w.out = binary.AppendVarint(append(w.out, intCode), int64(n))
		return
	case term.Float:
		w.out = binary.BigEndian.AppendUint64(append(w.out, floatCode), math.Float64bits(float64(n)))
		return
	}
	if place := w.table[t]; place != 0 {
		w.number(againCode, uint64(w.places-place))
		return
	}
	switch t := t.(type) {
	case *term.BigInt:
		w.number(bigCode)
		w.flags(t.Value().Sign() < 0)
		w.text(string(t.Value().Bytes()))
	case term.Atom:
		w.number(atomCode)
		w.text(t.String())
	case term.String:
		w.number(stringCode)
		w.text(string(t))
	case term.Name:
		w.number(nameCode)
		w.text(t.Kind.String())
		w.number(t.ID)
	default:
		w.number(varCode)
	}
	w.remember(t)
}

// term returns [term.Nil] after an error.
func (r *reader) term() term.Term {
	for r.stack = r.stack[:0]; r.err == nil; {
		switch code := r.number(); code {
		case endCode:
			if r.require(len(r.stack) == 1, "a term is incomplete") {
				return r.stack[0]
			}
		case againCode:
			r.stack = append(r.stack, r.earlier())
		case intCode:
			zigzag := r.number()
			r.stack = append(r.stack, term.Int(int64(zigzag>>1)^-int64(zigzag&1)))
		case floatCode:
			if bits := r.take(8); bits != nil {
				r.stack = append(r.stack, term.Float(math.Float64frombits(binary.BigEndian.Uint64(bits))))
			}
		default:
			t := r.tabled(code)
			r.stack, r.table = append(r.stack, t), append(r.table, t)
		}
	}
	return term.Nil
}

func (r *reader) earlier() term.Term {
	back := r.number()
	if !r.require(back < uint64(len(r.table)), "a term refers to none") {
		return term.Nil
	}
	place := len(r.table) - 1 - int(back)
	r.require(place >= r.scope || term.Hash(r.table[place]) != 0, "terms that are apart share a variable")
	return r.table[place]
}

func (r *reader) tabled(code uint64) term.Term {
	switch code {
	case bigCode:
		var negative bool
		r.flags(&negative)
		n := new(big.Int).SetBytes([]byte(r.text()))
		if negative {
			n.Neg(n)
		}
		return term.NewInteger(n)
	case atomCode:
		return term.NewAtom(r.text())
	case stringCode:
		return term.String(r.text())
	case nameCode:
		name := term.Name{Kind: term.NewAtom(r.text()), ID: r.number()}
		r.require(0 < name.ID && name.ID <= r.lastFresh, "a fresh name was never given")
		return name
	case varCode:
		return term.NewVar()
	case consCode:
		return r.compound(term.Cons, 2)
	case compoundCode:
		if last := len(r.stack) - 1; last >= 0 {
			if name, ok := r.stack[last].(term.Atom); ok {
				r.stack = r.stack[:last]
				return r.compound(name, r.number())
			}
		}
	}
	r.require(false, "a term is misspelt")
	return term.Nil
}

func (r *reader) compound(name term.Atom, arity uint64) term.Term {
	if !r.require(0 < arity && arity <= uint64(min(len(r.stack), term.MaxArity)), "a compound lacks arguments") {
		return term.Nil
	}
	first := len(r.stack) - int(arity)
	c := term.New(name, r.stack[first:]...)
	r.stack = r.stack[:first]
	return c
}
