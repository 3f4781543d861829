package main

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"slices"

	"github.com/spf13/pflag"

	"github.com/logical-action-systems/las-go/adt/lps"
	"github.com/logical-action-systems/las-go/cmd/las/internal/timeline"
	"github.com/logical-action-systems/las-go/prolog/text"
)

var runLPSCommand = &command{
	name:     "run",
	kind:     lpsFile,
	operands: "FILE.lps...",
	summary:  "Run LPS programs, as agents over one state, and print the timeline",
	details: `
A .pl file is taken as LPS if it says :- expects_dialect(lps). The run ends at maxTime, or with exit
status 1 at a goal that can no longer be met. What the program writes goes to standard error.`,
	examples: []string{
		"las run fire.lps",
		"las run fire.lps --events",
		"las run shop.lps customer.lps --html timeline.html",
	},
	define: defineRunLPS,
}

type lpsFlags struct {
	events  bool
	html    string
	maxTime int64 // 0 for the program's own
	timeout duration
	*textFlags
	limits *limitFlags
}

func defineRunLPS(flags *pflag.FlagSet) action {
	f := new(lpsFlags)
	flags.BoolVar(&f.events, "events", false, "print only the events and actions, as sorted lines of time and event")
	flags.StringVar(&f.html, "html", "", "also draw the timeline as a web page, in `FILE`")
	flags.Var(atLeast(1, &f.maxTime), "max-time", "run to this time instead of the program's maxTime")
	flags.Var(&f.timeout, "timeout", "stop after this long, such as 500ms or 2m")
	f.textFlags, f.limits = addTextFlags(flags), addLimitFlags(flags)
	flags.Lookup("max-solutions").Hidden = true
	return f.run
}

func (f *lpsFlags) run(ctx context.Context, c console, paths []string) error {
	program, err := f.load(c, paths)
	if err != nil {
		return err
	}
	ctx, cancel := f.timeout.bound(ctx)
	defer cancel()
	out := bufio.NewWriter(c.stdout)
	defer out.Flush()
	printer, drawing := timeline.Printer{To: out, EventsOnly: f.events, Agents: len(paths) > 1}, timeline.NewDrawing(paths)
	err = unlessStopped(ctx, f.drive(ctx, c, program, func(cycle lps.Cycle) error {
		moment, err := timeline.Describe(cycle, f.limits.writing())
		if err != nil {
			return err
		}
		printer.Print(moment)
		if f.html != "" {
			drawing.Add(moment)
		}
		if len(moment.Refused) > 0 {
			out.Flush()
			fmt.Fprintf(c.stderr, "%s: warning: at time %d: %s\n", cycle.RefusedBy, cycle.Time, moment.Refusal())
		}
		return nil
	}))
	if f.html != "" {
		err = errors.Join(err, os.WriteFile(f.html, drawing.Page(err), 0o666))
	}
	return err
}

func (f *lpsFlags) drive(ctx context.Context, c console, program *lps.Program, show func(lps.Cycle) error) error {
	run, cycle, err := program.Start(ctx, lps.Options{Limits: f.limits.options().Limits, Output: c.stderr})
	if err != nil {
		return err
	}
	last := f.maxTime
	if last == 0 {
		last, err = run.MaxTime()
	}
	for {
		if err = cmp.Or(show(cycle), err, ctx.Err()); err != nil || run.Halted() {
			return err
		}
		if cycle.Time >= last {
			return run.Finish()
		}
		if cycle, err = run.Step(); err != nil && len(cycle.Events)+len(cycle.Refused) == 0 {
			return err
		}
	}
}

func (f *lpsFlags) load(c console, paths []string) (*lps.Program, error) {
	var sources []*text.Source
	for i, path := range paths {
		source, warning, err := readSource(path, int64(f.fileSize))
		switch {
		case err != nil:
			return nil, err
		case kindOf(path) != lpsFile:
			return nil, usagef("%s is not an LPS program, so it cannot be an agent beside %s", path, paths[0])
		case slices.ContainsFunc(paths[:i], func(other string) bool { return sameFile(path, other) }):
			return nil, usagef("%s is given twice", path)
		case sameFile(path, f.html):
			return nil, usagef("--html would overwrite the program %s", path)
		case warning != nil:
			fmt.Fprintln(c.stderr, warning)
		}
		sources = append(sources, source)
	}
	return lps.Load(f.termSyntax(), sources...)
}
