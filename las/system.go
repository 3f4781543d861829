package las

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"sync"
	"sync/atomic"
	"time"

	"github.com/asynkron/protoactor-go/actor"

	"github.com/logical-action-systems/las-go/actors"
	"github.com/logical-action-systems/las-go/adt"
	"github.com/logical-action-systems/las-go/prolog"
)

// Options adjust a [System]. The zero value is fine.
type Options struct {
	Output io.Writer // for print and format; nil discards
	Input  io.Reader // for read_line; nil is empty. A Read under way outlasts Close.
	Seed   uint64    // of random/3; with 0, a restored system keeps the one that it had

	// MaxCalls bounds the calls from Go that are in flight. A further one waits for its turn, or for its
	// context. 0 means no bound.
	MaxCalls      int
	MaxInferences int64 // for one solution of a goal; 0 means 250 million
	MaxGoalMemory int64 // in bytes; 0 means 1 GiB

	// Logger gets the program's warnings, faults and deadlocks. With nil nothing is logged.
	Logger *slog.Logger
	// OnError is called, on a goroutine of its own, with what no caller is told of: a [*Deadlock], the
	// [*Fault] of a call whose caller has gone, the [*NodeError] of a lost node, and the error that ends the system.
	OnError func(error)
	// Actors is a Proto.Actor system to share, which Close leaves running. With nil the system makes
	// its own, which takes some milliseconds.
	Actors *actor.ActorSystem
	// Nodes are the other processes that objects can be placed on. With none, all objects are here.
	Nodes Nodes
}

// A System is a running program: the world, and the objects that have been created. It runs until it is
// closed, or until work that the program began by itself has a fault. It is safe for concurrent use.
type System struct {
	program   *Program
	options   Options
	runtime   *actors.Runtime
	started   chan struct{} // closed once runtime is set
	slots     chan struct{} // holds a value for each call in flight; nil without a bound
	performer performer
	watchers  map[*watcher]struct{} // guarded by the lock of the adt.System
	verdicts  chan *verdict         // the monitor offers the next
	saving    sync.Mutex

	calls, answered, faults atomic.Int64

	done     chan struct{} // closed when the system has ended and its callers are released
	closeErr error
}

// ErrClosed is what the error of a system that has ended wraps.
var ErrClosed = errors.New("the system is closed")

// A Fault is an error in a step, which has had no effect. Its fields give the cause (Err), the Object,
// the Action and the Place of the rule, and the chain of Callers.
type Fault = adt.Fault

// Start creates the world and starts its initial agenda. The end of ctx stops only that creation;
// the caller must Close the system.
func (p *Program) Start(ctx context.Context, options Options) (*System, error) {
	return p.start(ctx, options, nil)
}

var errNegativeLimit = errors.New("a limit in the options is negative")

func (p *Program) start(ctx context.Context, options Options, from *adt.Image) (*System, error) {
	if min(int64(options.MaxCalls), options.MaxInferences, options.MaxGoalMemory) < 0 {
		return nil, errNegativeLimit
	}
	if p.Compiled().NodeToLose() != "" {
		return nil, errors.New("a program that is loaded with MayLose is only for package stress")
	}
	s := &System{
		program: p, options: options, started: make(chan struct{}), verdicts: make(chan *verdict), done: make(chan struct{}),
		performer: performer{values: context.WithoutCancel(ctx), drained: make(chan struct{})},
	}
	if options.MaxCalls > 0 {
		s.slots = make(chan struct{}, options.MaxCalls)
	}
	var err error
	s.runtime, err = actors.Start(ctx, p.Compiled(), actors.Options{
		Options: adt.Options{Limits: s.limits(), Seed: options.Seed, From: from, Committed: s.publish},
		Output:  options.Output, Input: options.Input, Actors: options.Actors, Nodes: s.nodes(),
		Perform: func(ctx context.Context, call *adt.Call) adt.Reply {
			<-s.started
			return s.perform(ctx, call)
		},
	})
	if err != nil {
		return nil, err
	}
	close(s.started)
	if options.Logger != nil {
		for _, warning := range p.loaded.Warnings {
			options.Logger.Warn("las: the program has a warning", "warning", warning.Error())
		}
	}
	go s.monitor()
	return s, nil
}

func (s *System) core() *adt.System { return s.runtime.System() }

func (s *System) limits() prolog.Limits {
	return prolog.Limits{Inferences: s.options.MaxInferences, Memory: s.options.MaxGoalMemory}
}

// actionGrace is how long Close waits for Go actions after cancelling them.
const actionGrace = 3 * time.Second

// Close ends the system. It releases every caller, cancels the Go actions under way, and waits for them.
// It may be called again, and [System.Save] and the queries still work after it.
//
// The error is a failure to write the output, or says that an action has ignored its context for three
// seconds. For the fault that may have ended the system before, see [System.Err].
func (s *System) Close() error {
	// Before the actions are cancelled, so that the errors they then return are no faults.
	s.core().Dismiss()
	_ = s.runtime.Close() // the monitor gets the same error
	<-s.done
	select {
	case <-s.performer.drained:
		return s.closeErr
	case <-time.After(actionGrace):
		return cmp.Or(s.closeErr, fmt.Errorf("a Go action is still running %v after it was cancelled", actionGrace))
	}
}

// finish follows the end of the run, whatever has caused it.
func (s *System) finish() {
	s.core().Dismiss()
	s.performer.close()
	s.closeErr = s.runtime.Close()
	if err := s.runtime.Err(); err != nil {
		s.faults.Add(1)
		s.report("the system has ended", err)
	}
	close(s.done)
}

// Done returns a channel that is closed when the system has ended.
func (s *System) Done() <-chan struct{} { return s.done }

// Err returns nil while the system runs. After that it returns an error that wraps [ErrClosed] and,
// if something other than Close ended it, that cause: most likely a [*Fault].
func (s *System) Err() error {
	select {
	case <-s.runtime.Ended():
		return s.closed()
	default:
		return nil
	}
}

func (s *System) closed() error {
	if cause := s.runtime.Err(); cause != nil {
		return fmt.Errorf("%w: %w", ErrClosed, cause)
	}
	return ErrClosed
}

// report tells the host of an error that no caller gets.
func (s *System) report(what string, err error) {
	if s.options.Logger != nil {
		s.options.Logger.Error("las: "+what, "error", err)
	}
	if s.options.OnError != nil {
		go s.options.OnError(err)
	}
}

// Stats are counts since the start or the restore.
type Stats struct {
	Steps     int64
	Conflicts int64 // runs of steps that were rolled back and tried again
	Objects   int64 // created or restored, the world aside
	Calls     int64 // from Go, with creations, kills and updates
	InFlight  int64 // of those, the ones that are not over
	Faults    int64
}

// Stats returns the counts so far.
func (s *System) Stats() Stats {
	run, answered := s.runtime.Stats(), s.answered.Load()
	calls := s.calls.Load()
	return Stats{
		Steps: run.Steps, Conflicts: run.Conflicts, Objects: run.Objects,
		Calls: calls, InFlight: calls - answered, Faults: s.faults.Load(),
	}
}
