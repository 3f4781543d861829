package engine

import (
	"cmp"
	"slices"

	"github.com/logical-action-systems/las-go/adt/lps/internal/plan"
	"github.com/logical-action-systems/las-go/prolog/term"
)

// step takes the first step of a thread, and pushes what follows from it.
func (s *search) step(t *thread) bool {
	first, rest := plan.Split(t.plan)
	if first.Term == nil || t.goal.met {
		assign(s, &t.goal.met, true)
		assign(s, &s.survivors, s.survivors+1)
		return true
	}
	if !s.begin(first) {
		return false
	}
	switch first.Name {
	case plan.Call, plan.Compare:
		if steps, put := postpone(first, rest); put {
			return s.proceed(t.then(steps))
		}
		return s.fork(t, s.answers(first, first.Args[0], rest), false)
	case plan.Test, plan.Check, plan.Event:
		return s.timed(t, first, rest)
	case plan.Either:
		plans := plan.Items(first.Args[0])
		for i, alternative := range plans {
			plans[i] = plan.Append(alternative, rest)
		}
		return s.fork(t, plans, false)
	case finish:
		steps, ok := s.closing(first, rest)
		return ok && s.proceed(t.then(steps))
	case plan.Together:
		return s.nextBranch(t, first.Site, first.Args[0], first.Args[1], term.Nil, rest)
	case join:
		return s.nextBranch(t, first.Site, first.Args[0], first.Args[1], first.Args[2], rest)
	}
	return s.conditional(t, first, rest)
}

// timed takes a step that has a time: now if it can, and later if its time is open.
func (s *search) timed(t *thread, first plan.Step, rest term.Term) bool {
	composite := first.Name == plan.Event && s.kindOf(first)&plan.Composite != 0
	from, to := first.Times()
	at, fixed := s.when(from)
	if end, known := s.when(to); known && !fixed && !composite {
		at, fixed = end-1, true
	}
	switch {
	case fixed && at < s.now:
		return false
	case fixed && at > s.now:
		return s.wait(t)
	case first.Name == plan.Test:
		if plans := s.answersAt(first, s.now, s.now, first.Args[0], rest); fixed || len(plans) > 0 {
			return s.fork(t, plans, !fixed)
		}
		return s.wait(t)
	case composite:
		plans := s.expand(first, plan.Acting, rest, term.Nil)
		for i, pair := range plans {
			plans[i] = pair.(*term.Compound).Arg(0)
		}
		return s.fork(t, plans, false)
	}
	if !fixed {
		s.orElse(func() bool { return s.wait(t) })
		s.reserve(t)
	}
	if first.Name == plan.Check {
		return s.firstOf(t, s.answersAt(first, s.now, s.now+1, first.Args[0], t.plan), s.assume)
	}
	if plans := s.occurrences(first, t.plan); len(plans) > 0 {
		return s.firstOf(t, plans, func(plan.Step) bool { return true })
	}
	return s.act(t, first)
}

// firstOf goes on with the first of some instances of a thread whose first step is accepted, and does not
// doom the rest.
func (s *search) firstOf(t *thread, plans []term.Term, accept func(plan.Step) bool) bool {
	if len(plans) == 0 {
		return false
	}
	if len(plans) > 1 {
		s.orElse(func() bool { return s.firstOf(t, plans[1:], accept) })
	}
	first, rest := plan.Split(plans[0])
	last, _ := s.deadline(rest, plan.Acting)
	return s.now <= last && accept(first) && s.proceed(t.then(rest))
}

func (s *search) assume(check plan.Step) bool {
	assign(s, &s.checks, append(s.checks, check))
	return true
}

// act does the step's event, if it is the agent's to do. A Prolog goal with a time is done by solving it.
func (s *search) act(t *thread, first plan.Step) bool {
	var goal term.Term = term.True
	switch kind, event := s.kindOf(first), term.Deref(first.Args[0]); {
	case kind&plan.Action != 0 && (kind&plan.External == 0 || term.Ground(event)):
	case kind&^plan.Timeless == 0:
		goal = event
	default:
		return false
	}
	return s.firstOf(t, s.answersAt(first, s.now, s.now+1, goal, t.plan), func(done plan.Step) bool {
		site := s.program.Sites[done.Site]
		action := &row{term: s.copy(site, done.Args[0]), agent: site.Agent.Name}
		s.events.add(action)
		s.undo = append(s.undo, func() { s.events.remove(action) })
		return s.forbidding(action) == nil && (!s.careful || s.keepsInvariants())
	})
}

// reserve remembers a step that can be tried again before a deadline, should the rest of its plan fail.
func (s *search) reserve(t *thread) {
	if last, stated := s.deadline(t.plan, plan.Acting); stated && last > s.now && len(t.inside) == 0 && t.awaits == 0 {
		s.prepare(t)
		assign(s, &t.goal.reserves, append(slices.Clip(t.goal.reserves), t))
	}
}

func (e *Engine) prepare(t *thread) {
	if t.key == nil {
		t.deadline, _ = e.deadline(t.plan, plan.Acting)
		t.key = t.canonical()
	}
}

// wait puts a thread off to the next cycle. In a branch of a Together, only that branch waits.
func (s *search) wait(t *thread) bool {
	var branch []term.Term
	for step, rest := plan.Split(t.plan); step.Term != nil; step, rest = plan.Split(rest) {
		if step.Name == join {
			waiting := plan.Append(step.Args[2], term.List(term.List(branch...)))
			if _, begun := s.when(step.Args[0]); !begun { // then none may begin
				return s.nextBranch(t, step.Site, step.Args[0], term.Nil, plan.Append(waiting, step.Args[1]), rest)
			}
			return s.nextBranch(t, step.Site, step.Args[0], step.Args[1], waiting, rest)
		}
		branch = append(branch, step.Term)
	}
	s.prepare(t)
	assign(s, &s.waiting, append(s.waiting, t))
	assign(s, &t.goal.waiting, t.goal.waiting+1)
	assign(s, &s.survivors, s.survivors+1)
	return true
}

func (s *search) nextBranch(t *thread, site int, start, untried, waiting, rest term.Term) bool {
	if cell, more := term.Match(untried, term.Cons, 2); more {
		return s.proceed(t.then(plan.Append(cell[0], prepend(plan.New(join, site, start, cell[1], waiting), rest))))
	}
	if term.Equal(waiting, term.Nil) {
		return s.proceed(t.then(rest))
	}
	s.push(func() bool { return s.wait(t.then(prepend(plan.New(plan.Together, site, start, waiting), rest))) })
	return true
}

// conditional takes the steps of if-then-else. The condition is a thread like any other, so it may wait;
// the else is a second thread, which goes on once no thread is trying the condition and none has met it.
func (s *search) conditional(t *thread, first plan.Step, rest term.Term) bool {
	if first.Name == plan.If {
		s.condition++
		n := term.Int(s.condition)
		yes := t.then(plan.Append(first.Args[0], prepend(plan.New(commit, first.Site, n), plan.Append(first.Args[1], rest))))
		no := t.then(prepend(plan.New(otherwise, first.Site, n), plan.Append(first.Args[2], rest)))
		yes.inside = append(slices.Clip(t.inside), s.condition)
		before := s.survivors
		s.push(func() bool { return s.survivors > before })
		s.attempt(func() bool { return s.step(no) })
		s.attempt(func() bool { return s.step(yes) })
		return true
	}
	n, next := int(term.Deref(first.Args[0]).(term.Int)), t.then(rest)
	switch {
	case first.Name == commit:
		s.held[n] = true // and not undone: a then that fails does not make the else right
		next.inside = slices.DeleteFunc(slices.Clone(t.inside), func(m int) bool { return m == n })
	case s.held[n]:
		return false
	case slices.ContainsFunc(s.waiting, func(other *thread) bool { return slices.Contains(other.inside, n) }):
		next.plan, next.awaits = t.plan, cmp.Or(t.awaits, n)
		return s.wait(next)
	case t.awaits == n:
		next.awaits = 0
	}
	return s.proceed(next)
}
