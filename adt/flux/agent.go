package flux

import (
	"context"
	"errors"
	"slices"
	"strconv"
	"strings"

	"github.com/logical-action-systems/las-go/adt/flux/internal/engine"
	"github.com/logical-action-systems/las-go/prolog"
	"github.com/logical-action-systems/las-go/prolog/term"
)

// A history is a ground list of these events, the latest first. Runs are numbered by their places in it.
var (
	runAtom      = term.NewAtom("run")      // run(Goal)
	answeredAtom = term.NewAtom("answered") // answered(Run, perform(Action, Sensed), Finished)
	pausedAtom   = term.NewAtom("paused")   // paused(Run)
	databaseAtom = term.NewAtom("database") // database(Contents), which stands for all before it
)

// An agent is what its history has made of a program. Programs are deterministic, so replaying the
// history makes the same agent again.
type agent struct {
	program  *engine.Program
	history  term.Term
	length   int
	database *engine.Database
	runs     map[term.Int]*run

	// The last step, which a retry or a chooser asks for again.
	before, event term.Term
	outcome       *outcome
}

type run struct {
	*engine.Search
	goal term.Term
}

// An outcome is where an event has led a run.
type outcome struct {
	run      term.Int
	status   engine.Status
	output   string
	fault    string
	request  term.Frozen  // if it waits
	solution *term.Frozen // if it has one
	history  term.Term
}

func newAgent(program *engine.Program) *agent {
	return &agent{program: program, history: term.Nil, database: program.NewDatabase(), runs: map[term.Int]*run{}}
}

func (a *agent) justTook(history, event term.Term) bool {
	return a.outcome != nil && term.Equal(a.event, event) && term.Equal(a.before, history)
}

// step gives the outcome of an event after a history. After an error the agent is of no more use.
func (a *agent) step(m *prolog.Machine, history, event term.Term) (*outcome, error) {
	if a.justTook(history, event) {
		return a.outcome, nil
	}
	if !term.Equal(a.history, history) {
		*a = *newAgent(a.program)
		events, _ := term.Items(history)
		for _, past := range slices.Backward(events) {
			if _, err := a.take(m, past); err != nil {
				return nil, err
			}
		}
	}
	result, err := a.take(m, event)
	if err != nil {
		return nil, err
	}
	a.history = term.New(term.Cons, event, history)
	if err := a.condense(); err != nil {
		return nil, err
	}
	a.before, a.event, a.outcome, result.history = history, event, result, a.history
	return result, nil
}

// condense replaces the history by the database when no run is under way, so that an agent which is
// called for ever stays small. A large database waits until the history has paid for copying it.
func (a *agent) condense() error {
	if len(a.runs) > 0 || a.database.Size() > 64+4*a.length {
		return nil
	}
	contents := a.database.Contents()
	if a.history, a.length = term.Nil, 0; contents == term.Term(term.Nil) {
		return nil
	}
	event, err := ground(term.New(databaseAtom, contents))
	if err == nil {
		a.history, a.length = term.List(event), 1
	}
	return err
}

var errBadHistory = errors.New("the agent's history does not fit its program")

// take lets the agent think about one event.
func (a *agent) take(m *prolog.Machine, event term.Term) (*outcome, error) {
	a.length++
	name, args, _ := term.Callable(withVariables(event))
	result := &outcome{run: term.Int(a.length)}
	switch {
	case name == term.Indicator{Name: databaseAtom, Arity: 1}:
		a.database = a.program.Restore(args[0])
		return nil, nil
	case name == term.Indicator{Name: runAtom, Arity: 1}:
		a.runs[result.run] = &run{a.database.Start(args[0], prolog.Limits{}), args[0]}
	case name.Arity > 0:
		result.run, _ = args[0].(term.Int)
	}
	r := a.runs[result.run]
	if r == nil || (r.Request != nil) != (name == term.Indicator{Name: answeredAtom, Arity: 3}) {
		return nil, errBadHistory
	}
	if r.Request != nil {
		if args[2] != term.Term(term.True) {
			delete(a.runs, result.run)
			return result, nil
		}
		r.Reply(args[1])
	}
	err := r.advance(m, result)
	if result.status == engine.Failed || result.status == engine.Solved {
		delete(a.runs, result.run)
	}
	return result, err
}

// advance returns only those errors that a replay might not meet again. The others are the run's fault.
func (r *run) advance(m *prolog.Machine, result *outcome) (err error) {
	r.Machine.Serve(m)
	result.status, err = r.Next()
	result.output, r.Output = string(r.Output), r.Output[:0]
	switch {
	case errors.As(err, new(*prolog.LimitError)), errors.Is(err, context.Canceled), errors.Is(err, context.DeadlineExceeded):
		return err
	case errors.Is(err, engine.ErrHalted):
		result.status, err = engine.Solved, nil
	case result.status == engine.Solved:
		result.solution = new(term.Frozen)
		*result.solution, err = term.Freeze(r.goal)
	case result.status == engine.Waiting:
		result.request, err = term.Freeze(r.Request)
	}
	if err != nil {
		result.fault, result.solution = err.Error(), nil
	}
	return nil
}

// In a history, the variables of an event are atoms: this and a number.
const variablePrefix = "$_"

func ground(event term.Term) (term.Term, error) {
	names := map[*term.Var]term.Term{}
	return term.Substitute(event, func(v *term.Var) term.Term {
		if names[v] == nil {
			names[v] = term.NewAtom(variablePrefix + strconv.Itoa(len(names)))
		}
		return names[v]
	})
}

func withVariables(event term.Term) term.Term {
	variables := map[term.Atom]term.Term{}
	event, _ = term.MapLeaves(event, func(leaf term.Term) term.Term { // an assertion has no cycle
		name, ok := leaf.(term.Atom)
		if !ok || !strings.HasPrefix(name.String(), variablePrefix) {
			return leaf
		}
		if variables[name] == nil {
			variables[name] = term.NewVar()
		}
		return variables[name]
	})
	return event
}
