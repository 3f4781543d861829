package adt

import (
	"errors"
	"fmt"

	"github.com/logical-action-systems/las-go/agenda"
	"github.com/logical-action-systems/las-go/prolog/term"
	"github.com/logical-action-systems/las-go/prolog/text"
)

// DeclareHostAction makes a name mean an action that the driver performs, in the world and in every type
// that does not define it. Rules for it in the world are its model: a [Simulation] uses them instead.
// It must be called before the world's rules are added.
func (p *Program) DeclareHostAction(name term.Indicator) error {
	if reservedActions[name] {
		return fmt.Errorf("%s is part of the language and cannot be redefined", name)
	}
	p.world.actions[name] = &agenda.Definition{Indicator: name, Builtin: doHostAction, External: true}
	return nil
}

func (o *Object) callHost(b *Branch) (stepped bool, err error) {
	switch {
	case o.system.simulation == nil:
		return o.sendCall(b, nil, b.action)
	case len(b.def.Rules) == 0:
		return false, fmt.Errorf("%s is an action of the host, and the program gives no model of it", b.def.Indicator)
	case o == o.system.world:
		return o.reduce(b)
	}
	return o.call(b)
}

// Complete ends a host action that [Driver.Perform] started.
func (s *System) Complete(call *Call, reply Reply) {
	s.lock.Lock()
	defer s.lock.Unlock()
	s.answer(call, reply)
}

// ErrNoObject is the error for a call from the host to a name that no object has.
var ErrNoObject = errors.New("no such object")

// unwritten is the site of actions that come from no program text.
var unwritten = &agenda.Site{}

// Call sends an action from the host to the object with a ground name. The world takes any expression,
// another object only its external actions. done is called once, under the system's lock, unless the
// call is cancelled first.
func (s *System) Call(name, action term.Term, done func(Reply)) (*Call, error) {
	frozen, err := term.Freeze(action)
	if err != nil {
		return nil, err
	}
	s.lock.Lock()
	defer s.lock.Unlock()
	callee, _ := s.names.find(name)
	if callee == nil {
		return nil, fmt.Errorf("%s: %w", text.Brief(name), ErrNoObject)
	}
	if callee != s.world {
		if err := callee.typ.checkExternal(action); err != nil {
			return nil, err
		}
	}
	call := &Call{action: frozen, site: unwritten, lane: s.hostLane.fork(), callee: callee, done: done, fromHost: true}
	s.send(call)
	return call, nil
}

// Cancel gives up a call from the host. If it had not started it is withdrawn, and has no effect.
// cancelled is false if it had been answered already.
func (s *System) Cancel(call *Call) (cancelled, started bool) {
	s.lock.Lock()
	defer s.lock.Unlock()
	cancelled = !call.over
	s.abandon(call)
	return cancelled, call.started
}

// Kill kills the object with a ground name, as kill/1 does, and reports whether there was one.
// An observer sees it as an event of the world with Branch 0.
func (s *System) Kill(name term.Term) bool {
	s.lock.Lock()
	defer s.lock.Unlock()
	victim, _ := s.names.find(name)
	if victim == nil || victim == s.world || s.ended.Load() {
		return false
	}
	if s.options.Observe != nil {
		action, _ := term.Freeze(term.New(killAction.Name, victim.name))
		s.options.Observe(&Event{Object: WorldName, Action: action, Result: action, Target: victim.name})
	}
	s.kill(victim)
	if s.simulation != nil {
		s.simulation.deliver()
	}
	return true
}
