package rl

import "slices"

// A network is the constructive semantics as gates. "Known to be true" and "known to be false" are
// separate gates, so none negates, and a gate that has come on stays on.
type network struct {
	gates []gate
	pairs [][]pairGates // by slot and value
	rules []verdict     // fires, or cannot fire
	clash []int         // by slot: it gets two values
}

// A gate without inputs is on only if the situation sets it.
type gate struct {
	all             bool // it needs all its inputs, and not just one
	inputs, outputs []int
}

// A verdict is the two gates of one question.
type verdict struct{ yes, no int }

type pairGates struct {
	was, given verdict // by the state and by the stimulus
	assigned   verdict
	changes    verdict
	assigners  []int // rules
}

func newNetwork(p *Program) *network {
	n := &network{}
	for _, s := range p.slots {
		values := make([]pairGates, len(s.values))
		for i := range values {
			g := &values[i]
			g.was, g.given = verdict{n.or(), n.or()}, verdict{n.or(), n.or()}
			g.assigned = verdict{n.or(g.given.yes), n.or()}
			g.changes = verdict{n.and(g.assigned.yes, g.was.no), n.or(g.assigned.no, g.was.yes)}
		}
		n.pairs = append(n.pairs, values)
	}
	for _, r := range p.rules {
		n.addRule(r)
	}
	for _, values := range n.pairs {
		n.addExclusions(values)
	}
	return n
}

func (n *network) or(inputs ...int) int {
	n.gates = append(n.gates, gate{})
	n.feed(len(n.gates)-1, inputs...)
	return len(n.gates) - 1
}

func (n *network) and(inputs ...int) int {
	g := n.or(inputs...)
	n.gates[g].all = true
	return g
}

func (n *network) feed(g int, inputs ...int) {
	n.gates[g].inputs = append(n.gates[g].inputs, inputs...)
	for _, input := range inputs {
		n.gates[input].outputs = append(n.gates[input].outputs, g)
	}
}

func (n *network) of(p pair) *pairGates { return &n.pairs[p.slot][p.value] }

func (n *network) test(l literal) verdict {
	v := n.of(l.pair).was
	if l.changes {
		v = n.of(l.pair).changes
	}
	if l.negated {
		return verdict{v.no, v.yes}
	}
	return v
}

func (n *network) addRule(r *rule) {
	fires := verdict{n.and(), n.or()}
	for _, l := range r.when {
		n.feed(fires.yes, n.test(l).yes)
		n.feed(fires.no, n.test(l).no)
	}
	for _, assigned := range r.assigns {
		g := n.of(assigned)
		g.assigners = append(g.assigners, len(n.rules))
		n.feed(g.assigned.yes, fires.yes)
	}
	n.rules = append(n.rules, fires)
}

// addExclusions rules a value out when nothing can assign it, or when the slot gets another.
func (n *network) addExclusions(values []pairGates) {
	clash, earlier, later := n.or(), n.or(), n.or()
	for _, g := range values {
		never := n.and(g.given.no)
		for _, r := range g.assigners {
			n.feed(never, n.rules[r].no)
		}
		n.feed(g.assigned.no, never, earlier)
		n.feed(clash, n.and(g.assigned.yes, earlier))
		earlier = n.or(earlier, g.assigned.yes)
	}
	for _, g := range slices.Backward(values) {
		n.feed(g.assigned.no, later)
		later = n.or(later, g.assigned.yes)
	}
	n.clash = append(n.clash, clash)
}

// A situation is a state and a stimulus: a value of each for every slot.
type situation struct{ state, stimulus []int }

// untouched is the stimulus of a slot that is given no value.
const untouched = -1

// atRest returns the initial state, and the empty stimulus.
func (p *Program) atRest() situation {
	return situation{make([]int, len(p.slots)), slices.Repeat([]int{untouched}, len(p.slots))}
}

// An outcome gives the round in which each gate came on, from 1, or 0 if it stayed off.
// Rounds do not depend on the order of the rules.
type outcome []int32

func (o outcome) on(gate int) bool { return o[gate] > 0 }

func (o outcome) open(v verdict) bool { return !o.on(v.yes) && !o.on(v.no) }

func (v verdict) gate(answer bool) int {
	if answer {
		return v.yes
	}
	return v.no
}

// settle computes the least fixed point, in time linear in the size of the program.
func (n *network) settle(s situation) outcome {
	round, heard := make(outcome, len(n.gates)), make([]int32, len(n.gates))
	queue := make([]int, 0, len(n.gates)/2)
	for slot, values := range n.pairs {
		for value, g := range values {
			queue = append(queue, g.was.gate(s.state[slot] == value), g.given.gate(s.stimulus[slot] == value))
		}
	}
	for _, g := range queue {
		round[g] = 1
	}
	for i := 0; i < len(queue); i++ {
		for _, g := range n.gates[queue[i]].outputs {
			if heard[g]++; round[g] == 0 && (!n.gates[g].all || int(heard[g]) == len(n.gates[g].inputs)) {
				round[g], queue = round[queue[i]]+1, append(queue, g)
			}
		}
	}
	return round
}
