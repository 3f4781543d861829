// Package agenda defines action rules and the one function that steps an action.
//
// A step is a function of a ready action and a [View] of the state. It starts no goroutine, reads no
// clock and changes no store, so the runtime, the simulator and the checker can all drive it.
package agenda

import (
	"fmt"

	"github.com/logical-action-systems/las-go/prolog"
	"github.com/logical-action-systems/las-go/prolog/term"
	"github.com/logical-action-systems/las-go/prolog/text"
)

// A Role says what a condition does with its term.
type Role int

// The roles. The transition A -> B is a Delete followed by a Create.
const (
	Goal Role = iota
	Delete
	Create
)

// A Condition is a goal or one side of a transition.
type Condition struct {
	Role      Role
	Term      term.Term  // for a transition, without any world: prefix
	Predicate *Predicate // of a transition
	Place     text.Place // zero for a goal that the program's text does not show
}

// RuleText is an action rule as it was read. Its terms share their variables.
type RuleText struct {
	Place      text.Place
	Head       term.Term
	Body       Expr
	Conditions []Condition
}

// A Rule is a compiled action rule. It is immutable once linked.
type Rule struct {
	Place text.Place
	Head  term.Frozen
	Site  *Site // of the rule's expression

	scope      *prolog.Database
	query      *prolog.Query // matches the head and solves the goals and deletions
	outputs    int
	deletions  int
	creations  []creation
	expr       template
	conditions []Condition // without terms; those are in source
	source     term.Frozen // [Head, Condition...], to explain a wait
}

type creation struct {
	predicate *Predicate
	template  template
}

// Compile compiles a rule whose goals are solved in scope. [DefineState] must have put each of its
// transitions' predicates into the scope that owns it.
func Compile(rule RuleText, scope *prolog.Database) (*Rule, error) {
	_, args, ok := term.Callable(rule.Head)
	if !ok {
		return nil, fmt.Errorf("%s cannot be an action", text.Brief(rule.Head))
	}
	r := &Rule{Place: rule.Place, Site: NewSite(rule.Body, rule.Place), scope: scope}
	var outputs numbering
	var goals []term.Term
	source := []term.Term{rule.Head}
	for _, c := range rule.Conditions {
		switch c.Role {
		case Goal:
			goals = append(goals, c.Term)
		case Delete:
			goals = append(goals, takeGoal(c.Predicate, c.Term, r.deletions))
			r.deletions++
		case Create:
			r.creations = append(r.creations, creation{c.Predicate, compileTemplate(c.Term, &outputs)})
			continue
		}
		source = append(source, c.Term)
		c.Term = nil
		r.conditions = append(r.conditions, c)
	}
	if rule.Body.Term != nil {
		r.expr = compileTemplate(rule.Body.Term, &outputs)
	}
	var err error
	if r.Head, err = term.Freeze(rule.Head); err != nil {
		return nil, err
	}
	if r.source, err = term.Freeze(term.List(source...)); err != nil {
		return nil, err
	}
	r.outputs = len(outputs.vars)
	r.query, err = scope.Compile(args, conjunction(goals), outputs.vars)
	return r, err
}

func conjunction(goals []term.Term) term.Term {
	if len(goals) == 0 {
		return term.True
	}
	all := goals[len(goals)-1]
	for i := len(goals) - 2; i >= 0; i-- {
		all = term.New(term.Comma, goals[i], all)
	}
	return all
}

// A Definition is what an action's name means in one scope.
type Definition struct {
	term.Indicator
	Rules    []*Rule // in program order
	Builtin  int     // the owner's code for an action that has no rules; 0 otherwise
	External bool    // other objects may call it
}
