package rl

import (
	"context"
	"slices"

	"github.com/logical-action-systems/las-go/adt/rl/internal/sat"
)

// A search looks for situations with flaws. The solver has a variable for each gate, and its solutions
// are the network's fixed points, of which a response is the least. What is undecided in any fixed
// point is so in the least. But a conflict may rest on gates that only hold each other on, so each
// solution is tried on the network, and such a loop is then forbidden.
type search struct {
	*Program
	solver   sat.Solver
	reported []flaw
	findings []*Refusal
}

func on(gate int) sat.Literal  { return sat.Positive(gate) }
func off(gate int) sat.Literal { return sat.Positive(gate).Not() }

func newSearch(p *Program) *search {
	s := &search{Program: p}
	for range p.network.gates {
		s.solver.NewVariable()
	}
	set := make([]bool, len(p.network.gates)) // by the situation
	for slot, values := range p.network.pairs {
		var was, given []sat.Literal
		for _, g := range values {
			for _, v := range []verdict{g.was, g.given} {
				set[v.yes], set[v.no] = true, true
				s.defineOr(on(v.no), off(v.yes))
			}
			if was, given = append(was, on(g.was.yes)), append(given, on(g.given.yes)); !p.slots[slot].input {
				s.solver.Add(off(g.given.yes))
			}
		}
		s.solver.Add(was...)
		s.atMostOne(was)
		s.atMostOne(given)
	}
	for i, g := range p.network.gates {
		if !set[i] {
			s.defineGate(i, g)
		}
	}
	return s
}

func (s *search) defineGate(number int, g gate) {
	sense := on
	if g.all {
		sense = off // such a gate is off if one input is
	}
	var inputs []sat.Literal
	for _, input := range g.inputs {
		inputs = append(inputs, sense(input))
	}
	s.defineOr(sense(number), inputs...)
}

func (s *search) defineOr(result sat.Literal, inputs ...sat.Literal) sat.Literal {
	for _, input := range inputs {
		s.solver.Add(result, input.Not())
	}
	s.solver.Add(append(slices.Clone(inputs), result.Not())...)
	return result
}

func (s *search) or(inputs ...sat.Literal) sat.Literal {
	return s.defineOr(s.solver.NewVariable(), inputs...)
}

func (s *search) atMostOne(literals []sat.Literal) {
	earlier := literals[0]
	for _, l := range literals[1:] {
		s.solver.Add(earlier.Not(), l.Not())
		earlier = s.or(earlier, l)
	}
}

// run takes causes before their effects, so that each question builds on the answers before it.
func (s *search) run(ctx context.Context) error {
	causes := make(graph, len(s.slots))
	for _, r := range s.rules {
		for _, assigned := range r.assigns {
			for _, l := range r.when {
				if l.changes {
					causes[assigned.slot] = append(causes[assigned.slot], l.slot)
				}
			}
		}
	}
	components, _ := causes.components()
	for _, slots := range components {
		if err := s.findConflicts(ctx, slots); err != nil {
			return err
		}
	}
	for _, slot := range slices.Concat(components...) {
		if err := s.findUndecided(ctx, slot); err != nil {
			return err
		}
	}
	return nil
}

// findConflicts leaves only the situations in which these slots have no conflict.
func (s *search) findConflicts(ctx context.Context, slots []int) error {
	for _, slot := range slots {
		s.focus(slot)
		for {
			found, err := s.solver.Solve(ctx, on(s.network.clash[slot]))
			if err != nil {
				return err
			} else if !found {
				break
			}
			at := s.solution()
			o := s.network.settle(at)
			if flaws := s.flaws(o); len(flaws) > 0 && flaws[0].kind == Conflict {
				s.report(ctx, flaws[0], at)
				s.solver.Add(off(s.network.clash[flaws[0].slots[0]]))
			} else {
				s.forbidLoops(o)
			}
		}
	}
	// With no conflict here or in the causes, nothing is both assigned and ruled out.
	for _, slot := range slots {
		for _, g := range s.network.pairs[slot] {
			s.solver.Add(off(g.assigned.yes), off(g.assigned.no))
		}
	}
	return nil
}

func (s *search) findUndecided(ctx context.Context, slot int) error {
	if slices.ContainsFunc(s.reported, func(f flaw) bool { return f.kind == Undecided && slices.Contains(f.slots, slot) }) {
		return nil
	}
	s.focus(slot)
	var open []sat.Literal
	for _, g := range s.network.pairs[slot] {
		open = append(open, s.or(on(g.assigned.yes), on(g.assigned.no)).Not())
	}
	found, err := s.solver.Solve(ctx, s.or(open...))
	if !found {
		return err
	}
	at := s.solution()
	for _, f := range s.flaws(s.network.settle(at)) {
		if !slices.ContainsFunc(s.reported, f.like) {
			s.report(ctx, f, at)
		}
	}
	return nil
}

// focus turns the solver to a slot's own rules, which settle most questions about it.
func (s *search) focus(slot int) {
	var gates []int
	for _, g := range s.network.pairs[slot] {
		gates = append(gates, g.assigned.yes, g.assigned.no)
		for _, r := range g.assigners {
			gates = append(gates, s.network.rules[r].yes, s.network.rules[r].no)
			gates = append(gates, s.network.gates[s.network.rules[r].yes].inputs...)
		}
	}
	s.solver.Focus(gates)
}

func (s *search) solution() situation {
	at := s.atRest()
	for slot, values := range s.network.pairs {
		for value, g := range values {
			if s.solver.Holds(on(g.was.yes)) {
				at.state[slot] = value
			}
			if s.solver.Holds(on(g.given.yes)) {
				at.stimulus[slot] = value
			}
		}
	}
	return at
}

// forbidLoops finds the gates that are on in the solution only through each other, and requires of
// each such loop that something outside turns it on.
func (s *search) forbidLoops(least outcome) {
	unfounded := func(g int) bool { return s.solver.Holds(on(g)) && !least.on(g) }
	support := make(graph, len(s.network.gates))
	for i, g := range s.network.gates {
		for _, input := range g.inputs {
			if unfounded(i) && unfounded(input) && (!g.all || support[i] == nil) {
				support[i] = append(support[i], input)
			}
		}
	}
	for _, loop := range support.knots() {
		var outside []sat.Literal
		for _, g := range loop {
			for _, input := range s.network.gates[g].inputs {
				if _, inside := slices.BinarySearch(loop, input); !inside && !s.network.gates[g].all {
					outside = append(outside, on(input))
				}
			}
		}
		supported := s.or(outside...)
		for _, g := range loop {
			s.solver.Add(off(g), supported)
		}
	}
}

// report adds a finding, in a situation brought as near to the one at rest as keeps the flaw.
func (s *search) report(ctx context.Context, f flaw, at situation) {
	at = situation{slices.Clone(at.state), slices.Clone(at.stimulus)}
	persists := func() bool { return ctx.Err() == nil && slices.ContainsFunc(s.flaws(s.network.settle(at)), f.like) }
	simplify(at.stimulus, untouched, persists)
	simplify(at.state, 0, persists)
	simplify(at.stimulus, untouched, persists)
	o := s.network.settle(at)
	flaws := s.flaws(o)
	s.reported = append(s.reported, f)
	s.findings = append(s.findings, s.refusal(flaws[slices.IndexFunc(flaws, f.like)], at, o))
}

// simplify sets as many of the values to the plain one as it may, trying whole ranges first.
func simplify(values []int, plain int, allowed func() bool) {
	if !slices.ContainsFunc(values, func(v int) bool { return v != plain }) {
		return
	}
	before := slices.Clone(values)
	for i := range values {
		values[i] = plain
	}
	if allowed() {
		return
	}
	if copy(values, before); len(values) > 1 {
		simplify(values[:len(values)/2], plain, allowed)
		simplify(values[len(values)/2:], plain, allowed)
	}
}
