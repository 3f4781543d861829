package adt

import (
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/logical-action-systems/las-go/agenda"
	"github.com/logical-action-systems/las-go/prolog/term"
	"github.com/logical-action-systems/las-go/prolog/text"
)

// DeclareHostAction makes a name mean an action that the driver performs, in the world and in every type
// that does not define it. The action waits until its first inputs arguments are ground.
// Rules for it in the world are its model, which runs instead wherever there is no host.
// It must be called before the world's rules are added.
func (p *Program) DeclareHostAction(name term.Indicator, inputs int) error {
	if reservedActions[name] {
		return fmt.Errorf("%s is part of the language and cannot be redefined", name)
	}
	def := &agenda.Definition{Indicator: name, Builtin: doHostAction, External: true}
	p.world.actions[name] = def
	if p.hostInputs == nil {
		p.hostInputs = map[*agenda.Definition]int{}
	}
	p.hostInputs[def] = inputs
	return nil
}

// A NoModelError says that a run without the host, such as a check, has come to a host action that has no model.
type NoModelError struct{ Action term.Indicator }

func (e *NoModelError) Error() string {
	return fmt.Sprintf("the action %s is written in Go, and the program gives no model of it; "+
		"add rules for it, which check and stress will use in its place", e.Action)
}

// hosted reports whether host actions are performed, and not modelled.
func (s *System) hosted() bool {
	optional, ok := s.driver.(interface{ HasHost() bool })
	return s.simulation == nil && (!ok || optional.HasHost())
}

func (o *Object) callHost(b *Branch) (stepped bool, err error) {
	switch {
	case o.system.hosted():
		return o.sendCall(b, nil, b.action)
	case len(b.def.Rules) == 0:
		return false, &NoModelError{b.def.Indicator}
	case o == o.system.world:
		return o.reduce(b)
	}
	return o.call(b)
}

// Complete ends a host action that [Driver.Perform] started. A fault needs only its Err.
// Once the system has ended it does nothing, so an action that failed for being cancelled counts as under way.
func (s *System) Complete(call *Call, reply Reply) {
	if reply.Fault != nil {
		caller := call.branch.task.object
		reply.Fault.Frame = Frame{Object: text.Brief(caller.name), Action: text.Brief(call.action.Thaw(nil)), Place: call.site.Place}
	}
	s.lock.Lock()
	defer s.lock.Unlock()
	if !s.ended.Load() {
		s.answer(call, reply)
	}
}

// ErrNoObject is the error for a call from the host to a name that no object has.
var ErrNoObject = errors.New("no such object")

// ErrEnded is the error for a call from the host to a system that takes no more steps.
var ErrEnded = errors.New("the system has ended")

// unwritten is the site of actions that come from no program text.
var unwritten = &agenda.Site{}

// Call sends an action from the host to the object with a ground name. The world takes any expression,
// another object only its external actions. done is called once, under the system's lock, unless the
// call is withdrawn first.
func (s *System) Call(name, action term.Term, done func(Reply)) (*Call, error) {
	return s.callAt(unwritten, name, action, done)
}

// Apply is [System.Call] for an action of the world that has the given rules instead of the program's.
func (s *System) Apply(rules []*agenda.Rule, action term.Term, done func(Reply)) (*Call, error) {
	return s.callAt(&agenda.Site{Definition: &agenda.Definition{Rules: rules}}, WorldName, action, done)
}

func (s *System) callAt(site *agenda.Site, name, action term.Term, done func(Reply)) (*Call, error) {
	frozen, err := term.Freeze(action)
	if err != nil {
		return nil, err
	}
	call := &Call{action: frozen, site: site, callee: s.world, done: done, fromHost: true}
	s.lock.Lock()
	defer s.lock.Unlock()
	if s.ended.Load() {
		return nil, ErrEnded
	}
	if name != term.Term(WorldName) {
		if call.callee, _ = s.names.find(name); call.callee == nil {
			return nil, fmt.Errorf("%s: %w", text.Brief(name), ErrNoObject)
		}
		if err := call.callee.typ.checkExternal(action); err != nil {
			return nil, err
		}
	}
	call.lane = s.hostLane.fork()
	s.send(call)
	return call, nil
}

// Started reports whether a call that has been answered had taken a step.
func (c *Call) Started() bool { return c.started }

// Withdraw takes back a call from the host, unless it has started or been answered, and reports whether it did.
func (s *System) Withdraw(call *Call) bool {
	s.lock.Lock()
	defer s.lock.Unlock()
	if call.over || call.started {
		return false
	}
	s.abandon(call)
	return true
}

// Dismiss is [System.Stop], and then answers every call from the host with a fault whose Err is [ErrEnded].
func (s *System) Dismiss() {
	s.lock.Lock()
	defer s.lock.Unlock()
	s.ended.Store(true)
	var calls []*Call
	for _, o := range s.names.objects {
		calls = append(calls, o.serving...)
	}
	if s.network != nil {
		calls = slices.AppendSeq(calls, maps.Values(s.network.outgoing))
	}
	for _, call := range calls {
		if call.done != nil && !call.cameIn() {
			s.answer(call, Reply{Fault: &Fault{Err: ErrEnded}})
		}
	}
}

// Kill kills the object with a ground name, as kill/1 does, and reports whether there was one.
// An observer sees it as an event of the world with Branch 0.
func (s *System) Kill(name term.Term) bool {
	s.lock.Lock()
	defer s.lock.Unlock()
	victim, _ := s.names.find(name)
	if victim == nil || victim == s.world || victim.proxy || s.ended.Load() {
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
