package main

import (
	"context"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/spf13/pflag"

	"github.com/logical-action-systems/las-go/adt/rl"
	"github.com/logical-action-systems/las-go/prolog/text"
)

const rlExtension = ".rl"

// This runs after the commands for .las files have been listed, since files start in order of name.
func init() {
	for _, cmd := range commands {
		if cmd.extensions == nil && strings.HasPrefix(cmd.operands, "FILE") {
			refuseRL(cmd)
		}
	}
	commands = append(commands, runRLCommand, checkRLCommand)
}

// refuseRL keeps a command from reading an .rl file as a .las program.
func refuseRL(cmd *command) {
	define := cmd.define
	cmd.define = func(flags *pflag.FlagSet) action {
		act := define(flags)
		return func(ctx context.Context, c console, operands []string) error {
			if len(operands) > 0 && strings.EqualFold(filepath.Ext(operands[0]), rlExtension) {
				return usagef("`las %s` does not take an RL file; `las run` and `las check` do.\n"+
					"A .las program can use it through create(C, rl(%q)).", cmd.name, filepath.Base(operands[0]))
			}
			return act(ctx, c, operands)
		}
	}
}

// rlFlags are those of both commands for an .rl file.
type rlFlags struct{ fileSize byteSize }

func addRLFlags(flags *pflag.FlagSet) *rlFlags {
	f := &rlFlags{text.DefaultMaxFileSize}
	flags.Var(&f.fileSize, "max-file-size", "limit on the size of one file")
	return f
}

func (f *rlFlags) load(c console, path string) (*rl.Program, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, loadError{err}
	}
	defer file.Close()
	source, warning, err := text.Read(path, file, int64(f.fileSize))
	if err != nil {
		return nil, loadError{err}
	}
	if warning != nil {
		fmt.Fprintln(c.stderr, warning.Report())
	}
	return rl.Parse(source)
}

var checkRLCommand = &command{
	name:       "check",
	extensions: []string{rlExtension},
	operands:   "FILE.rl",
	summary:    "Check RL rules in every state, under every stimulus",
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
