package agenda

import (
	"slices"

	"github.com/logical-action-systems/las-go/prolog/term"
	"github.com/logical-action-systems/las-go/prolog/text"
)

// An Obstacle is why one rule does not apply to an action.
type Obstacle struct {
	Rule      *Rule
	Place     text.Place // of the first condition that cannot be met
	Condition string     // that condition, under the first solution of those before it
	Given     []string   // the earlier conditions that gave a goal its values, under that solution
	Assertion bool       // the condition is a deletion
	Another   bool       // what it would delete is taken by an earlier deletion of the rule
	Awaited   []string   // the action's unbound variables, where the condition tests for their values
}

var unifies = term.NewAtom("=")

// Explain returns an obstacle for each rule whose head matches the action but which does not apply.
// It adds to the names of the action's variables as need be.
func (s *Stepper) Explain(def *Definition, action term.Term, names Names) []Obstacle {
	var obstacles []Obstacle
	for _, rule := range def.Rules {
		if obstacle, found := s.obstacle(rule, action, names); found {
			obstacles = append(obstacles, obstacle)
		}
	}
	return obstacles
}

func (s *Stepper) obstacle(rule *Rule, action term.Term, names Names) (obstacle Obstacle, found bool) {
	source, _ := term.Items(rule.source.Thaw(nil))
	goals := []term.Term{term.New(unifies, source[0], action)}
	deletions := 0
	for i, c := range rule.conditions {
		goal := source[i+1]
		if c.Role == Delete {
			goal = takeGoal(c.Predicate, goal, deletions)
			deletions++
		}
		if goals = append(goals, goal); s.holds(rule, goals, func() {}) {
			continue
		}
		variables := term.Variables(action)
		var given []term.Term
		if c.Role != Delete {
			given = suppliers(source[0], source[1:i+1], source[i+1])
		}
		found = s.holds(rule, goals[:i+1], func() {
			awaited := names.awaited(variables, source[i+1])
			obstacle = s.describe(rule, c, source[i+1], names)
			obstacle.Awaited = awaited
			for _, condition := range given {
				obstacle.Given = append(obstacle.Given, names.Brief(condition))
			}
		})
		break
	}
	return obstacle, found
}

// maxGiven is the most earlier conditions that an obstacle shows.
const maxGiven = 3

// suppliers returns the conditions that bring in the goal's variables, directly or through one another.
// The variables of the head need none, since the action shows them.
func suppliers(head term.Term, earlier []term.Term, goal term.Term) (found []term.Term) {
	first := map[*term.Var]int{}
	for i, condition := range slices.Backward(earlier) {
		for _, v := range term.Variables(condition) {
			first[v] = i
		}
	}
	for _, v := range term.Variables(head) {
		delete(first, v)
	}
	needed := make([]bool, len(earlier))
	need := func(t term.Term) {
		for _, v := range term.Variables(t) {
			if i, ok := first[v]; ok {
				needed[i] = true
			}
		}
	}
	need(goal)
	for i, condition := range slices.Backward(earlier) {
		if needed[i] {
			need(condition)
			found = append(found, condition)
		}
	}
	slices.Reverse(found)
	return found[:min(len(found), maxGiven)]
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

func (s *Stepper) describe(rule *Rule, c Condition, shown term.Term, names Names) Obstacle {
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
	obstacle.Condition = names.Brief(shown)
	return obstacle
}

// valueTests fail for want of a binding.
var valueTests = []string{"nonvar", "ground", "atom", "atomic", "number", "integer", "float", "string", "compound", "callable", "is_list", "==", `\=`}

// awaited names those of an action's variables whose values a failing goal tests.
func (n Names) awaited(variables []*term.Var, goal term.Term) (names []string) {
	if name, _, ok := term.Callable(goal); !ok || !slices.Contains(valueTests, name.Name.String()) {
		return nil
	}
	tested := map[term.Term]bool{}
	for _, v := range term.Variables(goal) {
		tested[v] = true
	}
	for _, v := range variables {
		if len(names) < maxAwaited && tested[term.Deref(v)] {
			names = append(names, n.of(v))
		}
	}
	return names
}
