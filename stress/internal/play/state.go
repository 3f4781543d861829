package play

import (
	"iter"
	"slices"
	"strings"

	"github.com/logical-action-systems/las-go/adt"
	"github.com/logical-action-systems/las-go/prolog/term"
	"github.com/logical-action-systems/las-go/prolog/text"
)

// Unexcused returns the ready actions that no idle pattern excuses. A call that has been sent is not
// among them: it is judged in the callee.
func (p *Player) Unexcused() iter.Seq[*adt.Branch] {
	return func(yield func(*adt.Branch) bool) {
		excuses := p.Sim.Excuses()
		for b := range p.Sim.Branches() {
			if !b.Sent() && !excuses.Excused(b) && !yield(b) {
				return
			}
		}
	}
}

// LongestWait returns the unexcused action that has been ready longest, or nil, and its wait.
func (p *Player) LongestWait() (oldest *adt.Branch, longest int) {
	for b := range p.Unexcused() {
		if wait := p.Wait(b); oldest == nil || wait > longest {
			oldest, longest = b, wait
		}
	}
	return oldest, longest
}

// Assertions returns an object's assertions, by name and then in the standard order.
func Assertions(o *adt.Object) iter.Seq[term.Frozen] {
	return func(yield func(term.Frozen) bool) {
		state := o.Snapshot()
		for _, predicate := range o.Type().StatePredicates() {
			for a := range state.All(predicate) {
				if !yield(a.Term) {
					return
				}
			}
		}
	}
}

// Outline returns a text that is equal for states that are the same. It leaves out which fresh names
// and variables are which, so a few states that differ have one outline too.
func (p *Player) Outline() string {
	var lines []string
	for _, o := range p.Sim.Image().Objects {
		add := func(parts ...term.Term) {
			lines = append(lines, Anonymous(term.List(o.Name, term.List(parts...))))
		}
		add()
		for _, a := range o.Assertions {
			add(a.Term.Thaw(nil))
		}
		for _, task := range o.Tasks {
			for _, node := range task.Nodes {
				if node.Action != nil {
					add(term.Nil, node.Action)
				}
			}
		}
	}
	slices.Sort(lines)
	return strings.Join(lines, "\n")
}

// Anonymous returns the text of a term without the numbers of its fresh names.
func Anonymous(t term.Term) string {
	blank, err := term.MapLeaves(t, func(leaf term.Term) term.Term {
		if name, fresh := leaf.(term.Name); fresh {
			return name.Kind
		}
		return leaf
	})
	if err != nil {
		blank = t
	}
	return text.Brief(blank)
}
