package saved

import (
	"encoding/binary"
	"errors"
	"math"

	"github.com/logical-action-systems/las-go/adt"
	"github.com/logical-action-systems/las-go/agenda"
	"github.com/logical-action-systems/las-go/prolog/term"
)

// A reader mirrors a writer. After its first error it reads nothing more, and gives harmless values.
type reader struct {
	fit
	in        []byte
	err       error
	lastFresh uint64
	terms     term.Decoder
}

func (r *reader) require(holds bool, otherwise string) bool {
	if !holds && r.err == nil {
		r.err, r.in = errors.New(otherwise), nil
	}
	return r.err == nil
}

const endsEarly = "it ends in the middle"

func (r *reader) number() uint64 {
	n, size := binary.Uvarint(r.in)
	if !r.require(size > 0, endsEarly) {
		return 0
	}
	r.in = r.in[size:]
	return n
}

func (r *reader) upTo(most int) int {
	if n := r.number(); r.require(n <= uint64(most), "a number is out of range") {
		return int(n)
	}
	return 0
}

func (r *reader) take(size uint64) (taken []byte) {
	if r.require(size <= uint64(len(r.in)), endsEarly) {
		taken, r.in = r.in[:size], r.in[size:]
	}
	return taken
}

func (r *reader) text() string { return string(r.take(r.number())) }

func (r *reader) flags(flags ...*bool) {
	bits := r.upTo(1<<len(flags) - 1)
	for i, flag := range flags {
		*flag = bits&(1<<i) != 0
	}
}

func (r *reader) indicator() term.Indicator {
	return term.Indicator{Name: term.NewAtom(r.text()), Arity: r.upTo(term.MaxArity)}
}

// apart reads a term that shares no variable with another.
func (r *reader) apart() term.Term {
	r.terms.Apart()
	return r.term()
}

func (r *reader) name() term.Term {
	t := r.apart()
	r.require(term.Hash(t) != 0, "an object's name holds a variable")
	return t
}

// callable reads a type or an assertion.
func (r *reader) callable() (term.Indicator, term.Frozen) {
	t := r.apart()
	name, _, ok := term.Callable(t)
	if !r.require(ok, "a type or an assertion has no name") {
		name = term.Indicator{Name: term.Nil}
	}
	frozen, _ := term.Freeze(t) // what is read is never cyclic
	return name, frozen
}

// readAll trusts no count: the slice grows only as items are read.
func readAll[T any](r *reader, read func() T) (items []T) {
	for n := r.number(); n > 0 && r.err == nil; n-- {
		items = append(items, read())
	}
	return items
}

func (r *reader) image() *adt.Image {
	image := &adt.Image{LastFresh: r.number(), Seed: r.number(), HostSeed: r.number()}
	r.lastFresh, r.terms.Names = image.LastFresh, r.checkName
	r.require(r.lastFresh <= math.MaxInt64, "too many fresh names were given")
	types := readAll(r, func() savedType { return savedType{r.indicator(), readAll(r, r.indicator)} })
	undefined := readAll(r, r.text)
	image.Objects = readAll(r, r.object)
	if r.require(len(r.in) == 0, "it goes on after its end") {
		r.checkCalls(image)
	}
	if r.err == nil {
		r.checkNewState(types)
		r.checkAgendas(image, undefined)
	}
	return image
}

func (r *reader) object() (o adt.ObjectImage) {
	o.Name = r.name()
	var typeName term.Indicator
	typeName, o.Type = r.callable()
	typ := r.typeOf(typeName, o.Name)
	o.Assertions = readAll(r, func() *agenda.Assertion { return r.assertion(typ) })
	o.Tasks = readAll(r, r.task)
	var interprets bool
	if r.flags(&interprets); interprets {
		o.Interpreter = r.interpreter()
	}
	if typ != nil && interprets != (typeName == interpreterType && !typ.Place.Known()) {
		r.note("type %s is built in for only one of the two programs", typeName)
	}
	return o
}

var interpreterType = term.Indicator{Name: term.NewAtom("interpreter"), Arity: 2}

func (r *reader) interpreter() *adt.InterpreterImage {
	in := &adt.InterpreterImage{Creator: r.name()}
	var typeName term.Indicator
	typeName, in.CreatorType = r.callable()
	creator := r.typeOf(typeName, in.Creator)
	in.Assertions = readAll(r, func() *agenda.Assertion {
		var ofWorld bool
		if r.flags(&ofWorld); ofWorld {
			return r.assertion(r.program.World())
		}
		return r.assertion(creator)
	})
	in.Given = r.upTo(math.MaxInt - 1)
	return in
}

func (r *reader) assertion(of *adt.Type) *agenda.Assertion {
	name, frozen := r.callable()
	return &agenda.Assertion{Predicate: r.state(of, name), Term: frozen}
}

func (r *reader) task() (t adt.TaskImage) {
	r.terms.Apart()
	var serves bool
	if r.flags(&serves, &t.Started, &t.FromHost); serves {
		t.Call, t.Caller = r.term(), r.number()
	}
	t.Nodes = readAll(r, r.node)
	return t
}

func (r *reader) node() adt.Node {
	n := adt.Node{Parent: r.upTo(math.MaxInt) - 1, Branch: r.number(), Seed: r.number()}
	var ready bool
	if r.flags(&ready, &n.Sent, &n.Named, &n.Slept); ready {
		n.Action = r.term()
		n.Standing, n.Age, n.Queued = adt.Standing(r.upTo(int(adt.Next))), r.upTo(math.MaxInt32), r.upTo(math.MaxInt32)
	}
	r.require(ready || !n.Sent, "a join has made a call")
	n.Then = readAll(r, r.term)
	return n
}

// checkCalls makes sure that the chain of callers of every task comes to an end. The shape of each
// agenda is checked as it is restored.
func (r *reader) checkCalls(image *adt.Image) {
	senders := map[uint64]*adt.TaskImage{}
	for i := range image.Objects {
		for j := range image.Objects[i].Tasks {
			t := &image.Objects[i].Tasks[j]
			for _, n := range t.Nodes {
				if n.Sent && r.require(n.Branch != 0 && senders[n.Branch] == nil, "two calls have one number") {
					senders[n.Branch] = t
				}
			}
		}
	}
	walks := map[*adt.TaskImage]uint64{} // the first walk that came by
	for walk, t := range senders {
		for ; t != nil && walks[t] == 0; t = senders[t.Caller] {
			walks[t] = walk
		}
		r.require(t == nil || walks[t] != walk, "calls wait for each other")
	}
}
