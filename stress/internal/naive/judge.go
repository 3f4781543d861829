package naive

import (
	"slices"

	"github.com/logical-action-systems/las-go/adt"
)

// A Claim names a finding: its kind, and its property if it has one.
type Claim struct {
	Kind     string // one of those below, or an [adt.PropertyKind]
	Property *adt.Property
}

// The kinds of claim that are not properties.
const (
	Deadlock   = "deadlock"
	Fault      = "fault"
	Starvation = "starvation"
)

// String returns the kind, or the kind and the name as in never:split.
func (c Claim) String() string {
	if c.Property == nil {
		return c.Kind
	}
	return c.Kind + ":" + c.Property.Name
}

// NoLength stands for the length of a finding that no single state shows.
const NoLength = -1

// Findings returns all that is wrong with the program, each with the length of its shortest trace.
func (g *Graph) Findings(starvation, strong bool) map[Claim]int {
	findings := map[Claim]int{}
	claims := []Claim{{Kind: Deadlock}}
	for _, p := range g.program.Properties() {
		claim := Claim{string(p.Kind), p}
		claims = append(claims, claim, Claim{Fault, p})
		if p.Kind == adt.Reachable && !slices.ContainsFunc(g.states, func(s *state) bool { return s.holds[p.Goal] }) ||
			p.Kind == adt.Progress && g.breaksPromise(p, strong) {
			findings[claim] = NoLength
		}
	}
	for _, s := range slices.Backward(g.states) {
		for _, claim := range claims {
			if s.shows(claim) {
				findings[claim] = s.depth
			}
		}
		if s.faults {
			findings[Claim{Kind: Fault}] = s.depth + 1
		}
	}
	if starvation && g.starves(strong) {
		findings[Claim{Kind: Starvation}] = NoLength
	}
	return findings
}

// shows reports whether the state by itself proves the claim.
func (s *state) shows(c Claim) bool {
	switch p := c.Property; c.Kind {
	case Deadlock:
		return s.deadlocked()
	case Fault:
		return s.raises[p.Goal] || s.raises[p.Outcome]
	case string(adt.Always):
		return !s.holds[p.Goal] && !s.raises[p.Goal]
	case string(adt.Never):
		return s.holds[p.Goal]
	}
	return false
}

// breaksPromise looks for a run that ends, or goes on fairly, in states where the outcome is still owed.
func (g *Graph) breaksPromise(p *adt.Property, strong bool) bool {
	owing := map[*state]*vertex{}
	var vertices []*vertex
	owe := func(s *state) *vertex {
		if owing[s] == nil {
			owing[s] = &vertex{state: s}
			vertices = append(vertices, owing[s])
		}
		return owing[s]
	}
	for _, s := range g.states {
		if s.holds[p.Goal] && !s.holds[p.Outcome] {
			owe(s)
		}
	}
	for i := 0; i < len(vertices); i++ {
		v := vertices[i]
		if v.ended() {
			return true
		}
		for _, e := range v.edges {
			if !e.to.holds[p.Outcome] {
				v.arcs = append(v.arcs, arc{owe(e.to), e.stay})
			}
		}
	}
	return hasFairRun(vertices, strong)
}

// starves looks for an endless fair run among pairs of a state and a victim, which no step may move.
func (g *Graph) starves(strong bool) bool {
	type pair struct {
		state  *state
		victim uint64
	}
	pairs := map[pair]*vertex{}
	var vertices []*vertex
	for _, s := range g.states {
		for _, id := range s.ready {
			if !s.excused[id] {
				pairs[pair{s, id}] = &vertex{state: s}
				vertices = append(vertices, pairs[pair{s, id}])
			}
		}
	}
	for from, v := range pairs {
		for _, e := range v.edges {
			if victim, stays := e.stay[from.victim]; stays && pairs[pair{e.to, victim}] != nil {
				v.arcs = append(v.arcs, arc{pairs[pair{e.to, victim}], e.stay})
			}
		}
	}
	return hasFairRun(vertices, strong)
}
