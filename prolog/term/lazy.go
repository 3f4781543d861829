package term

import "unsafe"

// An instance is one lazy thawing of a large Frozen.
type instance struct {
	of    *openPart
	vars  map[slot]*Var  // the variables met so far
	slots renaming[slot] // the same, the other way round

	made     int                // the thunks so far
	recalled map[*Compound]*Var // a sample of them, without which shared pieces would unfold as a tree
}

// A thunk is a piece of a large Frozen that has not been needed yet. It only ever stands as the
// binding of a variable made for it, so Deref is the one place that has to know.
type thunk struct {
	in     *instance
	stored *Compound
	forced *Compound
}

func (*thunk) isTerm() {}

func (in *instance) lazy(stored Term) Term {
	for {
		switch t := stored.(type) {
		case slot:
			if stored = in.of.filled.get(t); stored != nil {
				continue
			}
			if in.vars[t] == nil {
				in.vars[t] = NewVar()
				in.slots.put(in.vars[t], t)
			}
			return in.vars[t]
		case *Compound:
			if !t.Sealed() {
				return in.postpone(t)
			}
		}
		return stored
	}
}

func (in *instance) postpone(stored *Compound) *Var {
	if v := in.recalled[stored]; v != nil {
		return v
	}
	v := &Var{ref: &thunk{in: in, stored: stored}}
	if in.made++; in.made >= sampleAfter && in.made%sampleEvery == 0 {
		if in.recalled == nil {
			in.recalled = map[*Compound]*Var{}
		}
		in.recalled[stored] = v
	}
	return v
}

func (th *thunk) force() Term {
	if th.forced == nil {
		// One argument past the arity leads back here, so that Freeze knows the piece after Deref.
		c := Alloc(th.stored.name, int(th.stored.arity)+1)
		for i, arg := range th.stored.Args() {
			c.Args()[i] = th.in.lazy(arg)
		}
		c.Args()[th.stored.arity] = th
		c.arity, c.state = th.stored.arity, piece
		th.forced = c
	}
	return th.forced
}

// origin returns the thunk that c, whose state is piece, was forced from.
func (c *Compound) origin() *thunk {
	return unsafe.Slice(&c.Args()[0], c.arity+1)[c.arity].(*thunk)
}

// A slotTable is a persistent map from slots to terms. A node holds the slot that its path spells,
// three bits a level.
type slotTable struct {
	value    Term
	children [8]*slotTable
}

func (table *slotTable) get(s slot) Term {
	for ; table != nil; table, s = table.children[s%8], s/8 {
		if s == 0 {
			return table.value
		}
	}
	return nil
}

func (table *slotTable) with(s slot, value Term) *slotTable {
	changed := new(slotTable)
	if table != nil {
		*changed = *table
	}
	if s == 0 {
		changed.value = value
	} else {
		changed.children[s%8] = changed.children[s%8].with(s/8, value)
	}
	return changed
}
