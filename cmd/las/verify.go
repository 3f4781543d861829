package main

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"time"

	"github.com/spf13/pflag"

	"github.com/logical-action-systems/las-go/las"
	"github.com/logical-action-systems/las-go/stress"
)

// searchFlags are those that check and stress share.
type searchFlags struct {
	options  stress.Options
	json     bool
	trace    string
	html     pageFlag
	fairness string
	workers  int64
	*loadFlags
	limits *limitFlags
}

// mostWorkers keeps a mistyped --workers from taking the machine's memory.
const mostWorkers = 1024

func (f *searchFlags) add(flags *pflag.FlagSet) {
	flags.StringVar(&f.fairness, "fairness", "weak", "the `KIND` of fairness that an endless run must have: weak or strong")
	flags.BoolVar(&f.options.All, "all", false, "go on after a finding, and give one for each kind and name")
	flags.BoolVar(&f.json, "json", false, "print the result as JSON")
	flags.StringVar(&f.trace, "trace", "", "write the run of the first finding to this `FILE`, for las replay")
	f.html.add(flags)
	flags.Var(atLeast(1, &f.workers), "workers", "use this many cores (default all); the result is the same")
	flags.Var((*duration)(&f.options.Timeout), "timeout", "stop after this long, such as 30s or 2m")
	flags.Var((*byteSize)(&f.options.MaxMemory), "max-memory", "limit on the memory of the whole search (default half of the machine's)")
	f.loadFlags, f.limits = addLoadFlags(flags), addLimitFlags(flags)
	flags.StringVar(&f.lose, "lose", "", "also explore the loss of this `NODE`, with the objects that are placed on it")
}

type search func(context.Context, *las.Program, stress.Options) (*stress.Result, error)

func (f *searchFlags) search(ctx context.Context, c console, path string, search search) error {
	if f.options.Strong = f.fairness == "strong"; !f.options.Strong && f.fairness != "weak" {
		return usagef("--fairness takes weak or strong, not %q", f.fairness)
	}
	if f.workers > mostWorkers {
		return usagef("--workers takes at most %d", mostWorkers)
	}
	if err := cmp.Or(checkDestination(f.trace, path), f.html.check(path, f.trace)); err != nil {
		return err
	}
	program, err := f.load(c, path)
	if err != nil {
		return err
	}
	options, progress := f.limits.verifying(f.options), newProgressLine(c.stderr)
	if options.Workers = int(f.workers); progress != nil {
		options.Progress = progress.show
	}
	result, err := search(ctx, program, options)
	progress.clear()
	if errors.Is(err, stress.ErrOptions) || errors.As(err, new(*las.NodeError)) {
		return usageError{err}
	} else if err != nil {
		return err
	}
	status := printResult(c.stdout, result, f.json, result.Report)
	return cmp.Or(f.saveTrace(c, result, path), f.html.write(ctx, result, program, options), status)
}

func (f *limitFlags) verifying(options stress.Options) stress.Options {
	limits := f.options()
	options.Limits, options.MaxSolutions = limits.Limits, limits.MaxSolutions
	return options
}

// checkDestination refuses, before any work is done, a file that could not or should not be written.
func checkDestination(path, program string) error {
	if path == "" {
		return nil
	}
	if folder, err := os.Stat(filepath.Dir(path)); err != nil || !folder.IsDir() {
		return usagef("cannot write %s: there is no folder %s", path, filepath.Dir(path))
	}
	old, err := os.Stat(path)
	if err != nil {
		return nil
	}
	if old.IsDir() {
		return usagef("cannot write %s: it is a folder", path)
	}
	if source, err := os.Stat(program); err == nil && os.SameFile(old, source) || filepath.Ext(path) == ".las" {
		return usagef("%s is a program, and would be overwritten; name another file", path)
	}
	return nil
}

func (f *searchFlags) saveTrace(c console, result *stress.Result, program string) error {
	if f.trace == "" {
		return nil
	}
	trace := result.Trace()
	if trace == nil {
		fmt.Fprintf(c.stderr, "las: there is no run to show, so %s was not written\n", f.trace)
		return nil
	}
	trace.Origin = stress.Origin{Program: program, Set: f.set, Lose: f.lose, Seed: f.options.Seed}
	return trace.Save(f.trace)
}

// printResult returns the exit status for the verdict.
func printResult(out io.Writer, result *stress.Result, asJSON bool, report func() string) error {
	if asJSON {
		encoder := json.NewEncoder(out)
		encoder.SetEscapeHTML(false)
		encoder.SetIndent("", "  ")
		if err := encoder.Encode(result); err != nil {
			return err
		}
	} else {
		fmt.Fprint(out, coloured(out, report()))
	}
	switch result.Verdict {
	case stress.Violated:
		return exitFinding
	case stress.Incomplete:
		return exitIncomplete
	}
	return nil
}

// A progressLine is one line of a terminal that is written over and over.
type progressLine struct {
	out          io.Writer
	began, shown time.Time
}

const progressInterval = 250 * time.Millisecond

// newProgressLine returns nil unless out is a terminal.
func newProgressLine(out io.Writer) *progressLine {
	if !isTerminal(out) {
		return nil
	}
	now := time.Now()
	return &progressLine{out, now, now}
}

func (l *progressLine) show(p stress.Progress) {
	if time.Since(l.shown) < progressInterval {
		return
	}
	l.shown = time.Now()
	counts := fmt.Sprintf("%d states, %d transitions, depth %d", p.States, p.Steps, p.Depth)
	if p.Runs > 0 {
		counts = fmt.Sprintf("%d runs, %d steps", p.Runs, p.Steps)
	}
	fmt.Fprintf(l.out, "\r%s, %v\x1b[K", counts, time.Since(l.began).Round(time.Second))
}

func (l *progressLine) clear() {
	if l != nil && l.shown != l.began {
		fmt.Fprint(l.out, "\r\x1b[K")
	}
}
