// Package adt says what objects are: their types and scopes, their agendas, and what create, call,
// abort and kill mean.
//
// One set of rules serves two drivers. Package actors runs each [Object] of a [System] in parallel, a
// turn at a time. A [Simulation] takes one step at a time, in the order that its caller chooses.
package adt

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"sync"

	"github.com/logical-action-systems/las-go/agenda"
	"github.com/logical-action-systems/las-go/prolog"
	"github.com/logical-action-systems/las-go/prolog/term"
	"github.com/logical-action-systems/las-go/prolog/text"
)

// WorldName is the name of the root object, and of its type.
var WorldName = term.NewAtom("world")

// A Program is the world's type and the other types.
//
// A loader builds it in this order: DefineType and DeclareState for everything; the clauses of every
// type; then all the rest; and last Finish. After that it is immutable, and safe for concurrent use.
type Program struct {
	world         *Type
	types         map[term.Indicator]*Type
	rules         []*agenda.Rule
	properties    []*Property
	sources       []*text.Source
	settings      []string
	mayLose       term.Term // the node whose loss is explored, or nil
	symmetries    []symmetry
	propertyScope func() *prolog.Database
	hostInputs    map[*agenda.Definition]int // how many arguments of each host action must be ground
	worldWritten  bool                       // some type has a world: transition
	allIdle       bool                       // the world declares idle _
}

// NewProgram returns a program with an empty world.
func NewProgram() *Program {
	p := &Program{types: map[term.Indicator]*Type{}}
	p.world = newType(p, WorldName, prolog.NewDatabase(objectPredicates()))
	p.world.scope.Qualify(WorldName, p.world.scope)
	p.propertyScope = sync.OnceValue(p.newPropertyScope)
	p.defineInterpreter()
	return p
}

// World returns the type of the root object.
func (p *Program) World() *Type { return p.world }

// DefineType adds a type. The header is its name with a distinct variable for each parameter; the terms
// later added to the type use those very variables to mean the parameters. A program's own type
// replaces a built-in one.
func (p *Program) DefineType(header term.Term, place text.Place) (*Type, error) {
	name, _, ok := term.Callable(header)
	if !ok {
		return nil, fmt.Errorf("%s cannot be the name of a type", text.Brief(header))
	}
	if name == p.world.Indicator {
		return nil, fmt.Errorf("world is the root object; give this type another name")
	}
	if old := p.types[name]; old != nil && old.Place != (text.Place{}) {
		return nil, fmt.Errorf("type %s is already defined, at %s", name, old.Place)
	}
	t := newType(p, header, prolog.NewDatabase(p.world.scope))
	t.Place = place
	p.types[name] = t
	return t, nil
}

// Type returns the type with this name, or nil. The world's is not among them.
func (p *Program) Type(name term.Indicator) *Type { return p.types[name] }

// TypeNames returns the names of all types that can be created, sorted.
func (p *Program) TypeNames() []term.Indicator {
	return slices.SortedFunc(maps.Keys(p.types), compareIndicators)
}

// Rules returns the action rules of all types, in the order they were added.
func (p *Program) Rules() []*agenda.Rule { return p.rules }

// Finish links the program's actions to their definitions.
func (p *Program) Finish() {
	p.world.link()
	for _, t := range p.types {
		t.link()
	}
}

func compareIndicators(a, b term.Indicator) int {
	return cmp.Or(cmp.Compare(a.Name.String(), b.Name.String()), cmp.Compare(a.Arity, b.Arity))
}

// typeOfObject names the predicate through which a clause or rule learns its type's parameters.
var typeOfObject = term.NewAtom("$type")

// objectPredicates returns the scope that every program's predicates start from.
var objectPredicates = sync.OnceValue(func() *prolog.Database {
	scope := prolog.NewDatabase(nil)
	scope.Define(indicator("self", 1), func(m *prolog.Machine, args []term.Term) (bool, error) {
		return m.Unify(args[0], m.Host.(*agenda.Stepper).Self), nil
	})
	scope.Define(term.Indicator{Name: typeOfObject, Arity: 1}, func(m *prolog.Machine, args []term.Term) (bool, error) {
		return m.Unify(args[0], m.Host.(*agenda.Stepper).Type.Thaw(m.Trail())), nil
	})
	return scope
})

func indicator(name string, arity int) term.Indicator {
	return term.Indicator{Name: term.NewAtom(name), Arity: arity}
}
