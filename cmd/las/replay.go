package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"

	"github.com/spf13/pflag"

	"github.com/logical-action-systems/las-go/stress"
)

var replayCommand = &command{
	name:     "replay",
	operands: "PROGRAM TRACE",
	summary:  "Take the steps of a trace again, and confirm its finding",
	details: `
TRACE is a file that --trace wrote, on check, stress or run. The program is loaded with the facts of
--set that the trace records, unless --set is given here. The exit status is that of the finding.
If the program has changed, the message says at which step the two part, and the exit status is 2.`,
	examples: []string{"las replay philosophers.las deadlock.json"},
	define:   defineReplay,
}

type replayFlags struct {
	json, full bool
	html       pageFlag
	*loadFlags
	limits *limitFlags
}

func defineReplay(flags *pflag.FlagSet) action {
	f := new(replayFlags)
	flags.BoolVar(&f.full, "full", false, "show every step of a long run")
	flags.BoolVar(&f.json, "json", false, "print the result as JSON")
	f.html.add(flags)
	f.loadFlags, f.limits = addLoadFlags(flags), addLimitFlags(flags)
	return f.replay
}

func (f *replayFlags) replay(ctx context.Context, c console, operands []string) error {
	if err := f.html.check(operands[0], operands[1]); err != nil {
		return err
	}
	trace, err := f.readTrace(operands[1])
	if err != nil {
		return loadError{err}
	}
	if f.set == nil {
		f.set = trace.Set
	}
	f.lose = trace.Lose
	program, err := f.load(c, operands[0])
	if err != nil {
		return err
	}
	options := f.limits.verifying(stress.Options{})
	result, err := stress.Replay(ctx, program, trace, options)
	switch {
	case errors.As(err, new(*stress.MismatchError)):
		if trace.Program != "" && trace.Program != operands[0] {
			err = fmt.Errorf("%w\n(the trace was made from %s)", err, trace.Program)
		}
		return loadError{err}
	case err != nil && ctx.Err() != nil:
		return exitIncomplete
	case err != nil:
		return err
	}
	report := result.Report
	if f.full {
		report = result.FullReport
	}
	status := printResult(c.stdout, result, f.json, report)
	return cmp.Or(f.html.write(ctx, result, program, options), status)
}

func (f *textFlags) readTrace(path string) (*stress.Trace, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return stress.ReadTrace(path, file, int64(f.fileSize))
}
