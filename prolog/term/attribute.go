package term

import (
	"slices"
	"unsafe"
)

// An attributed variable is the start of a larger object. The bit in its id says so, and also makes
// every trail record its binding, so that Bind looks for it only where it has to record anyway.
type attributed struct {
	Var
	attribute any
}

const attributedBit = 1 << 63

// NewAttributed returns a fresh variable that carries a value, such as the constraints on it.
// [Trail.Woken] tells when it has been bound. Copies of it are plain variables.
func (tr *Trail) NewAttributed(attribute any) *Var {
	v := &attributed{Var{id: tr.newID() | attributedBit}, attribute}
	return &v.Var
}

// Attribute returns what the variable was given by [Trail.NewAttributed], or nil.
func (v *Var) Attribute() any {
	if v.id < attributedBit {
		return nil
	}
	return (*attributed)(unsafe.Pointer(v)).attribute
}

// Woken takes the next of the attributed variables that the trail has bound, or returns nil.
// It may give a variable whose binding has been undone since, and may give one twice.
func (tr *Trail) Woken() *Var {
	if len(tr.woken) == 0 {
		return nil
	}
	v := tr.woken[0]
	tr.woken[0], tr.woken = nil, tr.woken[1:]
	return v
}

// An undoing takes back a change to something that is as old as its owner.
type undoing struct {
	stamp uint64 // an id, which places it among the marks
	owner *Var
	undo  func()
}

// OnUndo has [Trail.Undo] call undo, the latest first, when it goes back past this point. The change
// must be to data that is no older than owner: the call may be left out when owner itself is undone.
func (tr *Trail) OnUndo(owner *Var, undo func()) {
	if !tr.madeSince(owner, tr.young) {
		tr.undoings = append(tr.undoings, undoing{tr.newID(), owner, undo})
	}
}

// undoingsSince returns where those made since the mark start.
func (tr *Trail) undoingsSince(mark Mark) int {
	i := len(tr.undoings)
	for i > 0 && tr.undoings[i-1].stamp >= mark.next {
		i--
	}
	return i
}

func (tr *Trail) undoChanges(to Mark) {
	start := tr.undoingsSince(to)
	for _, u := range slices.Backward(tr.undoings[start:]) {
		u.undo()
	}
	tr.undoings = slices.Delete(tr.undoings, start, len(tr.undoings))
}

func (tr *Trail) tidyChanges(newest Mark) {
	start := tr.undoingsSince(newest)
	kept := slices.DeleteFunc(tr.undoings[start:], func(u undoing) bool { return tr.madeSince(u.owner, newest.next) })
	tr.undoings = tr.undoings[:start+len(kept)]
}
