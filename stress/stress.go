package stress

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"runtime"
	"slices"
	"time"

	"github.com/logical-action-systems/las-go/actors"
	"github.com/logical-action-systems/las-go/adt"
	"github.com/logical-action-systems/las-go/las"
	"github.com/logical-action-systems/las-go/prolog/text"
	"github.com/logical-action-systems/las-go/stress/internal/campaign"
	"github.com/logical-action-systems/las-go/stress/internal/live"
	"github.com/logical-action-systems/las-go/stress/internal/play"
	"github.com/logical-action-systems/las-go/stress/internal/replay"
	"github.com/logical-action-systems/las-go/stress/internal/report"
	"github.com/logical-action-systems/las-go/stress/internal/shrink"
	"github.com/logical-action-systems/las-go/stress/internal/simulate"
)

// What Stress does when it is given neither a number of runs nor a time. Work is counted and not timed,
// so that a seed gives one result everywhere; the clock stops only programs whose steps are very slow.
const (
	defaultRuns    = 10_000
	defaultWork    = 2_000_000
	defaultTimeout = 20 * time.Second

	defaultLiveRuns = 500
	defaultLiveTime = 2 * time.Second // after which no further run begins
)

// A sampler carries out one call of Stress.
type sampler struct {
	simulate.Simulator
	options Options
	total   *campaign.Summary
	live    *live.Counts
	nodes   *actors.Workforce // nil if all runs are made here
}

// Stress explores random runs of a program, for deadlocks, faults and violated properties, and measures
// how fair they are. A failing run is cut down before it is shown. The verdict [OK] is no proof.
//
// Unless the runs are live or stopped by the clock, the result depends only on the program and the options.
func Stress(ctx context.Context, program *las.Program, options Options) (*Result, error) {
	s, err := newSampler(options.setup(program), options)
	if err != nil {
		return nil, err
	}
	if len(options.Nodes.List) > 0 {
		if s.nodes, err = actors.Hire(ctx, program.Compiled(), options.Nodes); err != nil {
			return nil, err
		}
		defer s.nodes.Close()
	}
	return s.sample(ctx)
}

func newSampler(setup play.Setup, o Options) (*sampler, error) {
	crash, err := typesNamed(setup.Program, o.Crash)
	if err = cmp.Or(o.validate(), err); err != nil {
		return nil, err
	}
	if o.Live && len(o.Nodes.List) > 0 {
		return nil, fmt.Errorf("%w: live runs cannot be shared among nodes", ErrOptions)
	}
	if o.Steps > 0 && o.MaxWait >= o.Steps {
		return nil, fmt.Errorf("%w: in runs of %d steps no wait can be longer than %d", ErrOptions, o.Steps, o.MaxWait)
	}
	plan := campaign.Plan{Seed: o.Seed, Steps: o.Steps, MaxWait: min(o.MaxWait, math.MaxInt/32), Crash: crash, Strong: o.Strong, All: o.All}
	return &sampler{Simulator: simulate.Simulator{Setup: setup, Plan: plan}, options: o, total: campaign.NewSummary(setup)}, nil
}

// typesNamed returns the name/arity of each type that is given so, or by its name alone.
func typesNamed(program *adt.Program, names []string) (types []string, err error) {
	for _, name := range names {
		var known []string
		before := len(types)
		for _, t := range program.TypeNames() {
			if known = append(known, t.Name.String()); name == t.Name.String() || name == t.String() {
				types = append(types, t.String())
			}
		}
		switch nearest := text.Nearest(name, known); {
		case len(types) > before:
		case name == adt.WorldName.String():
			return nil, fmt.Errorf("%w: the world cannot crash", ErrOptions)
		case nearest != "":
			return nil, fmt.Errorf("%w: there is no type %s to crash; did you mean %s?", ErrOptions, name, nearest)
		default:
			return nil, fmt.Errorf("%w: there is no type %s to crash", ErrOptions, name)
		}
	}
	slices.Sort(types)
	return slices.Compact(types), nil
}

func (s *sampler) sample(ctx context.Context) (*Result, error) {
	o := s.options
	if o.Runs == 0 && o.Steps == 0 {
		o.Timeout = cmp.Or(o.Timeout, defaultTimeout)
	}
	timed, cancel := o.bound(ctx)
	defer cancel()
	watched, release := watchMemory(timed, o.maxMemory())
	defer release()
	run := s.simulate
	if o.Live {
		run = s.runLive
	}
	if err := run(watched); err != nil {
		return nil, err
	}
	r := newResult()
	switch {
	case watched.Err() == nil || s.total.Settled(s.Plan):
	case errors.Is(context.Cause(watched), errMemory):
		r.cutShort(memoryReason(o.maxMemory()))
	case ctx.Err() != nil || o.Runs > 0 || s.total.Steps == 0:
		r.cutShort(interruption(timed))
	default:
		// Time was all that was asked for.
		r.Stopped = interruption(timed)
	}
	for _, f := range s.total.Failures {
		shown, err := s.show(ctx, f)
		if err != nil {
			return nil, fmt.Errorf("internal error: run %d found a violation (%s) that does not replay: %v", f.Run+1, f.Kind, err)
		}
		r.add(shown)
	}
	if err := r.missingModel(); err != nil {
		return nil, err
	}
	s.summarise(r)
	return r, nil
}

// runs returns the most runs to make.
func (s *sampler) runs(byDefault int) (runs int, defaulted bool) {
	if o := s.options; o.Runs > 0 || o.Timeout > 0 {
		return cmp.Or(o.Runs, math.MaxInt), false
	}
	return byDefault, true
}

func (s *sampler) progress(total *campaign.Summary) {
	if s.options.Progress != nil {
		s.options.Progress(Progress{Runs: total.Runs, Steps: total.Steps})
	}
}

func (s *sampler) simulate(ctx context.Context) error {
	runs, defaulted := s.runs(defaultRuns)
	schedule := campaign.Schedule{Runs: runs, Workers: cmp.Or(s.options.Workers, runtime.GOMAXPROCS(0)), Progress: s.progress}
	if defaulted {
		schedule.Work = defaultWork
	}
	do := s.Range
	if s.nodes != nil {
		do, schedule.Workers = s.shareOut(s.nodes, schedule.Workers), max(schedule.Workers, s.nodes.Capacity())
	}
	return campaign.Drive(ctx, s.Plan, schedule, do, s.total)
}

func (s *sampler) runLive(ctx context.Context) error {
	runner := live.NewRunner(s.Setup, s.Plan)
	defer runner.Close()
	s.live = &runner.Counts
	runs, defaulted := s.runs(defaultLiveRuns)
	for began, number := time.Now(), 0; number < runs && ctx.Err() == nil && !s.total.Settled(s.Plan); number++ {
		if err := runner.Run(ctx, number, s.total); err != nil {
			return err
		}
		if s.progress(s.total); defaulted && time.Since(began) > defaultLiveTime {
			break
		}
	}
	return nil
}

// show cuts a failing run down, for as long as ctx lasts, and replays it.
func (s *sampler) show(ctx context.Context, found campaign.Failure) (*replay.Case, error) {
	f, err := s.cutDown(ctx, found)
	if err != nil {
		return nil, err
	}
	lead := f.Steps - f.Cycle
	script := replay.Script{Ending: f.Ending, Moves: f.Moves[:lead], Cycle: f.Moves[lead:]}
	shown, err := replay.Run(context.WithoutCancel(ctx), s.Setup, script)
	if err == nil && f.Steps < found.Steps {
		shown.Remark = "cut down from " + report.Number(found.Steps)
	}
	return shown, err
}

func (s *sampler) cutDown(ctx context.Context, found campaign.Failure) (campaign.Failure, error) {
	f, err := s.shrunk(ctx, found)
	if err != nil || s.options.Live {
		return f, err
	}
	shorter, err := s.Shorter(ctx, f)
	if err != nil || shorter.Run == f.Run {
		return f, err
	}
	return s.shrunk(ctx, shorter)
}

func (s *sampler) shrunk(ctx context.Context, f campaign.Failure) (_ campaign.Failure, err error) {
	if !s.options.Live {
		f.Moves, err = s.Moves(context.WithoutCancel(ctx), f.Run, f.Steps)
	}
	// Dropping steps from a long wait would leave one that no fair scheduler gives.
	if err != nil || f.Kind == play.Starvation || f.Kind == play.Runtime {
		return f, err
	}
	return shrink.Shrink(ctx, s.Setup, s.Plan, f), nil
}
