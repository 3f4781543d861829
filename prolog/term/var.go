package term

import "sync/atomic"

// A Var is a logical variable. A [Trail] binds it.
type Var struct {
	ref Term   // nil while unbound
	id  uint64 // unique; orders variables, and tells a trail whether it made this one
}

// Ids below blockSize are handed out singly; the rest go to trails, a block at a time.
const blockSize = 1 << 36

var lastSingleID, lastBlock atomic.Uint64

// NewVar returns a fresh variable. Every trail records its binding.
func NewVar() *Var { return &Var{id: lastSingleID.Add(1) % blockSize} }

// ID returns a number that tells this variable from others.
func (v *Var) ID() uint64 { return v.id }

// Deref follows bindings until it reaches an unbound variable or a term that is no variable.
func Deref(t Term) Term {
	if v, ok := t.(*Var); ok {
		return v.follow()
	}
	return t
}

func (v *Var) follow() Term {
	for {
		ref := v.ref
		if ref == nil {
			return v
		}
		if next, ok := ref.(*Var); ok {
			v = next
		} else if th, ok := ref.(*thunk); ok {
			return th.force()
		} else {
			return ref
		}
	}
}
