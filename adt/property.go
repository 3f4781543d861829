package adt

import (
	"errors"
	"fmt"
	"slices"

	"github.com/logical-action-systems/las-go/agenda"
	"github.com/logical-action-systems/las-go/prolog"
	"github.com/logical-action-systems/las-go/prolog/term"
	"github.com/logical-action-systems/las-go/prolog/text"
)

// A PropertyKind is the keyword that declares a property.
type PropertyKind string

// The kinds of property.
const (
	Always    PropertyKind = "always"
	Never     PropertyKind = "never"
	Reachable PropertyKind = "reachable"
	Progress  PropertyKind = "progress"
)

// A Property is a claim about a program's runs.
type Property struct {
	Kind    PropertyKind
	Name    string
	Place   text.Place
	Goal    *prolog.Query // for Progress, the P of P ~> Q
	Outcome *prolog.Query // for Progress, the Q; otherwise nil
}

// AddProperty adds a property. outcome is nil but for [Progress].
func (p *Program) AddProperty(kind PropertyKind, name string, goal, outcome term.Term, place text.Place) error {
	for _, old := range p.properties {
		if old.Name == name && old.Kind == kind {
			return fmt.Errorf("%s %s is already declared, at %s", kind, name, old.Place)
		}
	}
	property := &Property{Kind: kind, Name: name, Place: place}
	var err error
	if property.Goal, err = p.PropertyScope().Compile(nil, goal, nil); err != nil {
		return err
	}
	if outcome != nil {
		if property.Outcome, err = p.PropertyScope().Compile(nil, outcome, nil); err != nil {
			return err
		}
	}
	p.properties = append(p.properties, property)
	return nil
}

// Properties returns the program's properties, in the order they were added.
func (p *Program) Properties() []*Property { return p.properties }

// ErrNeedsSystem is the error of a property's goal that asks about agendas or objects outside [Simulation.Holds].
var ErrNeedsSystem = errors.New("the goal needs a whole system")

// PropertyScope returns the predicates that a property's goal can call: the world's, ready/1, object/2
// and O:Goal. The world's clauses must all have been added.
func (p *Program) PropertyScope() *prolog.Database { return p.propertyScope() }

func (p *Program) newPropertyScope() *prolog.Database {
	scope := prolog.NewDatabase(p.world.scope)
	for name, answers := range map[term.Indicator]func(*System, []term.Term) ([]term.Term, error){
		indicator("ready", 1):  (*System).readyAnswers,
		indicator("object", 2): (*System).objectAnswers,
		callAction.Indicator:   (*System).insideAnswers,
	} {
		if p.world.defined[name] {
			continue
		}
		scope.DefineSearch(name, func(m *prolog.Machine, args []term.Term) (prolog.Cursor, error) {
			o, ok := m.Host.(*agenda.Stepper).Host.(*Object)
			if !ok {
				return nil, ErrNeedsSystem
			}
			found, err := answers(o.system, args)
			return &answerCursor{found}, err
		})
	}
	return scope
}

// An answerCursor offers terms whose arguments are the answers to a goal.
type answerCursor struct{ answers []term.Term }

func (c *answerCursor) Next(m *prolog.Machine, args []term.Term) (prolog.Answer, error) {
	if len(c.answers) == 0 {
		return prolog.Exhausted, nil
	}
	answer, err := term.Copy(c.answers[0], m.Trail())
	c.answers = c.answers[1:]
	if err != nil {
		return prolog.Exhausted, err
	}
	for i, arg := range answer.(*term.Compound).Args() {
		if !m.Unify(args[i], arg) {
			return prolog.Retry, nil
		}
	}
	return prolog.Found, nil
}

// pair wraps the answers to a property's goal.
var pair = term.Minus

func (s *System) readyAnswers(args []term.Term) (answers []term.Term, err error) {
	if s.names.watcher != nil {
		s.names.watcher.Ready(args[0])
	}
	wanted, _, bound := term.Callable(args[0])
	for b := range s.Branches() {
		if name, _, ok := term.Callable(b.action); ok && b.def != returnAction && (!bound || name == wanted) {
			answers = append(answers, term.New(pair, b.action))
		}
	}
	// The order of branches is no part of the state, so a goal must not be able to see it.
	for i, answer := range answers {
		answers[i], _ = term.Copy(answer, nil)
	}
	slices.SortFunc(answers, term.CompareVariants)
	return answers, nil
}

func (s *System) objectAnswers([]term.Term) (answers []term.Term, err error) {
	for _, o := range s.createdObjects() {
		answers = append(answers, term.New(pair, o.name, o.typeTerm.Thaw(nil)))
	}
	return answers, nil
}

// insideAnswers solves O:Goal. If O is not ground, objects whose type lacks the predicate are passed over.
func (s *System) insideAnswers(args []term.Term) (answers []term.Term, err error) {
	var objects []*Object
	named := term.Ground(args[0])
	if !named {
		objects = s.createdObjects()
	} else if o, _ := s.names.find(args[0]); o != nil {
		objects = []*Object{o}
	}
	w := s.NewWorker(s.simulation.worker.ctx)
	predicate, _, _ := term.Callable(args[1])
	for _, o := range objects {
		if !named && !o.typ.defined[predicate] && (s.program.world.defined[predicate] || !o.typ.scope.Knows(predicate)) {
			continue
		}
		w.stepper.Env, w.stepper.Host = o.env(), o
		o.own.Attempt()
		w.stepper.Machine().StartGoal(o.typ.scope, args[1])
		if err := s.eachSolution(w, args[1], func(goal term.Term) error {
			solved, err := term.Copy(goal, nil)
			answers = append(answers, term.New(pair, o.name, solved))
			return err
		}); err != nil {
			return nil, err
		}
	}
	return answers, nil
}

// createdObjects returns all objects but the world, in the standard order of their names.
func (s *System) createdObjects() []*Object {
	if s.names.watcher != nil {
		s.names.watcher.Objects()
	}
	return slices.SortedFunc(slices.Values(s.names.objects[1:]), func(a, b *Object) int { return term.Compare(a.name, b.name) })
}
