package compile

import (
	"slices"

	"github.com/logical-action-systems/las-go/adt/lps/internal/plan"
	"github.com/logical-action-systems/las-go/prolog/term"
	"github.com/logical-action-systems/las-go/prolog/text"
)

var derived = term.NewAtom("$derived")

// translator returns the function for a clause whose form says what it is, and otherwise nil.
func (f *file) translator(cl clause) func(clause) {
	switch head := cl.head; {
	case head.Is("then", 2):
		return f.rule
	case head.Is("false", 1):
		return f.constraint
	case head.Is("initiates", 2), head.Is("terminates", 2), head.Is("updates", 2):
		return f.effect
	case head.Is("initially", 1), head.Is("initial_state", 1):
		return f.initially
	case head.Is("observe", 1), head.Is("observe", 2):
		return f.observation
	case head.Is("fluents", 1), head.Is("events", 1), head.Is("actions", 1):
		return f.declaration
	case timed(head).at != nil:
		return f.intensional
	case timed(head).explicit():
		return f.composite
	}
	return nil
}

func (f *file) translate(cl clause) {
	switch translate, kind := f.translator(cl), f.KindOf(cl.head.Term); {
	case translate != nil:
		translate(cl)
	case kind&plan.Composite != 0:
		f.composite(cl)
	case kind&plan.Intensional != 0:
		f.intensional(cl)
	case cl.whole.Is("if", 2):
		f.add(cl, cl.head.Term, f.query(nil).goal(cl.body))
	default:
		f.note(cl.whole, f.Scope.Add(cl.whole.Term))
	}
	if cl.head.Is("maxTime", 1) && (len(f.MaxTime) == 0 || f.MaxTime[len(f.MaxTime)-1].Agent != f.Agent) {
		time := term.NewVar()
		f.MaxTime = append(f.MaxTime, f.law(cl, nil, build("maxTime", time), time))
		if n, whole := cl.head.Args[0].Term.(term.Int); cl.body == nil && (!whole || n < 1) {
			f.errorf(cl.head.Args[0], "maxTime must be a whole number, at least 1")
		}
	}
}

func (f *file) add(cl clause, head, body term.Term) {
	f.note(cl.whole, f.Scope.Add(build(":-", head, body)))
}

// addProlog makes the agent's predicates known, and adds those that every agent has.
func (f *file) addProlog() {
	for name, kind := range f.Kinds {
		if kind == plan.Timeless {
			f.Scope.Declare(name)
		}
	}
	f.Scope.Declare(term.Indicator{Name: derived, Arity: 2})
	fluent, written, at := term.NewVar(), term.NewVar(), term.NewVar()
	whole := clause{whole: &text.Node{}}
	f.add(whole, term.New(plan.Holds, fluent, written), and(term.New(plan.Moment, written, at),
		build(";", term.New(plan.State, fluent, at), and(build("nonvar", fluent), term.New(derived, fluent, at)))))
	if holds := build("holds", fluent, at); f.KindOf(holds) == 0 {
		f.add(whole, holds, term.New(plan.Holds, fluent, at))
	}
}

func (f *file) declaration(cl clause) {
	if cl.body != nil {
		f.errorf(cl.whole, "a declaration with conditions is not supported")
	}
}

func (f *file) rule(cl clause) {
	if cl.body != nil || !cl.head.Args[0].Is("if", 1) {
		f.errorf(cl.whole, "a reactive rule is written `if ... then ...`; is a full stop or a bracket missing?")
		return
	}
	if consequent := cl.head.Args[1]; consequent.Is("else", 2) {
		f.errorf(consequent.Args[1], "a reactive rule has no else; put (if ... then ... else ...) in its consequent")
		return
	}
	antecedent, consequent := f.sequence(cl.head.Args[0].Args[0]), f.sequence(cl.head.Args[1])
	plans, err := term.Freeze(term.New(term.Minus, term.List(f.forMatching(antecedent.steps)...), term.List(f.forActing(consequent.steps)...)))
	f.note(cl.whole, err)
	f.Rules = append(f.Rules, plan.Rule{Site: f.addSite(f.siteOf(cl.whole)), Plans: plans})
}

func (f *file) composite(cl clause) {
	head, body := timed(cl.head), f.sequence(cl.body)
	start, end := body.start, body.end
	if head.explicit() {
		start, end = f.time(head.from, term.NewVar()), f.time(head.to, term.NewVar())
	}
	if _, computed := term.Deref(end).(*term.Compound); computed {
		value := term.NewVar()
		body.steps, end = append(body.steps, f.step(plan.Compare, cl.head, build("is", value, end))), value
	}
	rest, closing := term.NewVar(), term.NewVar()
	tail := closing
	if occurs(end, body.plan()) {
		tail = rest
	}
	for use, steps := range [][]term.Term{plan.Matching: f.forMatching(body.steps), plan.Acting: f.forActing(body.steps)} {
		f.add(cl, term.New(plan.Expand, head.subject.Term, term.Int(use), start, end, rest, closing, term.ListWithTail(steps, tail)), term.True)
	}
}

func (f *file) intensional(cl clause) {
	head := timed(cl.head)
	at := f.time(head.at, term.NewVar())
	q := f.query(at)
	body := q.goal(cl.body)
	if len(q.events) > 0 {
		f.errorf(cl.body, "an intensional fluent cannot depend on an event; let the event initiate a fluent")
	}
	if len(q.fluentTimes) > 0 && isVar(at) && !occurs(at, body) {
		f.trail.Unify(at, q.fluentTimes[0])
	}
	f.add(cl, term.New(derived, head.subject.Term, at), body)
}

func (f *file) law(cl clause, event, body term.Term, head ...term.Term) plan.Law {
	query, err := f.Scope.Compile(head, body, nil)
	f.note(cl.whole, err)
	law := plan.Law{Site: f.siteOf(cl.whole), Query: query}
	if event != nil {
		law.Event, _, _ = term.Callable(event)
	}
	return law
}

func (f *file) initially(cl clause) {
	fluents := cl.head.Args[0].Term
	if !isVar(fluents) {
		var items []term.Term
		for _, n := range listed(cl.head.Args[0]) {
			if _, _, ok := term.Callable(n.Term); !ok || timed(n).explicit() || isNegation(n) {
				f.errorf(n, "initially takes fluents, with no time and no negation")
			}
			f.expect(n, plan.Fluent, "a stored fluent")
			items = append(items, n.Term)
		}
		fluents = term.List(items...)
	}
	f.Initially = append(f.Initially, f.law(cl, nil, f.query(nil).goal(cl.body), fluents))
}

// observation takes the time from whichever of the events shows one.
func (f *file) observation(cl clause) {
	var from, to, events term.Term = term.NewVar(), term.NewVar(), cl.head.Args[0].Term
	dated := cl.head.Is("observe", 2)
	if dated {
		to = f.time(cl.head.Args[1], nil)
	} else {
		var items []term.Term
		for _, n := range listed(cl.head.Args[0]) {
			lit := f.literal(n)
			end := f.time(lit.to, f.time(lit.at, to))
			if start, fixed := f.time(lit.from, from).(term.Int); !fixed {
				f.trail.Unify(from, f.time(lit.from, from))
			} else if isVar(end) {
				f.trail.Unify(end, start+1)
			}
			if !f.trail.Unify(to, end) {
				f.errorf(n, "the events of one observe happen together; give this one an observe of its own")
			}
			dated, lit.at = dated || lit.explicit(), nil
			items = append(items, f.event(lit, plan.AnyEvent))
		}
		events = term.List(items...)
	}
	at, fixed := term.Deref(to).(term.Int)
	if fixed && at < 1 || !dated {
		f.errorf(cl.whole, "an observation needs a time that ends at 1 or later, as in `observe rain from 1 to 2`")
	}
	body := f.query(nil).goal(cl.body)
	if _, computed := term.Deref(to).(*term.Compound); computed {
		value := term.NewVar()
		body, to = and(body, build("=:=", value, to)), value
	}
	f.Observations[int64(at)] = append(f.Observations[int64(at)], f.law(cl, nil, body, from, to, events))
}

// A sharedLaw is an update as one agent wrote it.
type sharedLaw struct {
	agent *plan.Agent
	text  term.Term
}

func (f *file) effect(cl clause) {
	cause, change := f.literal(cl.head.Args[0]), cl.head.Args[1]
	event, q := f.event(cause, plan.AnyEvent), f.query(nil)
	if cause.at != nil {
		f.errorf(cause.at, "an event happens `from T1 to T2`, not `at T`")
	}
	q.from, q.to = f.time(cause.from, q.from), f.time(cause.to, q.to)
	body := q.goal(cl.body)
	var phase int
	var ended, started term.Term = term.Nil, term.Nil
	switch {
	case cl.head.Is("terminates", 2):
		ended = term.List(change.Term)
	case cl.head.Is("initiates", 2):
		phase, started = 1, term.List(change.Term)
	case !isChange(change):
		f.errorf(change, "an update is written `Event updates Old to New in Fluent`")
		return
	default:
		old, new := change.Args[0].Args[0].Term, change.Args[0].Args[1].Term
		change = change.Args[1]
		phase, ended, started = 2, term.List(change.Term), term.List(plan.Replace(change.Term, old, new))
		body = and(term.New(plan.Next, change.Term), body)
		if f.repeats(term.List(event, ended, started, body)) {
			return
		}
	}
	f.expect(change, plan.Fluent, "a stored fluent")
	f.effects[phase] = append(f.effects[phase], f.law(cl, event, body, event, q.from, q.to, ended, started))
}

// repeats reports whether another agent has the same update, which must not count twice.
func (f *file) repeats(update term.Term) bool {
	f.updates = append(f.updates, sharedLaw{f.Agent, update})
	return slices.ContainsFunc(f.updates, func(law sharedLaw) bool {
		return law.agent != f.Agent && term.CompareVariants(law.text, update) == 0
	})
}

// addRecognisers adds a rule for each composite event that has effects.
func (c *compiler) addRecognisers() {
	seen := map[term.Indicator]bool{}
	for _, law := range c.Effects {
		if law.Agent.Kinds[law.Event]&plan.Composite == 0 || seen[law.Event] {
			continue
		}
		seen[law.Event] = true
		args := make([]term.Term, law.Event.Arity)
		for i := range args {
			args[i] = term.NewVar()
		}
		site := c.addSite(law.Site)
		event := term.List(plan.New(plan.Event, site, term.New(law.Event.Name, args...), term.NewVar(), term.NewVar()))
		plans, _ := term.Freeze(term.New(term.Minus, event, event))
		c.Rules = append(c.Rules, plan.Rule{Site: site, Recogniser: true, Plans: plans})
	}
}

// constraint makes a precondition for each event of a constraint that can be judged as the events are
// chosen, and an invariant of any other.
func (f *file) constraint(cl clause) {
	if cl.body != nil {
		f.errorf(cl.whole, "a constraint is written `false A, B`, with no if")
		return
	}
	start, end := term.NewVar(), term.NewVar()
	q := &query{file: f, at: start, from: start, to: end}
	var goals, triggers []term.Term
	late, simple := false, true
	for _, n := range cl.head.Args[0].Split(",") {
		before, lit := len(q.events), f.literal(n)
		goals = append(goals, q.goal(n))
		switch {
		case !f.isEvent(lit):
			late = late || len(q.events) > before
			simple = simple && f.KindOf(lit.subject.Term) == plan.Fluent
		case simple:
			triggers = append(triggers, q.events[before][0])
		default: // binding its arguments early could change what the goals before it mean
			trigger, _ := term.Copy(q.events[before][0], nil)
			triggers = append(triggers, trigger)
		}
	}
	for _, event := range q.events {
		f.tie(event[1], start, end)
		f.tie(event[2], end, start)
	}
	for _, at := range q.fluentTimes {
		if len(q.events) == 0 && isVar(at) {
			f.trail.Unify(at, end)
		}
		_, computed := term.Deref(at).(*term.Compound)
		late = late || computed || term.Equal(at, end)
	}
	if len(q.events) == 0 {
		start = term.NewVar()
	}
	if late || len(triggers) == 0 {
		f.Invariants = append(f.Invariants, f.law(cl, nil, and(goals...), start, end))
		return
	}
	for _, event := range triggers {
		f.Preconditions = append(f.Preconditions, f.law(cl, event, and(goals...), event, start, end))
	}
}

// tie makes a variable time one end of the cycle, unless it is already the other.
func (f *file) tie(time, to, other term.Term) {
	if isVar(time) && !term.Equal(time, other) {
		f.trail.Unify(time, to)
	}
}
