package rl

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
)

// A sample is a random program, with the paper's two semantics written out directly.
type sample struct {
	sizes []int // of the domains; slot i is called si
	input []bool
	rules []rule
}

type changeSet map[pair]bool

func randomSample(random *rand.Rand) sample {
	var s sample
	for i := range 3 + random.IntN(2) {
		s.sizes, s.input = append(s.sizes, 2+random.IntN(4)/3), append(s.input, i == 0 || random.IntN(5) == 0)
	}
	pick := func(from int) pair {
		slot := from + random.IntN(len(s.sizes)-from)
		return pair{slot, random.IntN(s.sizes[slot])}
	}
	for range 1 + random.IntN(6) {
		r := rule{when: []literal{{pair: pick(0), changes: true}}, assigns: []pair{pick(1)}}
		for range random.IntN(3) {
			r.when = append(r.when, literal{pick(0), random.IntN(3) > 0, random.IntN(2) == 0})
		}
		if random.IntN(5) == 0 {
			r.assigns = append(r.assigns, pick(1))
		}
		r.label = fmt.Sprint("r", len(s.rules))
		s.rules = append(s.rules, r)
	}
	return s
}

// text returns the program with its rules in a random order.
func (s sample) text(random *rand.Rand) string {
	var out strings.Builder
	for i, size := range s.sizes {
		if fmt.Fprintf(&out, "SLOT s%d : %s;\n", i, "0,1,2"[:2*size-1]); s.input[i] {
			fmt.Fprintf(&out, "INPUT s%d;\n", i)
		}
	}
	for _, i := range random.Perm(len(s.rules)) {
		r := s.rules[i]
		fmt.Fprintf(&out, "%s: WHEN s%d *= %d IF TRUE", r.label, r.when[0].slot, r.when[0].value)
		for _, l := range r.when[1:] {
			not, operator := map[bool]string{true: "NOT"}[l.negated], map[bool]string{true: "*=", false: "|="}[l.changes]
			fmt.Fprintf(&out, " AND %s s%d %s %d", not, l.slot, operator, l.value)
		}
		first, last := r.assigns[0], r.assigns[len(r.assigns)-1]
		fmt.Fprintf(&out, " THEN {s%d := %d, s%d := %d};\n", first.slot, first.value, last.slot, last.value)
	}
	return out.String()
}

func (s sample) situations() []situation {
	all := []situation{{}}
	for slot, size := range s.sizes {
		var longer []situation
		for _, at := range all {
			for was := range size {
				for given := untouched; given < size && (given == untouched || s.input[slot]); given++ {
					longer = append(longer, situation{append(slices.Clone(at.state), was), append(slices.Clone(at.stimulus), given)})
				}
			}
		}
		all = longer
	}
	return all
}

func named(bySlot []int) Values {
	values := Values{}
	for slot, value := range bySlot {
		if value != untouched {
			values[fmt.Sprint("s", slot)] = fmt.Sprint(value)
		}
	}
	return values
}

func (s sample) changesAfter(at situation, fired uint) changeSet {
	changes := changeSet{}
	for slot, value := range at.stimulus {
		if value != untouched {
			changes[pair{slot, value}] = true
		}
	}
	for i, r := range s.rules {
		for _, assigned := range r.assigns {
			if fired>>i&1 == 1 {
				changes[assigned] = true
			}
		}
	}
	return changes
}

func (c changeSet) rivals(p pair) bool {
	for value := range 3 {
		if value != p.value && c[pair{p.slot, value}] {
			return true
		}
	}
	return false
}

func (c changeSet) consistent() bool {
	return !slices.ContainsFunc(slices.Collect(maps.Keys(c)), c.rivals)
}

// declarative tries every order of firing, and returns the changes of each consistent response.
func (s sample) declarative(at situation) (responses []Values) {
	seen := map[uint]bool{0: true}
	for queue := []uint{0}; len(queue) > 0; queue = queue[1:] {
		changes, enabled := s.changesAfter(at, queue[0]), uint(0)
		for i, r := range s.rules {
			if slices.ContainsFunc(r.when, func(l literal) bool {
				was := at.state[l.slot] == l.value
				return (l.changes && !was && changes[l.pair] || !l.changes && was) == l.negated
			}) {
				continue
			}
			if enabled |= 1 << i; !seen[queue[0]|1<<i] {
				seen[queue[0]|1<<i], queue = true, append(queue, queue[0]|1<<i)
			}
		}
		if enabled == queue[0] && changes.consistent() {
			changed := slices.Repeat([]int{untouched}, len(s.sizes))
			for c := range changes {
				if at.state[c.slot] != c.value {
					changed[c.slot] = c.value
				}
			}
			responses = append(responses, named(changed))
		}
	}
	return responses
}

// constructive returns the kind of refusal, or "".
func (s sample) constructive(at situation) string {
	var fired, blocked uint
	for progress := true; progress; {
		changes := s.changesAfter(at, fired)
		if !changes.consistent() {
			return Conflict
		}
		possible := s.changesAfter(at, ^blocked)
		before := fired | blocked
		for i, r := range s.rules {
			certain := true
			for _, l := range r.when {
				yes := at.state[l.slot] == l.value
				no := !yes
				if l.changes {
					yes, no = no && changes[l.pair], yes || !possible[l.pair] || changes.rivals(l.pair)
				}
				if l.negated {
					yes, no = no, yes
				}
				if certain = certain && yes; no {
					blocked |= 1 << i
				}
			}
			if certain {
				fired |= 1 << i
			}
		}
		progress = fired|blocked != before
	}
	changes := s.changesAfter(at, fired)
	for c := range s.changesAfter(at, ^blocked) {
		if !changes[c] && !changes.rivals(c) {
			return Undecided
		}
	}
	return ""
}
