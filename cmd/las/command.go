package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"github.com/logical-action-systems/las-go/prolog/text"
)

// A command is one use of a verb. Commands may share a name if they take different kinds of file.
type command struct {
	name     string
	kind     *fileKind // of the first operand; nil for the command that takes LAS
	operands string    // such as "FILE GOAL"; the last may be "[OPTIONAL]" or "MANY..."
	summary  string    // one line, for the list of commands
	details  string    // paragraphs, for the command's own help
	examples []string

	// define declares the flags, and returns the action that uses their values. It has no other effect.
	define func(flags *pflag.FlagSet) action
}

// An action carries out a command. ctx ends on Ctrl-C, and when standard output is closed.
// [console.report] turns the error into a message and an exit status.
type action func(ctx context.Context, c console, operands []string) error

// execute runs a command line and returns its exit status.
func execute(ctx context.Context, args []string, c console) int {
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	output := &watchedOutput{out: c.stdout, stop: stop}
	c.stdout = output
	status := c.report(dispatch(ctx, args, c))
	if err := output.failure(); err != nil {
		status = c.report(err)
	}
	return int(status)
}

func dispatch(ctx context.Context, args []string, c console) error {
	if len(args) == 0 {
		printOverview(c.stderr)
		return exitUsage
	}
	name, args := args[0], args[1:]
	switch name {
	case "help", "--help", "-h":
		return help(c.stdout, args)
	case "--version":
		name = "version"
	}
	forms, err := commandsNamed(name)
	if err != nil {
		return err
	}
	cmd, err := choose(forms, args)
	if errors.Is(err, pflag.ErrHelp) {
		return help(c.stdout, []string{name})
	} else if err != nil {
		return usagef("%v\nRun `las help %s` for its flags.", err, name)
	}
	flags, act := cmd.flags()
	if err := flags.Parse(args); err != nil {
		if slices.ContainsFunc(args, func(arg string) bool { return strings.EqualFold(filepath.Ext(arg), ".pl") && kindOf(arg) == nil }) {
			return usagef("%v, for this kind of file\nA .pl file is taken as LPS only if it says :- expects_dialect(lps).", err)
		}
		return usagef("%v, for this kind of file\nRun `las help %s` for its flags.", err, name)
	}
	for i, operand := range flags.Args() {
		if kind := kindOf(operand); kind != nil && cmd.kind == nil && (i == 0 || strings.Contains(cmd.operands, "...")) {
			return kind.refusal(name, operand)
		}
	}
	if err := cmd.checkOperands(flags.Args()); err != nil {
		return err
	}
	return act(ctx, c, flags.Args())
}

func commandsNamed(name string) ([]*command, error) {
	var forms []*command
	names := []string{"help"}
	for _, cmd := range commands {
		if names = append(names, cmd.name); cmd.name == name {
			forms = append(forms, cmd)
		}
	}
	switch nearest := text.Nearest(name, names); {
	case len(forms) > 0:
		return forms, nil
	case strings.HasPrefix(name, "-"):
		return nil, usagef("the command comes before its flags, as in `las run %s ...`", name)
	case filepath.Ext(name) != "":
		return nil, usagef("a command comes before the file, as in `las run %s`", name)
	case nearest != "":
		return nil, usagef("there is no command %q; did you mean %s?", name, nearest)
	}
	return nil, usagef("there is no command %q; `las help` lists them", name)
}

func newFlagSet() *pflag.FlagSet {
	flags := pflag.NewFlagSet("las", pflag.ContinueOnError)
	flags.SetOutput(io.Discard)
	flags.SortFlags = false
	return flags
}

func (cmd *command) flags() (*pflag.FlagSet, action) {
	flags := newFlagSet()
	return flags, cmd.define(flags)
}

// choose picks the form that takes the file. Flags may stand before the file, so finding it needs
// the flags of all forms.
func choose(forms []*command, args []string) (*command, error) {
	all := newFlagSet()
	for _, cmd := range forms {
		flags, _ := cmd.flags()
		all.AddFlagSet(flags)
	}
	if err := all.Parse(args); err != nil {
		return nil, withNearestFlag(err, all)
	}
	kind := kindOf(all.Arg(0))
	if i := slices.IndexFunc(forms, func(cmd *command) bool { return cmd.kind == kind }); i >= 0 {
		return forms[i], nil
	}
	return forms[0], nil
}

// withNearestFlag adds a guess to the error for a misspelt flag.
func withNearestFlag(err error, flags *pflag.FlagSet) error {
	unknown, ok := errors.AsType[*pflag.NotExistError](err)
	if !ok {
		return err
	}
	var names []string
	flags.VisitAll(func(f *pflag.Flag) { names = append(names, f.Name) })
	written, _, _ := strings.Cut(cmp.Or(unknown.GetSpecifiedShortnames(), unknown.GetSpecifiedName()), "=")
	if nearest := text.Nearest(written, names); nearest != "" {
		return fmt.Errorf("%w; did you mean --%s?", err, nearest)
	}
	return err
}

func (cmd *command) usage() string { return strings.TrimSpace("las " + cmd.name + " " + cmd.operands) }

func (cmd *command) checkOperands(given []string) error {
	wanted := strings.Fields(cmd.operands)
	switch {
	case len(given) < len(wanted) && !strings.HasPrefix(wanted[len(given)], "["):
		return usagef("%s is missing; the usage is `%s`", strings.TrimSuffix(wanted[len(given)], "..."), cmd.usage())
	case len(given) > len(wanted) && !strings.Contains(cmd.operands, "..."):
		return usagef("%q is one argument too many; the usage is `%s`", given[len(wanted)], cmd.usage())
	}
	return nil
}
