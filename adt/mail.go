package adt

import "github.com/logical-action-systems/las-go/prolog/term"

// Everything in this file runs under the system's lock. A message is posted in the same critical
// section as the commit that sends it, so each object sees all that came before anything it has seen.

type mail struct {
	kind     mailKind
	call     *Call
	reply    Reply
	interest *interest
}

type mailKind uint8

const (
	callMail mailKind = iota
	replyMail
	withdrawalMail
	wakeMail
	batonMail
	deathMail
)

func (s *System) post(to *Object, m mail) {
	if to.inbox = append(to.inbox, m); len(to.inbox) > 1 {
		return
	}
	if to.hasMail.Store(true); s.holdWake {
		s.holdWake, s.heldWake = false, to
	} else {
		s.driver.Wake(to)
	}
}

func (s *System) send(call *Call) {
	if call.branch != nil {
		caller := call.branch.task.object
		call.madeAt, caller.made = len(caller.made), append(caller.made, call)
	}
	if call.callee == nil {
		call.started = true
		s.driver.Hold(1)
		call.cancel = s.driver.Perform(call)
		return
	}
	if call.callee.proxy {
		s.sendOut(call)
		return
	}
	call.servingAt, call.callee.serving = len(call.callee.serving), append(call.callee.serving, call)
	s.post(call.callee, mail{kind: callMail, call: call})
}

// answer ends a call from the callee's side.
func (s *System) answer(call *Call, reply Reply) {
	switch {
	case call.over:
		return
	case call.unheard:
	case call.branch != nil:
		s.post(call.branch.task.object, mail{kind: replyMail, call: call, reply: reply})
	default:
		call.done(reply)
	}
	s.release(call)
	s.close(call)
}

// abandon ends a call from the caller's side: it is withdrawn if it has not stepped, and otherwise runs on unheard.
func (s *System) abandon(call *Call) {
	if call.over || call.unheard {
		return
	}
	s.release(call)
	switch {
	case call.callee == nil:
		call.cancel()
		s.close(call)
	case call.callee.proxy:
		s.tell(call.crossing.to, &Message{Kind: abandonMessage, Call: call.crossing.out})
		s.close(call)
	case !call.started:
		s.post(call.callee, mail{kind: withdrawalMail, call: call})
		s.close(call)
	}
}

// release parts a call from its caller.
func (s *System) release(call *Call) {
	if !call.unheard && call.branch != nil {
		caller := call.branch.task.object
		caller.made = removeAt(caller.made, call.madeAt, func(moved *Call, i int) { moved.madeAt = i })
	}
	call.unheard, call.parent = true, nil
}

// close parts a call from its callee.
func (s *System) close(call *Call) {
	call.over = true
	if call.callee == nil {
		s.driver.Hold(-1)
		return
	}
	if call.callee.proxy {
		delete(s.network.outgoing, call.crossing.out)
		return
	}
	call.callee.serving = removeAt(call.callee.serving, call.servingAt, func(moved *Call, i int) { moved.servingAt = i })
}

// receive reads the object's mail.
func (o *Object) receive() {
	for len(o.inbox) > 0 {
		batch := o.inbox
		o.inbox = nil
		for i := range batch {
			o.read(&batch[i])
		}
		o.flush(nil)
		if o.inbox == nil && cap(batch) <= 64 {
			o.inbox = emptied(batch)
		}
	}
	o.hasMail.Store(false)
}

func (o *Object) read(m *mail) {
	switch m.kind {
	case callMail:
		if !m.call.over {
			o.startTask(term.Deref(m.call.action.Thaw(nil)), m.call.site, m.call.lane, m.call)
		}
	case replyMail:
		if !o.dead.Load() {
			o.hear(m.call, m.reply)
		}
	case withdrawalMail:
		if t := m.call.task; t != nil {
			o.dropTask(t)
		}
	case wakeMail:
		if b := m.interest.branch; b.wait.interest == m.interest {
			o.unpark(b)
			b.slept = m.interest.kind == forTime
			o.schedule(b)
		}
	case batonMail:
		o.takeBaton(m.interest)
	case deathMail:
		o.dropAgenda()
		for _, in := range o.retries {
			o.system.endRetry(in)
		}
		o.gone, o.callee, o.interpreter, o.cache, o.retries = true, nil, nil, nil, nil
		if o.system.simulation == nil {
			o.system.passBaton()
		}
	}
}

func (o *Object) takeBaton(in *interest) {
	if in.branch.wait.interest != in {
		o.system.endRetry(in)
		o.system.passBaton()
		return
	}
	o.unpark(in.branch)
	o.retries = append(o.retries, in)
}
