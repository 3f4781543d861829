package adt

import (
	"fmt"
	"maps"
	"slices"
	"sync"

	"github.com/logical-action-systems/las-go/agenda"
	"github.com/logical-action-systems/las-go/prolog"
	"github.com/logical-action-systems/las-go/prolog/term"
	"github.com/logical-action-systems/las-go/prolog/text"
)

// A Type is the scope of one kind of object, or of the world: its predicates, its actions, and what
// an object of it starts with.
type Type struct {
	term.Indicator
	Place text.Place // zero for the world and for a built-in type

	program *Program
	header  term.Term
	scope   *prolog.Database
	defined map[term.Indicator]bool // the predicates of its own
	state   map[term.Indicator]*agenda.Predicate
	actions map[term.Indicator]*agenda.Definition

	goals    []term.Term                    // of its action rules and agendas, unless it is the world
	bodies   map[term.Indicator][]term.Term // of its world rules
	worldUse *agenda.Predicate
	findUse  sync.Once

	facts      []agenda.Assertion
	generators []generator
	agendas    []initialAgenda
	idle       []term.Frozen // Header-Pattern
}

// A generator gives initial assertions that need a goal or the type's parameters.
type generator struct {
	predicate *agenda.Predicate
	query     *prolog.Query // its one argument is the assertion
	place     text.Place
}

type initialAgenda struct {
	expr term.Frozen // Header-Expr
	site *agenda.Site
}

var neck = term.NewAtom(":-")

func newType(p *Program, header term.Term, scope *prolog.Database) *Type {
	name, _, _ := term.Callable(header)
	return &Type{
		Indicator: name, program: p, header: header, scope: scope,
		defined: map[term.Indicator]bool{},
		bodies:  map[term.Indicator][]term.Term{},
		state:   map[term.Indicator]*agenda.Predicate{},
		actions: map[term.Indicator]*agenda.Definition{},
	}
}

// Scope returns the predicates that the type's goals can call.
func (t *Type) Scope() *prolog.Database { return t.scope }

// DeclareState makes a predicate of this type state, if it is not yet, and returns it.
func (t *Type) DeclareState(name term.Indicator) *agenda.Predicate {
	p := t.state[name]
	if p == nil {
		p = &agenda.Predicate{Indicator: name, Index: len(t.state), World: t == t.program.world}
		t.state[name], t.defined[name] = p, true
		agenda.DefineState(t.scope, p)
	}
	return p
}

// State returns the type's own state predicate of this name, or nil.
func (t *Type) State(name term.Indicator) *agenda.Predicate { return t.state[name] }

// StatePredicates returns the type's own state predicates, by name and arity.
func (t *Type) StatePredicates() []*agenda.Predicate {
	return slices.SortedFunc(maps.Values(t.state), func(a, b *agenda.Predicate) int {
		return compareIndicators(a.Indicator, b.Indicator)
	})
}

// AddClause adds a world rule or, if body is nil, a fact. A fact of a state predicate is an initial assertion.
func (t *Type) AddClause(head, body term.Term, place text.Place) error {
	name, _, ok := term.Callable(head)
	if !ok {
		return fmt.Errorf("%s cannot be a fact or the head of a rule", text.Brief(head))
	}
	if p := t.state[name]; p != nil {
		return t.addAssertion(p, head, body, place)
	}
	t.defined[name] = true
	if body == nil && !t.usesParameters(head) {
		return t.scope.Add(head)
	}
	if body == nil {
		body = term.True
	}
	t.bodies[name] = append(t.bodies[name], body)
	return t.scope.Add(term.New(neck, head, t.withParameters(head, body)))
}

func (t *Type) addAssertion(p *agenda.Predicate, fact, body term.Term, place text.Place) error {
	if body != nil {
		return fmt.Errorf("%s is state, so it can have no rules", p.Indicator)
	}
	if t.usesParameters(fact) {
		return t.AddInitially(fact, term.True, place)
	}
	frozen, err := term.Freeze(fact)
	t.facts = append(t.facts, agenda.Assertion{Predicate: p, Term: frozen})
	return err
}

// AddInitially adds an initial assertion for each solution of the goal.
func (t *Type) AddInitially(fact, goal term.Term, place text.Place) error {
	name, _, ok := term.Callable(fact)
	if !ok {
		return fmt.Errorf("%s cannot be an assertion", text.Brief(fact))
	}
	query, err := t.scope.Compile([]term.Term{fact}, t.withParameters(fact, goal), nil)
	if err == nil {
		t.generators = append(t.generators, generator{t.DeclareState(name), query, place})
	}
	return err
}

// AddRule adds an action rule. The predicates of its transitions come from [Type.DeclareState], of this
// type or of the world. All the world's actions are external.
func (t *Type) AddRule(rule agenda.RuleText, external bool) error {
	name, _, _ := term.Callable(rule.Head)
	if reservedActions[name] {
		return fmt.Errorf("%s is part of the language and cannot be redefined", name)
	}
	all := []term.Term{rule.Head}
	if rule.Body.Term != nil {
		all = append(all, rule.Body.Term)
	}
	for _, c := range rule.Conditions {
		all = append(all, c.Term)
		if c.Predicate != nil && c.Predicate.World && t != t.program.world {
			t.program.worldWritten, t.worldUse = true, c.Predicate
		} else if c.Role == agenda.Goal && t != t.program.world {
			t.goals = append(t.goals, c.Term)
		}
	}
	t.noteGoals(rule.Body.Term)
	if t.usesParameters(term.List(all...)) {
		rule.Conditions = append([]agenda.Condition{{Term: term.New(typeOfObject, t.header)}}, rule.Conditions...)
	}
	compiled, err := agenda.Compile(rule, t.scope)
	if err != nil {
		return err
	}
	def := t.actions[name]
	if def == nil {
		def = &agenda.Definition{Indicator: name, External: t == t.program.world}
		t.actions[name] = def
	}
	def.Rules, def.External = append(def.Rules, compiled), def.External || external
	t.program.rules = append(t.program.rules, compiled)
	return nil
}

// AddAgenda adds an expression that each object of the type starts with.
func (t *Type) AddAgenda(expr agenda.Expr, place text.Place) error {
	if expr.Term == nil {
		return nil
	}
	frozen, err := term.Freeze(term.New(term.Minus, t.header, expr.Term))
	t.noteGoals(expr.Term)
	t.agendas = append(t.agendas, initialAgenda{frozen, agenda.NewSite(expr, place)})
	return err
}

// AddIdle excuses the waiting actions that are instances of the pattern.
func (t *Type) AddIdle(pattern term.Term) error {
	if _, all := term.Deref(pattern).(*term.Var); all && t == t.program.world {
		t.program.allIdle = true
	}
	frozen, err := term.Freeze(term.New(term.Minus, t.header, pattern))
	t.idle = append(t.idle, frozen)
	return err
}

func (t *Type) usesParameters(in term.Term) bool { return t.Arity > 0 && term.Linked(t.header, in) }

// withParameters returns the goal, preceded if need be by one that binds the type's parameters.
func (t *Type) withParameters(head, goal term.Term) term.Term {
	if !t.usesParameters(head) && !t.usesParameters(goal) {
		return goal
	}
	return term.New(term.Comma, term.New(typeOfObject, t.header), goal)
}
