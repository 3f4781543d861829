package agenda

import (
	"context"
	"errors"
	"slices"

	"github.com/logical-action-systems/las-go/prolog"
	"github.com/logical-action-systems/las-go/prolog/term"
	"github.com/logical-action-systems/las-go/prolog/text"
)

var errImpure = errors.New("the conditions gave other solutions when tried again; a predicate of the host is not pure")

// An Env is what goals can see besides the fixed predicates.
type Env struct {
	Own, World View        // nil shows no assertions
	Self       term.Term   // the object's name
	Type       term.Frozen // the object's type, with its parameters
	Away       bool        // the world is on another node, and to read it is an error
}

// A Stepper takes steps, one at a time. It is the Host of its machine.
type Stepper struct {
	Env
	Host any // for the owner's own predicates

	machine     *prolog.Machine
	outcome     Outcome
	taken       []*Assertion
	values      []term.Term
	stack       []term.Term
	cursors     [8]cursor // spare most steps an allocation
	cursorsUsed int
}

// NewStepper returns a stepper whose goals obey the limits and end when ctx does.
func NewStepper(ctx context.Context, limits prolog.Limits) *Stepper {
	s := &Stepper{machine: prolog.NewMachine(limits)}
	s.machine.Host = s
	s.machine.SetContext(ctx)
	return s
}

// Reserve makes room for n items in each of the buffers that a step writes.
func (s *Stepper) Reserve(n int) {
	s.taken, s.values, s.stack = slices.Grow(s.taken, n), slices.Grow(s.values, n), slices.Grow(s.stack, n)
	s.outcome.Created, s.outcome.Bound = slices.Grow(s.outcome.Created, n), slices.Grow(s.outcome.Bound, n)
	s.machine.Trail().Reserve(n)
}

// Machine returns the machine that solves goals in the stepper's [Env].
func (s *Stepper) Machine() *prolog.Machine { return s.machine }

// An Outcome is what a step does. The caller carries it out, all but the bindings, which are made.
// It is valid until the stepper's next step.
type Outcome struct {
	Rule    *Rule
	Choice  int // which of the rule's solutions was used, from 0
	Deleted []*Assertion
	Created []Assertion
	Bound   []*term.Var // the variables of the action that are now bound
	Expr    term.Term   // takes the action's place; nil if the action has finished
}

// A Chooser picks one of n > 1 possibilities by its number, from 0. If there are more than
// Most of a rule's solutions, it picks among the first Most+1.
type Chooser struct {
	Choose func(n int) int
	Most   int
}

// A StepError is an error in a rule. The step has had no effect.
type StepError struct {
	Place  text.Place
	Choice int // the number of the solution that was being sought
	Err    error
}

func (e *StepError) Error() string { return e.Place.String() + ": " + e.Err.Error() }
func (e *StepError) Unwrap() error { return e.Err }

// Step steps an action by the first of its rules that applies, with the solution that the chooser
// picks or, if that is nil, the first. It returns nil, having bound nothing, if no rule applies.
func (s *Stepper) Step(def *Definition, action term.Term, chooser *Chooser) (*Outcome, error) {
	var args []term.Term
	if c, ok := action.(*term.Compound); ok {
		args = c.Args()
	}
	for _, rule := range def.Rules {
		applies, err := s.solve(rule, args)
		choice := 0
		if applies && chooser != nil && s.machine.MayHaveMore() {
			choice, err = s.choose(rule, args, chooser)
		}
		if applies && err == nil {
			if err = s.conclude(rule, choice); err == nil {
				s.machine.Keep()
				return &s.outcome, nil
			}
		}
		if err != nil {
			s.machine.Stop()
			return nil, &StepError{rule.Place, choice, err}
		}
	}
	return nil, nil
}

// Rule returns the first rule that applies to an action, or nil. It binds nothing, and builds no outcome.
func (s *Stepper) Rule(def *Definition, action term.Term) (*Rule, error) {
	_, args, _ := term.Callable(action)
	defer s.machine.Stop()
	for _, rule := range def.Rules {
		if applies, err := s.solve(rule, args); err != nil {
			return nil, &StepError{rule.Place, 0, err}
		} else if applies {
			return rule, nil
		}
	}
	return nil, nil
}

func (s *Stepper) solve(rule *Rule, args []term.Term) (bool, error) {
	s.prepare(rule)
	s.machine.Start(rule.query, args)
	return s.machine.Next()
}

func (s *Stepper) prepare(rule *Rule) {
	if cap(s.taken) < rule.deletions {
		s.taken = make([]*Assertion, rule.deletions)
	}
	s.taken, s.cursorsUsed = s.taken[:rule.deletions], 0
}

// choose moves the machine from the rule's first solution to the chosen one. An error that comes
// after some solutions counts as one more possibility.
func (s *Stepper) choose(rule *Rule, args []term.Term, chooser *Chooser) (choice int, err error) {
	count := 1
	for count <= chooser.Most {
		found, err := s.machine.Next()
		if found || err != nil {
			count++
		}
		if !found {
			break
		}
	}
	s.machine.Stop()
	if count > 1 {
		choice = min(max(chooser.Choose(count), 0), count-1)
	}
	found, err := s.solve(rule, args)
	for i := 0; i < choice && found; i++ {
		found, err = s.machine.Next()
	}
	if !found && err == nil {
		err = errImpure
	}
	return choice, err
}

// conclude turns the machine's solution into the outcome.
func (s *Stepper) conclude(rule *Rule, choice int) (err error) {
	out := &s.outcome
	out.Rule, out.Choice, out.Deleted, out.Created, out.Expr = rule, choice, s.taken, out.Created[:0], nil
	s.values = s.values[:0]
	for i := range rule.outputs {
		s.values = append(s.values, s.machine.Output(i))
	}
	out.Bound = s.machine.Bound(out.Bound[:0])
	for _, v := range out.Bound {
		if _, err := term.Resolve(v); err != nil {
			return err
		}
	}
	for _, c := range rule.creations {
		created, err := s.build(c.template, false)
		if err != nil {
			return err
		}
		frozen, err := term.Freeze(created)
		if err != nil {
			return err
		}
		out.Created = append(out.Created, Assertion{Predicate: c.predicate, Term: frozen})
	}
	if rule.expr != nil {
		if out.Expr, err = s.build(rule.expr, true); err != nil {
			return err
		}
	}
	return nil
}
