package engine

import (
	"errors"
	"fmt"
	"slices"

	"github.com/logical-action-systems/las-go/adt/lps/internal/plan"
	"github.com/logical-action-systems/las-go/prolog/term"
	"github.com/logical-action-systems/las-go/prolog/text"
)

// ErrUnmet is what a failure is, to errors.Is.
var ErrUnmet = errors.New("no choice of actions makes the program true")

// A failure says that no choice of actions lets the run go on.
type failure struct {
	place   text.Place // of the rule whose goal is unmet, or of the constraint
	clock   string
	message string
}

func (f *failure) Error() string {
	return fmt.Sprintf("%s: %s%s\n%s", f.place, f.clock, f.message, f.place.Excerpt())
}

func (f *failure) Unwrap() error { return ErrUnmet }

func (s *search) failure() *failure {
	f := &failure{clock: s.clock()}
	g := s.unmet
	if g == nil && s.violated == nil { // what failed is something that a thread assumed
		g = s.threads[0].goal
	}
	if g == nil {
		f.place, f.message = s.violated.Place, "no choice of actions keeps this constraint"
	} else {
		f.place = s.program.Sites[s.program.Rules[g.rule].Site].Place
		f.message = "a goal of this rule can no longer be met" + s.describe(g)
	}
	if g != nil && s.violated != nil {
		f.message += fmt.Sprintf(", given the constraint at %s", s.violated.Place)
	}
	if s.retries > maxRetries {
		f.message += fmt.Sprintf(" (the search gave up after %d sets of actions)", maxRetries)
	}
	return f
}

// describe says what a goal had still to do.
func (s *search) describe(g *goal) string {
	t := s.threads[slices.IndexFunc(s.threads, func(t *thread) bool { return t.goal == g })]
	for step, rest := plan.Split(t.plan); step.Term != nil; step, rest = plan.Split(rest) {
		switch name, args, _ := term.Callable(step.Args[0]); {
		case step.Name == plan.Event:
			return ": " + text.Brief(step.Args[0])
		case step.Name == plan.Test && (name.Name == plan.State || name.Name == plan.Holds):
			return ": " + text.Brief(args[0])
		}
	}
	return ""
}
