package solver

import (
	"cmp"
	"slices"

	"github.com/logical-action-systems/las-go/prolog/term"
)

// A statement says something of a state.
type statement struct {
	kind  statementKind
	terms []term.Term // one fluent, one pattern, or the disjuncts
}

type statementKind uint8

const (
	notHolds statementKind = iota
	notHoldsAll
	orHolds
	statementKinds
)

// A store holds the constraints on the tail of a state. When the tail is bound to more fluents, only
// the constraints that concern them are looked at, and the store moves on to the new tail.
type store struct {
	born          *term.Var
	tail          Trailed[*term.Var]
	duplicateFree Trailed[bool]
	buckets       [statementKinds]map[key]*bucket
}

// everything is the key under which a store files all its constraints.
var everything = key{hash: wholeName}

func storeOf(tail *term.Var) *store {
	if x := attributeOf(tail); x != nil {
		return x.store.Value
	}
	return nil
}

func (s *Solver) needStore(tail *term.Var) *store {
	x := s.constrain(tail)
	if x.store.Value == nil {
		x.store.Set(s.trail, &store{
			born: s.trail.NewVar(), tail: NewTrailed(s.trail, x.self), duplicateFree: NewTrailed(s.trail, false),
			buckets: [...]map[key]*bucket{{}, {}, {}},
		})
	}
	return x.store.Value
}

// keep adds a statement to the store of a tail.
func (s *Solver) keep(said statement, tail *term.Var) bool {
	c, watched := &constraint{statement: said, store: s.needStore(tail)}, said.terms
	if said.kind == notHoldsAll {
		watched = nil
	}
	s.suspend(c, watched...)
	s.fileUnder(everything, c)
	for _, t := range said.terms {
		if said.kind != orHolds || !isEquation(t) {
			for _, k := range keyOf(t).places() {
				s.fileUnder(k, c)
			}
		}
	}
	return s.err == nil
}

func (s *Solver) fileUnder(k key, c *constraint) {
	buckets := c.store.buckets[c.kind]
	b := buckets[k]
	if b == nil {
		b = &bucket{since: s.trail.NewVar()}
		buckets[k] = b
		s.trail.OnUndo(c.store.born, func() { delete(buckets, k) })
	}
	if n := len(b.Value); n == 0 || b.Value[n-1] != c {
		s.addTo(b, c)
	}
}

// find returns at least the live constraints of a kind in which something unifies with the fluent,
// oldest first. The store may be nil.
func (st *store) find(kind statementKind, fluent term.Term) []*constraint {
	if st == nil {
		return nil
	}
	if k := keyOf(fluent); !k.isVar() {
		return st.under(kind, k.rivals()...)
	}
	return st.under(kind, everything)
}

func (st *store) under(kind statementKind, keys ...key) (found []*constraint) {
	for _, k := range keys {
		if b := st.buckets[kind][k]; b != nil {
			found = appendLive(found, b.Value)
		}
	}
	slices.SortFunc(found, bySerial)
	return slices.Compact(found)
}

func bySerial(a, b *constraint) int { return cmp.Compare(a.serial, b.serial) }

func (st *store) all() []*constraint {
	return slices.Concat(st.under(orHolds, everything), st.under(notHolds, everything), st.under(notHoldsAll, everything))
}

// advance applies a store to what its tail has been bound to.
func (s *Solver) advance(st *store) bool {
	list := st.tail.Value
	fluents, end := term.Items(list)
	tail, open := end.(*term.Var)
	if !open && end != term.Term(term.Nil) {
		return false
	}
	if !open || storeOf(tail) != nil {
		s.wakeAll(st.all())
	} else {
		for _, fluent := range fluents {
			s.wakeAll(st.find(orHolds, fluent))
		}
		x := s.constrain(tail)
		x.store.Set(s.trail, st)
		st.tail.Set(s.trail, x.self)
		if !s.admits(st, fluents) {
			return false
		}
	}
	return !st.duplicateFree.Value || s.duplicateFree(list)
}

// admits makes the fluents differ from all that the store says do not hold.
func (s *Solver) admits(st *store, fluents []term.Term) bool {
	var conditions []*formula
	for _, fluent := range fluents {
		for _, c := range st.find(notHolds, fluent) {
			conditions = append(conditions, differ(c.terms[0], fluent))
		}
		for _, c := range st.find(notHoldsAll, fluent) {
			conditions = append(conditions, unlike(c.terms[0], fluent))
		}
	}
	return s.charge(len(conditions)) && s.post(&formula{op: opAll, parts: conditions})
}

// denies reports whether the store says outright that the fluent does not hold.
func (s *Solver) denies(st *store, fluent term.Term) bool {
	return s.deniesAll(st, fluent) ||
		slices.ContainsFunc(st.find(notHolds, fluent), func(c *constraint) bool { return term.Equal(c.terms[0], fluent) })
}

func (s *Solver) deniesAll(st *store, fluent term.Term) bool {
	return slices.ContainsFunc(st.find(notHoldsAll, fluent), func(c *constraint) bool { return s.instance(fluent, c.terms[0]) })
}
