package main

import (
	"context"
	"fmt"
	"io"

	"github.com/spf13/pflag"

	"github.com/logical-action-systems/las-go/prolog"
	"github.com/logical-action-systems/las-go/prolog/text"
)

var queryCommand = &command{
	name:     "query",
	operands: "FILE GOAL",
	summary:  "Solve a goal against the initial world",
	details: `
Prints a line for each solution: its bindings, or true. With no solution it prints false, and the
exit status is 1. Variables whose names start with _ are not shown. No action is run.`,
	examples: []string{
		"las query blocks.las 'tower(T)'",
		"las query philosophers.las --set 'seats(3)' 'findall(_F, fork(_F), Forks)'",
	},
	define: func(flags *pflag.FlagSet) action {
		return (&queryFlags{addLoadFlags(flags), addLimitFlags(flags)}).query
	},
}

type queryFlags struct {
	*loadFlags
	limits *limitFlags
}

func (f *queryFlags) query(ctx context.Context, c console, operands []string) error {
	program, err := f.load(c, operands[0])
	if err != nil {
		return err
	}
	goal, err := program.ParseGoal(operands[1])
	if err != nil {
		return err
	}
	options, compiled := f.limits.options(), program.Compiled()
	world, err := compiled.InitialWorld(ctx, options)
	if err != nil {
		return unlessStopped(ctx, err)
	}
	machine := compiled.Query(ctx, options.Limits, world).Machine()
	machine.StartGoal(compiled.World().Scope(), goal.Term)
	return printSolutions(ctx, c.stdout, machine, goal, f.limits.writing())
}

// printSolutions runs a machine that has been started on the goal.
func printSolutions(ctx context.Context, out io.Writer, machine *prolog.Machine, goal text.Clause, writing text.Options) error {
	defer machine.Stop()
	for solved := false; ctx.Err() == nil; solved = true {
		found, err := machine.Next()
		switch {
		case err != nil:
			return unlessStopped(ctx, err)
		case !found && solved:
			return nil
		case !found:
			fmt.Fprintln(out, "false")
			return exitFinding
		}
		line, err := goal.Bindings(writing)
		if err != nil {
			return fmt.Errorf("cannot print a solution: %w", err)
		}
		fmt.Fprintln(out, line)
	}
	return nil
}
