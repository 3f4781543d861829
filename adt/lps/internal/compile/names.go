package compile

import (
	"slices"
	"strings"

	"github.com/logical-action-systems/las-go/adt/lps/internal/plan"
	"github.com/logical-action-systems/las-go/prolog/term"
	"github.com/logical-action-systems/las-go/prolog/text"
)

const (
	realTime     = "it needs real time, and here time is counted in cycles"
	internalForm = "it is the internal form of another interpreter; write the clause with if, then, initiates and so on"
	changesRules = "Prolog clauses cannot change; keep what changes in a fluent"
	otherProcess = "it belongs to LPS servers; run several files as agents, or create an lps object"
)

func reasons(byReason map[string]string) map[string]string {
	byName := map[string]string{}
	for reason, names := range byReason {
		for name := range strings.FieldsSeq(names) {
			byName[name] = reason
		}
	}
	return byName
}

var (
	unsupportedClauses = reasons(map[string]string{
		realTime:     "maxRealTime/1 minCycleTime/1 simulatedRealTimePerCycle/1 simulatedRealTimeBeginning/1",
		internalForm: "reactive_rule/2 reactive_rule/3 l_int/2 l_events/2 l_timeless/2 d_pre/1 initiated/3 terminated/3 updated/4",
		"events are not polled; write `observe Event from T1 to T2 if Goal`": "prolog_events/1",
		"the effects of a cycle's events always apply one event at a time":   "unserializable/1",
		"rules have no priorities":                     "::/2",
		"write an ordinary Prolog clause":              "-->/2 =>/2",
		"a reactive rule is written `if ... then ...`": "->/2 if/1",
	})
	unsupportedGoals = reasons(map[string]string{
		realTime: "real_time/1 real_date/1 real_date_begin/1 real_date_end/1 end_of_day/1 real_date_add/3 get_time/1",
		changesRules: `assert/1 asserta/1 assertz/1 retract/1 retractall/1
			uassert/1 uasserta/1 uassertz/1 uretract/1 uretractall/1`,
		otherProcess: "lps_user/1 lps_user/2 lps_ask/2 lps_ask/3 lps_outcome/2 lps_save_finish_execution/1 lps_send_email/3",
	})
)

// refuse reports n if the table has it.
func (f *file) refuse(n *text.Node, table map[string]string) bool {
	reason, found := table[nameOf(n).String()]
	if found {
		f.errorf(n, "%s is not supported: %s", nameOf(n), reason)
	}
	return found
}

func builtinKinds() map[term.Indicator]plan.Kind {
	kinds := map[term.Indicator]plan.Kind{}
	for name := range plan.BuiltIn {
		kinds[name] = plan.Action
	}
	return kinds
}

var declarations = map[string]plan.Kind{
	"fluents/1": plan.Fluent, "events/1": plan.External, "actions/1": plan.Action,
	"fluent/1": plan.Fluent, "event/1": plan.External, "action/1": plan.Action,
}

// declare notes the names that clauses introduce in so many words.
func (f *file) declare() {
	implied := map[term.Indicator]plan.Kind{}
	for _, cl := range f.clauses {
		switch kind, head := declarations[nameOf(cl.head).String()], timed(cl.head); {
		case kind != 0 && cl.body == nil:
			for _, name := range f.declared(cl.head.Args[0]) {
				f.Kinds[name] |= kind
			}
		case cl.head.Is("initially", 1), cl.head.Is("initial_state", 1):
			for _, n := range listed(cl.head.Args[0]) {
				implied[nameOf(n)] |= plan.Fluent
			}
		case cl.head.Is("observe", 1), cl.head.Is("observe", 2):
			for _, n := range listed(cl.head.Args[0]) {
				implied[nameOf(timed(n).subject)] |= plan.External
			}
		case head.at != nil:
			f.Kinds[nameOf(head.subject)] |= plan.Intensional
		case head.explicit():
			f.Kinds[nameOf(head.subject)] |= plan.Composite
		}
	}
	for name, kind := range implied {
		if f.Kinds[name]&(plan.Action|plan.Intensional) == 0 {
			f.Kinds[name] |= kind
		}
	}
}

// declared reads names given as name/arity or as patterns.
func (f *file) declared(list *text.Node) (names []term.Indicator) {
	for _, n := range listed(list) {
		name, _, ok := term.Callable(n.Term)
		if n.Is("/", 2) {
			atom, isAtom := n.Args[0].Term.(term.Atom)
			arity, isInt := n.Args[1].Term.(term.Int)
			name, ok = term.Indicator{Name: atom, Arity: int(arity)}, isAtom && isInt && 0 <= arity && arity <= maxArity
		}
		if !ok {
			f.errorf(n, "%s is no name; write name/2 or name(_, _)", text.Brief(n.Term))
			continue
		}
		names = append(names, name)
	}
	return names
}

const maxArity = 1024

// borrowNames lets an agent see the fluents of the others, and their actions as events.
func (f *file) borrowNames(agents []*plan.Agent) {
	own := map[term.Indicator]bool{}
	for _, cl := range f.clauses {
		own[nameOf(cl.head)] = true
	}
	for _, other := range agents {
		for name, kind := range other.Kinds {
			switch {
			case f.Kinds[name] != 0 || own[name]:
			case kind&(plan.External|plan.Action) != 0 && kind&plan.Composite == 0:
				f.Kinds[name] = plan.External
			case kind&plan.AnyFluent == plan.Fluent:
				f.Kinds[name] = plan.Fluent
			}
		}
	}
}

// inferKinds settles what the clauses define whose heads show no time.
func (f *file) inferKinds() {
	plain := slices.DeleteFunc(slices.Clone(f.clauses), func(cl clause) bool { return f.translator(cl) != nil })
	for changed := true; changed; {
		changed = false
		for _, cl := range plain {
			name := nameOf(cl.head)
			if f.Kinds[name] == 0 && cl.whole.Is("if", 2) {
				f.Kinds[name] = definedAs(f.mentions(cl.body))
				changed = changed || f.Kinds[name] != 0
			}
		}
	}
	for _, cl := range plain {
		name := nameOf(cl.head)
		if kind := definedAs(f.Kinds[name]); kind != 0 {
			f.Kinds[name] |= kind
		} else {
			f.Kinds[name] = plan.Timeless
		}
	}
}

func definedAs(kind plan.Kind) plan.Kind {
	switch {
	case kind&plan.AnyEvent != 0:
		return plan.Composite
	case kind&plan.AnyFluent != 0:
		return plan.Intensional
	}
	return 0
}

// mentions says whether a formula speaks of events, of fluents, of both or of neither.
func (f *file) mentions(formula *text.Node) (kind plan.Kind) {
	for stack := []*text.Node{formula}; len(stack) > 0; {
		n := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		switch lit, own := f.literal(n), f.KindOf(n.Term); {
		case lit.at != nil:
			kind |= plan.Fluent
		case lit.explicit(), lit.edits != nil:
			kind |= plan.External
		case own != 0:
			kind |= own &^ plan.Timeless
		case n.Is("then", 2), n.Is("if", 1), n.Is("else", 2):
			stack = append(stack, n.Args...)
		default:
			stack = append(stack, f.goalsIn(n)...)
		}
	}
	return kind
}

// goalsIn returns the arguments that a control construct or a library predicate calls.
func (f *file) goalsIn(n *text.Node) (goals []*text.Node) {
	if f.KindOf(n.Term) != 0 {
		return nil
	}
	for i, extra := range f.Scope.MetaArguments(nameOf(n)) {
		if extra == 0 {
			goals = append(goals, n.Args[i])
		}
	}
	return goals
}

// expect reports n unless it is a variable or one of the kinds wanted, for which Timeless is any predicate.
func (f *file) expect(n *text.Node, wanted plan.Kind, what string) {
	name, kind := nameOf(n), f.KindOf(n.Term)
	if isVar(n.Term) || kind&wanted != 0 || wanted&plan.Timeless != 0 && kind == 0 && f.Scope.Knows(name) || f.refuse(n, unsupportedGoals) {
		return
	}
	switch {
	case kind&plan.Composite != 0:
		f.errorf(n, "%s is a composite event, not %s", name, what)
	case kind&plan.AnyEvent != 0:
		f.errorf(n, "%s is an event, not %s; an event happens `from T1 to T2`", name, what)
	case kind&plan.Intensional != 0:
		f.errorf(n, "%s is an intensional fluent, not %s", name, what)
	case kind&plan.Fluent != 0:
		f.errorf(n, "%s is a fluent, not %s; a fluent holds `at T`", name, what)
	default:
		f.errorf(n, "%s is not declared or defined as %s%s", name, what, f.Suggest(name, wanted))
	}
}
