package main

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"runtime/debug"
	"time"

	"github.com/spf13/pflag"

	"github.com/logical-action-systems/las-go/actors"
	"github.com/logical-action-systems/las-go/adt"
	"github.com/logical-action-systems/las-go/las"
	"github.com/logical-action-systems/las-go/prolog/text"
	"github.com/logical-action-systems/las-go/stm"
	"github.com/logical-action-systems/las-go/stress"
)

var runCommand = &command{
	name:     "run",
	operands: "FILE",
	summary:  "Run a program on the actor runtime",
	details: `
The run ends when every agenda is empty, or when no step is possible. If an action that is not
declared idle is then still waiting, that is a deadlock, and the report says what it waits for.
--steps, --timeout and Ctrl-C stop the run early, with exit status 0.`,
	examples: []string{
		"las run buffer.las",
		"las run philosophers.las --set 'seats(7)' --steps 1000 --state",
		"las run server.las --timeout 10s --stats",
	},
	define: defineRun,
}

type runFlags struct {
	steps        int64 // -1 for no bound
	timeout      duration
	seed         uint64
	state, stats bool
	memory       byteSize
	trace        string
	html         pageFlag
	saving       saveFlags
	nodes        *nodeFlags
	*loadFlags
	limits *limitFlags
}

// heapShare is how many times the memory of one goal a whole run may hold, by default.
const heapShare = 3

func defineRun(flags *pflag.FlagSet) action {
	f := &runFlags{steps: -1}
	flags.Var(atLeast(0, &f.steps), "steps", "stop after this many steps")
	flags.Var(&f.timeout, "timeout", "stop after this long, such as 500ms or 2m")
	flags.BoolVar(&f.state, "state", false, "at the end, print the world's assertions")
	flags.BoolVar(&f.stats, "stats", false, "at the end, print counts and times on standard error")
	flags.StringVar(&f.trace, "trace", "", "write the steps to this `FILE`, for las replay, up to --max-file-size")
	f.html.add(flags)
	flags.Var((*seed)(&f.seed), "seed", "seed the action random/3 with `N`")
	f.saving.add(flags)
	f.nodes = addNodeFlags(flags, "let objects be placed on the node `NAME=ADDRESS`; repeat the flag to give several")
	f.loadFlags, f.limits = addLoadFlags(flags), addLimitFlags(flags)
	flags.Var(&f.memory, "max-memory", "limit on the memory of the whole run (default three times --max-goal-memory)")
	return f.run
}

func (f *runFlags) options(c console) actors.Options {
	options := actors.Options{
		Options: f.limits.options(), Input: c.stdin, Output: c.stdout,
		MaxMemory: int64(cmp.Or(f.memory, heapShare*f.limits.memory)),
	}
	options.MaxSteps, options.Seed = max(f.steps, 0), f.seed
	return options
}

func (f *runFlags) run(ctx context.Context, c console, operands []string) error {
	program, err := f.load(c, operands[0])
	if err != nil {
		return err
	}
	ctx, cancel := f.timeout.bound(ctx)
	defer cancel()
	options := f.options(c)
	nodes, err := f.nodes.nodes(c)
	if options.Nodes = &nodes; err != nil {
		return err
	} else if len(nodes.List) > 0 && (f.saving != saveFlags{} || f.trace != "") {
		return usagef("--node cannot go with --save, --restore or --trace, which need the whole run in one process")
	}
	if options.From, err = f.saving.prepare(program, operands[0], f.trace); err != nil {
		return err
	}
	film, err := f.film(operands[0], &options)
	if err != nil {
		return err
	}
	defer film.discard()
	recorder, err := f.record(operands[0], &options)
	if err != nil {
		return err
	}
	began := time.Now()
	end, err := f.drive(ctx, program, options)
	if recorder != nil {
		err = errors.Join(err, f.closeTrace(c, recorder, end, err))
	}
	if failure := f.develop(ctx, c, film, program, end, err); failure != nil {
		err = errors.Join(err, failure)
	}
	if end.world == nil {
		return unlessStopped(ctx, err)
	}
	if f.stats {
		printStats(c.stderr, end.stats, time.Since(began))
	}
	if f.state {
		err = errors.Join(err, printState(c.stdout, program.Compiled().World(), end.world, f.limits.writing()))
	}
	if s := end.standstill; len(end.lost) > 0 {
		if s != nil && s.Deadlocked() {
			fmt.Fprintf(c.stderr, "after the loss of node %s, %s\n%s", end.lost[0].Name, plural(s.Stuck, "action still waits", "actions still wait"), s.Report())
		}
		return cmp.Or(err, error(exitFinding))
	} else if s != nil && s.Deadlocked() {
		fmt.Fprintf(c.stderr, "%s no step is possible, and %s\n%s", coloured(c.stderr, "deadlock:"), plural(s.Stuck, "action waits", "actions wait"), s.Report())
		return cmp.Or(err, error(exitFinding))
	}
	return err
}

// record starts the trace, if one is wanted.
func (f *runFlags) record(program string, options *actors.Options) (*stress.Recorder, error) {
	if err := checkDestination(f.trace, program); err != nil || f.trace == "" {
		return nil, err
	}
	recorder, err := stress.Record(f.trace, stress.Origin{Program: program, Set: f.set, Seed: f.seed}, int64(f.fileSize))
	if err != nil {
		return nil, usageError{err}
	}
	observe(options, recorder)
	return recorder, nil
}

func (f *runFlags) closeTrace(c console, recorder *stress.Recorder, end ending, failure error) error {
	whole, err := recorder.Close(end.standstill, failure)
	if !whole && err == nil {
		fmt.Fprintf(c.stderr, "las: %s holds only the start of the run; --max-file-size raises its limit of %s\n", f.trace, &f.fileSize)
	}
	return err
}

// An ending is where a run got to.
type ending struct {
	world      *stm.Snapshot   // nil if the run could not start
	standstill *adt.Standstill // nil if it was stopped
	stats      actors.Stats
	lost       []*actors.NodeError
}

func (f *runFlags) drive(ctx context.Context, program *las.Program, options actors.Options) (ending, error) {
	collectBefore(options.MaxMemory)
	if f.steps == 0 {
		world, err := program.Compiled().InitialWorld(ctx, options.Options)
		if err == nil {
			err = f.saving.saveStart(ctx, program, options.Options)
		}
		return ending{world: world}, err
	}
	runtime, err := actors.Start(ctx, program.Compiled(), options)
	if errors.As(err, new(*actors.NodeError)) {
		return ending{}, usageError{err}
	} else if err != nil {
		return ending{}, err
	}
	standstill, err := runtime.Wait(ctx)
	err = f.saving.saveRun(program, runtime, cmp.Or(unlessStopped(ctx, err), runtime.Close()))
	return ending{runtime.System().WorldSnapshot(), standstill, runtime.Stats(), runtime.LostNodes()}, err
}

// collectBefore keeps garbage from taking the process far past a limit on its live memory.
func collectBefore(limit int64) {
	const least = 1 << 30 // a lower one would only slow the process's other work
	if os.Getenv("GOMEMLIMIT") == "" {
		debug.SetMemoryLimit(max(limit+limit/4, least))
	}
}

// unlessStopped drops the error of work that was asked to stop.
func unlessStopped(ctx context.Context, err error) error {
	if ctx.Err() != nil && errors.Is(err, ctx.Err()) {
		return nil
	}
	return err
}

func plural(n int, one, many string) string {
	if n == 1 {
		return "1 " + one
	}
	return fmt.Sprint(n, " ", many)
}

func printState(to io.Writer, scope *adt.Type, state *stm.Snapshot, writing text.Options) error {
	out := bufio.NewWriter(to)
	defer out.Flush()
	for _, p := range scope.StatePredicates() {
		for assertion := range state.All(p) {
			line, err := text.WriteClause(assertion.Term.Thaw(nil), writing)
			if err != nil {
				return fmt.Errorf("cannot print an assertion of %s: %w", p.Indicator, err)
			}
			fmt.Fprintln(out, line)
		}
	}
	return nil
}

func printStats(out io.Writer, stats actors.Stats, elapsed time.Duration) {
	fmt.Fprintf(out, "steps      %d\nobjects    %d\nturns      %d\nconflicts  %d\ntime       %v\nsteps/s    %.0f\n",
		stats.Steps, stats.Objects, stats.Turns, stats.Conflicts, elapsed.Round(time.Microsecond),
		float64(stats.Steps)/max(elapsed, time.Microsecond).Seconds())
}
