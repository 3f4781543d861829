package term

// A Frozen is an immutable term whose variables are its own, as a clause's or an assertion's are.
// It may be shared between goroutines. The zero value holds no term.
//
// A large term with variables, such as a queue kept as a difference list, is thawed lazily. Freezing
// a term that contains an unchanged piece of it shares that piece, and records what its variables have
// been bound to in a persistent table. The table is folded back in by a full copy once it has had a
// few times the term's size added, so an operation on the queue costs O(1) copying, amortised.
type Frozen struct {
	root Term
	open *openPart // nil if root is ground
}

type openPart struct {
	slots  int        // the variables are slot(0) to slot(slots-1)
	size   int        // the unsealed nodes at the last full copy
	added  int        // the nodes added since
	filled *slotTable // the slots that were bound since
}

// A slot stands for a variable inside a Frozen.
type slot int

func (slot) isTerm() {}

// Terms with more unsealed nodes than this thaw lazily.
const eagerSize = 64

// Freeze returns t as it stands now.
func Freeze(t Term) (Frozen, error) {
	if c, ok := t.(*Compound); ok && c.Sealed() {
		return Frozen{root: t}, nil
	}
	f := freezer{share: true}
	if frozen, ok, err := f.freezeSharing(t); ok || err != nil {
		return frozen, err
	}
	f = freezer{}
	frozen, _, err := f.freezeSharing(t)
	return frozen, err
}

// Ground returns the term and true if it is atomic or sealed. It is false for a [Frozen.Large] term,
// even one whose variables have all been bound.
func (f Frozen) Ground() (Term, bool) { return f.root, f.open == nil }

// Large reports whether the term thaws lazily, so that walking all of it would lose the saving.
func (f Frozen) Large() bool { return f.open != nil && f.open.size > eagerSize }

// Thaw returns the term with fresh variables, made by tr or, if that is nil, by [NewVar].
func (f Frozen) Thaw(tr *Trail) Term {
	if f.open == nil {
		return f.root
	}
	if f.Large() {
		return Deref((&instance{of: f.open, vars: map[slot]*Var{}}).lazy(f.root))
	}
	return thawSmall(f.root, make([]Term, f.open.slots), tr)
}

// thawSmall recurses at most eagerSize deep.
func thawSmall(t Term, vars []Term, tr *Trail) Term {
	switch t := t.(type) {
	case slot:
		if vars[t] == nil {
			vars[t] = newVarOn(tr)
		}
		return vars[t]
	case *Compound:
		if !t.Sealed() {
			thawed := Alloc(t.name, int(t.arity))
			for i, arg := range t.Args() {
				thawed.Args()[i] = thawSmall(arg, vars, tr)
			}
			return thawed
		}
	}
	return t
}

// Compare orders frozen terms in the standard order, with variables by their first occurrence.
func (f Frozen) Compare(g Frozen) int {
	switch {
	case f.open == nil && g.open == nil:
		return Compare(f.root, g.root)
	case f.open == g.open:
		return 0
	}
	return CompareVariants(f.Thaw(nil), g.Thaw(nil))
}
