package main

import (
	"cmp"
	"context"
	"errors"
	"io"

	"github.com/spf13/pflag"

	"github.com/logical-action-systems/las-go/las"
	"github.com/logical-action-systems/las-go/stress"
)

var checkCommand = &command{
	name:     "check",
	operands: "FILE",
	summary:  "Explore every run, for deadlocks, faults and broken properties",
	details: `
A finding comes with a run that shows it, and exit status 1. --max-states, --max-memory, --timeout
and Ctrl-C cut the search short; without a finding that is neither a pass nor a failure, and the
exit status is 3.`,
	examples: []string{
		"las check philosophers.las",
		"las check philosophers.las --set 'seats(4)' --starvation --fairness strong",
		"las check philosophers.las --trace deadlock.json",
	},
	define: defineCheck,
}

func defineCheck(flags *pflag.FlagSet) action {
	f := new(searchFlags)
	flags.BoolVar(&f.options.Starvation, "starvation", false, "also look for an action that never steps on an endless fair run")
	flags.BoolVar(&f.options.NoReduce, "no-reduce", false, "visit every state")
	flags.Var(atLeast(1, &f.options.MaxStates), "max-states", "stop after this many states")
	flags.Var(atLeast(1, &f.options.MaxChoices), "max-choices", "stop at an action that can step in more ways than this (default 100000)")
	graph := flags.String("dot", "", "write the state graph, of at most 500 states, to this `FILE` for Graphviz")
	f.add(flags)
	return func(ctx context.Context, c console, operands []string) error {
		if *graph == "" {
			return f.search(ctx, c, operands[0], stress.Check)
		}
		if err := cmp.Or(checkDestination(*graph, operands[0]), checkApart("--dot", *graph, f.trace, string(f.html))); err != nil {
			return err
		}
		return f.search(ctx, c, operands[0], drawingTo(*graph))
	}
}

// drawingTo returns a check that first writes the state graph, so that one too large is refused at once.
func drawingTo(path string) search {
	return func(ctx context.Context, program *las.Program, options stress.Options) (*stress.Result, error) {
		err := writeWhole(path, func(to io.Writer) error { return stress.WriteDOT(ctx, to, program, options) })
		if errors.Is(err, stress.ErrGraphTooLarge) {
			return nil, usagef("%v\nMake the program smaller with --set, or leave --dot out.", err)
		} else if err != nil {
			return nil, err
		}
		return stress.Check(ctx, program, options)
	}
}
