package model

import (
	"cmp"
	"slices"
)

// A ranking orders the symbols of a state by colour refinement. A symbol's first colour is the sum of its
// roles. While colours tie, they take in those of the symbols that share an item with them; when that no longer
// helps, one of the tied symbols is singled out. The choice is a guess only in very regular states, and a wrong
// guess only leaves two equal states apart.
type ranking struct {
	present []int32  // the state's symbols
	linked  []ID     // its items with more than one
	colours []uint64 // by symbol; 0 if it is not present
	next    []uint64
	ranks   []int32
	coupled []bool // by symbol: it is in one of linked
}

// settleSymbols renames the working state. It reports false if it has a need.
func (x *Expander) settleSymbols() bool {
	if len(x.model.symbols.all) == 0 {
		return true
	}
	r, all := &x.ranking, x.model.symbols.all
	r.colour(x.model, x.work.entries)
	for s := r.tied(all); s >= 0; s = r.tied(all) {
		r.colours[s] = mix(r.colours[s]) | 1
		r.refine(x.model)
	}
	rank := int32(0)
	for i, s := range r.present {
		if i > 0 && all[r.present[i-1]].class != all[s].class {
			rank = 0
		}
		r.ranks[s] = rank
		rank++
	}
	return x.rename(r.ranks)
}

// colour gives the symbols the finest colours that no permutation changes, and sorts them.
func (r *ranking) colour(m *Model, entries []entry) {
	for _, s := range r.present {
		r.colours[s], r.coupled[s] = 0, false
	}
	if n := len(m.symbols.all); len(r.colours) < n {
		r.colours, r.next, r.ranks, r.coupled = make([]uint64, 2*n), make([]uint64, 2*n), make([]int32, 2*n), make([]bool, 2*n)
	}
	r.present, r.linked = r.present[:0], r.linked[:0]
	for _, e := range entries {
		uses := m.items[e.id].uses
		if len(uses) > 1 {
			r.linked = append(r.linked, e.id)
		}
		for _, use := range uses {
			if r.colours[use.symbol] == 0 {
				r.present, r.colours[use.symbol] = append(r.present, use.symbol), 1
			}
			r.colours[use.symbol] += use.role << 1
			r.coupled[use.symbol] = r.coupled[use.symbol] || len(uses) > 1
		}
	}
	r.sort(m.symbols.all)
	if r.tied(m.symbols.all) >= 0 {
		r.refine(m)
	}
}

// sort orders the symbols by class and colour. Among equals it keeps the present order, to rename the least.
func (r *ranking) sort(all []symbol) {
	slices.SortFunc(r.present, func(a, b int32) int {
		switch {
		case all[a].class != all[b].class:
			return cmp.Compare(all[a].class, all[b].class)
		case r.colours[a] != r.colours[b]:
			return cmp.Compare(r.colours[a], r.colours[b])
		}
		return cmp.Or(cmp.Compare(all[a].rank, all[b].rank), cmp.Compare(a, b))
	})
}

// tied returns the first symbol that has the colour of another and shares an item with some symbol, or -1.
// Tied symbols that share no item can be swapped without changing the state.
func (r *ranking) tied(all []symbol) int32 {
	for i := 1; len(r.linked) > 0 && i < len(r.present); i++ {
		if a, b := r.present[i-1], r.present[i]; r.coupled[a] && r.colours[a] == r.colours[b] && all[a].class == all[b].class {
			return a
		}
	}
	return -1
}

func (r *ranking) refine(m *Model) {
	r.sort(m.symbols.all)
	for count := r.distinct(); count < len(r.present); {
		for _, s := range r.present {
			r.next[s] = mix(r.colours[s])
		}
		for _, id := range r.linked {
			uses, whole := m.items[id].uses, uint64(0)
			for _, use := range uses {
				whole += mix(use.role ^ r.colours[use.symbol])
			}
			for _, use := range uses {
				r.next[use.symbol] += mix(whole + use.role)
			}
		}
		for _, s := range r.present {
			r.colours[s] = r.next[s] | 1
		}
		r.sort(m.symbols.all)
		before := count
		if count = r.distinct(); count <= before {
			return
		}
	}
}

func (r *ranking) distinct() (count int) {
	for i, s := range r.present {
		if i == 0 || r.colours[s] != r.colours[r.present[i-1]] {
			count++
		}
	}
	return count
}
