package lps

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/logical-action-systems/las-go/adt"
	"github.com/logical-action-systems/las-go/adt/lps/internal/engine"
	"github.com/logical-action-systems/las-go/adt/lps/internal/plan"
	"github.com/logical-action-systems/las-go/agenda"
	"github.com/logical-action-systems/las-go/prolog"
	"github.com/logical-action-systems/las-go/prolog/term"
	"github.com/logical-action-systems/las-go/prolog/text"
)

// An object's whole state is two assertions, and its Go predicates are pure. So its steps are retried,
// checked, traced and saved like those of any other.
const objectText = `type(lps(File, Out), [
	state(cycle/1), state(observed/1),
	clause(cycle(new)), clause(observed([])),
	clause(holds(F), (cycle(Run), '$holding'(File, Run, F, Fs), member(F, Fs))),

	external(observe(E), [], [delete(observed(Es)), '$observe'(File, E, Es, More), create(observed(More))]),
	external(tick, [Calls], [delete(cycle(Run)), delete(observed(Es)),
		'$tick'(File, Out, Run, Es, Next, Calls), create(cycle(Next)), create(observed([]))]),
	external(holds(F), [], [holds(F)]),
	external(holds(F, Truth), [], [(holds(F) -> Truth = true ; Truth = false)]),
	internal(idle, [], [])
]).`

// Define adds the type lps(File, Out) to a LAS program that is being built. File is a key of programs,
// which the caller may go on filling until the program is finished.
func Define(to *adt.Program, programs map[string]*Program) error {
	parsed, _, err := text.ParseTerm(objectText)
	if err != nil {
		return err
	}
	definition := parsed.(*term.Compound)
	t, err := to.DefineType(definition.Arg(0), text.Place{})
	if err != nil {
		return err
	}
	kind(programs).definePredicates(t.Scope())
	for _, item := range plan.Items(definition.Arg(1)) {
		err = errors.Join(err, addItem(t, item))
	}
	return err
}

func addItem(t *adt.Type, item term.Term) error {
	name, args, _ := term.Callable(item)
	switch name.String() {
	case "state/1":
		t.DeclareState(term.Indicator{Name: args[0].(*term.Compound).Arg(0).(term.Atom), Arity: 1})
		return nil
	case "clause/1":
		return t.AddClause(args[0], nil, text.Place{})
	case "clause/2":
		return t.AddClause(args[0], args[1], text.Place{})
	}
	rule := agenda.RuleText{Head: args[0]}
	for _, expr := range plan.Items(args[1]) {
		rule.Body.Term = expr
	}
	roles := map[string]agenda.Role{"delete/1": agenda.Delete, "create/1": agenda.Create}
	for _, goal := range plan.Items(args[2]) {
		role, inner, _ := term.Callable(goal)
		c := agenda.Condition{Role: roles[role.String()], Term: goal}
		if c.Role != agenda.Goal {
			state, _, _ := term.Callable(inner[0])
			c.Term, c.Predicate = inner[0], t.State(state)
		}
		rule.Conditions = append(rule.Conditions, c)
	}
	return t.AddRule(rule, name.String() == "external/3")
}

// A kind is the programs that objects can be made of, by file.
type kind map[string]*Program

// A predicate is given the program that its goal's first argument names, and the other arguments. It
// returns the values of the last of them.
type predicate func(m *prolog.Machine, p *plan.Program, args []term.Term) ([]term.Term, error)

func (k kind) definePredicates(scope *prolog.Database) {
	define := func(name string, arity int, solve predicate) {
		scope.Define(term.Indicator{Name: term.NewAtom(name), Arity: arity}, func(m *prolog.Machine, args []term.Term) (bool, error) {
			program := k[text.Plain(args[0])]
			if program == nil {
				return false, fmt.Errorf(`%s was not read with the program; name the file in its text, as in lps("monitor.lps", Out)`, text.Brief(args[0]))
			}
			results, err := solve(m, program.compiled, args[1:])
			return err == nil && m.Unify(term.List(args[len(args)-len(results):]...), term.List(results...)), err
		})
	}
	define("$observe", 4, observe)
	define("$tick", 6, tick)
	define("$holding", 4, holding)
}

// observe keeps a cycle's events sorted, so that the order in which they came makes no difference.
func observe(_ *prolog.Machine, p *plan.Program, args []term.Term) ([]term.Term, error) {
	event, err := observable(p, args[0])
	if err != nil {
		return nil, err
	}
	events := plan.Items(args[1])
	if at, found := slices.BinarySearchFunc(events, event, term.Compare); !found {
		events = slices.Insert(events, at, event)
	}
	return []term.Term{term.List(events...)}, nil
}

var nothing = term.NewAtom("idle")

func tick(m *prolog.Machine, p *plan.Program, args []term.Term) ([]term.Term, error) {
	e, err := resume(m, p, args[1])
	if err != nil {
		return nil, err
	}
	cycle, err := e.Step(plan.Items(args[2]))
	if err != nil {
		return nil, err
	}
	var calls term.Term = nothing
	for _, event := range slices.Backward(cycle.Events) {
		if name, _, _ := term.Callable(event.Term); event.Agent == "" || plan.BuiltIn[name] || !declaresAction(p, name) {
			continue
		}
		call := term.New(term.Colon, args[0], event.Term)
		if calls != term.Term(nothing) {
			call = term.New(term.Comma, call, calls)
		}
		calls = call
	}
	return []term.Term{term.New(term.Minus, term.Int(p.Checksum), e.Save()), calls}, nil
}

func declaresAction(p *plan.Program, name term.Indicator) bool {
	return slices.ContainsFunc(p.Agents, func(a *plan.Agent) bool { return a.Kinds[name]&plan.Action != 0 })
}

func holding(m *prolog.Machine, p *plan.Program, args []term.Term) ([]term.Term, error) {
	if _, open := term.Deref(args[1]).(*term.Var); !open {
		if err := expect(p, args[1], plan.AnyFluent, "a fluent"); err != nil {
			return nil, err
		}
	}
	e, err := resume(m, p, args[0])
	if err != nil {
		return nil, err
	}
	pattern, err := term.Copy(args[1], nil)
	if err != nil {
		return nil, err
	}
	instances, err := e.Holding(pattern)
	slices.SortFunc(instances, term.CompareVariants)
	return []term.Term{term.List(instances...)}, err
}

// resume returns an engine whose work counts against the limits of the step, and ends with it.
// The run is new, or Checksum-Saved: a saved run points into its program, so no other can take it up.
func resume(m *prolog.Machine, p *plan.Program, run term.Term) (*engine.Engine, error) {
	const inferencesPerPoll = 1024
	options := engine.Options{Limits: m.Limits(), Ageless: true, Poll: func() error { return m.Charge(inferencesPerPoll, 0) }}
	if _, isNew := term.Deref(run).(term.Atom); isNew {
		e, _, err := engine.Start(context.Background(), p, options)
		return e, err
	}
	parts, ok := term.Match(run, term.Minus, 2)
	if !ok || !term.Equal(parts[0], term.Int(p.Checksum)) {
		return nil, fmt.Errorf("the clauses of %s have changed since this object was saved; restore it with the file as it was", p.Agents[0].Name)
	}
	return engine.Restore(context.Background(), p, options, parts[1])
}
