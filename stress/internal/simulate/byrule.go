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
	actions map[term.Indicator]uint64 // the highest priority among an action's rules
	drawn   int                       // the step of the last draw
	rounds  int                       // the time between draws, in steps for each branch

	ranked int           // the step for which queue was made
	queue  []*adt.Branch // the best action, and after it those found blocked, to be tried from the end
}

func newByRule(r *run) scheduler {
	s := &byRule{uniform: uniform{r}}
	s.draw()
	return s
}

func (s *byRule) draw() {
	s.rules, s.actions = map[*agenda.Rule]uint64{}, map[term.Indicator]uint64{}
	s.drawn, s.rounds = s.Steps, 4<<s.random.IntN(3)
	for _, rule := range s.Setup.Program.Rules() {
		name, _, _ := term.Callable(rule.Head.Thaw(nil))
		s.rules[rule] = s.random.Uint64() | 1
		s.actions[name] = max(s.actions[name], s.rules[rule])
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

func (s *byRule) rank(candidates []*adt.Branch) {
	if s.Steps-s.drawn >= s.rounds*s.peak {
		s.draw()
	}
	s.ranked, s.queue = s.Steps, append(s.queue[:0], nil)
	s.work += int64(min(len(candidates), window) / 32)
	var highest uint64
	for b := range s.sample(candidates) {
		priority := s.ceiling(b)
		if priority <= highest {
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
func (s *byRule) ceiling(b *adt.Branch) uint64 {
	name, _, _ := term.Callable(b.Action())
	priority := s.actions[name]
	if priority == 0 {
		priority = s.random.Uint64() | 1
		s.actions[name] = priority
	}
	return priority
}
