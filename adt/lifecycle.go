package adt

import (
	"errors"
	"fmt"
	"slices"

	"github.com/logical-action-systems/las-go/prolog/term"
	"github.com/logical-action-systems/las-go/prolog/text"
)

// Everything in this file runs under the system's lock, and is never rolled back.

// create takes the arguments of create/2 or create/3.
func (o *Object) create(b *Branch, args []term.Term) (stepped bool, err error) {
	s := o.system
	typeName, _, _ := term.Callable(args[1])
	typ := s.program.types[typeName]
	if typ == nil {
		return false, fmt.Errorf("%s is not a type", text.Brief(args[1]))
	}
	o.nameCreates()
	name, _ := term.Resolve(args[0])
	if err := o.checkName(b, name); err != nil {
		return false, err
	}
	if s.away() && o.reserved[b] == nil {
		o.ask(b, s.world, claimMessage, name)
		return false, nil
	}
	var where term.Term
	if len(args) > 2 {
		where = term.Deref(args[2])
	}
	home, err := o.homeFor(b, typ, where)
	if err != nil {
		return false, err
	}
	frozen, err := term.Freeze(args[1])
	if err == nil {
		err = o.bringForth(b, typ, name, frozen, home)
	}
	if err != nil {
		return false, err
	}
	delete(o.reserved, b)
	if event := o.worker.event; event != nil {
		event.Target = name
	}
	return o.finished(b)
}

func nameInUse(name term.Term) error { return fmt.Errorf("the name %s is in use", text.Brief(name)) }

func (o *Object) checkName(b *Branch, name term.Term) error {
	names := &o.system.names
	switch old, _ := names.find(name); {
	case old != nil:
		return nameInUse(name)
	case o.reserved[b] != nil:
	case isFresh(name):
		return fmt.Errorf("the fresh name %s was given to another create", text.Brief(name))
	case names.entry(name) != nil && names.entry(name).reserved:
		return nameInUse(name)
	}
	return nil
}

func (o *Object) bringForth(b *Branch, typ *Type, name term.Term, typeTerm term.Frozen, home home) error {
	s := o.system
	if home.fate == Lost {
		s.bury(name, true)
		s.publish(lostMessage, name)
		return nil
	}
	if n := s.network; n != nil {
		l := b.lane.fork()
		s.broadcast(n.Self, Message{Kind: bornMessage, Name: name, Term: typeTerm.Thaw(nil), Node: home.node, Branch: l.id, Seed: l.seed, Place: b.site.Place})
		if home.node != n.Self {
			s.enrol(s.newProxy(typ, name, typeTerm, home.node))
			return nil
		}
	}
	created := s.newObject(typ, name, typeTerm)
	if created.fate = home.fate; typ.interprets() {
		created.interpreter = o.newInterpreter()
	}
	if err := created.populate(o.worker, &b.lane); err != nil {
		s.publish(diedMessage, name)
		return err
	}
	s.enrol(created)
	s.driver.Wake(created)
	return nil
}

var anyType = term.NewAtom("object")

// nameCreates gives a fresh name to each ready create of the agenda that lacks a name.
func (o *Object) nameCreates() {
	creates := slices.DeleteFunc(o.unnamed, notCreating)
	o.unnamed = nil
	slices.SortFunc(creates, leftToRight)
	for _, b := range creates {
		args := b.action.(*term.Compound).Args()
		if !isVar(args[0]) {
			continue
		}
		name := term.Name{Kind: anyType, ID: o.system.freshID()}
		if typeName, _, ok := term.Callable(args[1]); ok {
			name.Kind = typeName.Name
		}
		o.reserve(b, name)
		o.system.publish(reservedMessage, name)
		o.bind(args[0], name)
	}
}

func (o *Object) kill(b *Branch, name term.Term) (stepped bool, err error) {
	victim, _ := o.system.names.find(name)
	if victim == o.system.world {
		return false, errors.New("the world cannot be killed")
	}
	if victim != nil && victim.proxy {
		o.ask(b, victim, killMessage, victim.name)
		return true, nil
	}
	if victim != nil {
		if event := o.worker.event; event != nil {
			event.Target = victim.name
		}
		o.system.kill(victim)
	}
	if victim == o {
		return true, nil
	}
	return o.finished(b)
}

// kill does at once all that others can notice. The victim clears its agenda when it reads its mail,
// and a turn that it has under way cannot commit.
func (s *System) kill(victim *Object) {
	victim.dead.Store(true)
	s.strikeOff(victim)
	s.publish(diedMessage, victim.name)
	s.disconnect(victim)
	s.post(victim, mail{kind: deathMail})
}

func (o *Object) abort(b *Branch) {
	if call := b.task.call; call != nil && term.Equal(b.task.action, abortAction.Name) {
		// O:abort has done what was asked of it.
		o.system.answer(call, Reply{Finished: true, Action: call.action})
	}
	o.system.disconnect(o)
	o.dropAgenda()
}

// disconnect ends the calls that the object has made and those that it serves.
func (s *System) disconnect(o *Object) {
	for _, call := range slices.Clone(o.made) {
		s.abandon(call)
	}
	for _, call := range slices.Clone(o.serving) {
		s.answer(call, Reply{})
	}
	o.unreserveAll()
}

func (o *Object) dropAgenda() {
	for len(o.tasks) > 0 {
		o.dropTask(o.tasks[len(o.tasks)-1])
	}
}

func (o *Object) dropTask(t *task) {
	if t.index < 0 {
		return
	}
	for _, b := range t.branches {
		o.unpark(b)
		o.unreserve(b)
		if b.call != nil {
			o.system.abandon(b.call)
		}
		if sim := o.system.simulation; sim != nil {
			sim.removeCandidate(b)
		}
		b.progress, b.index = progress{status: done}, -1
	}
	// A call that runs on unheard still leads here, and must not keep all its callers' callers alive.
	t.branches, t.call, t.action = nil, nil, nil
	o.removeTask(t)
}

// failTask drops a task. Its caller hears false, or the fault. A fault in work that no call from the host
// began ends the run.
func (o *Object) failTask(t *task, reply Reply) {
	if t.index < 0 {
		return
	}
	if fault := reply.Fault; fault != nil {
		if !fault.traced {
			fault.trace(t.call)
		}
		if t.call == nil || !t.call.fromHost {
			o.system.end(fault)
			return
		}
	}
	o.endTask(t, reply)
}

// endTask drops a task, and answers the call that it serves.
func (o *Object) endTask(t *task, reply Reply) {
	call := t.call
	if o.dropTask(t); call != nil {
		o.system.answer(call, reply)
	}
}
