package rl

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"
)

// The kinds of [Refusal].
const (
	Conflict  = "conflict"  // a slot gets two values
	Undecided = "undecided" // some rules wait for each other, so that none can fire or be ruled out
)

// A Refusal says why a response is not accepted.
type Refusal struct {
	Kind    string   `json:"kind"`
	Message string   `json:"message"`
	Slots   []string `json:"slots"` // the one with two values, or those of the cycle
	// State has the slots that bear on the matter, and all that do not have their initial values.
	State    Values `json:"state"`
	Stimulus Values `json:"stimulus"`
	Rules    []Rule `json:"rules"` // those that assign the slot, or those of the cycle
}

// A Rule identifies a rule in a report.
type Rule struct {
	Name  string `json:"name"`  // its label, or else such as "line 7"
	Place string `json:"place"` // file:line:column
	Text  string `json:"text"`
}

// Error returns the kind and the message, and then the state, the stimulus and the rules, a line each.
func (r *Refusal) Error() string {
	lines := []string{
		r.Kind + ": " + r.Message,
		"state:    " + r.State.String(),
		"stimulus: " + cmp.Or(r.Stimulus.String(), "(empty)"),
	}
	for _, rule := range r.Rules {
		lines = append(lines, rule.Place+": "+rule.Text)
	}
	return strings.Join(lines, "\n  ")
}

// Respond returns the slots that a stimulus changes in a state, its own among them. Slots that the
// state leaves out have their initial values. If the response is not accepted, the error is a [*Refusal].
func (p *Program) Respond(state, stimulus Values) (changed Values, err error) {
	s := p.atRest()
	if err := cmp.Or(fill(s.state, state, p.find), fill(s.stimulus, stimulus, p.findChange)); err != nil {
		return nil, err
	}
	o := p.network.settle(s)
	if flaws := p.flaws(o); len(flaws) > 0 {
		return nil, p.refusal(flaws[0], s, o)
	}
	changed = Values{}
	for _, c := range p.changes(o) {
		changed[p.slots[c.slot].name] = p.slots[c.slot].values[c.value]
	}
	return changed, nil
}

func fill(bySlot []int, values Values, find func(name, value string) (pair, error)) error {
	for _, name := range slices.Sorted(maps.Keys(values)) {
		found, err := find(name, values[name])
		if err != nil {
			return err
		}
		bySlot[found.slot] = found.value
	}
	return nil
}

func (p *Program) changes(o outcome) (all []pair) {
	for slot, values := range p.network.pairs {
		for value, g := range values {
			if o.on(g.changes.yes) {
				all = append(all, pair{slot, value})
			}
		}
	}
	return all
}

// A flaw is a reason to refuse a response.
type flaw struct {
	kind         string
	slots, rules []int
}

func (f flaw) like(other flaw) bool {
	return f.kind == other.kind && slices.Equal(f.slots, other.slots)
}

// flaws returns the earliest conflict, since later ones may only follow from it, or else the cycles
// that keep anything undecided.
func (p *Program) flaws(o outcome) []flaw {
	first := -1
	for slot, clash := range p.network.clash {
		if o.on(clash) && (first < 0 || p.clashRound(o, slot) < p.clashRound(o, first)) {
			first = slot
		}
	}
	if first >= 0 {
		return []flaw{p.conflict(o, first)}
	}
	if !slices.ContainsFunc(p.network.rules, o.open) {
		return nil
	}
	var flaws []flaw
	d := p.dependencies(o.open)
	for _, knot := range d.knots() {
		f := flaw{kind: Undecided}
		for _, node := range knot {
			if change, ok := d.changes[node]; ok {
				f.slots = append(f.slots, change.slot)
			} else {
				f.rules = append(f.rules, node)
			}
		}
		slices.Sort(f.slots)
		f.slots = slices.Compact(f.slots)
		flaws = append(flaws, f)
	}
	slices.SortStableFunc(flaws, func(a, b flaw) int { return slices.Compare(a.slots, b.slots) })
	return flaws
}

// clashRound returns the round in which a slot got its second value.
func (p *Program) clashRound(o outcome, slot int) int32 {
	var rounds []int32
	for _, g := range p.network.pairs[slot] {
		if o.on(g.assigned.yes) {
			rounds = append(rounds, o[g.assigned.yes])
		}
	}
	slices.Sort(rounds)
	return rounds[1]
}

func (p *Program) conflict(o outcome, slot int) flaw {
	var rules []int
	round := p.clashRound(o, slot)
	for _, g := range p.network.pairs[slot] {
		for _, r := range g.assigners {
			if fires := p.network.rules[r].yes; o.on(fires) && o[fires] < round {
				rules = append(rules, r)
			}
		}
	}
	slices.Sort(rules)
	return flaw{Conflict, []int{slot}, slices.Compact(rules)}
}

func (p *Program) refusal(f flaw, s situation, o outcome) *Refusal {
	r := &Refusal{Kind: f.kind, State: Values{}, Stimulus: Values{}}
	relevant := make([]bool, len(p.slots))
	for i, rule := range p.rules {
		_, blamed := slices.BinarySearch(f.rules, i)
		if blamed {
			r.Rules = append(r.Rules, Rule{rule.name(), rule.place.String(), p.spell(rule)})
		}
		if blamed || o.on(p.network.rules[i].yes) {
			for _, mentioned := range rule.pairs() {
				relevant[mentioned.slot] = true
			}
		}
	}
	for i, slot := range p.slots {
		if s.stimulus[i] != untouched {
			r.Stimulus[slot.name], relevant[i] = slot.values[s.stimulus[i]], true
		}
		if relevant[i] || s.state[i] != 0 {
			r.State[slot.name] = slot.values[s.state[i]]
		}
	}
	for _, slot := range f.slots {
		r.Slots = append(r.Slots, p.slots[slot].name)
	}
	if r.Message = "a change of " + abridged(r.Slots) + " depends on itself"; f.kind == Conflict {
		r.Message = p.describeConflict(f, s)
	}
	return r
}

func (p *Program) describeConflict(f flaw, s situation) string {
	var claims []string
	slot := p.slots[f.slots[0]]
	if given := s.stimulus[f.slots[0]]; given != untouched {
		claims = append(claims, slot.values[given]+" (the stimulus)")
	}
	for _, r := range f.rules {
		for _, assigned := range p.rules[r].assigns {
			if assigned.slot == f.slots[0] {
				claims = append(claims, fmt.Sprintf("%s (%s)", slot.values[assigned.value], p.rules[r].name()))
			}
		}
	}
	return slot.name + " gets " + strings.Join(claims, " and ")
}

// spell writes a rule on one line.
func (p *Program) spell(r *rule) string {
	var tests, assignments []string
	for _, l := range r.when {
		tests = append(tests, p.spellTest(l))
	}
	for _, assigned := range r.assigns {
		assignments = append(assignments, p.spellPair(assigned, ":="))
	}
	then := strings.Join(assignments, ", ")
	if len(assignments) > 1 {
		then = "{" + then + "}"
	}
	return fmt.Sprintf("WHEN %s IF %s THEN %s", tests[0], cmp.Or(strings.Join(tests[1:], " AND "), "TRUE"), then)
}

func (p *Program) spellTest(l literal) string {
	not, operator := "", "|="
	if l.negated {
		not = "NOT "
	}
	if l.changes {
		operator = "*="
	}
	return not + p.spellPair(l.pair, operator)
}

func (p *Program) spellPair(at pair, operator string) string {
	return p.slots[at.slot].name + " " + operator + " " + p.slots[at.slot].values[at.value]
}
