// Package explore visits every state of a program, breadth first and on all cores.
package explore

import (
	"github.com/logical-action-systems/las-go/adt"
	"github.com/logical-action-systems/las-go/agenda"
	"github.com/logical-action-systems/las-go/prolog"
)

// Options adjust a search. The zero value is fine.
type Options struct {
	Limits       prolog.Limits // of one goal
	MaxSolutions int           // as in adt.Options
	MaxChoices   int           // the most ways in which one action may step; 0 means DefaultMaxChoices

	All        bool // go on after a finding, and give one for each kind and name
	Starvation bool
	Strong     bool // strong fairness instead of weak
	NoReduce   bool // visit every state

	Workers   int   // 0 means all cores
	MaxStates int64 // 0 means no bound
	MaxMemory int64 // in bytes; 0 means no bound

	// Progress is called now and then, on the goroutine that called Run.
	Progress func(Counts)
	// Edge, if not nil, gets every transition, after the search. States are numbered from 0, the first one.
	Edge func(from, to int, step *adt.Event)
	// State, if not nil, gets every state, after the search and before Edge is called.
	State func(number int, state *adt.Image)
}

// Counts say how far a search has got.
type Counts struct {
	States      int64
	Transitions int64
	Depth       int // the number of steps to the furthest state
}

// A Result is what a search found. It does not depend on the number of workers.
type Result struct {
	Counts
	Findings []Finding
	Stopped  Stop   // why the search was cut short, if it was
	Growth   string // if it was: a phrase that names the predicate or agenda that keeps growing, or ""

	// Exhausted says that every state was visited, up to the reductions. A search that ends at its first
	// finding is not Stopped and not Exhausted.
	Exhausted bool
	// Fired holds the rules that some step used.
	Fired map[*agenda.Rule]bool
	// Reached holds the reachable properties that some state met.
	Reached map[*adt.Property]bool
	// Reductions names those that were used: "symmetry", "partial order".
	Reductions []string
	// Warnings are sentences for the user, such as why a declared symmetry was not used.
	Warnings []string
}

// A Stop is a reason for cutting a search short.
type Stop string

// The reasons.
const (
	NotStopped Stop = ""
	ByStates   Stop = "states"
	ByMemory   Stop = "memory"
	ByContext  Stop = "context" // a time-out or an interrupt
	ByChoices  Stop = "choices" // one action could step in too many ways
	BySize     Stop = "size"    // one state was too large
)

// A Kind is a kind of finding: one of those below, or an [adt.PropertyKind].
type Kind string

// The kinds of finding that are not properties.
const (
	Deadlock   Kind = "deadlock"
	Fault      Kind = "fault"
	Starvation Kind = "starvation"
)

// A Finding is a violation, with a run that shows it.
//
// The run starts in a new adt.Simulation with seed 0. For a Fault its last move is the step that fails
// or, if Property is set, it ends in the state where that property's goal raises an error. For a
// reachable property, which is violated by never holding, there is no run. A progress property is
// violated by a run that ends, or by one with a Cycle.
type Finding struct {
	Kind     Kind
	Property *adt.Property
	Trace    []Move
	// Cycle follows Trace and can be repeated for ever, fairly. It leads back to the same state up to the
	// names of fresh objects, but its branches may have other IDs on each lap.
	Cycle    []Move
	Victim   uint64 // for Starvation, the ID of the branch that never steps during Cycle
	Shortest bool   // no shorter Trace shows this finding
}

// A Move is one step of a run.
type Move struct {
	Branch uint64 // an adt.Branch.ID
	Choice int    // what to answer if the step's agenda.Chooser is asked
}
