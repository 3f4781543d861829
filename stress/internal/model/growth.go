package model

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/logical-action-systems/las-go/adt"
	"github.com/logical-action-systems/las-go/prolog/term"
	"github.com/logical-action-systems/las-go/prolog/text"
)

// A tally counts the items of one predicate or agenda.
type tally struct {
	held   int // by a state
	values int // met in all states
	latest ID
}

// Growth compares a state halfway along a run with one at its end, and names the predicate or agenda that
// keeps growing. It returns "" if none seems to.
func (m *Model) Growth(halfway, last []ID) string {
	before, after := m.census(halfway), m.census(last)
	for id := range m.items {
		if t := after[m.items[id].place()]; t != nil {
			t.values++
		}
	}
	places := slices.Sorted(maps.Keys(after))
	if len(places) == 0 {
		return ""
	}
	gain := func(place string) int {
		if earlier := before[place]; earlier != nil {
			return after[place].held - earlier.held
		}
		return after[place].held
	}
	fastest := slices.MaxFunc(places, func(a, b string) int { return cmp.Compare(gain(a), gain(b)) })
	richest := slices.MaxFunc(places, func(a, b string) int { return cmp.Compare(after[a].values, after[b].values) })
	const notable = 8
	switch grown, varied := after[fastest], after[richest]; {
	case gain(fastest) >= notable && 3*gain(fastest) >= grown.held:
		return fmt.Sprintf("%s keeps growing: it holds %d items, such as %s", fastest, grown.held, m.items[grown.latest].example())
	case varied.values >= notable*varied.held && varied.values >= notable*notable:
		return fmt.Sprintf("%s keeps taking new values: %d so far, such as %s", richest, varied.values, m.items[varied.latest].example())
	case gain(fastest) >= notable/2 && 3*gain(fastest) >= grown.held:
		return fmt.Sprintf("%s has grown most: it holds %d items, such as %s", fastest, grown.held, m.items[grown.latest].example())
	}
	return ""
}

func (m *Model) census(state []ID) map[string]*tally {
	tallies := map[string]*tally{}
	for _, id := range state {
		f := m.items[id].form
		t := tallies[f.place()]
		if t == nil {
			t = &tally{}
			tallies[f.place()] = t
		}
		if t.latest = id; f.thread == nil {
			t.held++
			continue
		}
		walk(f.thread.nodes, func(n *node) { t.held += 1 + len(n.then) })
	}
	return tallies
}

// place names the predicate or agenda that an item is in.
func (f *form) place() string {
	owner := "the world"
	if name, fresh := f.object.(term.Name); fresh {
		owner = "an object of type " + name.Kind.String()
	} else if f.object != term.Term(adt.WorldName) {
		owner = text.Brief(f.object)
	}
	switch {
	case f.thread != nil:
		return "the agenda of " + owner
	case f.predicate == nil:
		return "the set of objects"
	case f.predicate.World:
		return "the predicate " + f.predicate.Indicator.String()
	}
	return "the predicate " + f.predicate.Indicator.String() + " of " + owner
}

func (f *form) example() string {
	if f.thread != nil {
		return text.Brief(f.positions[len(f.positions)-1].action)
	}
	return text.Brief(f.term.Thaw(nil))
}
