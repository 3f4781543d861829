package adt

import (
	"github.com/logical-action-systems/las-go/agenda"
	"github.com/logical-action-systems/las-go/prolog/term"
)

// A Watcher is told of what the steps and properties of a simulation read, so that a checker can reuse
// a result wherever the same reads give the same answers. It must not bind or keep the terms.
//
// It is not told of what create, abort and kill do to whole agendas.
type Watcher interface {
	// Assertions reports a lookup. With a nil predicate, all the object's assertions are read.
	Assertions(object term.Term, p *agenda.Predicate, args []term.Term)
	// Name reports the question whether an object has the ground name, or will have.
	Name(name term.Term)
	// Objects reports that the names and types of all objects are read.
	Objects()
	// Ready reports a search among the ready actions.
	Ready(pattern term.Term)
}

// Watch tells w of all reads from now on.
func (sim *Simulation) Watch(w Watcher) { sim.names.watcher = w }

// A watchedView reports the lookups in one object's assertions.
type watchedView struct {
	agenda.View
	object  term.Term
	watcher Watcher
}

func (v *watchedView) Lookup(p *agenda.Predicate, args []term.Term) ([]*agenda.Assertion, func() []*agenda.Assertion) {
	v.watcher.Assertions(v.object, p, args)
	return v.View.Lookup(p, args)
}

// Reduction returns the definition of an action if its step is that of its rules and nothing else, and those are
// the program's own, which need no more than an [agenda.Env]. Otherwise it returns nil.
func (t *Type) Reduction(action term.Term) *agenda.Definition {
	name, _, _ := term.Callable(action)
	if def := t.actions[name]; def != nil && def.Builtin == byRules && (t == t.program.world || t.Place.Known()) {
		return def
	}
	return nil
}

// AllIdle reports whether all actions are excused. alike is false if some are and some are not.
func (p *Program) AllIdle() (excused, alike bool) {
	alike = len(p.world.idle) == 0
	for _, t := range p.types {
		alike = alike && len(t.idle) == 0
	}
	return p.allIdle, alike || p.allIdle
}
