package term

// A freezer numbers the variables of one term.
type freezer struct {
	share   bool
	base    *instance // the thawed term whose pieces are shared
	numbers renaming[slot]
	slots   int
	nodes   int
	restart bool // variables were numbered before base was met
	filling bool // at work on the binding of one of base's variables
	giveUp  bool // sharing will not do; a full copy is needed
}

func (f *freezer) freezeSharing(t Term) (frozen Frozen, ok bool, err error) {
	root, err := rebuild(t, loose, f.visit)
	if f.restart && err == nil {
		f.adopt(f.base)
		root, err = rebuild(t, loose, f.visit)
	}
	switch {
	case err != nil || f.giveUp:
		return Frozen{}, false, err
	case f.base == nil && f.slots == 0:
		return Frozen{root: root}, true, nil
	case f.base == nil:
		return Frozen{root, &openPart{slots: f.slots, size: f.nodes}}, true, nil
	}
	open := *f.base.of
	f.filling = true
	for i, v := range f.base.slots.vars {
		if v.ref == nil {
			continue
		}
		value, err := rebuild(v, loose, f.visit)
		if err != nil || f.giveUp {
			// The variable may occur only in a piece that t leaves out; the full copy will tell.
			return Frozen{}, false, nil
		}
		open.filled = open.filled.with(f.base.slots.values[i], value)
	}
	open.slots = f.slots
	open.added += f.nodes + len(f.base.vars)
	return Frozen{root, &open}, open.added <= 4*open.size, nil
}

func (f *freezer) visit(t Term) (Term, *Compound) {
	t = Deref(t)
	switch t := t.(type) {
	case *Var:
		number, ok := f.numbers.get(t)
		if !ok && f.base != nil {
			number, ok = f.base.slots.get(t)
		}
		if !ok {
			number = slot(f.slots)
			f.numbers.put(t, number)
			f.slots++
		}
		return number, nil
	case *Compound:
		if t.state == piece && f.share {
			if f.base == nil {
				f.adopt(t.origin().in)
			}
			if f.base == t.origin().in {
				// A piece inside a binding may close a cycle, which only a full copy can see.
				f.giveUp = f.giveUp || f.filling
				return t.origin().stored, nil
			}
		}
		if !t.Sealed() {
			// A wide compound counts as several, so that a small term cannot hide much sharing.
			f.nodes += max(1, int(t.arity)/2)
			return nil, t
		}
	}
	return t, nil
}

// adopt makes the numbering agree with that of in. Variables numbered before have to start again.
func (f *freezer) adopt(in *instance) {
	f.base = in
	f.restart = len(f.numbers.vars) > 0
	f.numbers, f.slots = renaming[slot]{}, in.of.slots
}
