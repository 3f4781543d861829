// Package shrink cuts a failing run down: first to few steps, then to few switches between branches.
// Its effort is bounded by a count of steps, so the result does not depend on the machine.
package shrink

import (
	"context"
	"math"
	"slices"

	"github.com/logical-action-systems/las-go/stress/internal/campaign"
	"github.com/logical-action-systems/las-go/stress/internal/play"
)

// The steps that may be spent on dropping moves, and then on putting them in order.
const (
	droppingWork = 400_000
	orderingWork = 150_000
)

type shrinker struct {
	ctx    context.Context
	setup  play.Setup
	claim  play.Claim
	strong bool
	best   []move
	cycle  int // how many of its last moves can be repeated for ever
	work   int // left to spend
}

// Shrink returns a failure of the same kind and name, with no more moves. If ctx ends, that is the best so far.
func Shrink(ctx context.Context, setup play.Setup, plan campaign.Plan, f campaign.Failure) campaign.Failure {
	s := &shrinker{ctx: ctx, setup: setup, claim: f.Claim, strong: plan.Strong, cycle: f.Cycle}
	given := make([]move, len(f.Moves))
	for i, m := range f.Moves {
		given[i].Move = m
	}
	var shows bool
	if s.best, s.cycle, shows = s.play(given, false, len(given)); !shows {
		return f
	}
	s.work = droppingWork
	s.repeat(s.drop)
	s.work = orderingWork
	s.repeat(s.gather)
	f.Moves, f.Steps, f.Cycle = make([]play.Move, len(s.best)), len(s.best), s.cycle
	for i, m := range s.best {
		f.Moves[i] = m.Move
	}
	return f
}

func (s *shrinker) busy() bool { return s.work > 0 && s.ctx.Err() == nil }

func (s *shrinker) repeat(pass func()) {
	for {
		steps, changes := len(s.best), switches(s.best)
		if pass(); !s.busy() || len(s.best) == steps && switches(s.best) == changes {
			return
		}
	}
}

// try keeps what the moves come to, if that shows the claim and is better.
func (s *shrinker) try(moves []move, strict bool) bool {
	taken, cycle, shows := s.play(moves, strict, len(s.best))
	if !shows || len(taken) == len(s.best) && switches(taken) >= switches(s.best) {
		return false
	}
	s.best, s.cycle = taken, cycle
	return true
}

func (s *shrinker) drop() {
	for size := len(s.best) / 2; size > 1; size /= 2 {
		for at := 0; at < len(s.best) && s.busy(); {
			if !s.shortens(slices.Concat(s.best[:at], s.best[min(at+size, len(s.best)):])) {
				at += size
			}
		}
	}
	// A lap of one branch is spread among the moves of the others.
	const wholeBranch = math.MaxInt
	for _, size := range []int{wholeBranch, 6, 5, 4, 3, 2, 1} {
		for at := len(s.best) - 1; at >= 0 && s.busy(); at-- {
			if rest, whole := withoutStretch(s.best, at, size); whole || size == wholeBranch && first(s.best, at) {
				s.shortens(rest)
				at = min(at, len(s.best))
			}
		}
	}
}

func (s *shrinker) shortens(moves []move) bool {
	before := len(s.best)
	return (s.try(moves, true) || s.try(moves, false)) && len(s.best) < before
}

func first(moves []move, at int) bool {
	return slices.IndexFunc(moves, func(m move) bool { return m.Branch == moves[at].Branch }) == at
}

// withoutStretch drops a move and the next of its branch, size in all, and reports whether there were so many.
func withoutStretch(moves []move, at, size int) (rest []move, whole bool) {
	rest = slices.Clone(moves[:at])
	for _, m := range moves[at:] {
		if size > 0 && m.Branch == moves[at].Branch {
			size--
		} else {
			rest = append(rest, m)
		}
	}
	return rest, size == 0
}

// gather joins each block of one branch's moves with its next block, where either can be moved to the other.
func (s *shrinker) gather() {
	for start := 0; start < len(s.best) && s.busy(); {
		moves := s.best
		end := blockEnd(moves, start)
		gap := slices.IndexFunc(moves[end:], func(m move) bool { return m.Branch == moves[start].Branch })
		if gap >= 0 {
			next := end + gap
			before, block, between := moves[:start], moves[start:end], moves[end:next]
			later, after := moves[next:blockEnd(moves, next)], moves[blockEnd(moves, next):]
			if s.try(slices.Concat(before, block, later, between, after), true) ||
				s.try(slices.Concat(before, between, block, later, after), true) {
				continue
			}
		}
		start = end
	}
}

func blockEnd(moves []move, start int) int {
	end := start + 1
	for end < len(moves) && moves[end].Branch == moves[start].Branch {
		end++
	}
	return end
}

func switches(moves []move) (n int) {
	for i := 1; i < len(moves); i++ {
		if moves[i].Branch != moves[i-1].Branch {
			n++
		}
	}
	return n
}
