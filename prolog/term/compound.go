package term

import (
	"math/bits"
	"reflect"
	"unsafe"
)

// A Compound is a name with one or more arguments. The arguments follow the header in the same
// allocation, which halves the cost of building a term. Never copy or declare one by value.
type Compound struct {
	name  Atom
	arity uint32
	state uint32 // loose, piece, settled, or else the hash of a ground term
}

const (
	loose       = iota // may hold variables, bound or not, and may be cyclic
	piece              // loose, and part of a lazily thawed Frozen
	settled            // may hold variables, and was acyclic when Settle returned it
	firstGround        // from here up: holds no variable at any depth
)

type withArgs[A any] struct {
	Compound
	args A
}

// Alloc returns a compound whose arguments the caller must fill in through [Compound.Args].
// The arity must be positive.
func Alloc(name Atom, arity int) *Compound {
	var c *Compound
	switch arity {
	case 1:
		c = &new(withArgs[[1]Term]).Compound
	case 2:
		c = &new(withArgs[[2]Term]).Compound
	case 3:
		c = &new(withArgs[[3]Term]).Compound
	case 4:
		c = &new(withArgs[[4]Term]).Compound
	case 5, 6:
		c = &new(withArgs[[6]Term]).Compound
	case 7, 8:
		c = &new(withArgs[[8]Term]).Compound
	default:
		c = allocWide(arity)
	}
	c.name, c.arity = name, uint32(arity)
	return c
}

// allocWide rounds up to a power of two because reflect keeps every type it makes.
func allocWide(arity int) *Compound {
	if arity <= 16 {
		return &new(withArgs[[16]Term]).Compound
	}
	layout := reflect.StructOf([]reflect.StructField{
		{Name: "Header", Type: reflect.TypeFor[Compound]()},
		{Name: "Args", Type: reflect.ArrayOf(1<<bits.Len(uint(arity-1)), reflect.TypeFor[Term]())},
	})
	return (*Compound)(reflect.New(layout).UnsafePointer())
}

// New returns name(args...), or the atom itself if there are no arguments.
func New(name Atom, args ...Term) Term {
	if len(args) == 0 {
		return name
	}
	c := Alloc(name, len(args))
	copy(c.Args(), args)
	return c.Seal()
}

// Seal marks a newly filled compound as ground if all its arguments are known to be, and returns it.
// An unsealed compound means the same, but is walked where a ground one would be shared.
func (c *Compound) Seal() *Compound {
	h := c.name.handle.Value().hash + c.arity
	for _, arg := range c.Args() {
		argHash := Hash(arg)
		if argHash == 0 {
			return c
		}
		h = mix(h, argHash)
	}
	c.state = groundHash(h)
	return c
}

// Name returns the compound's name.
func (c *Compound) Name() Atom { return c.name }

// Arity returns the number of arguments.
func (c *Compound) Arity() int { return int(c.arity) }

// Is reports whether the compound has this name and arity.
func (c *Compound) Is(name Atom, arity int) bool { return c.name == name && int(c.arity) == arity }

// Args returns the arguments themselves, not a copy.
func (c *Compound) Args() []Term {
	return unsafe.Slice((*Term)(unsafe.Add(unsafe.Pointer(c), unsafe.Sizeof(*c))), c.arity)
}

// MaxArity is the most arguments a compound may have.
const MaxArity = 1 << 24

// Arg returns argument i, counted from 0, dereferenced.
func (c *Compound) Arg(i int) Term { return Deref(c.Args()[i]) }

// Sealed reports, in constant time, whether the compound is known to hold no variable.
func (c *Compound) Sealed() bool { return c.state >= firstGround }

// Match returns the arguments of t if it is a compound with this name and arity.
func Match(t Term, name Atom, arity int) ([]Term, bool) {
	if c, ok := Deref(t).(*Compound); ok && c.Is(name, arity) {
		return c.Args(), true
	}
	return nil, false
}
