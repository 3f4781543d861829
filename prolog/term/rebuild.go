package term

import (
	"errors"
	"math/bits"
)

// ErrCyclic is the error for a term that contains itself.
var ErrCyclic = errors.New("cyclic term")

// A visitor decides what becomes of a subterm: it returns either the result, or a compound to rebuild
// from the results of its arguments.
type visitor func(t Term) (result Term, descend *Compound)

// A rebuild remembers a result once this many nodes lie below it unremembered. That bounds the work
// on shared subterms without a map entry for each node.
const rememberEvery = 64

// rebuild copies t as visit directs, and seals what it can. Other copies get the state open.
func rebuild(t Term, open uint32, visit visitor) (Term, error) {
	result, from := visit(t)
	if from == nil {
		return result, nil
	}
	type frame struct {
		from, to     *Compound
		next, effort uint32
	}
	var remembered map[*Compound]*Compound
	var room [8]frame
	stack := append(room[:0], frame{from: from, to: Alloc(from.name, int(from.arity))})
	for {
		top := &stack[len(stack)-1]
		if top.next < top.from.arity {
			result, from := visit(top.from.Args()[top.next])
			if from != nil {
				// On a cycle the path repeats, and so meets again the node at the last power of two.
				if from == stack[1<<(bits.Len(uint(len(stack)))-1)-1].from {
					return nil, ErrCyclic
				}
				known := remembered[from]
				if known == nil {
					stack = append(stack, frame{from: from, to: Alloc(from.name, int(from.arity))})
					continue
				}
				result = known
			}
			top.to.Args()[top.next] = result
			top.next++
			continue
		}
		done := *top
		done.to.state = open
		done.to.Seal()
		if stack = stack[:len(stack)-1]; len(stack) == 0 {
			return done.to, nil
		}
		if done.effort += done.to.arity; done.effort >= rememberEvery {
			if remembered == nil {
				remembered = map[*Compound]*Compound{}
			}
			remembered[done.from], done.effort = done.to, 0
		}
		top = &stack[len(stack)-1]
		top.to.Args()[top.next] = done.to
		top.next++
		top.effort += done.effort
	}
}

// Substitute copies t with each unbound variable replaced by with(v). Sealed parts are shared.
func Substitute(t Term, with func(*Var) Term) (Term, error) {
	return rebuild(t, loose, func(t Term) (Term, *Compound) {
		t = Deref(t)
		switch t := t.(type) {
		case *Var:
			return with(t), nil
		case *Compound:
			if !t.Sealed() {
				return nil, t
			}
		}
		return t, nil
	})
}

// MapLeaves copies t with each atomic term and unbound variable replaced by with(leaf).
func MapLeaves(t Term, with func(leaf Term) Term) (Term, error) {
	return rebuild(t, loose, func(t Term) (Term, *Compound) {
		t = Deref(t)
		if c, ok := t.(*Compound); ok {
			return nil, c
		}
		return with(t), nil
	})
}

// Copy returns t with fresh variables, made by tr or, if that is nil, by [NewVar].
func Copy(t Term, tr *Trail) (Term, error) {
	var fresh renaming[Term]
	return rebuild(t, loose, func(t Term) (Term, *Compound) {
		t = Deref(t)
		switch t := t.(type) {
		case *Var:
			renamed, ok := fresh.get(t)
			if !ok {
				renamed = newVarOn(tr)
				fresh.put(t, renamed)
			}
			return renamed, nil
		case *Compound:
			if !t.Sealed() {
				if tr != nil {
					tr.copied += 1 + int64(t.arity)
				}
				return nil, t
			}
		}
		return t, nil
	})
}

func newVarOn(tr *Trail) *Var {
	if tr == nil {
		return NewVar()
	}
	return tr.NewVar()
}

// Resolve returns t with its bindings written in and its unbound variables kept. The result does
// not change when those bindings are undone.
func Resolve(t Term) (Term, error) { return Substitute(t, func(v *Var) Term { return v }) }

// Settle is [Resolve] for terms that pass from step to step: it does not walk again what an earlier
// call returned. So the caller must check, with Resolve, each later binding of their variables.
func Settle(t Term) (Term, error) {
	return rebuild(t, settled, func(t Term) (Term, *Compound) {
		t = Deref(t)
		if c, ok := t.(*Compound); ok && c.state < settled {
			return nil, c
		}
		return t, nil
	})
}
