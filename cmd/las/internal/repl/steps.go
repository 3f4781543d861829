package repl

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/logical-action-systems/las-go/adt"
	"github.com/logical-action-systems/las-go/agenda"
	"github.com/logical-action-systems/las-go/prolog/term"
	"github.com/logical-action-systems/las-go/prolog/text"
)

const (
	defaultBound = 10_000
	mostChoices  = 100 // the solutions that :step counts, unless it is asked for a later one
)

// A reply is how actions that were typed have ended.
type reply struct {
	adt.Reply
	actions text.Clause
}

// start sends actions to the world, as a host would. The result becomes true when they have ended.
func (s *Session) start(typed string) (ended *bool, err error) {
	if s.sim.Fault() != nil {
		return nil, errEnded
	}
	actions, source, err := s.read("action", typed)
	if err != nil {
		return nil, err
	}
	if err := s.checkActions(source, actions.Node); err != nil {
		return nil, err
	}
	ended, s.query = new(bool), nil
	_, err = s.sim.Call(adt.WorldName, actions.Term, func(r adt.Reply) {
		*ended, s.replies = true, append(s.replies, reply{r, actions})
	})
	return ended, err
}

func (s *Session) checkActions(source *text.Source, expr *text.Node) error {
	world := s.program.Compiled().World()
	var errs text.Errors
	for stack := []*text.Node{expr}; len(stack) > 0; {
		n := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		if name, _, ok := term.Callable(n.Term); n.Is(",", 2) || n.Is("/", 2) {
			stack = append(stack, n.Args...)
		} else if ok && !world.KnowsAction(name) {
			errs = append(errs, source.Errorf(n.Start, "undefined action %s%s", name, agenda.Suggest(name, world.ActionNames())))
		}
	}
	return errs.Err()
}

func (s *Session) startOnly(typed string) error {
	_, err := s.start(typed)
	if err == nil {
		s.say("started; :step or :run goes on")
	}
	return err
}

func (s *Session) startAndRun(typed string) error {
	ended, err := s.start(typed)
	if err != nil {
		return err
	}
	return s.runUntil(ended, defaultBound)
}

func (s *Session) run(operands string) error {
	bound := defaultBound
	if err := numbers(operands, ":run [N]", &bound); err != nil {
		return err
	}
	return s.runUntil(new(bool), bound)
}

var errEnded = errors.New("a fault has ended the run; :reset starts afresh")

func (s *Session) runUntil(ended *bool, bound int) error {
	if s.sim.Fault() != nil {
		return errEnded
	}
	steps := 0
	for steps < bound && s.stepNext(nil) {
		steps++
		if err := s.afterStep(); err != nil || *ended {
			return err
		}
	}
	switch {
	case s.ctx.Err() != nil:
		s.say("interrupted after %s", counted(steps, "step"))
	case len(s.sim.Candidates()) > 0:
		s.say("stopped after %s; :run goes on", counted(steps, "step"))
	default:
		s.sayStandstill(" after " + counted(steps, "step"))
	}
	return nil
}

// stepNext takes a step, if one is possible. It goes round the candidates, so that none is put off for ever.
func (s *Session) stepNext(chooser *agenda.Chooser) bool {
	for s.ctx.Err() == nil && len(s.sim.Candidates()) > 0 {
		if len(s.round) == 0 {
			s.round = slices.SortedFunc(slices.Values(s.sim.Candidates()), agendaOrder)
		}
		b := s.round[0]
		if s.round = s.round[1:]; s.sim.Step(b, chooser) {
			return true
		}
	}
	return false
}

func (s *Session) step(operands string) error {
	number, wanted, choices := 0, 1, 1
	if err := numbers(operands, ":step [N [K]]", &number, &wanted); err != nil {
		return err
	}
	if s.sim.Fault() != nil {
		return errEnded
	}
	most := max(mostChoices, wanted)
	chooser := &agenda.Chooser{Most: most, Choose: func(n int) int { choices = n; return wanted - 1 }}
	if stepped, err := s.stepNumbered(number, chooser); !stepped {
		return err
	}
	s.sayStep(s.last)
	switch {
	case choices == most+1:
		s.say("    solution %d of more than %d", s.last.Choice+1, most)
	case choices < wanted:
		s.say("    solution %d of %[1]d: there is no solution %d", choices, wanted)
	case choices > 1:
		s.say("    solution %d of %d", s.last.Choice+1, choices)
	}
	return s.afterStep()
}

// stepNumbered steps an action of the agenda or, for 0, the next in turn. If it cannot, it says why.
func (s *Session) stepNumbered(number int, chooser *agenda.Chooser) (stepped bool, err error) {
	if number == 0 {
		if stepped = s.stepNext(chooser); !stepped && s.ctx.Err() == nil {
			s.sayStandstill("")
		}
		return stepped, s.ctx.Err()
	}
	ready := s.ready()
	if number > len(ready) {
		return false, fmt.Errorf("there is no action %d; the agenda has %s", number, counted(len(ready), "action"))
	}
	b := ready[number-1]
	if stepped = s.sim.Step(b, chooser); !stepped && s.ctx.Err() == nil {
		return false, s.sayReady(number, b)
	}
	return stepped, s.ctx.Err()
}

// afterStep shows what the step printed and which actions it ended, and returns any fault.
func (s *Session) afterStep() error {
	if output := s.last.Output; output != "" {
		fmt.Fprint(s.Out, output)
		s.midLine = !strings.HasSuffix(output, "\n")
	}
	var errs []error
	for _, r := range s.replies {
		errs = append(errs, s.sayReply(r))
	}
	if s.query, s.replies = nil, nil; s.sim.Fault() != nil {
		errs = append(errs, s.sim.Fault())
	}
	return errors.Join(errs...)
}
