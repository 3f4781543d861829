package naive

import (
	"errors"
	"fmt"
	"slices"

	"github.com/logical-action-systems/las-go/adt"
)

// A Move is one step: the ID of a branch, and the number of its choice.
type Move struct {
	Branch uint64
	Choice int
}

// A Witness is a run that is said to prove a claim.
type Witness struct {
	Claim
	Trace, Cycle []Move
	Victim       uint64
}

// A moment is a state of a run that is being replayed.
type moment struct {
	*state
	image *adt.Image
	ids   map[uint64]uint64 // for each ready action of the run, its ID in state
}

// Verify replays the witness in one simulation, from the start, and says why it does not prove its claim.
func (g *Graph) Verify(w Witness, strong bool) error {
	moves := slices.Concat(w.Trace, w.Cycle)
	run, err := g.replay(moves)
	if err != nil {
		return err
	}
	faulted, last := len(run) == len(moves), run[len(run)-1]
	switch {
	case faulted != (w.Claim == Claim{Kind: Fault}):
		return fmt.Errorf("whether the run ends in a fault is %v", faulted)
	case w.Kind == Starvation:
		return verifyStarvation(w, run[len(w.Trace):], strong)
	case w.Kind == string(adt.Progress):
		return verifyProgress(w, run, strong)
	case len(w.Cycle) > 0:
		return errors.New("it needs no cycle")
	case !faulted && w.Kind != string(adt.Reachable) && !last.shows(w.Claim):
		return errors.New("its last state does not show it")
	}
	return nil
}

// replay returns the first state and the one after each move. A fault has none, and must come last.
func (g *Graph) replay(moves []Move) (run []moment, err error) {
	sim, err := adt.NewSimulation(g.ctx, g.program, adt.Options{})
	if err != nil {
		return nil, err
	}
	for i := 0; ; i++ {
		image := sim.Image()
		s, ids := g.find(stateForm(image))
		if s == nil {
			return nil, fmt.Errorf("step %d leads to an unknown state", i)
		}
		if run = append(run, moment{s, image, ids}); i == len(moves) {
			return run, nil
		}
		stepped, choices := step(sim, moves[i].Branch, moves[i].Choice)
		switch {
		case moves[i].Choice >= choices:
			return nil, fmt.Errorf("step %d has only %d choices", i+1, choices)
		case sim.Fault() != nil && i == len(moves)-1:
			return run, nil
		case sim.Fault() != nil || !stepped:
			return nil, fmt.Errorf("step %d cannot be taken", i+1)
		}
	}
}

func verifyProgress(w Witness, run []moment, strong bool) error {
	owedFrom := -1
	for i, m := range run {
		if m.holds[w.Property.Outcome] {
			owedFrom = -1
		} else if m.holds[w.Property.Goal] && owedFrom < 0 {
			owedFrom = i
		}
	}
	lap := run[len(w.Trace):]
	switch {
	case owedFrom < 0 || slices.ContainsFunc(lap, func(m moment) bool { return m.holds[w.Property.Outcome] }):
		return errors.New("the promise is kept")
	case len(w.Cycle) > 0:
		return verifyCycle(w.Cycle, lap, strong)
	case !lap[0].ended():
		return errors.New("the run has no cycle and has not ended")
	}
	return nil
}

func verifyStarvation(w Witness, lap []moment, strong bool) error {
	if len(w.Cycle) == 0 || !waitsThroughout(w.Victim, w.Cycle, lap) {
		return errors.New("the victim does not wait throughout a cycle")
	}
	if slices.ContainsFunc(lap, func(m moment) bool { return m.excused[m.ids[w.Victim]] }) {
		return errors.New("the victim is excused")
	}
	if _, ok := same(stateForm(lap[0].image, w.Victim), stateForm(lap[len(lap)-1].image, w.Victim)); !ok {
		return errors.New("the cycle does not bring the victim back to its place")
	}
	return verifyCycle(w.Cycle, lap, strong)
}

func verifyCycle(cycle []Move, lap []moment, strong bool) error {
	if lap[0].state != lap[len(lap)-1].state {
		return errors.New("the cycle does not lead back to its first state")
	}
	for id := range lap[0].ids {
		able := 0
		for _, m := range lap {
			if m.able[m.ids[id]] {
				able++
			}
		}
		if waitsThroughout(id, cycle, lap) && (able == len(lap) || strong && able > 0) {
			return fmt.Errorf("the cycle is unfair to branch %d", id)
		}
	}
	return nil
}

func waitsThroughout(id uint64, cycle []Move, lap []moment) bool {
	gone := func(m moment) bool {
		_, ready := m.ids[id]
		return !ready
	}
	return !slices.ContainsFunc(lap, gone) && !slices.ContainsFunc(cycle, func(m Move) bool { return m.Branch == id })
}
