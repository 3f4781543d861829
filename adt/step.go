package adt

import (
	"errors"

	"github.com/logical-action-systems/las-go/agenda"
	"github.com/logical-action-systems/las-go/prolog/term"
	"github.com/logical-action-systems/las-go/stm"
)

// attempt steps a runnable branch, or parks it. A fault counts as a step.
func (o *Object) attempt(b *Branch) (stepped bool) {
	w := o.worker
	o.touch(b)
	if b.def == nil {
		o.place(b, b.action, b.site)
		return false
	}
	o.own.Attempt()
	if o.world != o.own {
		o.world.Attempt()
	}
	if o.system.options.Observe != nil {
		w.event = o.newEvent(b)
	}
	action, t, changed := b.action, b.task, len(w.changes)
	var err error
	if b.def.Builtin == byRules {
		stepped, err = o.reduce(b)
	} else {
		stepped, err = o.perform(b)
	}
	if err != nil {
		if stepped = w.ctx.Err() == nil && !errors.Is(err, errLongStep); stepped {
			o.failStep(b, Reply{Fault: o.faultAt(b, err)})
		} else {
			w.mustEnd = true
			o.postpone(b)
		}
	}
	if stepped {
		o.noteStep(t, action, w.changes[changed:])
	}
	w.event = nil
	return stepped
}

func (o *Object) noteStep(t *task, action term.Term, changes []stm.Change) {
	w := o.worker
	w.steps++
	if !t.stepped && t.call != nil {
		t.stepped = true
		w.firstSteps = append(w.firstSteps, t)
	}
	if t.openCalls > 0 && w.speculative && term.Hash(action) == 0 {
		w.open = append(w.open, action)
	}
	if w.event != nil {
		w.event.complete(action, changes)
		w.events = append(w.events, w.event)
	}
}

// reduce steps an action by its rules.
func (o *Object) reduce(b *Branch) (stepped bool, err error) {
	w := o.worker
	out, err := w.stepper.Step(b.def, b.action, w.chooser)
	if out == nil {
		if err == nil {
			o.parkOnReads(b)
		} else if w.event != nil {
			w.event.failed(err)
		}
		return false, err
	}
	for _, a := range out.Deleted {
		o.storeOf(a.Predicate).Remove(a)
		o.noteChange(stm.Change{Assertion: a})
	}
	for i := range out.Created {
		a := &out.Created[i]
		o.noteChange(stm.Change{Assertion: o.storeOf(a.Predicate).Add(a.Predicate, a.Term), Added: true})
	}
	if w.event != nil {
		w.event.reduced(out)
	}
	if len(out.Bound) > 0 {
		o.noteBindings(out.Bound)
	}
	if out.Expr == nil {
		o.finish(b, false)
	} else {
		o.place(b, out.Expr, out.Rule.Site)
	}
	return true, nil
}

func (o *Object) storeOf(p *agenda.Predicate) *stm.Txn {
	if p.World {
		return o.world
	}
	return o.own
}

func (o *Object) noteChange(change stm.Change) {
	o.worker.changes = append(o.worker.changes, change)
	o.waiters.Changed(change)
}

// branchEnded answers the task's call if that was its last branch.
func (o *Object) branchEnded(t *task) {
	w := o.worker
	if len(t.branches) > 0 {
		if t.call != nil && w.speculative {
			w.thinned = append(w.thinned, t)
		}
		return
	}
	reply := Reply{Finished: true}
	if t.call != nil {
		// Every binding of an agenda's variable has been checked, so the action is not cyclic.
		reply.Action, _ = term.Freeze(t.action)
		if w.event != nil {
			w.event.answers(t.call)
		}
		// The reply to a call of its own bears on the object's next steps.
		w.mustEnd = w.mustEnd || t.call.branch != nil && t.call.branch.task.object == o
	}
	o.emit(effect{kind: answerEffect, task: t, reply: reply})
}

// failStep ends the branch's task, with a fault or false, when the turn commits.
func (o *Object) failStep(b *Branch, reply Reply) {
	if event := o.worker.event; event != nil {
		event.Fault = reply.Fault
		if b.task.call != nil {
			event.answers(b.task.call)
		}
	}
	o.worker.mustEnd = true
	o.emit(effect{kind: failEffect, task: b.task, reply: reply})
}
