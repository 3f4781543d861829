// Package engine runs a compiled LPS program, a cycle at a time.
//
// It keeps one state, the partly matched rules, and the threads of the goals that are not met yet.
// A cycle chooses the actions from now to now+1, applies their effects and those of the observed
// events, and then matches the rules against the result.
package engine

import (
	"cmp"
	"context"
	"errors"
	"io"
	"slices"

	"github.com/logical-action-systems/las-go/adt/lps/internal/plan"
	"github.com/logical-action-systems/las-go/prolog"
	"github.com/logical-action-systems/las-go/prolog/term"
	"github.com/logical-action-systems/las-go/prolog/text"
)

// Options are an engine's surroundings.
type Options struct {
	Limits prolog.Limits
	Output io.Writer    // for write/1 and its like; nil discards
	Poll   func() error // may end a long cycle
	// Ageless lets the engine forget what the time is, if the program cannot tell. Saved runs that differ
	// only in that are then equal.
	Ageless bool
}

// An Engine is one run. After an error it cannot go on.
type Engine struct {
	Options
	program *plan.Program
	ctx     context.Context

	relative bool // now is always 1 in a saved run
	now      int64
	state    table
	watches  []*watch
	threads  []*thread
	halted   bool

	// These are of use within a cycle only.
	events      table
	eventsEnd   int64
	next        *change
	recognising bool // the effects of composite events see the present state, whenever they began
	work        int64
	charges     int
	place       text.Place // of what is being solved
	err         error

	machine, calculator *prolog.Machine
	trail               term.Trail
}

// A Cycle is what happened on the way to a time.
type Cycle struct {
	Time    int64
	Events  []Event
	Changes []Change // in order; a fluent may end and start again
	// Refused are the observations, if a constraint kept them out.
	Refused   []term.Term
	RefusedBy text.Place
}

// An Event was observed, or is an action of the agent named.
type Event struct {
	Term  term.Term
	Agent string
}

// A Change starts or ends a fluent.
type Change struct {
	Fluent term.Term
	Starts bool
}

func newEngine(ctx context.Context, program *plan.Program, options Options) *Engine {
	if options.Limits.Inferences <= 0 {
		options.Limits.Inferences = prolog.DefaultLimits().Inferences
	}
	e := &Engine{Options: options, program: program, ctx: ctx, machine: prolog.NewMachine(options.Limits)}
	e.relative, e.machine.Host = options.Ageless && !program.ReadsClock, e
	e.machine.SetContext(ctx)
	e.machine.SetPoll(options.Poll)
	return e
}

// Start returns an engine at time 1, and the cycle that led there from an empty state.
func Start(ctx context.Context, program *plan.Program, options Options) (*Engine, Cycle, error) {
	e, first := newEngine(ctx, program, options), Cycle{Time: 1}
	e.next = new(change)
	for _, law := range program.Initially {
		for _, fluent := range e.lists(law) {
			e.start(fluent)
		}
	}
	e.settle(&first)
	for i, rule := range program.Rules {
		e.watches = append(e.watches, &watch{rule: i, plans: rule.Plans.Thaw(nil)})
	}
	e.observe(&first, nil)
	e.foresee()
	e.advance(&first)
	return e, first, e.err
}

// lists returns the items of a law's last argument, over all its solutions.
func (e *Engine) lists(law plan.Law, args ...term.Term) (items []term.Term) {
	list := term.NewVar()
	e.consult(law, append(args, list), func() bool {
		items = append(items, plan.Items(e.copy(law.Site, list))...)
		return true
	})
	return items
}

// Now returns the time.
func (e *Engine) Now() int64 { return e.now }

// Halted reports whether lps_terminate has happened.
func (e *Engine) Halted() bool { return e.halted }

// Step runs a cycle, with these ground events observed besides the program's own.
func (e *Engine) Step(observed []term.Term) (Cycle, error) {
	c := Cycle{Time: e.now + 1}
	if e.decide(&c, observed); e.err == nil {
		e.advance(&c)
	}
	return c, e.err
}

// Finish reports a goal that cannot be met from now, without moving on. It ends the run.
func (e *Engine) Finish() error {
	e.Output = nil
	e.decide(new(Cycle), nil)
	return e.err
}

func (e *Engine) observe(c *Cycle, observed []term.Term) {
	e.events, e.eventsEnd, e.work = table{}, e.now+1, 0
	var all []term.Term
	for _, law := range slices.Concat(e.program.Observations[e.now+1], e.program.Observations[0]) {
		all = append(all, e.lists(law, e.stamp(e.now), e.stamp(e.now+1))...)
	}
	for _, event := range append(all, observed...) {
		if len(e.matching(event, e.events.candidates(event))) == 0 {
			e.events.add(&row{term: event})
		}
	}
	for _, event := range e.events.rows() {
		if law := e.forbidding(event); law != nil {
			e.refuse(c, law)
			return
		}
	}
}

func (e *Engine) refuse(c *Cycle, law *plan.Law) {
	for _, event := range e.events.rows() {
		c.Refused = append(c.Refused, event.term)
	}
	c.RefusedBy, e.events = law.Place, table{}
}

// decide settles the events from now to now+1, and leaves the state that they lead to in e.next.
func (e *Engine) decide(c *Cycle, observed []term.Term) {
	if e.err != nil {
		return
	}
	e.observe(c, observed)
	s, found := e.choose()
	if !found && s.violated != nil && e.events.size() > 0 {
		e.refuse(c, s.violated)
		s, found = e.choose()
	}
	if found {
		e.threads = s.remaining()
	} else if e.err == nil {
		e.err = s.failure()
	}
}

func (e *Engine) advance(c *Cycle) {
	for _, event := range e.events.rows() {
		c.Events = append(c.Events, Event{event.term, event.agent})
		name, _, _ := term.Callable(event.term)
		e.halted = e.halted || name.Name == plan.Halt && name.Arity <= 1
	}
	e.settle(c)
	if e.now++; e.halted {
		e.watches, e.threads = nil, nil
	}
	recognised := e.react()
	if len(recognised) == 0 {
		return
	}
	e.next, e.recognising = &change{leaving: map[*row]bool{}}, true
	seen := set{}
	for _, event := range slices.Backward(recognised) {
		if seen.add(canonical(event.Term)) {
			e.applyEffects(event.Args[0], event.Args[1], event.Args[2])
		}
	}
	e.recognising = false
	e.settle(c)
}

// Holding returns the instances of a pattern that hold now, for any of the agents.
func (e *Engine) Holding(pattern term.Term) (instances []term.Term, err error) {
	seen := set{}
	for _, agent := range e.program.Agents {
		site := plan.Site{Place: agent.Start, Agent: agent}
		e.machine.StartGoal(agent.Scope, term.New(plan.Holds, pattern, term.NewVar()))
		e.work = 0
		e.solutions(site, func() bool {
			if instance := e.copy(site, pattern); seen.add(canonical(instance)) {
				instances = append(instances, instance)
			}
			return e.charge(site, stepPrice)
		})
	}
	return instances, e.err
}

const defaultMaxTime = 20

// MaxTime returns the greatest maxTime of the agents, or the default.
func (e *Engine) MaxTime() (int64, error) {
	var last int64
	for _, law := range e.program.MaxTime {
		time := term.NewVar()
		e.consult(law, []term.Term{time}, func() bool {
			at, known := e.when(time)
			if last = max(last, at); !known || at < 1 {
				e.fail(law.Place, errors.New("maxTime must be a whole number, at least 1"))
			}
			return false
		})
	}
	return cmp.Or(last, defaultMaxTime), e.err
}
