package adt

import (
	"slices"

	"github.com/logical-action-systems/las-go/prolog/term"
	"github.com/logical-action-systems/las-go/stm"
)

// An effect is something that a step does outside its object.
type effect struct {
	kind  effectKind
	text  string // output
	call  *Call  // send
	task  *task  // answer, fail
	reply Reply  // answer, fail
}

type effectKind uint8

const (
	outputEffect effectKind = iota
	sendEffect
	answerEffect // the task has finished
	failEffect   // the task is dropped, with a fault or false
)

func (o *Object) emit(e effect) {
	w := o.worker
	w.effects, w.urgent = append(w.effects, e), true
}

// valid reports whether the turn's steps could all have been taken right now. The lock is held.
func (o *Object) valid() bool {
	s, w := o.system, o.worker
	switch {
	case s.ended.Load() || o.dead.Load(),
		s.options.MaxSteps > 0 && s.steps.Load()+int64(w.steps) > s.options.MaxSteps,
		slices.ContainsFunc(w.firstSteps, func(t *task) bool { return t.call.over }),
		len(o.inbox) > 0 && o.overtakenByMail():
		return false
	}
	for i := range w.effects {
		if call := w.effects[i].call; call != nil && call.callee != nil && call.callee.dead.Load() {
			return false
		}
	}
	return s.options.Unvalidated || o.world.Valid()
}

// overtakenByMail reports whether a reply that came during the turn would have changed its steps.
// By the language, a reply takes effect the moment that it is sent.
func (o *Object) overtakenByMail() bool {
	w := o.worker
	var stepped term.Term
	replies := map[*task]int{}
	for i := range o.inbox {
		m := &o.inbox[i]
		if m.kind != replyMail || m.call.branch.call != m.call {
			continue
		}
		if m.reply.Fault != nil {
			return true
		}
		if len(w.thinned) > 0 {
			replies[m.call.branch.task]++
		}
		if len(w.open) > 0 && m.call.open {
			if stepped == nil {
				stepped = term.List(w.open...)
			}
			if term.Linked(m.call.branch.action, stepped) {
				return true
			}
		}
	}
	return slices.ContainsFunc(w.thinned, func(t *task) bool { return len(t.branches) > 0 && replies[t] == len(t.branches) })
}

// commit makes the turn final. The lock is held, and the turn is valid.
func (o *Object) commit() {
	s, w := o.system, o.worker
	changes := o.commitAssertions()
	for _, t := range w.firstSteps {
		t.call.started = true
	}
	for _, event := range w.events {
		s.options.Observe(event)
	}
	steps := s.steps.Add(int64(w.steps))
	if w.retrying {
		s.endRetry(o.retries[0])
		o.retries = slices.Delete(o.retries, 0, 1)
	}
	o.flush(changes)
	if s.simulation == nil {
		s.passBaton()
	}
	if s.options.MaxSteps > 0 && steps >= s.options.MaxSteps {
		s.end(nil)
	}
}

// commitAssertions returns changes among which are all those to the world.
func (o *Object) commitAssertions() (changes []stm.Change) {
	s := o.system
	if o.own != o.world {
		o.own.Commit()
	}
	switch {
	case !o.world.Used():
		return nil
	case s.simulation != nil:
		o.world.Commit()
		return o.worker.changes
	case s.options.Unvalidated:
		changes = o.world.CommitUnchecked()
	default:
		changes, _ = o.world.Commit()
	}
	if len(changes) > 0 && s.options.Committed != nil {
		s.options.Committed(changes)
	}
	return changes
}

// flush empties the outbox. The lock is held.
func (o *Object) flush(changes []stm.Change) {
	s, w := o.system, o.worker
	for i := range w.effects {
		o.apply(&w.effects[i])
	}
	o.retireInterests()
	s.announce(o, changes)
	for _, in := range w.interests {
		if in.branch.wait.interest == in {
			s.register(in)
		}
	}
	w.reset()
}

func (o *Object) apply(e *effect) {
	s := o.system
	switch e.kind {
	case outputEffect:
		s.output(e.text)
	case sendEffect:
		if e.call.open {
			e.call.branch.task.openCalls++
		}
		s.send(e.call)
	case answerEffect:
		o.endTask(e.task, e.reply)
	case failEffect:
		o.failTask(e.task, e.reply)
	}
}

func (o *Object) retireInterests() {
	for _, in := range o.worker.retired {
		o.system.deregister(in)
	}
	o.worker.retired = emptied(o.worker.retired)
}
