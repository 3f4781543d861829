package main

import (
	"context"
	"encoding/json"
	"fmt"
	"time"

	"github.com/spf13/pflag"

	"github.com/logical-action-systems/las-go/adt/rl"
	"github.com/logical-action-systems/las-go/prolog/text"
)

// rlFlags are those of both commands for an .rl file.
type rlFlags struct{ fileSize byteSize }

func addRLFlags(flags *pflag.FlagSet) *rlFlags {
	f := &rlFlags{text.DefaultMaxFileSize}
	flags.Var(&f.fileSize, "max-file-size", "limit on the size of one file")
	return f
}

func (f *rlFlags) load(c console, path string) (*rl.Program, error) {
	source, warning, err := readSource(path, int64(f.fileSize))
	if err != nil {
		return nil, err
	}
	if warning != nil {
		fmt.Fprintln(c.stderr, warning.Report())
	}
	return rl.Parse(source)
}

var checkRLCommand = &command{
	name:     "check",
	kind:     rlFile,
	operands: "FILE.rl",
	summary:  "Check RL rules in every state, under every stimulus",
	details: `
A conflict or an undecided response comes with its state, its stimulus and its rules, and exit
status 1. The report also gives the strata, or a cycle through negation. --timeout and Ctrl-C cut
the check short; without a finding the exit status is then 3.`,
	examples: []string{"las check cruise.rl", "las check cruise.rl --json --timeout 10m"},
	define:   defineCheckRL,
}

func defineCheckRL(flags *pflag.FlagSet) action {
	asJSON := flags.Bool("json", false, "print the result as JSON")
	flags.Bool("all", false, "go on after a finding, as this check always does")
	timeout := duration(time.Minute)
	flags.Var(&timeout, "timeout", "stop after this long, such as 30s or 2m")
	f := addRLFlags(flags)
	return func(ctx context.Context, c console, operands []string) error {
		program, err := f.load(c, operands[0])
		if err != nil {
			return err
		}
		ctx, cancel := context.WithTimeoutCause(ctx, time.Duration(timeout),
			fmt.Errorf("the time limit of %v was reached; raise it with --timeout", &timeout))
		defer cancel()
		result := program.Check(ctx)
		if !*asJSON {
			fmt.Fprint(c.stdout, result.Report())
		} else {
			encoder := json.NewEncoder(c.stdout)
			encoder.SetIndent("", "  ")
			if err := encoder.Encode(result); err != nil {
				return err
			}
		}
		switch {
		case len(result.Findings) > 0:
			return exitFinding
		case result.Stopped != "":
			return exitIncomplete
		}
		return nil
	}
}
