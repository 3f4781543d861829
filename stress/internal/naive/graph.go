// Package naive is the plainest possible checker, for tests to hold the real one against. It shares
// nothing with it but [adt.Simulation], keeps every state whole, and suits small programs only.
package naive

import (
	"context"
	"errors"
	"slices"

	"github.com/logical-action-systems/las-go/adt"
	"github.com/logical-action-systems/las-go/agenda"
	"github.com/logical-action-systems/las-go/prolog"
)

// ErrTooLarge is the error for a program with more states than were allowed.
var ErrTooLarge = errors.New("too many states")

// A Graph is all the states of a program, in breadth-first order, and the steps between them.
type Graph struct {
	ctx       context.Context
	program   *adt.Program
	states    []*state
	byOutline map[string][]*state
	fired     map[*agenda.Rule]bool
}

type state struct {
	image *adt.Image
	form  *form
	depth int
	edges []edge

	ready   []uint64        // the IDs of the ready actions, sent calls left out
	able    map[uint64]bool // it can step, if only to a fault
	excused map[uint64]bool
	faults  bool // some step does
	holds   map[*prolog.Query]bool
	raises  map[*prolog.Query]bool
}

// An edge is a step that is no fault.
type edge struct {
	to *state
	// stay has the ready actions that the step leaves waiting, with the IDs that they have in to.
	stay map[uint64]uint64
}

// Explore visits every state of the program.
func Explore(ctx context.Context, program *adt.Program, maxStates int) (*Graph, error) {
	g := &Graph{ctx: ctx, program: program, byOutline: map[string][]*state{}, fired: map[*agenda.Rule]bool{}}
	sim, err := adt.NewSimulation(ctx, program, adt.Options{})
	if err != nil {
		return nil, err
	}
	g.visit(sim, 0)
	for i := 0; i < len(g.states); i++ {
		if len(g.states) > maxStates {
			return nil, ErrTooLarge
		}
		for _, id := range g.states[i].ready {
			if err := g.expand(g.states[i], id); err != nil {
				return nil, err
			}
		}
	}
	return g, nil
}

// States returns the number of states.
func (g *Graph) States() int { return len(g.states) }

// Fired reports whether some step that is no fault uses the rule.
func (g *Graph) Fired(rule *agenda.Rule) bool { return g.fired[rule] }

// expand steps one ready action in every way.
func (g *Graph) expand(from *state, id uint64) error {
	for choice, choices := 0, 1; choice < choices; choice++ {
		var rule *agenda.Rule
		sim, err := adt.NewSimulation(g.ctx, g.program, adt.Options{From: from.image, Observe: func(e *adt.Event) { rule = e.Rule }})
		if err != nil {
			return err
		}
		var stepped bool
		switch stepped, choices = step(sim, id, choice); {
		case sim.Fault() != nil:
			from.able[id], from.faults = true, true
		case stepped:
			from.able[id], g.fired[rule] = true, true
			to, renamed := g.visit(sim, from.depth+1)
			stay := map[uint64]uint64{}
			for _, other := range from.ready {
				if now, ok := renamed[other]; ok && other != id {
					stay[other] = now
				}
			}
			from.edges = append(from.edges, edge{to, stay})
		}
	}
	return nil
}

func step(sim *adt.Simulation, id uint64, choice int) (stepped bool, choices int) {
	choices = 1
	chooser := &agenda.Chooser{Most: 1000, Choose: func(n int) int {
		choices = n
		return choice
	}}
	for b := range sim.Branches() {
		if b.ID() == id {
			stepped = sim.Step(b, chooser)
			break
		}
	}
	return stepped, choices
}

// find returns the known state that is the same as f, or nil, with the IDs that f's ready actions have there.
func (g *Graph) find(f *form) (*state, map[uint64]uint64) {
	for _, s := range g.byOutline[f.outline] {
		if renamed, ok := same(f, s.form); ok {
			return s, renamed
		}
	}
	return nil, nil
}

// visit is find for a simulation's state, which it adds if it is new.
func (g *Graph) visit(sim *adt.Simulation, depth int) (*state, map[uint64]uint64) {
	image := sim.Image()
	f := stateForm(image)
	if s, renamed := g.find(f); s != nil {
		return s, renamed
	}
	s := &state{
		image: image, form: f, depth: depth, able: map[uint64]bool{}, excused: map[uint64]bool{},
		holds: map[*prolog.Query]bool{}, raises: map[*prolog.Query]bool{},
	}
	excuses, unchanged := sim.Excuses(), map[uint64]uint64{}
	for b := range sim.Branches() {
		if id := b.ID(); !b.Sent() {
			s.ready, s.excused[id], unchanged[id] = append(s.ready, id), excuses.Excused(b), id
		}
	}
	for _, p := range g.program.Properties() {
		for _, goal := range []*prolog.Query{p.Goal, p.Outcome} {
			if goal != nil {
				holds, err := sim.Holds(goal)
				s.holds[goal], s.raises[goal] = holds, err != nil
			}
		}
	}
	g.states, g.byOutline[f.outline] = append(g.states, s), append(g.byOutline[f.outline], s)
	return s, unchanged
}

func (s *state) ended() bool { return len(s.able) == 0 }

func (s *state) deadlocked() bool {
	return s.ended() && slices.ContainsFunc(s.ready, func(id uint64) bool { return !s.excused[id] })
}
