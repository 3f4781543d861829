package engine

import (
	"context"
	"errors"

	"github.com/logical-action-systems/las-go/adt/lps/internal/plan"
	"github.com/logical-action-systems/las-go/prolog/term"
)

// A saved run is a ground term, whose name gives the version of its format:
//
//	run1(Now, Halted, Fluents, [Rule-Plans, ...], [Rule-Reserves, ...], [Goal-Thread, ...])
//
// A goal is its index among the goals; a thread or a reserve is [Plan, Inside, Awaits].
var savedRun = term.NewAtom("run1")

// Save returns all that decides the rest of the run.
func (e *Engine) Save() term.Term {
	now, keep := e.now, func(t term.Term) term.Term { return t }
	if e.relative {
		now, keep = 1, e.rebase
	}
	var fluents, watches, goals, threads []term.Term
	for _, r := range e.state.rows() {
		fluents = append(fluents, canonical(r.term))
	}
	for _, w := range e.watches {
		watches = append(watches, pair(w.rule, keep(w.key)))
	}
	index := map[*goal]int{}
	for _, t := range e.threads {
		if _, seen := index[t.goal]; !seen {
			var reserves []term.Term
			for _, reserve := range t.goal.reserves {
				reserves = append(reserves, keep(reserve.canonical()))
			}
			index[t.goal], goals = len(goals), append(goals, pair(t.goal.rule, term.List(reserves...)))
		}
		threads = append(threads, pair(index[t.goal], keep(t.canonical())))
	}
	halted := term.False
	if e.halted {
		halted = term.True
	}
	return term.New(savedRun, term.Int(now), halted, term.List(fluents...), term.List(watches...), term.List(goals...), term.List(threads...))
}

func (e *Engine) rebase(t term.Term) term.Term {
	return plan.Rewrite(t, func(part term.Term) term.Term {
		if at, ok := stamped(part); ok {
			return e.stamp(at - e.now + 1)
		}
		return nil
	})
}

func pair(n int, t term.Term) term.Term { return term.New(term.Minus, term.Int(n), t) }

func unpair(t term.Term) (int, term.Term) {
	return int(t.(*term.Compound).Arg(0).(term.Int)), t.(*term.Compound).Arg(1)
}

// Restore returns an engine for what [Engine.Save] gave with the same program and options.
func Restore(ctx context.Context, program *plan.Program, options Options, saved term.Term) (*Engine, error) {
	if _, ok := term.Match(saved, savedRun, 6); !ok {
		return nil, errors.New("the state of this lps object is in an unknown format")
	}
	e, parts := newEngine(ctx, program, options), term.Deref(saved).(*term.Compound)
	e.now, e.halted = int64(parts.Arg(0).(term.Int)), term.Equal(parts.Arg(1), term.True)
	for _, fluent := range plan.Items(parts.Arg(2)) {
		e.state.add(&row{term: withVariables(fluent)})
	}
	for _, item := range plan.Items(parts.Arg(3)) {
		rule, plans := unpair(item)
		e.watches = append(e.watches, &watch{rule: rule, plans: withVariables(plans)})
	}
	var goals []*goal
	for _, item := range plan.Items(parts.Arg(4)) {
		rule, reserves := unpair(item)
		g := &goal{rule: rule}
		for _, reserve := range plan.Items(reserves) {
			g.reserves = append(g.reserves, e.restoreThread(g, reserve))
		}
		goals = append(goals, g)
	}
	for _, item := range plan.Items(parts.Arg(5)) {
		g, t := unpair(item)
		e.threads = append(e.threads, e.restoreThread(goals[g], t))
	}
	return e, nil
}

func (e *Engine) restoreThread(g *goal, saved term.Term) *thread {
	parts := plan.Items(withVariables(saved))
	t := &thread{goal: g, plan: parts[0], awaits: int(parts[2].(term.Int))}
	for _, n := range plan.Items(parts[1]) {
		t.inside = append(t.inside, int(n.(term.Int)))
	}
	e.prepare(t)
	return t
}
