package page

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/logical-action-systems/las-go/adt"
	"github.com/logical-action-systems/las-go/agenda"
	"github.com/logical-action-systems/las-go/prolog/term"
	"github.com/logical-action-systems/las-go/prolog/text"
)

// mostWaiters is the most ready actions that are explained.
const mostWaiters = 200

// Branches returns the ready actions that are not calls awaiting a reply, in the order of their lanes.
func (r *Recording) Branches() (ready []*adt.Branch) {
	for _, l := range slices.SortedFunc(maps.Values(r.lanes), func(a, b *lane) int { return a.Lane - b.Lane }) {
		if !l.Sent {
			ready = append(ready, l.branch)
		}
	}
	return ready
}

// Waits returns the wait-for graph of the present state. A call that awaits its reply is no node:
// the actions that serve it stand for it. If there are too many, the branch first is kept, and then
// those that are not declared idle.
func (r *Recording) Waits(first uint64) Waits {
	sim, ready := r.Player.Sim, r.Branches()
	waits := Waits{Nodes: []Waiter{}}
	if sim.Fault() != nil {
		return waits
	}
	excuses := sim.Excuses()
	rank := func(b *adt.Branch) int {
		if b.ID() == first {
			return 0
		} else if excuses.Excused(b) {
			return 2
		}
		return 1
	}
	if waits.Omitted = max(len(ready)-mostWaiters, 0); waits.Omitted > 0 {
		slices.SortStableFunc(ready, func(a, b *adt.Branch) int { return rank(a) - rank(b) })
		ready = ready[:mostWaiters]
	}
	serving := map[uint64]int{} // for a caller, a lane that it awaits
	for _, b := range ready {
		node := Waiter{Lane: r.Lane(b.ID()), Idle: excuses.Excused(b), Blocked: !r.Player.CanStep(b), Span: r.spans.Line(b.Place())}
		for _, caller := range r.callers(b) {
			node.Callers, serving[caller] = append(node.Callers, r.Lane(caller)), cmp.Or(serving[caller], node.Lane)
		}
		waits.Nodes = append(waits.Nodes, node)
	}
	for i, b := range ready {
		if waits.Nodes[i].Blocked {
			r.explain(&waits.Nodes[i], b, serving)
		}
	}
	return waits
}

// mostAncestors bounds a walk from a branch to those that called or forked it.
const mostAncestors = 1000

func (r *Recording) callers(b *adt.Branch) (callers []uint64) {
	for id, i := b.ID(), 0; id != 0 && i < mostAncestors; id, i = r.ledger.origin(id), i+1 {
		caller := r.ledger.callers[id]
		if l := r.lanes[caller]; l != nil && l.Sent && r.ledger.latest[caller] == id {
			callers = append(callers, caller)
		} else if caller != 0 {
			break // the call is unheard
		}
	}
	return callers
}

func (r *Recording) explain(node *Waiter, b *adt.Branch, serving map[uint64]int) {
	waiting := r.Player.Sim.Explain(b)
	node.Reasons = waiting.Reasons()
	for _, obstacle := range waiting.Obstacles {
		if !slices.Contains(node.Wants, obstacle.Condition) {
			node.Wants = append(node.Wants, obstacle.Condition)
		}
		owner, deeds := r.blame(b.Object(), obstacle)
		for _, d := range deeds {
			hold := Hold{r.heir(d.branch, serving), d.text, d.made, d.step}
			if owner != r.Player.Sim.World() {
				hold.Assertion = text.Brief(owner.Name()) + ":" + d.text
			}
			// Of what one lane did about one condition, the latest says enough.
			if !slices.ContainsFunc(node.Holds, func(h Hold) bool { return h.Lane == hold.Lane }) {
				node.Holds = append(node.Holds, hold)
			}
		}
	}
	if len(waiting.Obstacles) > 0 {
		node.Span = r.spans.Item(waiting.Obstacles[0].Rule.Place)
	}
}

// blame returns the steps that took what a condition wants, or made what it forbids, and whose that is.
func (r *Recording) blame(o *adt.Object, obstacle agenda.Obstacle) (owner *adt.Object, deeds []deed) {
	written, forbidden := obstacle.Condition, false
	pattern, _, _ := text.ParseTerm(written) // nil if it was cut short, or has a fresh name
	if c, ok := pattern.(*term.Compound); ok && len(c.Args()) == 1 && !obstacle.Assertion {
		if name, _, _ := term.Callable(c); name.Name.String() == "not" || name.Name.String() == `\+` {
			pattern, forbidden = c.Arg(0), true
			written = text.Brief(pattern)
		}
	}
	world := r.Player.Sim.World()
	if inner, outward := strings.CutPrefix(written, "world:"); outward {
		o, written = world, inner
		pattern, _, _ = text.ParseTerm(inner)
	} else if name, _, ok := term.Callable(pattern); ok && o.Type().State(name) == nil {
		o = world
	}
	return o, r.ledger.blame(o, written, pattern, forbidden)
}

// heir returns the lane where the work that a branch was part of has now got to, or 0 if that has ended.
func (r *Recording) heir(id uint64, serving map[uint64]int) int {
	for i := 0; id != 0 && i < mostAncestors; i++ {
		if r.lanes[id] != nil {
			return cmp.Or(serving[id], r.Lane(id))
		}
		// A branch that forks lends its ID to the last part, which need not have anything to do with the others.
		id = r.ledger.callers[id]
	}
	return 0
}
