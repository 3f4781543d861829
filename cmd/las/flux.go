package main

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/pflag"

	"github.com/logical-action-systems/las-go/adt/flux"
)

var runFluxCommand = &command{
	name:     "run",
	kind:     fluxFile,
	operands: "FILE.flux",
	summary:  "Run the main/0 of a FLUX program",
	details: `
The program's own perform/2 carries out its actions. If main fails the exit status is 1. --timeout
and Ctrl-C stop it early, with exit status 0.`,
	examples: []string{"las run cleaner.flux"},
	define: func(flags *pflag.FlagSet) action {
		f := addFluxFlags(flags)
		flags.Var(&f.timeout, "timeout", "stop after this long, such as 500ms or 2m")
		return f.run
	},
}

var queryFluxCommand = &command{
	name:     "query",
	kind:     fluxFile,
	operands: "FILE.flux GOAL",
	summary:  "Solve a goal in a FLUX program",
	details: `
Prints the bindings of each solution, and then the constraints that remain on the variables shown.
With no solution it prints false, and the exit status is 1.`,
	examples: []string{"las query cleaner.flux 'or_holds([lit(a), lit(b)], Z), not_holds(lit(a), Z)'"},
	define:   func(flags *pflag.FlagSet) action { return addFluxFlags(flags).query },
}

type fluxFlags struct {
	timeout duration
	*textFlags
	limits *limitFlags
}

func addFluxFlags(flags *pflag.FlagSet) *fluxFlags {
	f := &fluxFlags{textFlags: addTextFlags(flags), limits: addLimitFlags(flags)}
	flags.Lookup("max-solutions").Hidden = true
	return f
}

func (f *fluxFlags) load(c console, path string) (*flux.Program, error) {
	source, warning, err := readSource(path, int64(f.fileSize))
	if err != nil {
		return nil, err
	}
	program, err := flux.Load(source, f.termSyntax())
	if err != nil {
		return nil, err
	}
	warnings := program.Warnings()
	if warning != nil {
		warnings = append(warnings, warning)
	}
	if len(warnings) > 0 {
		fmt.Fprintln(c.stderr, warnings.Err())
	}
	return program, nil
}

func (f *fluxFlags) options(c console) flux.Options {
	return flux.Options{Limits: f.limits.options().Limits, Output: c.stdout}
}

func (f *fluxFlags) run(ctx context.Context, c console, operands []string) error {
	program, err := f.load(c, operands[0])
	if err != nil {
		return err
	}
	ctx, cancel := f.timeout.bound(ctx)
	defer cancel()
	return unlessStopped(ctx, program.Run(ctx, f.options(c)))
}

func (f *fluxFlags) query(ctx context.Context, c console, operands []string) error {
	program, err := f.load(c, operands[0])
	if err != nil {
		return err
	}
	for answer, err := range program.Query(ctx, operands[1], f.options(c)) {
		if failure, failed := errors.AsType[*flux.Failure](err); failed {
			if fmt.Fprintln(c.stdout, "false"); failure.Reason != "" {
				fmt.Fprintln(c.stderr, "las:", failure.Reason)
			}
			return exitFinding
		} else if err != nil {
			return unlessStopped(ctx, err)
		}
		if fmt.Fprintln(c.stdout, answer.Bindings); len(answer.Constraints) > 0 {
			fmt.Fprintf(c.stdout, "Constraints:\n  %s\n", strings.Join(answer.Constraints, "\n  "))
		}
	}
	return nil
}
