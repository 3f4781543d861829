// Package flux runs agents that act on incomplete knowledge, written in Thielscher's FLUX.
// docs/flux.md describes the language.
//
// A program runs alone, by [Program.Run] and [Program.Query], or as an object of the type that
// [Define] adds to a LAS program.
package flux

import (
	"context"
	"errors"
	"fmt"
	"io"
	"iter"
	"slices"

	"github.com/logical-action-systems/las-go/adt/flux/internal/engine"
	"github.com/logical-action-systems/las-go/prolog"
	"github.com/logical-action-systems/las-go/prolog/term"
	"github.com/logical-action-systems/las-go/prolog/text"
)

// A Program is a loaded file. It is immutable, and safe for concurrent use.
type Program struct {
	name   string
	loaded *engine.Program
}

// Load reads a program. Of the syntax it uses only the limits. The error is a [text.Errors].
func Load(source *text.Source, limits text.Syntax) (*Program, error) {
	loaded, err := engine.Load(source, limits, engine.Alone)
	if err != nil {
		return nil, err
	}
	return &Program{source.Name, loaded}, nil
}

// Warnings returns what is doubtful in the program's text, but did not keep it from loading.
func (p *Program) Warnings() text.Errors { return slices.Clone(p.loaded.Warnings) }

// Options are those of one run or query. Each starts from the database that the program's text gives.
type Options struct {
	Limits prolog.Limits // the inferences are counted from one action, or one solution, to the next
	Output io.Writer     // for what the program prints; nil discards it
}

// An Answer is a solution, as text.
type Answer struct {
	Bindings    string   // such as "X = a, Z = [f(1)|_A]", or "true"
	Constraints []string // those that remain on the variables in Bindings
}

// A Failure is the error for a goal that has no solution.
type Failure struct {
	// Reason names the last constraint on a state, if that was inconsistent. Otherwise it is empty.
	Reason string
}

func (f *Failure) Error() string {
	if f.Reason == "" {
		return "the goal failed"
	}
	return "the goal failed; " + f.Reason
}

// Run solves main/0 once. A program without one gives a [text.Errors].
func (p *Program) Run(ctx context.Context, options Options) error {
	main := term.Indicator{Name: term.NewAtom("main")}
	if !p.loaded.Defines(main) {
		return text.Errors{{Message: p.name + ": there is no main/0 to run"}}
	}
	for _, err := range p.Query(ctx, main.Name.String(), options) {
		if err != nil {
			return fmt.Errorf("main: %w", err)
		}
		break
	}
	return nil
}

// Query gives the solutions of a goal, and ends after an error. That is a [*Failure] if there is no
// solution, and a [text.Errors] if the goal cannot be read.
func (p *Program) Query(ctx context.Context, goal string, options Options) iter.Seq2[Answer, error] {
	return func(yield func(Answer, error) bool) {
		reader := text.NewReader(&text.Source{Name: "goal", Text: goal}, p.loaded.Syntax)
		if reader.Peek().Is("?-") {
			reader.Take()
		}
		read, wrong := reader.Only()
		if wrong != nil {
			yield(Answer{}, text.Errors{wrong})
		} else if err := p.solve(ctx, read, options, yield); err != nil {
			yield(Answer{}, err)
		}
	}
}

func (p *Program) solve(ctx context.Context, goal text.Clause, options Options, yield func(Answer, error) bool) error {
	search := p.loaded.NewDatabase().Start(goal.Term, options.Limits)
	search.Machine.SetContext(ctx)
	var outputErr error
	flush := func() error {
		if len(search.Output) > 0 && options.Output != nil && outputErr == nil {
			_, outputErr = options.Output.Write(search.Output)
		}
		search.Output = search.Output[:0]
		return outputErr
	}
	search.Machine.SetPoll(flush)
	writing := text.Options{Quoted: true, NumberVars: true, Letters: true, Ops: p.loaded.Syntax.Ops}
	for solved := false; ctx.Err() == nil; {
		status, err := search.Next()
		switch flush(); {
		case outputErr != nil:
			return outputErr
		case errors.Is(err, engine.ErrHalted), err == nil && status == engine.Failed && solved:
			return nil
		case err != nil:
			return err
		case status == engine.Failed:
			return &Failure{search.Refusal()}
		case status == engine.Solved:
			bindings, constraints, err := engine.Describe(goal, writing)
			if solved = true; err != nil || !yield(Answer{bindings, constraints}, nil) {
				return err
			}
		}
	}
	return ctx.Err()
}
