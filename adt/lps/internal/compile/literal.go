package compile

import (
	"github.com/logical-action-systems/las-go/adt/lps/internal/plan"
	"github.com/logical-action-systems/las-go/prolog/term"
	"github.com/logical-action-systems/las-go/prolog/text"
)

// A literal is something with the times that were written on it. The others are nil.
type literal struct {
	subject      *text.Node
	at, from, to *text.Node
	edits        term.Term // the action, if it is initiate, terminate or update; its fluent is the subject
}

func (l literal) explicit() bool { return l.at != nil || l.from != nil || l.to != nil }

func timed(n *text.Node) literal {
	switch {
	case n.Is("at", 2) && n.Form == text.Infix:
		return literal{subject: n.Args[0], at: n.Args[1]}
	case n.Is("from", 2) && n.Args[1].Is("to", 2):
		return literal{subject: n.Args[0], from: n.Args[1].Args[0], to: n.Args[1].Args[1]}
	case n.Is("from", 2) && n.Form == text.Infix:
		return literal{subject: n.Args[0], from: n.Args[1]}
	case n.Is("to", 2) && n.Form == text.Infix:
		return literal{subject: n.Args[0], to: n.Args[1]}
	case n.Is("during", 2) && n.Args[1].Form == text.List && len(n.Args[1].Args) == 2:
		return literal{subject: n.Args[0], from: n.Args[1].Args[0], to: n.Args[1].Args[1]}
	}
	return literal{subject: n}
}

// literal is timed, with the forms that only a body has.
func (f *file) literal(n *text.Node) literal {
	switch own := f.KindOf(n.Term) != 0; {
	case n.Is("holds", 2) && !own:
		return literal{subject: n.Args[0], at: n.Args[1]}
	case n.Is("happens", 3) && !own:
		return literal{subject: n.Args[0], from: n.Args[1], to: n.Args[2]}
	}
	lit := timed(n)
	var edit literal
	switch n = lit.subject; {
	case n.Is("initiate", 1), n.Is("terminate", 1):
		edit = timed(n.Args[0])
		edit.edits = term.New(nameOf(n).Name, edit.subject.Term)
	case n.Is("update", 1) && isChange(n.Args[0]):
		edit = timed(n.Args[0].Args[1])
		change := n.Args[0].Args[0].Args
		edit.edits = term.New(plan.Update, term.New(term.Minus, change[0].Term, change[1].Term), edit.subject.Term)
	default:
		return lit
	}
	if lit.explicit() {
		edit.at, edit.from, edit.to = lit.at, lit.from, lit.to
	}
	return edit
}

// isChange recognises `Old to New in Fluent`.
func isChange(n *text.Node) bool { return n.Is("in", 2) && n.Args[0].Is("to", 2) }

// time returns the time that was written, or else the one given.
func (f *file) time(n *text.Node, otherwise term.Term) term.Term {
	if n == nil {
		return otherwise
	}
	switch n.Term.(type) {
	case *term.Var, term.Int:
	case *term.Compound:
		if n.Is("/", 2) {
			f.errorf(n, "the date %s is not supported: %s", text.Brief(n.Term), realTime)
		}
	default:
		f.errorf(n, "the time %s is not supported: %s", text.Brief(n.Term), realTime)
	}
	return n.Term
}

// isEvent reports whether the literal is one event, and not a formula about events.
func (f *file) isEvent(lit literal) bool {
	if lit.edits != nil {
		return true
	}
	if lit.at != nil || isNegation(lit.subject) {
		return false
	}
	return lit.explicit() || f.KindOf(lit.subject.Term)&plan.AnyEvent != 0
}

// event returns the event of a literal, which must be of a kind that is wanted.
func (f *file) event(lit literal, wanted plan.Kind) term.Term {
	if lit.edits == nil {
		f.expect(lit.subject, wanted, "an event or an action")
		return lit.subject.Term
	}
	if lit.at != nil {
		f.errorf(lit.at, "an action happens `from T1 to T2`, not `at T`")
	}
	f.expect(lit.subject, plan.Fluent, "a stored fluent")
	return lit.edits
}

func isNegation(n *text.Node) bool { return n.Is("not", 1) || n.Is(`\+`, 1) }

// conditional takes apart either form of if-then-else. A missing else is nil.
func conditional(n *text.Node) (condition, then, otherwise *text.Node) {
	switch {
	case n.Is("then", 2) && n.Args[0].Is("if", 1):
		if condition, then = n.Args[0].Args[0], n.Args[1]; then.Is("else", 2) {
			return condition, then.Args[0], then.Args[1]
		}
		return condition, then, nil
	case n.Is(";", 2) && n.Args[0].Is("->", 2):
		return n.Args[0].Args[0], n.Args[0].Args[1], n.Args[1]
	}
	return nil, nil, nil
}

const maxDepth = 1000

// enter bounds the recursion over a formula. If it returns true, call leave.
func (f *file) enter(n *text.Node) bool {
	if f.depth == maxDepth {
		f.errorf(n, "this formula has more than %d levels", maxDepth)
		return false
	}
	f.depth++
	return true
}

func (f *file) leave() { f.depth-- }

// A query translates a formula about one moment into a Prolog goal.
type query struct {
	*file
	at, from, to term.Term // for the literals that show no time; with a nil at, fluents are asked of now

	fluentTimes []term.Term
	events      [][]term.Term // Event, T1, T2
	explicit    bool
}

func (f *file) query(at term.Term) *query {
	return &query{file: f, at: at, from: term.NewVar(), to: term.NewVar()}
}

func (q *query) goal(n *text.Node) term.Term {
	if n == nil || !q.enter(n) {
		return term.True
	}
	defer q.leave()
	lit := q.literal(n)
	q.explicit = q.explicit || lit.explicit()
	if condition, then, otherwise := conditional(n); condition != nil {
		return build(";", build("->", q.goal(condition), q.goal(then)), q.goal(otherwise))
	}
	switch {
	case q.isEvent(lit):
		args := []term.Term{q.event(lit, plan.External|plan.Action|plan.Timeless), q.time(lit.from, q.from), q.time(lit.to, q.to)}
		q.events = append(q.events, args)
		return term.New(plan.Happens, args...)
	case lit.explicit():
		return q.within(lit)
	case q.KindOf(n.Term)&plan.AnyFluent != 0:
		return q.fluent(n)
	case n.Is(",", 2):
		var goals []term.Term
		for _, part := range n.Split(",") {
			goals = append(goals, q.goal(part))
		}
		return and(goals...)
	}
	return q.predicate(n)
}

// within translates a formula on which a time was written.
func (q *query) within(lit literal) term.Term {
	at, from, to := q.at, q.from, q.to
	defer func() { q.at, q.from, q.to = at, from, to }()
	q.at, q.from, q.to = q.time(lit.at, at), q.time(lit.from, from), q.time(lit.to, to)
	if lit.at == nil {
		return q.goal(lit.subject)
	}
	if isVar(lit.subject.Term) || len(q.goalsIn(lit.subject)) == 0 {
		q.expect(lit.subject, plan.AnyFluent|plan.Timeless, "a fluent")
		if isVar(lit.subject.Term) || q.KindOf(lit.subject.Term)&plan.AnyFluent != 0 {
			return q.fluent(lit.subject)
		}
		q.fluentTimes = append(q.fluentTimes, q.at)
		return and(term.New(plan.Moment, q.at, term.NewVar()), lit.subject.Term)
	}
	q.fluentTimes = append(q.fluentTimes, q.at)
	return and(term.New(plan.Moment, q.at, term.NewVar()), q.goal(lit.subject))
}

func (q *query) fluent(n *text.Node) term.Term {
	at := q.at
	if at == nil {
		at = term.NewVar()
	}
	q.fluentTimes = append(q.fluentTimes, at)
	if q.KindOf(n.Term)&plan.AnyFluent == plan.Fluent {
		return term.New(plan.State, n.Term, at)
	}
	return term.New(plan.Holds, n.Term, at)
}

func (q *query) predicate(n *text.Node) term.Term {
	q.expect(n, plan.AnyEvent|plan.AnyFluent|plan.Timeless, "a fluent, an event or a predicate")
	goals := q.goalsIn(n)
	if len(goals) == 0 {
		return n.Term
	}
	args := make([]term.Term, len(n.Args))
	for i, arg := range n.Args {
		if args[i] = arg.Term; len(goals) > 0 && goals[0] == arg {
			args[i], goals = q.goal(arg), goals[1:]
		}
	}
	return term.New(nameOf(n).Name, args...)
}
