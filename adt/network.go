package adt

import (
	"errors"
	"fmt"

	"github.com/logical-action-systems/las-go/agenda"
	"github.com/logical-action-systems/las-go/prolog/term"
	"github.com/logical-action-systems/las-go/prolog/text"
)

// A run may be spread over nodes, each with a System of its own. Node 0, the main one, has the world, and all
// messages between the others pass through it. As each link keeps its order, nothing overtakes what caused it.
//
// Every node knows every name. An object on another node is a proxy here: it has a type, so that calls are checked
// where they are made, but no agenda. Everything in this file runs under the system's lock.

// A Network connects a system to the others of its run.
type Network struct {
	Nodes []string // the names of all, after [MainNode]
	Self  int      // an index in Nodes
	// Send queues a message for a neighbour, or refuses one that is too large. It is called under the system's
	// lock, and must not block.
	Send func(node int, m Message) error
}

// The names of nodes that the language reserves.
const (
	MainNode = "main"
	AnyNode  = "any"
)

// A Message is what one node tells another. Its terms are its own.
type Message struct {
	Kind MessageKind
	Call uint64    // numbered by the sender of the call
	Node int       // where the object is born
	Name term.Term // of the object
	Term term.Term // the action, with its bindings in a reply; or the object's type
	Flag bool      // of a call: the host began the work; of a reply: the call finished; of a fault: it was asked about

	Branch, Seed uint64 // the lane of the call, or of the object
	Caller       term.Term
	Place        text.Place // of the call
	Text         string
	Fault        *Fault
}

// A MessageKind says what a [Message] is. The values are part of the protocol between nodes.
type MessageKind uint32

const (
	callMessage  MessageKind = iota + 1
	killMessage              // answered once the object is dead
	claimMessage             // asks the main node for a ground name; answered
	replyMessage
	abandonMessage
	reservedMessage // a fresh name has been given
	bornMessage
	diedMessage // or will never be born
	lostMessage
	outputMessage
	faultMessage
)

type network struct {
	Network
	outgoing map[uint64]*Call
	incoming map[origin]*Call
	lastCall uint64
	spread   int    // the node that `any` meant last
	fault    *Fault // is to end the run, once other nodes have added their callers
}

// An origin is a call's number on the node that sent it here.
type origin struct {
	node int
	call uint64
}

// A crossing is what a call needs to pass between nodes. One that is relayed both comes in and goes out.
type crossing struct {
	kind MessageKind
	name term.Term
	out  uint64 // its number here, if it has been sent on
	to   int

	from    origin    // if it came in
	caller  term.Term // nil if it did not
	excused bool      // by its caller, as of the last survey
}

func (c *Call) cameIn() bool { return c.crossing != nil && c.crossing.caller != nil }

// away reports whether this is a node other than the main one.
func (s *System) away() bool { return s.network != nil && s.network.Self != 0 }

func (s *System) newProxy(t *Type, name term.Term, typeTerm term.Frozen, node int) *Object {
	return &Object{system: s, typ: t, name: name, typeTerm: typeTerm, node: int32(node), proxy: true}
}

func (s *System) tell(node int, m *Message) {
	if err := s.network.Send(node, *m); err != nil && m.Kind != faultMessage {
		s.end(&Fault{Err: err, Frame: Frame{Place: m.Place}})
	}
}

// broadcast tells the other nodes of a change of names. from is the one that knows already, or this one.
func (s *System) broadcast(from int, m Message) {
	n := s.network
	for node := range n.Nodes {
		if node != from && node != n.Self && (node == 0 || n.Self == 0) {
			s.tell(node, &m)
		}
	}
}

// publish is broadcast for a change that is made here.
func (s *System) publish(kind MessageKind, name term.Term) {
	if s.network != nil {
		s.broadcast(s.network.Self, Message{Kind: kind, Name: name})
	}
}

// sendOut passes a call to a proxy on to the next node. Whether it has stepped there cannot be known here.
func (s *System) sendOut(call *Call) {
	n := s.network
	if call.crossing == nil {
		call.crossing = &crossing{kind: callMessage, name: call.callee.name}
	}
	c := call.crossing
	if n.lastCall++; n.Self == 0 {
		c.to = int(call.callee.node)
	}
	c.out, call.started, n.outgoing[n.lastCall] = n.lastCall, true, call
	m := Message{
		Kind: c.kind, Call: c.out, Name: c.name, Term: call.action.Thaw(nil), Flag: call.fromHost,
		Branch: call.lane.id, Seed: call.lane.seed, Caller: c.caller, Place: call.site.Place,
	}
	if call.branch != nil {
		m.Caller = call.branch.task.object.name
	} else if m.Caller == nil {
		m.Caller = theHost
	}
	if err := n.Send(c.to, m); err != nil {
		call.started = false
		s.answer(call, call.undeliverable(m.Caller, err))
	}
}

func (c *Call) undeliverable(caller term.Term, err error) Reply {
	action := text.Brief(c.crossing.name) + ":" + text.Brief(c.action.Thaw(nil))
	if caller == theHost {
		caller = WorldName
	}
	return Reply{Fault: &Fault{Err: err, Frame: Frame{Object: text.Brief(caller), Action: action, Place: c.site.Place}}}
}

var theHost term.Term = term.String("the host")

// ask makes a branch wait for a kill or a claim that another node has to carry out.
func (o *Object) ask(b *Branch, of *Object, kind MessageKind, name term.Term) {
	b.status = calling
	b.call = &Call{site: b.site.Computed(), callee: of, branch: b, crossing: &crossing{kind: kind, name: name}}
	b.call.action, _ = term.Freeze(term.True)
	o.emit(effect{kind: sendEffect, call: b.call})
}

// hearClaim lets a create go on, now that the main node has answered.
func (o *Object) hearClaim(b *Branch, name term.Term) {
	if o.reserved[b] == nil {
		o.failTask(b.task, Reply{Fault: o.faultAt(b, nameInUse(name))})
	} else {
		o.schedule(b)
	}
}

// reportFault tells the main node of a fault that ends the run, or answers its question about one.
func (s *System) reportFault(fault *Fault, asked bool) {
	s.tell(0, &Message{Kind: faultMessage, Call: fault.cameIn.call, Fault: fault, Flag: asked})
}

// completeFault has the main node ask one node after another for a fault's callers, and then end the run.
func (s *System) completeFault(fault *Fault) {
	if s.network.fault = fault; fault.cameIn.call == 0 {
		s.driver.End(fault)
	} else {
		s.tell(fault.cameIn.node, &Message{Kind: faultMessage, Call: fault.cameIn.call, Fault: fault})
	}
}

// takeFault adds this node's callers to a fault.
func (s *System) takeFault(m *Message) {
	if call := s.network.outgoing[m.Call]; call != nil {
		m.Fault.extend(call)
	}
	switch {
	case s.away():
		s.reportFault(m.Fault, true)
	case m.Flag:
		s.completeFault(m.Fault)
	default:
		s.end(m.Fault)
	}
}

// Deliver takes in messages from a neighbour. An error means that the neighbour has broken the protocol.
func (s *System) Deliver(w *Worker, from int, messages []Message) error {
	s.lock.Lock()
	defer s.lock.Unlock()
	for i := range messages {
		m := &messages[i]
		if s.ended.Load() && m.Kind != faultMessage {
			continue
		}
		if !m.wellFormed() {
			return fmt.Errorf("a message of kind %d is malformed", m.Kind)
		}
		if err := s.deliver(w, from, m); err != nil {
			return err
		}
	}
	return nil
}

func (m *Message) wellFormed() bool {
	named := m.Name != nil && term.Hash(m.Name) != 0
	switch m.Kind {
	case callMessage, killMessage, claimMessage:
		return named && m.Term != nil && m.Caller != nil
	case bornMessage:
		return named && m.Term != nil
	case reservedMessage, diedMessage, lostMessage:
		return named
	case replyMessage:
		return (m.Term != nil || !m.Flag) && (named || m.Name == nil)
	case faultMessage:
		return m.Fault != nil
	}
	return m.Kind == abandonMessage || m.Kind == outputMessage
}

func (s *System) deliver(w *Worker, from int, m *Message) error {
	n := s.network
	switch m.Kind {
	case callMessage, killMessage:
		s.takeCall(from, m)
	case claimMessage:
		s.grant(from, m)
	case replyMessage:
		s.takeReply(m)
	case abandonMessage:
		if call := n.incoming[origin{from, m.Call}]; call != nil {
			delete(n.incoming, origin{from, m.Call})
			s.abandon(call)
		}
	case outputMessage:
		s.output(m.Text)
	case faultMessage:
		s.takeFault(m)
	default:
		return s.takeNews(w, from, m)
	}
	return nil
}

func (s *System) output(text string) {
	if s.away() {
		s.tell(0, &Message{Kind: outputMessage, Text: text})
	} else {
		s.driver.Output(text)
	}
}

func (s *System) takeCall(from int, m *Message) {
	n, key := s.network, origin{from, m.Call}
	call := &Call{
		site: &agenda.Site{Place: m.Place}, lane: lane{id: m.Branch, seed: m.Seed}, fromHost: m.Flag,
		crossing: &crossing{kind: m.Kind, name: m.Name, from: key, caller: m.Caller},
	}
	call.action, _ = term.Freeze(m.Term)
	call.done = func(reply Reply) {
		delete(n.incoming, key)
		answer := Message{Kind: replyMessage, Call: key.call, Flag: reply.Finished, Fault: reply.Fault, Place: call.site.Place}
		if reply.Finished {
			answer.Term = reply.Action.Thaw(nil)
		}
		if err := n.Send(key.node, answer); err != nil {
			s.tell(key.node, &Message{Kind: replyMessage, Call: key.call, Fault: call.undeliverable(call.crossing.caller, err).Fault})
		}
	}
	call.callee, _ = s.names.find(m.Name)
	switch callee := call.callee; {
	case callee == nil || callee.proxy && s.away():
		// It was killed while the call was on its way.
		call.done(Reply{})
	case m.Kind == killMessage && !callee.proxy:
		if callee != s.world {
			s.kill(callee)
		}
		call.done(Reply{})
	case m.Kind == callMessage && callee != s.world && callee.typ.checkExternal(m.Term) != nil:
		// The name has passed to an object of another type since.
		call.done(Reply{})
	default:
		n.incoming[key] = call
		s.send(call)
	}
}

func (s *System) takeReply(m *Message) {
	call := s.network.outgoing[m.Call]
	if granted := m.Name; granted != nil && call == nil {
		s.publish(diedMessage, granted)
	} else if granted != nil && call.branch != nil {
		call.branch.task.object.reserve(call.branch, granted)
	}
	if call == nil {
		return
	}
	reply := Reply{Finished: m.Flag, Fault: m.Fault}
	if m.Flag {
		reply.Action, _ = term.Freeze(m.Term)
	}
	if m.Fault != nil {
		m.Fault.extend(call)
	}
	s.answer(call, reply)
}

// grant reserves a ground name for a node, unless it is taken.
func (s *System) grant(from int, m *Message) {
	reply := Message{Kind: replyMessage, Call: m.Call}
	s.names.update(m.Name, func(e *nameEntry) {
		if e.object == nil && !e.reserved {
			e.reserved, e.holder, reply.Name = true, int32(from), m.Name
		}
	})
	s.tell(from, &reply)
}

// takeNews follows a change of names on another node, and passes it on.
func (s *System) takeNews(w *Worker, from int, m *Message) error {
	old, _ := s.names.find(m.Name)
	if old != nil && (!old.proxy || old == s.world || m.Kind == bornMessage) {
		return fmt.Errorf("it takes the name %s, which is in use", text.Brief(m.Name))
	}
	switch m.Kind {
	case reservedMessage:
		s.names.update(m.Name, func(e *nameEntry) { e.reserved, e.holder = true, int32(from) })
	case bornMessage:
		return s.takeBirth(w, from, m)
	default:
		s.bury(m.Name, m.Kind == lostMessage)
	}
	s.broadcast(from, *m)
	return nil
}

func (s *System) takeBirth(w *Worker, from int, m *Message) error {
	typeName, _, _ := term.Callable(m.Term)
	typ := s.program.types[typeName]
	if typ == nil || typ.interprets() && m.Node == s.network.Self || m.Node < 0 || m.Node >= len(s.network.Nodes) {
		return errors.New("it creates an object that cannot be")
	}
	if s.nodeLost(term.NewAtom(s.network.Nodes[m.Node])) {
		s.bury(m.Name, true)
		s.publish(lostMessage, m.Name)
		return nil
	}
	s.broadcast(from, *m)
	frozen, _ := term.Freeze(m.Term)
	if m.Node != s.network.Self {
		s.enrol(s.newProxy(typ, m.Name, frozen, m.Node))
		return nil
	}
	created := s.newObject(typ, m.Name, frozen)
	if err := created.populate(w, &lane{id: m.Branch, seed: m.Seed}); err != nil {
		s.end(created.faultAt(nil, err))
		return nil
	}
	s.enrol(created)
	s.driver.Wake(created)
	return nil
}
