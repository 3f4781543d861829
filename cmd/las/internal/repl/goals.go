package repl

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/logical-action-systems/las-go/prolog"
	"github.com/logical-action-systems/las-go/prolog/term"
	"github.com/logical-action-systems/las-go/prolog/text"
)

// A query is a goal that is being solved. A step ends it, since it may look at the agendas.
type query struct {
	goal    text.Clause
	machine *prolog.Machine
	solved  bool
}

func (s *Session) ask(typed string) error {
	goal, err := s.parseGoal(typed)
	if err != nil {
		return err
	}
	compiled := s.program.Compiled()
	stepper := compiled.Query(s.ctx, s.Options.Limits, s.sim.WorldSnapshot())
	stepper.Host = s.sim.World() // where ready/1, object/2 and O:Goal find the run
	s.query = &query{goal: goal, machine: stepper.Machine()}
	s.query.machine.StartGoal(compiled.PropertyScope(), goal.Term)
	return s.nextSolution()
}

// parseGoal also takes what only a property may ask. The names in such a goal are checked as it runs.
func (s *Session) parseGoal(typed string) (text.Clause, error) {
	goal, err := s.program.ParseGoal(typed)
	if err == nil {
		return goal, nil
	}
	word := strings.TrimSuffix(typed, ".")
	switch {
	case word == "halt", word == "exit":
		return goal, errors.New("to leave, type :quit or Ctrl-D")
	case slices.Contains(commandNames(), word):
		return goal, fmt.Errorf("%s is not a predicate; for the command, type :%[1]s", word)
	case goal.Node == nil:
		return goal, err
	}
	for n := range goal.All() {
		if n.Is("ready", 1) || n.Is("object", 2) || n.Is(":", 2) {
			return goal, nil
		}
	}
	if name, _, ok := term.Callable(goal.Term); ok && s.program.Compiled().World().KnowsAction(name) {
		return goal, fmt.Errorf("%s is an action, not a goal; to carry it out, type :do %s", name, typed)
	}
	return goal, err
}

func (s *Session) nextSolution() error {
	q := s.query
	if q == nil {
		return errors.New("no goal is being solved; type one first")
	}
	found, err := q.machine.Next()
	if found {
		q.solved = true
		return s.sayBindings(q.goal)
	}
	switch s.query = nil; {
	case err != nil:
	case q.solved:
		s.say("no more solutions")
	default:
		s.say("false")
	}
	return err
}

func (s *Session) sayBindings(clause text.Clause) error {
	bindings, err := clause.Bindings(s.Writing)
	if err != nil {
		return fmt.Errorf("cannot print a solution: %w", err)
	}
	s.say("%s", bindings)
	return nil
}

func (s *Session) allSolutions(typed string) (err error) {
	if typed == "" {
		err = s.nextSolution()
	} else {
		err = s.ask(typed)
	}
	for err == nil && s.query != nil {
		if err = s.ctx.Err(); err == nil {
			err = s.nextSolution()
		}
	}
	return err
}
