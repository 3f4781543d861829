package adt

import (
	"cmp"
	"slices"

	"github.com/logical-action-systems/las-go/prolog/term"
	"github.com/logical-action-systems/las-go/stm"
)

// A wait holds what can wake a parked branch.
type wait struct {
	ticket   stm.Ticket[*Branch] // changes that its own object makes
	watches  []watch             // bindings of its variables
	interest *interest           // anything that comes from outside its object
}

// A watch is a link in the list of branches that wait for one variable.
type watch struct {
	variable   *term.Var
	branch     *Branch
	prev, next *watch
}

// park makes the branch wait for a binding of one of its variables, and for what in describes.
func (o *Object) park(b *Branch, in *interest) {
	if b.wait == nil {
		b.wait = &wait{}
	}
	b.status = parked
	if in != nil {
		in.branch, b.wait.interest = b, in
		o.worker.interests = append(o.worker.interests, in)
		if in.kind == forTime || in.kind == forInput {
			return
		}
	}
	if term.Hash(b.action) != 0 {
		return
	}
	variables := term.Variables(b.action)
	if o.watches == nil {
		o.watches = map[*term.Var]*watch{}
	}
	b.wait.watches = slices.Grow(b.wait.watches, len(variables))[:len(variables)]
	for i, v := range variables {
		w := &b.wait.watches[i]
		*w = watch{variable: v, branch: b, next: o.watches[v]}
		if w.next != nil {
			w.next.prev = w
		}
		o.watches[v] = w
	}
}

// parkOnReads parks a branch whose attempt has just failed, until something that it looked up changes.
func (o *Object) parkOnReads(b *Branch) {
	patterns := o.own.Looked()
	othersMayChange := len(patterns) > 0 && o.own == o.world && o.typ.program.worldWritten
	if o.own != o.world {
		if inWorld := o.world.Looked(); len(inWorld) > 0 {
			o.worker.patterns = append(append(o.worker.patterns[:0], patterns...), inWorld...)
			patterns, othersMayChange = o.worker.patterns, true
		}
	}
	var in *interest
	if othersMayChange {
		in = &interest{kind: forWorld}
	}
	o.park(b, in)
	if len(patterns) > 0 {
		b.wait.ticket.Value, b.wait.ticket.Age = b, b.age
		o.waiters.Park(&b.wait.ticket, patterns)
	}
}

// unpark takes a branch off all that it waits for, and leaves it runnable but not queued.
func (o *Object) unpark(b *Branch) {
	if b.status != parked {
		return
	}
	b.status = runnable
	o.waiters.Unpark(&b.wait.ticket)
	for i := range b.wait.watches {
		w := &b.wait.watches[i]
		if w.next != nil {
			w.next.prev = w.prev
		}
		switch {
		case w.prev != nil:
			w.prev.next = w.next
		case w.next != nil:
			o.watches[w.variable] = w.next
		default:
			delete(o.watches, w.variable)
		}
		*w = watch{}
	}
	b.wait.watches = b.wait.watches[:0]
	if in := b.wait.interest; in != nil {
		b.wait.interest = nil
		if in.offered {
			o.worker.retired = append(o.worker.retired, in)
		}
	}
}

// noteBindings logs variables that a step has bound, and wakes the branches that wait for them.
func (o *Object) noteBindings(bound []*term.Var) {
	if o.worker.speculative {
		o.worker.bound = append(o.worker.bound, bound...)
	}
	if len(o.watches) == 0 {
		return
	}
	var woken []*Branch
	for _, v := range bound {
		for w := o.watches[v]; w != nil; w = o.watches[v] {
			woken = append(woken, w.branch)
			o.unpark(w.branch)
		}
	}
	slices.SortFunc(woken, func(a, b *Branch) int { return cmp.Compare(a.age, b.age) })
	for _, b := range woken {
		if b.def == nil {
			o.touch(b)
			o.place(b, b.action, b.site)
		} else {
			o.schedule(b)
		}
	}
}

// bind unifies two terms for good. It binds nothing if they do not unify or would become cyclic.
func (o *Object) bind(a, b term.Term) bool {
	trail := &o.worker.trail
	start := trail.Mark()
	ok := trail.Unify(a, b)
	bound := trail.Older(nil, start)
	for _, v := range bound {
		if _, err := term.Resolve(v); err != nil {
			ok = false
		}
	}
	if !ok {
		trail.Undo(start)
		return false
	}
	trail.Keep(start)
	o.noteBindings(bound)
	return true
}
