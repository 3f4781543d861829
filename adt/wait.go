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
	vague    int                 // parkings in a row for which the action was too large to watch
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
	if term.Hash(b.action) == 0 {
		o.watch(b)
	}
}

// anyVariable stands for all the variables of an object.
var anyVariable *term.Var

// An action's first watch walks up to firstEffort arguments. A needless retry costs about as much as retryEffort.
const (
	firstEffort = 256
	retryEffort = 2
)

// watch has bindings wake the branch. Finding the variables of a large action costs more than a retry,
// so any binding wakes that, until the retries have cost as much.
func (o *Object) watch(b *Branch) {
	var room [8]*term.Var
	variables, complete := room[:0], false
	if b.wait.vague++; b.wait.vague&(b.wait.vague-1) == 0 {
		variables, complete = appendVariables(variables, b.action, firstEffort+retryEffort*b.wait.vague)
	}
	if complete {
		b.wait.vague = 0
	} else {
		variables = append(variables[:0], anyVariable)
	}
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

// appendVariables appends each occurrence of an unbound variable, unless that takes too much effort.
func appendVariables(variables []*term.Var, t term.Term, effort int) (_ []*term.Var, complete bool) {
	var room [16]term.Term
	for stack := append(room[:0], t); len(stack) > 0; {
		next := term.Deref(stack[len(stack)-1])
		stack = stack[:len(stack)-1]
		if v, ok := next.(*term.Var); ok {
			variables = append(variables, v)
		} else if c, ok := next.(*term.Compound); ok && !c.Sealed() {
			if effort -= c.Arity(); effort < 0 {
				return variables, false
			}
			stack = append(stack, c.Args()...)
		}
	}
	return variables, true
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
	o.unwatch(b)
	if in := b.wait.interest; in != nil {
		b.wait.interest = nil
		if in.offered {
			o.worker.retired = append(o.worker.retired, in)
		}
	}
}

func (o *Object) unwatch(b *Branch) {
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
}

// noteBindings logs variables that a step has bound, and wakes the branches that wait for them.
func (o *Object) noteBindings(bound []*term.Var) {
	if o.worker.speculative {
		o.worker.bound = append(o.worker.bound, bound...)
	}
	if len(o.watches) == 0 || len(bound) == 0 {
		return
	}
	var room [4]*Branch
	woken := o.watchers(room[:0], anyVariable)
	for _, v := range bound {
		woken = o.watchers(woken, v)
	}
	slices.SortFunc(woken, func(a, b *Branch) int { return cmp.Compare(a.age, b.age) })
	for _, b := range woken {
		if b.wait.ticket.Parked() && o.system.simulation == nil {
			// It may want the same assertions as others, and keeps its place among them.
			o.waiters.Wake(&b.wait.ticket)
		} else if o.unpark(b); b.def == nil {
			o.touch(b)
			o.place(b, b.action, b.site)
		} else {
			o.schedule(b)
		}
	}
}

// watchers appends the branches that watch v, and ends all their watches.
func (o *Object) watchers(branches []*Branch, v *term.Var) []*Branch {
	for w := o.watches[v]; w != nil; w = o.watches[v] {
		branches = append(branches, w.branch)
		o.unwatch(w.branch)
	}
	return branches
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
