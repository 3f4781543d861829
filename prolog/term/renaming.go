package term

import "slices"

// A renaming maps variables to values and keeps their order. It needs no hashing while it is small.
type renaming[T any] struct {
	vars   []*Var
	values []T
	index  map[*Var]int
}

const smallRenaming = 16

func (r *renaming[T]) get(v *Var) (value T, ok bool) {
	var i int
	if r.index != nil {
		i, ok = r.index[v]
	} else {
		i = slices.Index(r.vars, v)
		ok = i >= 0
	}
	if ok {
		value = r.values[i]
	}
	return value, ok
}

func (r *renaming[T]) put(v *Var, value T) {
	if len(r.vars) == smallRenaming {
		r.index = map[*Var]int{}
		for i, old := range r.vars {
			r.index[old] = i
		}
	}
	if r.index != nil {
		r.index[v] = len(r.vars)
	}
	r.vars, r.values = append(r.vars, v), append(r.values, value)
}
