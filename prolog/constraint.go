package prolog

import "github.com/logical-action-systems/las-go/prolog/term"

// A Constraint is the attribute of a variable from [term.Trail.NewAttributed] that may refuse a value.
type Constraint interface {
	// Wake is called after the variable is bound and before the search goes on. It answers as a
	// [Builtin] does. It is also called for what [term.Trail.Woken] gives needlessly.
	Wake(m *Machine) (bool, error)
}

// EnableConstraints makes the machine's later searches wake each [Constraint].
func (m *Machine) EnableConstraints() { m.constrained = true }

// wake runs the constraints of v, which may be nil, and of the variables bound after it.
func (m *Machine) wake(v *term.Var) (bool, error) {
	for ; v != nil; v = m.trail.Woken() {
		if constraint, ok := v.Attribute().(Constraint); ok {
			if ok, err := constraint.Wake(m); !ok || err != nil {
				return false, err
			}
		}
	}
	return true, nil
}

// wakeBefore returns the instruction to obey in place of in.
func (m *Machine) wakeBefore(in *instruction, v *term.Var) *instruction {
	if in.op == opBacktrack || in.op == opHalt {
		for m.trail.Woken() != nil {
		}
		return in
	}
	switch ok, err := m.wake(v); {
	case err != nil:
		return m.wakeBefore(m.raise(err, nil), m.trail.Woken())
	case !ok:
		return m.wakeBefore(backtracking, nil)
	}
	return in
}

// canUnify reports whether the terms unify and their constraints allow it. It binds nothing.
func (m *Machine) canUnify(a, b term.Term) (ok bool, err error) {
	mark := m.trail.Mark()
	if m.trail.Unify(a, b) {
		ok, err = m.wake(m.trail.Woken())
	}
	m.trail.Undo(mark)
	m.trail.Cut(m.newestMark())
	return ok, err
}
