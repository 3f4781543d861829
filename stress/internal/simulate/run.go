// Package simulate makes seeded random runs of a program, one step at a time.
//
// A run is a function of the program, the plan and the run's number. The number picks the scheduler,
// and with the seed it picks everything else.
package simulate

import (
	"context"
	"math/rand/v2"

	"github.com/logical-action-systems/las-go/adt"
	"github.com/logical-action-systems/las-go/agenda"
	"github.com/logical-action-systems/las-go/stress/internal/campaign"
	"github.com/logical-action-systems/las-go/stress/internal/play"
)

// A Simulator makes the runs of one plan.
type Simulator struct {
	Setup play.Setup
	Plan  campaign.Plan
}

// Range is a [campaign.Ranger].
func (s Simulator) Range(ctx context.Context, from, to int) (*campaign.Summary, error) {
	summary := campaign.NewSummary(s.Setup)
	for number := from; number < to && ctx.Err() == nil && !summary.Settled(s.Plan); number++ {
		if _, err := s.run(ctx, number, summary, nil); err != nil {
			return nil, err
		}
	}
	return summary, nil
}

// Moves makes a run again, and returns so many of its first moves; fewer if ctx ends.
func (s Simulator) Moves(ctx context.Context, number, steps int) ([]play.Move, error) {
	return s.run(ctx, number, campaign.NewSummary(s.Setup), &steps)
}

// The search for a shorter run is given so many runs, and so much work.
const (
	retries   = 256
	retryWork = 400_000
)

// Shorter looks among the next runs for one that shows the same in fewer steps. It returns the shortest.
func (s Simulator) Shorter(ctx context.Context, f campaign.Failure) (campaign.Failure, error) {
	s.Plan.All = true
	first, work := f.Run+1, int64(0)
	for number := first; number < first+retries && work < retryWork && f.Steps > 1 && ctx.Err() == nil; number++ {
		summary := campaign.NewSummary(s.Setup)
		if _, err := s.run(ctx, number, summary, new(f.Steps-1)); err != nil {
			return f, err
		}
		work += summary.Work
		for _, other := range summary.Failures {
			if other.Same(f.Claim) {
				f = other
			}
		}
	}
	return f, nil
}

// A run whose plan does not bound it takes steps in proportion to its branches. Most runs are short, since
// a fresh start tries new priorities. A few are long, for what happens late and for measuring waits.
type length struct{ least, perBranch int }

func lengthOf(round int, fair bool) length {
	switch {
	case round%16 == 15:
		return length{10_000, 400}
	case fair && round%8 == 2:
		return length{1000, 40}
	case fair:
		return length{1000, 8}
	}
	return length{250, 4}
}

const (
	mostWork  = 150_000 // of a run whose plan does not bound it
	startWork = 30      // of starting a run
)

type run struct {
	*play.Player
	plan    campaign.Plan
	random  *rand.Rand
	referee *campaign.Referee
	chooser agenda.Chooser
	crashes campaign.Crashes

	length length
	bound  *int // overrides every other
	peak   int  // the most candidates that there have been
	work   int64
	moves  []play.Move // if there is a bound
}

// run makes one run. With a bound it stops there, and returns its moves.
func (s Simulator) run(ctx context.Context, number int, summary *campaign.Summary, bound *int) ([]play.Move, error) {
	p, err := campaign.Start(ctx, s.Setup, bound != nil, number, summary)
	if p == nil {
		summary.Work += mostWork
		return nil, err
	}
	r := &run{Player: p, plan: s.Plan, bound: bound, work: startWork}
	r.random = campaign.Random(s.Plan.Seed, number)
	strategy := strategies[number%len(strategies)]
	r.length = lengthOf(number/len(strategies), strategy.fair)
	r.chooser.Choose, r.crashes = r.chooseSolution(strategy.fair), campaign.NewCrashes(r.random)
	r.referee = campaign.NewReferee(p, s.Plan, number, strategy.fair, summary)
	r.referee.End(r.play(strategy.start(r)))
	summary.Work += r.work
	return r.moves, nil
}

// play takes steps, and reports whether the run has come to its own end.
func (r *run) play(s scheduler) (ended bool) {
	for !r.referee.Over() {
		candidates := r.Sim.Candidates()
		r.peak = max(r.peak, len(candidates))
		switch {
		case r.Context.Err() != nil:
			return false
		case len(candidates) == 0:
			return true
		case r.spent():
			return r.Possible() == nil
		case len(r.plan.Crash) > 0 && r.crash():
		default:
			r.attempt(s, s.pick(candidates))
		}
	}
	return false
}

func (r *run) spent() bool {
	switch {
	case r.bound != nil:
		return r.Steps >= *r.bound
	case r.plan.Steps > 0:
		return r.Steps >= r.plan.Steps
	}
	steps := max(r.length.least, r.length.perBranch*r.peak, 2*r.plan.MaxWait)
	return r.Steps >= steps || r.work >= mostWork && r.Steps >= 2*r.plan.MaxWait
}

// A step picks among the first few of its rule's solutions, and now and then among many.
const (
	fewSolutions  = 255
	manySolutions = 16383
	manyEvery     = 64
)

func (r *run) attempt(s scheduler, b *adt.Branch) {
	if r.chooser.Most = fewSolutions; r.random.Uint32()%manyEvery == 0 {
		r.chooser.Most = manySolutions
	}
	r.work++
	r.referee.Before(b)
	if !r.Step(b, &r.chooser) {
		s.blocked(b)
		return
	}
	r.record()
	r.referee.Stepped()
	// A goal that asks what is ready looks at every branch.
	r.work += int64(r.referee.Properties() * (1 + min(r.peak, window)/4))
}

func (r *run) record() {
	if r.bound != nil {
		r.moves = append(r.moves, play.MoveOf(r.Event))
	}
}

// chooseSolution returns how the run picks among n solutions. Some runs lean to the first or the last,
// so that a long streak of one outcome, such as the loss of a message, is not all but impossible.
func (r *run) chooseSolution(even bool) func(n int) int {
	lean := r.random.IntN(4)
	return func(n int) int {
		r.work += int64(min(n, r.chooser.Most) / 4)
		if !even && lean < 2 && r.random.IntN(4) > 0 {
			return lean * (n - 1)
		}
		return r.random.IntN(n)
	}
}

func (r *run) crash() bool {
	if !r.crashes.Due(r.random) {
		return false
	}
	r.work += int64(len(r.Sim.Objects()) / 4)
	victim := r.crashes.Pick(r.plan, r.Sim.System, r.random)
	if victim == nil || !r.Crash(victim) {
		return false
	}
	r.record()
	r.referee.Crashed()
	return true
}
