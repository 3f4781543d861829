package adt

import (
	"cmp"
	"context"
	"sync"
	"sync/atomic"
	"time"

	"github.com/logical-action-systems/las-go/agenda"
	"github.com/logical-action-systems/las-go/prolog"
	"github.com/logical-action-systems/las-go/prolog/term"
	"github.com/logical-action-systems/las-go/stm"
)

// Options adjust a [System] or a [Simulation]. The zero value is fine.
type Options struct {
	Limits       prolog.Limits   // of one goal
	MaxSolutions int             // of one each/2 or initially; 0 means DefaultMaxSolutions
	MaxSteps     int64           // the system ends after exactly this many steps; 0 means never
	Seed         uint64          // of random/3
	Chooser      *agenda.Chooser // for every [Worker], and so safe for concurrent use; see [Worker.Choose]
	From         *Image          // the state to start in; nil means the program's initial state

	// Network spreads the run over nodes. It cannot be used with From, Observe or in a simulation.
	Network *Network

	// Observe gets every step, in an order that is a run of the program. Committed gets the net changes
	// of each commit to the world. Both are called while no object can commit.
	Observe   func(*Event)
	Committed func([]stm.Change)

	// BeforeCommit is called before a turn that could conflict is validated. It may delay the turn, and
	// makes it conflict by returning false. Unvalidated skips validation of the world's reads, which
	// breaks the semantics. Both exist to test the runtime.
	BeforeCommit func() bool
	Unvalidated  bool
}

// DefaultMaxSolutions is the default of [Options.MaxSolutions].
const DefaultMaxSolutions = 4_000_000

// A Driver runs a system's objects and connects them to the outside. The system calls it while holding
// its lock, so its methods must not block or call the system.
type Driver interface {
	// Wake asks for at least one more [Object.Turn] of the object. A new object is announced this way.
	Wake(*Object)
	// Hold counts the sleeps, reads and host actions under way. The run is not over while there are any.
	Hold(delta int)
	// After calls fire after the delay, on another goroutine, unless cancel is called first.
	After(delay time.Duration, fire func()) (cancel func())
	// WantLine asks for one call of [System.SupplyLine].
	WantLine()
	// Output is text to print.
	Output(string)
	// Perform starts a host action, to be ended by [System.Complete]. cancel is called if its caller goes away.
	Perform(*Call) (cancel func())
	// End says that no more steps will be taken: there was a fault or, if that is nil, MaxSteps is reached.
	End(*Fault)
}

// A System is the objects of one run and what connects them: their names, the calls between them,
// and the world's assertions.
//
// One lock orders the commits of all turns that another object could notice. That order is the run.
type System struct {
	program    *Program
	options    Options
	driver     Driver
	simulation *Simulation // nil if objects run in parallel
	world      *Object
	store      *stm.Store // the world's assertions; nil in a simulation

	steps        atomic.Int64
	turns        atomic.Uint64
	ended        atomic.Bool
	worldWaiters atomic.Int64

	lock     sync.Mutex
	network  *network // nil if there is one node
	names    names
	waiters  stm.Waiters[*interest]
	retries  retries
	input    input
	clock    uint64 // orders interests
	hostLane lane
	holdWake bool // the next wake-up is left for TurnResult.Woken
	heldWake *Object
}

// NewSystem returns a system that holds the world with its initial assertions and agenda.
// Nothing happens before [System.Start].
func NewSystem(ctx context.Context, p *Program, options Options, driver Driver) (*System, error) {
	s := newSystem(p, options, driver)
	s.store = stm.NewStore()
	if n := options.Network; n != nil {
		s.network = &network{Network: *n, outgoing: map[uint64]*Call{}, incoming: map[origin]*Call{}}
	}
	return s, s.createWorld(s.NewWorker(ctx))
}

func newSystem(p *Program, options Options, driver Driver) *System {
	options.MaxSolutions = cmp.Or(options.MaxSolutions, DefaultMaxSolutions)
	return &System{program: p, options: options, driver: driver, hostLane: newLane(0)}
}

func (s *System) createWorld(w *Worker) error {
	if from := s.options.From; from != nil {
		s.options.From = nil
		return s.restore(w, from)
	}
	typeTerm, _ := term.Freeze(WorldName)
	if s.away() {
		s.world = s.newProxy(s.program.world, WorldName, typeTerm, 0)
		s.enrol(s.world)
		return nil
	}
	s.world = s.newObject(s.program.world, WorldName, typeTerm)
	root := newLane(1)
	if err := s.world.populate(w, &root); err != nil {
		return s.world.faultAt(nil, err)
	}
	s.enrol(s.world)
	return nil
}

// Start wakes every object.
func (s *System) Start() {
	s.lock.Lock()
	defer s.lock.Unlock()
	for _, o := range s.names.objects {
		s.driver.Wake(o)
	}
}

// Stop lets no further turn commit.
func (s *System) Stop() {
	s.lock.Lock()
	defer s.lock.Unlock()
	s.ended.Store(true)
}

// Inspect calls look while nothing from outside, such as a call or the end of a sleep, can reach the system.
func (s *System) Inspect(look func()) {
	s.lock.Lock()
	defer s.lock.Unlock()
	look()
}

func (s *System) end(fault *Fault) {
	switch {
	case s.ended.Swap(true):
	case s.network == nil || fault == nil:
		s.driver.End(fault)
	case s.away():
		s.reportFault(fault, false)
		s.driver.End(fault)
	default:
		s.driver.Hold(1) // or the run would seem to be at rest meanwhile
		s.completeFault(fault)
	}
}

// Steps returns the number of steps committed so far.
func (s *System) Steps() int64 { return s.steps.Load() }

// World returns the root object.
func (s *System) World() *Object { return s.world }

// WorldSnapshot returns the world's assertions as of the latest commit.
func (s *System) WorldSnapshot() *stm.Snapshot {
	if s.store == nil {
		return s.world.own.Snapshot()
	}
	return s.store.Snapshot()
}

// Query returns a stepper whose machine solves goals of the world's scope against the assertions given.
func (p *Program) Query(ctx context.Context, limits prolog.Limits, world agenda.View) *agenda.Stepper {
	stepper := agenda.NewStepper(ctx, limits)
	stepper.Own, stepper.World, stepper.Self = world, world, WorldName
	stepper.Type, _ = term.Freeze(WorldName)
	return stepper
}

// InitialWorld returns the world's initial assertions.
func (p *Program) InitialWorld(ctx context.Context, options Options) (*stm.Snapshot, error) {
	sim, err := NewSimulation(ctx, p, options)
	if err != nil {
		return nil, err
	}
	return sim.WorldSnapshot(), nil
}
