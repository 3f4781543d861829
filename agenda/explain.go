package agenda

import (
	"github.com/logical-action-systems/las-go/prolog/term"
	"github.com/logical-action-systems/las-go/prolog/text"
)

// An Obstacle is why one rule does not apply to an action.
type Obstacle struct {
	Rule      *Rule
	Place     text.Place // of the first condition that cannot be met
	Condition string     // that condition, under the first solution of those before it
	Assertion bool       // the condition is a deletion
	Another   bool       // what it would delete is taken by an earlier deletion of the rule
}

var unifies = term.NewAtom("=")

// Explain returns an obstacle for each rule whose head matches the action but which does not apply.
func (s *Stepper) Explain(def *Definition, action term.Term) []Obstacle {
	var obstacles []Obstacle
	for _, rule := range def.Rules {
		if obstacle, found := s.obstacle(rule, action); found {
			obstacles = append(obstacles, obstacle)
		}
	}
	return obstacles
}

func (s *Stepper) obstacle(rule *Rule, action term.Term) (obstacle Obstacle, found bool) {
	source, _ := term.Items(rule.source.Thaw(nil))
	goals := []term.Term{term.New(unifies, source[0], action)}
	deletions := 0
	for i, c := range rule.conditions {
		goal, shown := source[i+1], source[i+1]
		if !s.holds(rule, goals, func() { obstacle = s.describe(rule, c, shown) }) {
			return obstacle, i > 0
		}
		if c.Role == Delete {
			goal = takeGoal(c.Predicate, goal, deletions)
			deletions++
		}
		goals = append(goals, goal)
	}
	return obstacle, len(rule.conditions) > 0 && !s.holds(rule, goals, func() {})
}

// holds solves the goals, and calls look while their first solution stands.
func (s *Stepper) holds(rule *Rule, goals []term.Term, look func()) bool {
	s.prepare(rule)
	clear(s.taken)
	s.machine.StartGoal(rule.scope, conjunction(goals))
	defer s.machine.Stop()
	found, _ := s.machine.Next()
	if found {
		look()
	}
	return found
}

func (s *Stepper) describe(rule *Rule, c Condition, shown term.Term) Obstacle {
	obstacle := Obstacle{Rule: rule, Place: c.Place, Assertion: c.Role == Delete}
	if c.Role == Delete {
		trail := new(term.Trail)
		for _, taken := range s.taken {
			if taken != nil && taken.Predicate == c.Predicate {
				start := trail.Mark()
				obstacle.Another = obstacle.Another || trail.Unify(taken.Term.Thaw(nil), shown)
				trail.Undo(start)
			}
		}
		if c.Predicate.World && s.Own != s.World {
			shown = term.New(term.Colon, term.NewAtom("world"), shown)
		}
	}
	obstacle.Condition = text.Brief(shown)
	return obstacle
}
