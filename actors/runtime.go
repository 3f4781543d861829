// Package actors runs a program's objects in parallel, each as a Proto.Actor actor.
//
// What a step means is up to package adt. This package decides when an object takes a turn and how
// long that is, connects the run to clocks, input and output, and detects its end: a counter holds one
// for each actor that has been woken and for each sleep, read or host action, so it is zero exactly
// when nothing more can happen.
package actors

import (
	"context"
	"errors"
	"io"
	"log/slog"
	"sync"
	"sync/atomic"

	"github.com/asynkron/protoactor-go/actor"
	"github.com/logical-action-systems/las-go/actors/internal/link"
	"github.com/logical-action-systems/las-go/adt"
)

// Options adjust a [Runtime]. The zero value is fine.
type Options struct {
	adt.Options
	Output io.Writer // for print and format; nil discards
	Input  io.Reader // for read_line; nil is empty

	// MaxMemory ends the run with a [MemoryError] when the process's live heap passes it. 0 means never.
	MaxMemory int64
	// Actors is the actor system to use and leave running. With nil the runtime has one of its own.
	Actors *actor.ActorSystem
	// Nodes spreads the run over other processes. It cannot be used with From or Observe.
	Nodes *Nodes
	// Perform carries out a host action, on a goroutine of its own. ctx ends if the caller goes away.
	Perform func(ctx context.Context, call *adt.Call) adt.Reply
}

// A Runtime is a running system.
type Runtime struct {
	options Options
	system  *adt.System
	actors  *actor.ActorSystem
	freeIDs chan string
	workers sync.Pool
	ctx     context.Context // ends when the runtime stops
	cancel  context.CancelFunc
	outside outside
	stats   counters
	memory  memoryCheck
	crew    crew
	pacer   pacer
	hub     *hub         // if this is the main one of several nodes
	links   []*link.Link // to other nodes

	gate  sync.RWMutex // shared by turns, taken whole to look at all objects
	busy  atomic.Int64
	rest  chan struct{} // gets a value when busy falls to zero
	ended chan struct{} // closed when no more steps will be taken
	err   error         // why; nil for the step limit or Close

	end, close sync.Once
}

// Start creates the world and starts its initial agenda. ctx bounds only the creation.
func Start(ctx context.Context, program *adt.Program, options Options) (*Runtime, error) {
	r := &Runtime{options: options, actors: options.Actors, rest: make(chan struct{}, 1), ended: make(chan struct{})}
	r.freeIDs = make(chan string, maxFreeIDs)
	r.ctx, r.cancel = context.WithCancel(context.Background())
	r.outside.open(r)
	var err error
	if nodes := options.Nodes; nodes != nil && len(nodes.List) > 0 {
		if options.From != nil || options.Observe != nil {
			err = errors.New("a run on several nodes cannot be restored or traced")
		} else {
			options.Network, err = r.newHub(ctx, program, *nodes)
		}
	}
	if err == nil {
		r.system, err = adt.NewSystem(ctx, program, options.Options, (*driver)(r))
	}
	if err != nil {
		r.cancel()
		r.disconnect()
		return nil, err
	}
	if r.actors == nil {
		r.actors = actor.NewActorSystem(actor.WithLoggerFactory(func(*actor.ActorSystem) *slog.Logger {
			return slog.New(slog.DiscardHandler)
		}))
	}
	r.workers.New = func() any {
		w := r.system.NewWorker(r.ctx)
		w.WhenSlow(func(o *adt.Object) { r.pacer.excuse(actorOf(o)) })
		return w
	}
	r.hold(1)
	if r.system.Start(); r.hub != nil {
		r.hub.start()
	}
	r.hold(-1)
	return r, nil
}

// System returns the running system.
func (r *Runtime) System() *adt.System { return r.system }

// Wait blocks until no step is possible, and then judges the state. It returns nil and no error if
// the step limit was reached or the runtime was closed. An error is an [adt.Fault], a [MemoryError],
// a failure to write the output, or ctx's.
func (r *Runtime) Wait(ctx context.Context) (*adt.Standstill, error) {
	for {
		var standstill *adt.Standstill
		r.IfAtRest(func(w *adt.Worker) { standstill = r.Standstill(w) })
		if standstill != nil {
			return standstill, nil
		}
		select {
		case <-r.rest:
		case <-r.ended:
			return nil, r.err
		case <-ctx.Done():
			return nil, ctx.Err()
		}
	}
}

// Pause calls look while no object takes a turn, and lends it a worker.
func (r *Runtime) Pause(look func(*adt.Worker)) {
	r.gate.Lock()
	defer r.gate.Unlock()
	w := r.workers.Get().(*adt.Worker)
	r.system.Inspect(func() { look(w) })
	r.workers.Put(w)
}

// Close stops the run, waits for the turns under way, and writes out what was printed. The assertions
// stay as the last commit left them. It may be called again.
func (r *Runtime) Close() error {
	r.close.Do(func() {
		r.stop(nil)
		r.system.Stop()
		r.disconnect()
		r.Pause(func(*adt.Worker) {
			if r.options.Actors == nil {
				// An actor at rest has no goroutine, so these can simply be left to the collector.
				r.actors.Shutdown()
				return
			}
			for _, o := range r.system.Objects() {
				r.actors.Root.Stop(actorOf(o).pid)
			}
		})
		r.outside.clock.stop()
		r.crew.dismiss()
	})
	return r.outside.output.flush()
}

func (r *Runtime) disconnect() {
	if r.hub != nil {
		r.hub.endpoint.Close(runEnded)
	}
}

func (r *Runtime) stop(err error) {
	r.end.Do(func() {
		r.err = err
		close(r.ended)
		r.cancel()
	})
}

func (r *Runtime) hasEnded() bool { return r.ctx.Err() != nil }

func (r *Runtime) hold(delta int64) {
	if r.busy.Add(delta) == 0 {
		select {
		case r.rest <- struct{}{}:
		default:
		}
	}
}

// Stats are counts since the start.
type Stats struct {
	Steps     int64
	Turns     int64 // that committed steps
	Conflicts int64 // turns that were rolled back and tried again
	Priority  int64 // turns that took priority after repeated conflicts
	Objects   int64 // ever created, the world aside
}

type counters struct{ turns, conflicts, priority, actors atomic.Int64 }

// Stats returns the counts so far.
func (r *Runtime) Stats() Stats {
	steps := r.system.Steps()
	if r.hub != nil {
		steps += r.hub.steps()
	}
	return Stats{
		Steps: steps, Turns: r.stats.turns.Load(), Conflicts: r.stats.conflicts.Load(),
		Priority: r.stats.priority.Load(), Objects: r.stats.actors.Load() - 1,
	}
}
