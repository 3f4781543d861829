package model

import (
	"math/rand/v2"
	"slices"

	"github.com/logical-action-systems/las-go/prolog/text"
)

// An Asymmetry is something that behaves differently when symmetric values are permuted.
type Asymmetry struct {
	Goal   int    // its number, or -1 for an action
	Action string // as it stands in the state audited
}

// Audit permutes the symmetric values of a state, and checks that every goal and action does the same as before.
// It tries the reverse order, which exposes any comparison, then a rotation, and then as many random orders as it
// is asked to. No other Expander may be at work.
func (x *Expander) Audit(packed []byte, random *rand.Rand, randomOrders int) (*Asymmetry, error) {
	before, err := x.behaviour(packed)
	state := slices.Clone(x.state)
	orders := []func([]int32){slices.Reverse[[]int32], func(ranks []int32) {
		for i := range ranks {
			ranks[i] = int32((i + 1) % len(ranks))
		}
	}}
	for range randomOrders {
		orders = append(orders, func(ranks []int32) {
			random.Shuffle(len(ranks), func(i, j int) { ranks[i], ranks[j] = ranks[j], ranks[i] })
		})
	}
	var found *Asymmetry
	for i := 0; i < len(orders) && found == nil && err == nil; i++ {
		found, err = x.compareWithPermuted(state, before, orders[i])
	}
	return found, err
}

func (x *Expander) compareWithPermuted(state []ID, before behaviour, permute func([]int32)) (*Asymmetry, error) {
	m := x.model
	var ranks []int32
	for _, values := range m.options.Symmetries {
		for rank := range values {
			ranks = append(ranks, int32(rank))
		}
		permute(ranks[len(ranks)-len(values):])
	}
	for _, s := range m.symbols.all[len(ranks):] {
		ranks = append(ranks, s.rank)
	}
	if err := x.Patiently(func() bool {
		x.work.load(m, state, true)
		return x.rename(ranks)
	}); err != nil {
		return nil, err
	}
	moved := x.work.destinations(m, nil, len(before.positions))
	after, err := x.behaviour(pack(nil, x.work.ids(nil)))
	if err != nil {
		return nil, err
	}
	for i, said := range before.goals {
		if said != after.goals[i] {
			return &Asymmetry{Goal: i}, nil
		}
	}
	position := 0
	for _, id := range state {
		for _, n := range m.items[id].positions {
			if !slices.Equal(before.positions[position], after.positions[moved[position]]) {
				return &Asymmetry{Goal: -1, Action: text.Brief(n.action)}, nil
			}
			position++
		}
	}
	return nil, nil
}

// A behaviour is what a state does, in terms that no permutation of its symbols should change.
type behaviour struct {
	goals     [][2]bool
	positions [][]uint64 // sorted hashes of what each can lead to
}

func (x *Expander) behaviour(packed []byte) (b behaviour, err error) {
	if err := x.Patiently(func() bool { return x.Load(packed) }); err != nil {
		return b, err
	}
	for _, goal := range x.Goals {
		b.goals = append(b.goals, [2]bool{goal.Holds, goal.Fails})
	}
	for _, p := range x.Positions {
		var hashes []uint64
		if p.Excused {
			hashes = append(hashes, 1)
		}
		for i := range p.Outcomes {
			hashes = append(hashes, x.blindHash(&p, &p.Outcomes[i]))
		}
		slices.Sort(hashes)
		b.positions = append(b.positions, slices.Compact(hashes))
	}
	return b, nil
}

func (x *Expander) blindHash(p *Position, o *Outcome) (hash uint64) {
	if o.Fault {
		return 0
	}
	x.work.load(x.model, x.state, false)
	x.work.apply(x.model, &o.rewrite, int(p.Thread))
	for _, e := range x.work.entries {
		hash += x.model.items[e.id].shape
	}
	x.ranking.colour(x.model, x.work.entries)
	for _, s := range x.ranking.present {
		hash += mix(x.ranking.colours[s])
	}
	return hash
}
