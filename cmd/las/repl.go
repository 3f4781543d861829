package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"strings"

	"github.com/spf13/pflag"

	"github.com/logical-action-systems/las-go/cmd/las/internal/repl"
	"github.com/logical-action-systems/las-go/las"
)

var replCommand = &command{
	name:     "repl",
	operands: "[FILE]",
	summary:  "Ask goals, start actions and take steps, line by line",
	details: `
The program starts in its first state, and takes a step only when it is told to. Type :help for the
commands. Ctrl-C stops a goal or a run, and Ctrl-D leaves. Lines may also come from a pipe or a file;
the exit status is then 1 if any of them had an error.`,
	examples: []string{"las repl philosophers.las", "echo ':do put(1), get(X)' | las repl buffer.las"},
	define: func(flags *pflag.FlagSet) action {
		f := new(replFlags)
		flags.Var((*seed)(&f.seed), "seed", "seed the action random/3 with `N`")
		f.loadFlags, f.limits = addLoadFlags(flags), addLimitFlags(flags)
		return f.repl
	},
}

type replFlags struct {
	seed uint64
	*loadFlags
	limits *limitFlags
}

func (f *replFlags) config(c console, operands []string) repl.Config {
	options := f.limits.options()
	options.Seed = f.seed
	return repl.Config{
		Load: func() (*las.Program, error) {
			if len(operands) == 0 {
				return las.LoadString("", "", las.Set(f.set...))
			}
			return f.load(c, operands[0])
		},
		Options: options, Terms: f.termSyntax(), Writing: f.limits.writing(), Out: c.stdout, PrintState: printState,
	}
}

func (f *replFlags) repl(ctx context.Context, c console, operands []string) error {
	ctx, stop := outlastingCtrlC(ctx)
	defer stop()
	session := repl.New(ctx, f.config(c, operands))
	defer onCtrlC(session.Interrupt)()
	if err := session.Reload(); err != nil {
		return err
	}
	lines, typed := newLineSource(c, session)
	defer lines.Close()
	if typed {
		fmt.Fprintln(c.stdout, "Type a goal, then ; for its next solution. :help lists the commands, and Ctrl-D leaves.")
	}
	status := exitOK
	for {
		line, err := nextLine(ctx, lines)
		if err == io.EOF || ctx.Err() != nil {
			return status
		} else if err != nil {
			return fmt.Errorf("reading the input: %w", err)
		}
		if err = session.Do(line); errors.Is(err, repl.ErrQuit) || ctx.Err() != nil {
			return status
		} else if err != nil {
			fmt.Fprintln(c.stderr, err.Error()+limitAdvice(err))
			if !typed {
				status = exitFinding
			}
		}
	}
}

// outlastingCtrlC returns a context that ends with ctx, unless that ends by Ctrl-C.
func outlastingCtrlC(ctx context.Context) (context.Context, context.CancelFunc) {
	lasting, cancel := context.WithCancel(context.WithoutCancel(ctx))
	context.AfterFunc(ctx, func() {
		if !strings.Contains(context.Cause(ctx).Error(), os.Interrupt.String()) {
			cancel()
		}
	})
	return lasting, cancel
}

func onCtrlC(f func()) (stop func()) {
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, os.Interrupt)
	go func() {
		for range signals {
			f()
		}
	}()
	return func() {
		signal.Stop(signals)
		close(signals)
	}
}

// nextLine gives up when ctx ends, which a read itself cannot.
func nextLine(ctx context.Context, lines lineSource) (string, error) {
	var line string
	done := make(chan error, 1)
	go func() {
		var err error
		line, err = lines.next()
		done <- err
	}()
	select {
	case err := <-done:
		return line, err
	case <-ctx.Done():
		return "", ctx.Err()
	}
}
