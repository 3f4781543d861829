package simulate

import (
	"github.com/logical-action-systems/las-go/adt"
	"github.com/logical-action-systems/las-go/agenda"
	"github.com/logical-action-systems/las-go/prolog/term"
)

// byRule gives each rule and built-in action a random priority, drawn anew now and then, and takes a step
// of the highest. So it makes all of many like branches do the same thing, as chance almost never would.
type byRule struct {
	uniform
	rules   map[*agenda.Rule]uint64
	actions map[term.Indicator]standing
	drawn   int // the step of the last draw
	rounds  int // the time between draws, in steps for each branch

	ranked int           // the step for which queue was made
	queue  []*adt.Branch // the best action, and after it those found blocked, to be tried from the end
}

// A standing is the highest priority among an action's rules.
type standing struct {
	priority uint64
	rules    int
}

func newByRule(r *run) scheduler {
	s := &byRule{uniform: uniform{r}}
	s.draw()
	return s
}

func (s *byRule) draw() {
	s.rules, s.actions = map[*agenda.Rule]uint64{}, map[term.Indicator]standing{}
	s.drawn, s.rounds = s.Steps, 4<<s.random.IntN(3)
	for _, rule := range s.Setup.Program.Rules() {
		name, _, _ := term.Callable(rule.Head.Thaw(nil))
		s.rules[rule] = s.random.Uint64() | 1
		s.actions[name] = standing{max(s.actions[name].priority, s.rules[rule]), s.actions[name].rules + 1}
	}
	s.work += int64(len(s.rules) / 4)
}

func (s *byRule) pick(candidates []*adt.Branch) *adt.Branch {
	if len(candidates) == 1 {
		return candidates[0]
	}
	if len(s.queue) == 0 || s.ranked != s.Steps {
		s.rank(candidates)
	}
	next := s.queue[len(s.queue)-1]
	s.queue = s.queue[:len(s.queue)-1]
	return next
}

// fewCandidates are ranked in less time than one is peeked at.
const fewCandidates = 16

func (s *byRule) rank(candidates []*adt.Branch) {
	if s.Steps-s.drawn >= s.rounds*s.peak {
		s.draw()
	}
	s.ranked, s.queue = s.Steps, append(s.queue[:0], nil)
	s.work += int64(min(len(candidates), window) / 32)
	var highest uint64
	for b := range s.sample(candidates) {
		ceiling := s.ceiling(b)
		priority := ceiling.priority
		if priority <= highest {
			continue
		}
		// With one rule, trying the step tells as much as peeking. If it is blocked, the rest are ranked again.
		if ceiling.rules == 1 && len(candidates) <= fewCandidates {
			s.queue[0], highest = b, priority
			continue
		}
		s.work++
		rule, blocked := s.Sim.Peek(b)
		if rule != nil {
			priority = s.rules[rule]
		}
		if blocked {
			s.queue = append(s.queue, b)
		} else if priority > highest {
			s.queue[0], highest = b, priority
		}
	}
	if s.queue[0] == nil {
		s.queue = s.queue[1:]
	}
}

// ceiling returns the highest priority that the action's step could have.
func (s *byRule) ceiling(b *adt.Branch) standing {
	name, _, _ := term.Callable(b.Action())
	ceiling, known := s.actions[name]
	if !known {
		ceiling.priority = s.random.Uint64() | 1
		s.actions[name] = ceiling
	}
	return ceiling
}
