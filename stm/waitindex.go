package stm

import (
	"iter"

	"github.com/logical-action-systems/las-go/agenda"
)

// A waitIndex finds groups by pattern, and by the assertions that they match.
// An empty group is kept for a while, since the same pattern is often waited on again.
type waitIndex[T any] struct {
	families     []*family[T] // chains, by Predicate.Index
	groups, busy int
}

// A family is the groups of one predicate and shape.
type family[T any] struct {
	index     *waitIndex[T]
	predicate *agenda.Predicate
	shape     shape
	busy      int                  // groups that are not empty
	first     *group[T]            // most families have no other, and need no map
	others    map[uint32]*group[T] // by hash
	next      *family[T]
}

func (f *family[T]) find(hash uint32) *group[T] {
	if f.first.pattern.hash == uint64(hash) {
		return f.first
	}
	return f.others[hash]
}

func (f *family[T]) all(yield func(*group[T]) bool) {
	if !yield(f.first) {
		return
	}
	for _, g := range f.others {
		if !yield(g) {
			return
		}
	}
}

// join takes a seat in the group for p, which may well be likely.
func (x *waitIndex[T]) join(p *Pattern, likely *group[T]) *group[T] {
	g := likely
	if g == nil || g.pattern != *p || g.family == nil || g.family.index != x {
		if g = nil; p.predicate.Index < len(x.families) {
			if f := x.family(p); f != nil {
				g = f.find(uint32(p.hash))
			}
		}
		if g == nil {
			g = &group[T]{pattern: *p}
			x.insert(g)
		}
	}
	if g.seats++; g.seats == 1 {
		g.family.busy++
		x.busy++
	}
	return g
}

func (x *waitIndex[T]) leave(g *group[T]) {
	if g.seats--; g.seats == 0 {
		g.family.busy--
		x.busy--
	}
}

func (x *waitIndex[T]) family(p *Pattern) *family[T] {
	f := x.families[p.predicate.Index]
	for f != nil && (f.predicate != p.predicate || f.shape != p.shape) {
		f = f.next
	}
	return f
}

func (x *waitIndex[T]) insert(g *group[T]) {
	p := g.pattern.predicate
	if missing := p.Index + 1 - len(x.families); missing > 0 {
		x.families = append(x.families, make([]*family[T], missing)...)
	}
	x.groups++
	switch g.family = x.family(&g.pattern); {
	case g.family == nil:
		g.family = &family[T]{index: x, predicate: p, shape: g.pattern.shape, first: g, next: x.families[p.Index]}
		x.families[p.Index] = g.family
	case g.family.others == nil:
		g.family.others = map[uint32]*group[T]{uint32(g.pattern.hash): g}
	default:
		g.family.others[uint32(g.pattern.hash)] = g
	}
}

// tidy rebuilds the index without its empty groups, once they are most of it.
func (x *waitIndex[T]) tidy() {
	if x.groups <= 2*x.busy+32 {
		return
	}
	old := x.families
	x.families, x.groups = nil, 0
	for _, f := range old {
		for ; f != nil; f = f.next {
			for g := range f.all {
				if g.family = nil; g.seats > 0 {
					x.insert(g)
					g.family.busy++
				}
			}
		}
	}
}

// matching returns the groups, not empty, whose patterns match a.
func (x *waitIndex[T]) matching(a *agenda.Assertion) iter.Seq[*group[T]] {
	return func(yield func(*group[T]) bool) {
		if a.Predicate.Index >= len(x.families) {
			return
		}
		for f := x.families[a.Predicate.Index]; f != nil; f = f.next {
			if f.busy == 0 || f.predicate != a.Predicate {
				continue
			}
			if hash := f.shape.hashOf(a); hash != openHash {
				if g := f.find(hash); g != nil && g.seats > 0 && !yield(g) {
					return
				}
				continue
			}
			for g := range f.all {
				if g.seats > 0 && !yield(g) {
					return
				}
			}
		}
	}
}
