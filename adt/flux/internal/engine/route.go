package engine

import (
	"slices"

	"github.com/logical-action-systems/las-go/prolog/term"
)

// A router marks the calls that may lead to an action. The marks that a proof has passed are its
// route. When an earlier goal gives another solution, the proof comes back to an action by the same
// route; another branch, another clause or a recursive call comes by another.
type router struct {
	own     map[term.Indicator]bool // the program's predicates
	callers map[term.Indicator][]term.Indicator
	acting  map[term.Indicator]bool
}

var (
	passAtom = term.NewAtom("$pass")
	// computed stands for any goal that the text does not show.
	computed = term.Indicator{}
)

// deepestGoal bounds the recursion into a body. A goal below it counts as computed.
const deepestGoal = 10_000

func newRouter(clauses []clause, dynamic []term.Indicator) *router {
	r := &router{
		own: map[term.Indicator]bool{}, callers: map[term.Indicator][]term.Indicator{}, acting: map[term.Indicator]bool{},
	}
	for _, name := range dynamic {
		r.own[name] = true
	}
	for _, c := range clauses {
		r.own[c.name] = true
	}
	for _, c := range clauses {
		r.rewrite(c.body, 0, func(goal term.Term, called term.Indicator) term.Term {
			r.callers[called] = append(r.callers[called], c.name)
			return goal
		})
	}
	for pending := append(slices.Clone(dynamic), computed, performName, executeName); len(pending) > 0; pending = pending[1:] {
		if name := pending[0]; !r.acting[name] {
			r.acting[name], pending = true, append(pending, r.callers[name]...)
		}
	}
	return r
}

// mark numbers the calls in a body that may act, counting on from last by step.
func (r *router) mark(body term.Term, last *int, step int) term.Term {
	return r.rewrite(body, 0, func(goal term.Term, called term.Indicator) term.Term {
		if !r.acting[called] {
			return goal
		}
		*last += step
		return term.New(term.Comma, term.New(passAtom, term.Int(*last)), goal)
	})
}

// rewrite replaces each call in a body, looking into control constructs and the library's goals on goals.
func (r *router) rewrite(goal term.Term, depth int, with func(goal term.Term, called term.Indicator) term.Term) term.Term {
	name, args, callable := term.Callable(goal)
	if _, isVar := term.Deref(goal).(*term.Var); !callable && !isVar || name == indicator("!", 0) {
		return goal
	}
	meta := kernel().MetaArguments(name)
	if meta == nil || r.own[name] || depth == deepestGoal {
		return with(goal, r.meaning(name, meta != nil && !r.own[name]))
	}
	if closure := slices.IndexFunc(meta, func(extra int) bool { return extra > 0 }); closure >= 0 {
		called, _, _ := term.Callable(args[closure])
		called.Arity += meta[closure]
		return with(goal, r.meaning(called, called.Name == term.Atom{} || called.Name.String() == ">>"))
	}
	args = slices.Clone(args)
	for i, extra := range meta {
		// A variable after bagof/3 may come to be Vars^Goal, which must stay at the top.
		if _, isVar := term.Deref(args[i]).(*term.Var); extra == 0 && isVar && slices.Contains(meta, -1) {
			return with(goal, computed)
		} else if extra == 0 {
			args[i] = r.rewrite(args[i], depth+1, with)
		}
	}
	return term.New(name.Name, args...)
}

// meaning returns computed for a goal that is hidden, or that neither the program nor the kernel defines.
func (r *router) meaning(name term.Indicator, hidden bool) term.Indicator {
	if hidden || !r.own[name] && !kernel().Knows(name) {
		return computed
	}
	return name
}
