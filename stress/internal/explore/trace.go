package explore

import (
	"bytes"
	"context"
	"errors"
	"math"
	"slices"

	"github.com/logical-action-systems/las-go/adt"
	"github.com/logical-action-systems/las-go/agenda"
	"github.com/logical-action-systems/las-go/stress/internal/liveness"
	"github.com/logical-action-systems/las-go/stress/internal/model"
)

// A stored state stands for all its renamings and all orders of its branches. A follower turns a path of
// stored states into a run of the program, by taking each step in a real simulation.
type follower struct {
	*search
	ctx      context.Context
	sim      *adt.Simulation
	branches []uint64 // the ID of the simulation's branch at each position of the present state
	moves    []Move
	exact    bool // it matters which of two branches that look alike is which
}

var errLost = errors.New("internal error: the program does not follow a path that the search found")

func (s *search) pathTo(state uint32) []uint32 {
	path := []uint32{state}
	for state != 0 {
		state = s.store.parent(state)
		path = append(path, state)
	}
	slices.Reverse(path)
	return path
}

func (s *search) workOutRun(seen sighting, finding *Finding) (err error) {
	// What was found before an interrupt is still shown. These steps have all been taken before, so they end.
	f := &follower{search: s, ctx: context.WithoutCancel(s.ctx), exact: s.model.HasSymbols()}
	s.model.SetContext(f.ctx)
	if f.sim, err = adt.NewSimulation(f.ctx, s.program, s.options.simulation()); err != nil {
		return err
	}
	if _, f.branches, err = s.spare.Pack(f.sim.Image(), nil); err != nil {
		return err
	}
	path := s.pathTo(seen.state)
	for i := 1; i < len(path); i++ {
		if err := f.take(path[i-1], func(_ uint32, next []byte) bool { return bytes.Equal(next, s.store.state(path[i])) }); err != nil {
			return err
		}
	}
	switch {
	case seen.lasso != nil:
		return f.followLasso(seen.lasso, finding)
	case seen.kind == Fault && seen.property == nil:
		err = f.fail(seen.state)
	}
	finding.Trace = f.moves
	return err
}

func (f *follower) followLasso(lasso *liveness.Lasso, finding *Finding) error {
	if err := f.takeAll(lasso.Path); err != nil {
		return err
	}
	if lasso.Victim >= 0 {
		finding.Victim = f.branches[lasso.Victim]
	}
	// Under symmetry a lap may end with the values permuted, so laps are repeated until a state comes back.
	f.exact = true
	plain := model.New(f.ctx, f.program, model.Options{}).NewExpander()
	started := map[string]int{}
	for {
		packed, _, err := plain.Pack(f.sim.Image(), nil)
		if err != nil {
			return err
		}
		if len(f.symmetries) == 0 {
			packed = nil
		}
		if from, seen := started[string(packed)]; seen {
			finding.Trace, finding.Cycle = f.moves[:from:from], f.moves[from:]
			return nil
		}
		started[string(packed)] = len(f.moves)
		if err := f.takeAll(lasso.Cycle); err != nil {
			return err
		}
	}
}

func (f *follower) takeAll(steps []liveness.Step) error {
	for _, step := range steps {
		if err := f.take(step.State, func(edge uint32, _ []byte) bool { return edge == step.Edge }); err != nil {
			return err
		}
	}
	return nil
}

// A transition is an edge of the stored graph.
type transition struct {
	position     int
	outcome      *model.Outcome
	next         []byte
	destinations []int16
}

// transitionsOf returns the edges of a state, in the order in which a liveness graph has them.
func (s *search) transitionsOf(state uint32, until func(transition) bool) (all []transition, err error) {
	x := s.spare
	if err := x.Patiently(func() bool { return x.Load(s.store.state(state)) }); err != nil {
		return nil, err
	}
	for i := range x.Positions {
		p := &x.Positions[i]
		for k := range p.Outcomes {
			t := transition{position: i, outcome: &p.Outcomes[k]}
			if t.outcome.Fault {
				continue
			}
			if err := x.Patiently(func() (ok bool) {
				t.next, t.destinations, ok = x.Track(nil, nil, p, t.outcome)
				return ok
			}); err != nil {
				return nil, err
			}
			if all = append(all, t); until != nil && until(t) {
				return all, nil
			}
		}
	}
	if until != nil {
		return nil, errLost
	}
	return all, nil
}

// take takes the first edge of a state that is wanted.
func (f *follower) take(state uint32, wanted func(edge uint32, next []byte) bool) error {
	edge := uint32(0)
	all, err := f.transitionsOf(state, func(t transition) bool { edge++; return wanted(edge-1, t.next) })
	if err != nil {
		return err
	}
	t := all[len(all)-1]
	move := Move{f.branches[t.position], t.outcome.Choice}
	if f.exact {
		return f.takeExactly(move, t)
	}
	move.take(f.sim)
	f.moves = append(f.moves, move)
	packed, branches, err := f.spare.Pack(f.sim.Image(), nil)
	if f.branches = branches; err == nil && !bytes.Equal(packed, t.next) {
		return errLost
	}
	return err
}

// take returns in how many ways the branch could have stepped.
func (move Move) take(sim *adt.Simulation) (ways int) {
	ways = 1
	if b := model.FindBranch(sim, move.Branch); b != nil {
		sim.Step(b, &agenda.Chooser{Most: math.MaxInt, Choose: func(n int) int { ways = n; return move.Choice }})
	}
	return ways
}

// takeExactly colours each branch that stands by, in the simulation and in the stored successor alike. The two
// then pack to the same bytes only if those branches correspond, which also pairs up the new ones.
func (f *follower) takeExactly(move Move, t transition) error {
	real, stored := map[uint64]uint64{}, map[uint64]uint64{}
	for from, to := range t.destinations {
		if to >= 0 {
			real[f.branches[from]], stored[uint64(to)+1] = uint64(from)+1, uint64(from)+1
		}
	}
	want, positions, err := f.spare.Pack(f.model.Image(model.Unpack(nil, t.next)), stored)
	if err != nil {
		return err
	}
	// Renaming reorders a rule's solutions, so the stored choice need not be the real one.
	if err := f.choose(&move, func(trial *adt.Simulation) (bool, error) {
		if trial.Fault() != nil {
			return false, nil
		}
		got, _, err := f.spare.Pack(trial.Image(), real)
		return bytes.Equal(got, want), err
	}); err != nil {
		return err
	}
	_, branches, err := f.spare.Pack(f.sim.Image(), real)
	f.branches = make([]uint64, len(branches))
	for i, branch := range branches {
		f.branches[positions[i]-1] = branch
	}
	return err
}

// choose takes the move with a choice that suits, which it finds by trying each in a copy of the simulation.
func (f *follower) choose(move *Move, suits func(trial *adt.Simulation) (bool, error)) error {
	options := f.options.simulation()
	options.From = f.sim.Image()
	first := move.Choice
	for tried, ways := 0, 1; tried < ways; tried++ {
		trial, err := adt.NewSimulation(f.ctx, f.program, options)
		if err != nil {
			return err
		}
		ways = move.take(trial)
		if ok, err := suits(trial); err != nil {
			return err
		} else if ok {
			move.Choice = min(move.Choice, ways-1)
			move.take(f.sim)
			f.moves = append(f.moves, *move)
			return nil
		}
		move.Choice = (min(first, ways-1) + tried + 1) % ways
	}
	return errLost
}

// fail takes a step that is a fault.
func (f *follower) fail(state uint32) error {
	x := f.spare
	if err := x.Patiently(func() bool { return x.Load(f.store.state(state)) }); err != nil {
		return err
	}
	position := slices.IndexFunc(x.Positions, func(p model.Position) bool { return p.Fails })
	outcomes := x.Positions[position].Outcomes
	move := Move{f.branches[position], outcomes[slices.IndexFunc(outcomes, func(o model.Outcome) bool { return o.Fault })].Choice}
	return f.choose(&move, func(trial *adt.Simulation) (bool, error) { return trial.Fault() != nil, nil })
}
