// Package live runs a program on the actor runtime, disturbs it, and holds every step that it commits
// to the sequential meaning of the language.
package live

import (
	"context"
	"log/slog"
	"time"

	"github.com/asynkron/protoactor-go/actor"

	"github.com/logical-action-systems/las-go/actors"
	"github.com/logical-action-systems/las-go/adt"
	"github.com/logical-action-systems/las-go/agenda"
	"github.com/logical-action-systems/las-go/stress/internal/campaign"
	"github.com/logical-action-systems/las-go/stress/internal/play"
)

// A Runner makes live runs, one after another.
type Runner struct {
	Counts
	setup  play.Setup
	plan   campaign.Plan
	actors *actor.ActorSystem
}

// Counts say how the runtime's transactions fared.
type Counts struct {
	Turns     int64 // that committed steps
	Conflicts int64 // turns that were rolled back and tried again
	Injected  int64 // those of them that were made to fail
	Priority  int64 // retries that took priority after repeated conflicts
}

// NewRunner returns a runner, which must be closed.
func NewRunner(setup play.Setup, plan campaign.Plan) *Runner {
	quiet := actor.WithLoggerFactory(func(*actor.ActorSystem) *slog.Logger { return slog.New(slog.DiscardHandler) })
	return &Runner{setup: setup, plan: plan, actors: actor.NewActorSystem(quiet)}
}

// Close releases the runner's actors.
func (r *Runner) Close() { r.actors.Shutdown() }

// The bounds of a run whose plan sets none. Its sleeps are real, so steps alone would not do.
const (
	defaultSteps = 20_000
	defaultTime  = time.Second
)

// mostSolutions bounds those of a rule that a step picks among.
const mostSolutions = 255

// backlog is how many steps the runtime may be ahead of the audit.
const backlog = 4096

// Run makes one run and adds it to the summary. If ctx ends, the run is cut off there.
func (r *Runner) Run(ctx context.Context, number int, summary *campaign.Summary) error {
	player, err := campaign.Start(ctx, r.setup, true, number, summary)
	if player == nil {
		return err
	}
	running, stop := context.WithCancel(ctx)
	defer stop()
	a := newAudit(player, r.plan, number, summary)
	events, audited := make(chan *adt.Event, backlog), make(chan struct{})
	go func() {
		defer close(audited)
		for event := range events {
			if a.step(event); a.referee.Over() {
				stop()
			}
		}
	}()
	end := r.drive(running, stop, number, func(e *adt.Event) { events <- e })
	close(events)
	<-audited
	return a.end(end)
}

// An ending is how the runtime left off.
type ending struct {
	system     *adt.System // nil if it did not start
	standstill *adt.Standstill
	err        error
}

func (r *Runner) drive(ctx context.Context, stop context.CancelFunc, number int, observe func(*adt.Event)) ending {
	options := actors.Options{Options: r.setup.Options, Actors: r.actors}
	if options.MaxSteps = int64(r.plan.Steps); r.plan.Steps == 0 {
		options.MaxSteps = int64(max(defaultSteps, 2*r.plan.MaxWait))
		defer time.AfterFunc(defaultTime, stop).Stop()
	}
	d := newDisturber(r.plan, number)
	options.Observe, options.BeforeCommit, options.Seed = observe, d.beforeCommit, d.random.Uint64()
	options.Chooser = &agenda.Chooser{Choose: d.choose, Most: mostSolutions}
	runtime, err := actors.Start(ctx, r.setup.Program, options)
	if err != nil {
		return ending{err: err}
	}
	d.attach(runtime.System())
	standstill, err := runtime.Wait(ctx)
	// Only a failure to write the output is an error here, and there is no output.
	_ = runtime.Close()
	stats := runtime.Stats()
	r.Turns, r.Conflicts, r.Priority = r.Turns+stats.Turns, r.Conflicts+stats.Conflicts, r.Priority+stats.Priority
	r.Injected += min(d.injected, stats.Conflicts)
	return ending{runtime.System(), standstill, err}
}
