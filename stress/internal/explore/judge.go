package explore

import (
	"slices"

	"github.com/logical-action-systems/las-go/adt"
	"github.com/logical-action-systems/las-go/prolog"
	"github.com/logical-action-systems/las-go/stress/internal/liveness"
)

// A judgement is what a search has found so far.
type judgement struct {
	goals     []goal
	sightings []sighting
	reached   map[*adt.Property]bool
	enough    func([]sighting) bool
}

// A goal is one that is solved in every state.
type goal struct {
	property *adt.Property
	query    *prolog.Query
	holds    []bool // by state, for the two goals of a progress property
}

// A sighting is a finding whose run has not yet been worked out.
type sighting struct {
	kind     Kind
	property *adt.Property
	state    uint32
	lasso    *liveness.Lasso
}

func (s sighting) sameAs(other sighting) bool {
	return s.kind == other.kind && s.property == other.property
}

func goalsOf(program *adt.Program) (goals []goal) {
	for _, p := range program.Properties() {
		if goals = append(goals, goal{property: p, query: p.Goal}); p.Outcome != nil {
			goals = append(goals, goal{property: p, query: p.Outcome})
		}
	}
	return goals
}

// sight keeps the first sighting of each kind and name, and returns errFound if the search may end.
func (j *judgement) sight(s sighting) error {
	if slices.ContainsFunc(j.sightings, s.sameAs) {
		return nil
	}
	if j.sightings = append(j.sightings, s); j.enough(j.sightings) {
		return errFound
	}
	return nil
}

func (j *judgement) judge(e *expansion, verdicts []verdict) error {
	for i := range j.goals {
		g, kind := &j.goals[i], Kind("")
		switch holds := verdicts[i] == goalTrue; g.property.Kind {
		case adt.Progress:
			g.holds = append(g.holds, holds)
		case adt.Reachable:
			if holds {
				j.reached[g.property] = true
			}
		default:
			if holds == (g.property.Kind == adt.Never) {
				kind = Kind(g.property.Kind)
			}
		}
		if verdicts[i] == goalError {
			kind = Fault
		}
		if kind != "" {
			if err := j.sight(sighting{kind: kind, property: g.property, state: e.state}); err != nil {
				return err
			}
		}
	}
	switch {
	case e.deadlock:
		return j.sight(sighting{kind: Deadlock, state: e.state})
	case e.fault:
		return j.sight(sighting{kind: Fault, state: e.state})
	}
	return nil
}

// conclude judges what needs the whole graph.
func (s *search) conclude() error {
	for _, p := range s.program.Properties() {
		if p.Kind == adt.Reachable && !s.reached[p] {
			if err := s.sight(sighting{kind: Kind(adt.Reachable), property: p}); err != nil {
				return err
			}
		}
	}
	return s.seekCycles()
}

// seekCycles judges liveness among the states that have been expanded.
func (s *search) seekCycles() error {
	if s.graph == nil {
		return nil
	}
	if room := s.graph.Workspace(s.options.Starvation); room < 0 || !s.hasRoom(room) {
		return errMemory
	}
	for i, g := range s.goals {
		if g.property.Kind != adt.Progress || g.query != g.property.Goal {
			continue
		}
		kept := s.goals[i+1].holds
		if err := s.sightLasso(Kind(adt.Progress), g.property, s.graph.Progress(s.ctx, s.options.Strong, liveness.Claim{
			Promised: func(state uint32) bool { return g.holds[state] },
			Kept:     func(state uint32) bool { return kept[state] },
			Depth:    s.depth,
		})); err != nil {
			return err
		}
	}
	if s.options.Starvation {
		return s.sightLasso(Starvation, nil, s.graph.Starvation(s.ctx, s.options.Strong))
	}
	return nil
}

func (s *search) sightLasso(kind Kind, p *adt.Property, lasso *liveness.Lasso) error {
	if err := s.ctx.Err(); err != nil || lasso == nil {
		return err
	}
	return s.sight(sighting{kind: kind, property: p, state: lasso.Start, lasso: lasso})
}

func (s *search) depth(state uint32) int {
	depth, _ := slices.BinarySearch(s.levels, state+1)
	return depth
}
