package compile

import (
	"slices"

	"github.com/logical-action-systems/las-go/adt/lps/internal/plan"
	"github.com/logical-action-systems/las-go/prolog/term"
	"github.com/logical-action-systems/las-go/prolog/text"
)

// A span is a part of a plan, with the times at which it starts and ends.
type span struct {
	steps      []term.Term
	start, end term.Term
	explicit   bool // some time was written in it
}

func instant(steps ...term.Term) span {
	at := term.NewVar()
	return span{steps: steps, start: at, end: at}
}

func (s span) plan() term.Term { return term.List(s.steps...) }

// sequence translates a formula that may take time. A part starts when the one before it ends, if no
// time is written on that one or on any after it.
func (f *file) sequence(n *text.Node) span {
	if n == nil || !f.enter(n) {
		return instant()
	}
	defer f.leave()
	var parts []span
	for _, part := range n.Split(",") {
		parts = append(parts, f.part(part))
	}
	all := span{start: parts[0].start, end: parts[len(parts)-1].end}
	for i, part := range slices.Backward(parts) {
		if all.explicit = all.explicit || part.explicit; !all.explicit && i+1 < len(parts) {
			f.trail.Unify(part.end, parts[i+1].start)
		}
	}
	for _, part := range parts {
		all.steps = append(all.steps, part.steps...)
	}
	return all
}

func (f *file) part(n *text.Node) span {
	lit, mentions := f.literal(n), f.mentions(n)
	condition, then, otherwise := conditional(n)
	switch {
	case n.Is("true", 0):
		return instant()
	case f.isEvent(lit):
		s := span{start: f.time(lit.from, term.NewVar()), end: f.time(lit.to, term.NewVar()), explicit: lit.explicit()}
		s.steps = []term.Term{f.step(plan.Event, n, f.event(lit, plan.AnyEvent|plan.Timeless), s.start, s.end)}
		return s
	case mentions == 0 && plan.IsComparison(nameOf(n)):
		return instant(f.step(plan.Compare, n, n.Term))
	case mentions == 0:
		return instant(f.step(plan.Call, n, f.query(nil).goal(n)))
	case condition != nil:
		return f.branches(n, condition, then, otherwise)
	case n.Is(";", 2):
		return f.alternatives(n)
	case mentions&plan.AnyEvent != 0:
		return f.check(n)
	}
	return f.test(n)
}

// test translates a formula about one state.
func (f *file) test(n *text.Node) span {
	s := instant()
	q := f.query(s.start)
	goal := q.goal(n)
	if s.explicit = q.explicit; len(q.fluentTimes) > 0 {
		i := max(0, slices.IndexFunc(q.fluentTimes, func(t term.Term) bool { return t != s.start }))
		f.trail.Unify(s.start, q.fluentTimes[i])
	}
	s.steps = []term.Term{f.step(plan.Test, n, goal, s.start)}
	return s
}

// check translates a formula about the events of one cycle, such as that one does not happen.
func (f *file) check(n *text.Node) span {
	q := f.query(nil)
	goal := q.goal(n)
	s := span{start: q.from, end: q.to, explicit: q.explicit}
	if len(q.events) > 0 {
		s.start, s.end = q.events[0][1], q.events[0][2]
	}
	s.steps = []term.Term{f.step(plan.Check, n, goal, s.start, s.end)}
	return s
}

// endingAt returns the plan of a branch. Branches may end at different times, so the end is only bound
// by the one that is taken.
func (f *file) endingAt(end term.Term, n *text.Node, branch span) term.Term {
	return term.List(append(branch.steps, f.step(plan.Call, n, build("=", end, branch.end)))...)
}

func (f *file) branches(n, condition, then, otherwise *text.Node) span {
	c, yes, no := f.sequence(condition), f.sequence(then), f.sequence(otherwise)
	if !c.explicit && !yes.explicit {
		f.trail.Unify(c.end, yes.start)
	}
	var negation term.Term = term.Nil
	switch mentions := f.mentions(condition); {
	case mentions == 0:
		negation = term.List(f.step(plan.Call, n, build(`\+`, f.query(nil).goal(condition))))
	case mentions&plan.AnyEvent == 0:
		test := f.test(condition)
		if !test.explicit {
			f.trail.Unify(test.start, c.start)
		}
		negation = term.List(f.step(plan.Test, n, build(`\+`, plan.StepOf(test.steps[0]).Args[0]), test.start))
	}
	s := span{start: c.start, end: term.NewVar(), explicit: c.explicit || yes.explicit || no.explicit}
	s.steps = []term.Term{f.step(plan.If, n, c.plan(), f.endingAt(s.end, n, yes), f.endingAt(s.end, n, no), negation)}
	return s
}

func (f *file) alternatives(n *text.Node) span {
	s := span{start: term.NewVar(), end: term.NewVar()}
	var plans []term.Term
	for rest := n; rest != nil; {
		next := rest
		if condition, _, _ := conditional(rest); rest.Is(";", 2) && condition == nil {
			next, rest = rest.Args[0], rest.Args[1]
		} else {
			rest = nil
		}
		branch := f.sequence(next)
		if s.explicit = s.explicit || branch.explicit; !branch.explicit {
			f.trail.Unify(s.start, branch.start)
		}
		plans = append(plans, f.endingAt(s.end, next, branch))
	}
	s.steps = []term.Term{f.step(plan.Either, n, term.List(plans...))}
	return s
}
