package flux

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"sync"

	"github.com/logical-action-systems/las-go/adt"
	"github.com/logical-action-systems/las-go/adt/flux/internal/engine"
	"github.com/logical-action-systems/las-go/agenda"
	"github.com/logical-action-systems/las-go/prolog"
	"github.com/logical-action-systems/las-go/prolog/term"
	"github.com/logical-action-systems/las-go/prolog/text"
)

// The type's whole state is history(Events), and its rules are
//
//	run(Goal) -> Next <= history(Old) -> history(New), '$step'(flux(File, Env), run(Goal), Goal, Old, New, Next).
//	'$resume'(Event, Goal) -> Next <= the same, for Event.
//
// '$step'/6 is a function of its arguments. It lets the agent think up to its next action, and gives the
// expression that prints its output, calls the environment and resumes.
var (
	historyAtom, stepAtom   = term.NewAtom("history"), term.NewAtom("$step")
	resumeAtom, faultAtom   = term.NewAtom("$resume"), term.NewAtom("fault")
	loadedAtom, falseAction = term.NewAtom("$loaded"), term.NewAtom("$false")
)

type kind struct {
	programs map[string]*engine.Program
	agents   pool
}

// Define adds the type flux(File, Environment) to a program that is being built. It returns the
// function that loads a file under the name by which objects refer to it; its error is a [text.Errors].
// Of the syntax it uses only the limits.
func Define(program *adt.Program, limits text.Syntax) (add func(name string, source *text.Source) error, err error) {
	k := &kind{programs: map[string]*engine.Program{}}
	header := term.New(term.NewAtom("flux"), term.NewVar(), term.NewVar())
	t, err := program.DefineType(header, text.Place{})
	if err != nil {
		return nil, err
	}
	t.Scope().Define(term.Indicator{Name: stepAtom, Arity: 6}, k.step)
	t.Scope().Define(term.Indicator{Name: loadedAtom, Arity: 1}, func(_ *prolog.Machine, args []term.Term) (bool, error) {
		_, _, err := k.parameters(args[0])
		return true, err
	})
	// A program that names no file gets no rules, which would only show as never used.
	addRules := sync.OnceValue(func() error { return addRules(t, header) })
	add = func(name string, source *text.Source) (err error) {
		k.programs[name], err = engine.Load(source, limits, engine.InObject)
		return cmp.Or(err, addRules())
	}
	return add, t.AddInitially(term.New(historyAtom, term.Nil), term.New(loadedAtom, header), text.Place{})
}

func addRules(t *adt.Type, header term.Term) error {
	history := t.State(term.Indicator{Name: historyAtom, Arity: 1})
	goal, event, old, next, expr := term.NewVar(), term.NewVar(), term.NewVar(), term.NewVar(), term.NewVar()
	rule := func(head, event term.Term) agenda.RuleText {
		return agenda.RuleText{Head: head, Body: agenda.Expr{Term: expr}, Conditions: []agenda.Condition{
			{Role: agenda.Delete, Predicate: history, Term: term.New(historyAtom, old)},
			{Term: term.New(stepAtom, header, event, goal, old, next, expr)},
			{Role: agenda.Create, Predicate: history, Term: term.New(historyAtom, next)},
		}}
	}
	run := term.New(runAtom, goal)
	return errors.Join(t.AddRule(rule(run, run), true), t.AddRule(rule(term.New(resumeAtom, event, goal), event), false))
}

// parameters takes flux(File, Environment) apart.
func (k *kind) parameters(typ term.Term) (program *engine.Program, environment term.Term, err error) {
	_, args, _ := term.Callable(typ)
	if program = k.programs[text.Plain(args[0])]; program == nil {
		err = fmt.Errorf("the file %s was not loaded with the program; write its name in flux(File, Environment) itself", text.Brief(args[0]))
	}
	return program, args[1], err
}

// step is '$step'(+Type, +Event, ?Goal, +Old, -New, -Next).
func (k *kind) step(m *prolog.Machine, args []term.Term) (bool, error) {
	program, environment, err := k.parameters(args[0])
	if err != nil {
		return false, err
	}
	if message, ok := term.Match(args[1], faultAtom, 1); ok {
		return false, errors.New(text.Plain(message[0]))
	}
	event, err := ground(args[1])
	if err != nil {
		return false, err
	}
	old := term.Deref(args[3])
	a, keep := k.agents.take(m, program, old, event)
	result, err := a.step(m, old, event)
	if err != nil {
		return false, err
	}
	keep(a)
	goal := args[2]
	if result.solution != nil && !m.Unify(goal, result.solution.Thaw(nil)) {
		return false, fmt.Errorf("the solution does not unify with %s", text.Brief(goal))
	}
	return m.Unify(args[4], result.history) && m.Unify(args[5], result.expression(environment, goal)), nil
}

// expression returns what the object does after a step.
func (o *outcome) expression(environment, goal term.Term) term.Term {
	var actions []term.Term
	if o.output != "" || o.status == engine.Solved { // the expression cannot be empty
		actions = append(actions, term.New(term.NewAtom("format"), term.String("~a"), term.List(term.String(o.output))))
	}
	switch {
	case o.fault != "":
		actions = append(actions, term.New(resumeAtom, term.New(faultAtom, term.String(o.fault)), goal))
	case o.status == engine.Failed:
		actions = append(actions, falseAction)
	case o.status == engine.Paused:
		actions = append(actions, term.New(resumeAtom, term.New(pausedAtom, o.run), goal))
	case o.status == engine.Waiting:
		request, finished := o.request.Thaw(nil), term.NewVar()
		actions = append(actions,
			term.New(term.NewAtom("try"), term.New(term.Colon, environment, request), finished),
			term.New(resumeAtom, term.New(answeredAtom, o.run, request, finished), goal))
	}
	expr := actions[len(actions)-1]
	for _, action := range slices.Backward(actions[:len(actions)-1]) {
		expr = term.New(term.Comma, action, expr)
	}
	return expr
}
