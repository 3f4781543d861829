package simulate

import (
	"iter"

	"github.com/logical-action-systems/las-go/adt"
)

// A scheduler decides which action a run tries next.
type scheduler interface {
	pick(candidates []*adt.Branch) *adt.Branch
	blocked(*adt.Branch) // the action that it picked could not step
}

// strategies take turns, by the run's number. A fair one never puts off for long an action that can step.
var strategies = []struct {
	name  string
	fair  bool
	start func(*run) scheduler
}{
	{"uniform", true, func(r *run) scheduler { return uniform{r} }},
	{"rule priority", false, newByRule},
	{"adversary", true, func(r *run) scheduler { return &adversary{uniform: uniform{r}} }},
	{"rule priority", false, newByRule},
	{"branch priority", false, newByBranch},
	{"rule priority", false, newByRule},
}

// Scheduler returns the name of a run's scheduler.
func Scheduler(run int) string { return strategies[run%len(strategies)].name }

// uniform gives every candidate the same chance.
type uniform struct{ *run }

func (u uniform) pick(candidates []*adt.Branch) *adt.Branch {
	return candidates[u.random.IntN(len(candidates))]
}

func (uniform) blocked(*adt.Branch) {}

// window is the most candidates that a scheduler compares.
const window = 256

// sample returns the candidates, or a window of them, from a random one on.
func (r *run) sample(candidates []*adt.Branch) iter.Seq[*adt.Branch] {
	return func(yield func(*adt.Branch) bool) {
		start := r.random.IntN(len(candidates))
		for i := range min(len(candidates), window) {
			if !yield(candidates[(start+i)%len(candidates)]) {
				return
			}
		}
	}
}

// byBranch gives each branch a random priority and runs the highest, which at random moments drops to
// the lowest. That is PCT (Burckhardt and others, 2010) for runs whose length is not known: a bug that
// needs few switches, at the right places, is likely to show.
type byBranch struct {
	uniform
	priorities map[uint64]int64
	period     int // the mean number of steps between drops
	lowest     int64
}

func newByBranch(r *run) scheduler {
	return &byBranch{uniform: uniform{r}, priorities: map[uint64]int64{}, period: 2 << r.random.IntN(7)}
}

// mostPriorities keeps the branches of a long run, which come and go, from filling the memory.
const mostPriorities = 1 << 16

func (s *byBranch) pick(candidates []*adt.Branch) (best *adt.Branch) {
	if len(s.priorities) > mostPriorities {
		clear(s.priorities)
	}
	var highest int64
	for b := range s.sample(candidates) {
		priority, known := s.priorities[b.ID()]
		if !known {
			priority = s.random.Int64()
			s.priorities[b.ID()] = priority
		}
		if best == nil || priority > highest {
			best, highest = b, priority
		}
	}
	s.work += int64(min(len(candidates), window) / 32)
	if s.random.IntN(s.period) == 0 {
		s.lowest--
		s.priorities[best.ID()] = s.lowest
	}
	return best
}

// adversary works against one action, which it has seen blocked. Whenever that can step, the others get
// some time to block it again. It stays fair: if they do not, the victim steps, and nobody is held
// back for a good while. So an action that waits long under it is one that others can shut out.
type adversary struct {
	uniform
	victim *adt.Branch
	serial uint64
	seen   int // the step at which the victim was last blocked
	tried  int // the step at which it was last tried
	truce  int // there is no victim before this step
}

func (s *adversary) patience() int {
	patience := 32 + 8*s.peak
	if s.plan.MaxWait > 0 {
		return min(patience, s.plan.MaxWait/4)
	}
	return patience
}

func (s *adversary) pick(candidates []*adt.Branch) *adt.Branch {
	if v := s.victim; v != nil && (v.Done() || v.Sent() || v.Serial() != s.serial) {
		s.victim, s.truce = nil, s.Steps+4*min(s.patience(), s.Steps-s.seen)
	}
	if s.victim == nil {
		return s.uniform.pick(candidates)
	}
	if _, blocked := s.Sim.Peek(s.victim); blocked {
		s.seen = s.Steps
	} else if s.Steps-s.seen > s.patience() {
		return s.victim
	}
	i := s.random.IntN(len(candidates))
	if candidates[i] == s.victim && len(candidates) > 1 && s.seen != s.Steps {
		i = (i + 1 + s.random.IntN(len(candidates)-1)) % len(candidates)
	}
	return candidates[i]
}

func (s *adversary) blocked(b *adt.Branch) {
	if b == s.victim {
		s.seen, s.tried = s.Steps, s.Steps
		return
	}
	// A victim that nothing wakes needs no work against it.
	vacant := s.victim == nil || s.Steps-s.tried > 4*s.patience()
	if vacant && s.Steps >= s.truce && s.random.IntN(2) == 0 && !s.Sim.Excuses().Excused(b) {
		s.victim, s.serial, s.seen, s.tried = b, b.Serial(), s.Steps, s.Steps
	}
}
