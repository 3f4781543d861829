package stm

import (
	"cmp"
	"slices"

	"github.com/logical-action-systems/las-go/agenda"
	"github.com/logical-action-systems/las-go/prolog/term"
)

// A Change is the addition or the removal of one assertion.
type Change struct {
	Assertion *agenda.Assertion
	Added     bool
}

func arguments(a *agenda.Assertion) []term.Term {
	t, ground := a.Term.Ground()
	if !ground {
		t = term.Deref(a.Term.Thaw(nil))
	}
	if c, ok := t.(*term.Compound); ok {
		return c.Args()
	}
	return nil
}

// compare is the order in which assertions are kept.
func compare(a, b *agenda.Assertion) int {
	var order int
	_, aGround := a.Term.Ground()
	if _, bGround := b.Term.Ground(); aGround && bGround {
		order = compareGround(arguments(a), arguments(b))
	} else {
		order = a.Term.Compare(b.Term)
	}
	if order != 0 {
		return order
	}
	return cmp.Compare(a.Serial, b.Serial)
}

// compareGround orders x and as many of y. It spares the commonest keys the general comparison.
func compareGround(x, y []term.Term) int {
	for i, a := range x {
		m, aIsInt := a.(term.Int)
		if n, bIsInt := y[i].(term.Int); aIsInt && bIsInt {
			if m != n {
				return cmp.Compare(m, n)
			}
		} else if order := term.Compare(a, y[i]); order != 0 {
			return order
		}
	}
	return 0
}

// position returns where a belongs among the sorted rows.
func position(rows []*agenda.Assertion, a *agenda.Assertion) int {
	low, high := 0, len(rows)
	for low < high {
		if mid := (low + high) / 2; compare(rows[mid], a) < 0 {
			low = mid + 1
		} else {
			high = mid
		}
	}
	return low
}

func insertSorted(rows []*agenda.Assertion, a *agenda.Assertion) []*agenda.Assertion {
	at := position(rows, a)
	rows = append(rows, a)
	if at < len(rows)-1 {
		copy(rows[at+1:], rows[at:])
		rows[at] = a
	}
	return rows
}

// interchangeable reports whether a and b, whose fingerprints agree, are known to be equal.
// It never walks a large one.
func interchangeable(a, b *agenda.Assertion) bool {
	return a.Term == b.Term || !a.Term.Large() && !b.Term.Large() && a.Term.Compare(b.Term) == 0
}

// fingerprint is the same for interchangeable assertions.
func fingerprint(a *agenda.Assertion) uint32 {
	if a.Term.Large() {
		return 0
	}
	return hashVariant(a.Term.Thaw(nil))
}

// hashVariant takes a thawed term that is not large, which bounds the recursion.
func hashVariant(t term.Term) uint32 {
	c, ok := t.(*term.Compound)
	if !ok || c.Sealed() {
		return term.Hash(t)
	}
	h := term.Hash(c.Name())
	for _, arg := range c.Args() {
		h = mix(h, hashVariant(arg))
	}
	return h
}

// A delta is what was done to one predicate.
type delta struct{ removed, added []*agenda.Assertion }

// difference returns the delta between two short lists.
func difference(before, after []*agenda.Assertion) (d delta) {
	for _, a := range before {
		if !slices.Contains(after, a) {
			d.removed = append(d.removed, a)
		}
	}
	for _, a := range after {
		if !slices.Contains(before, a) {
			d.added = append(d.added, a)
		}
	}
	return d
}

// dropFleeting forgets the assertions that were added and then removed.
func (d *delta) dropFleeting() {
	if len(d.removed) == 0 || len(d.added) == 0 {
		return
	}
	fleeting := make(map[*agenda.Assertion]bool, len(d.removed))
	for _, a := range d.removed {
		fleeting[a] = false
	}
	d.added = slices.DeleteFunc(d.added, func(a *agenda.Assertion) bool {
		_, removed := fleeting[a]
		if removed {
			fleeting[a] = true
		}
		return removed
	})
	d.removed = slices.DeleteFunc(d.removed, func(a *agenda.Assertion) bool { return fleeting[a] })
}

// dropRestored forgets each removal for which an equal assertion was added, and that addition.
func (d *delta) dropRestored() {
	if len(d.removed) == 0 || len(d.added) == 0 {
		return
	}
	// Removals with one fingerprint are chained by their positions, counted from 1.
	first, next := map[uint32]int{}, make([]int, len(d.removed))
	for i, a := range d.removed {
		if h := fingerprint(a); h != 0 {
			first[h], next[i] = i+1, first[h]
		}
	}
	d.added = slices.DeleteFunc(d.added, func(a *agenda.Assertion) bool {
		h := fingerprint(a)
		for previous, i := -1, first[h]-1; i >= 0; previous, i = i, next[i]-1 {
			if !interchangeable(d.removed[i], a) {
				continue
			}
			if d.removed[i] = nil; previous < 0 {
				first[h] = next[i]
			} else {
				next[previous] = next[i]
			}
			return true
		}
		return false
	})
	d.removed = slices.DeleteFunc(d.removed, func(a *agenda.Assertion) bool { return a == nil })
}
