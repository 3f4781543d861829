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

// Audit permutes the symmetric values of a state at random, and checks that every goal and action does the same
// as before. No other Expander may be at work.
func (x *Expander) Audit(packed []byte, random *rand.Rand) (*Asymmetry, error) {
	m := x.model
	before, err := x.behaviour(packed)
	if err != nil {
		return nil, err
	}
	state := slices.Clone(x.state)
	var ranks []int32
	for _, values := range m.options.Symmetries {
		for _, rank := range random.Perm(len(values)) {
			ranks = append(ranks, int32(rank))
		}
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
