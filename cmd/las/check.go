package main

import (
	"context"

	"github.com/spf13/pflag"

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
	f.add(flags)
	return func(ctx context.Context, c console, operands []string) error {
		return f.search(ctx, c, operands[0], stress.Check)
	}
}
