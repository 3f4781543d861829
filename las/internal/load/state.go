package load

import (
	"sync"

	"github.com/logical-action-systems/las-go/adt"
	"github.com/logical-action-systems/las-go/las/syntax"
	"github.com/logical-action-systems/las-go/prolog"
	"github.com/logical-action-systems/las-go/prolog/term"
	"github.com/logical-action-systems/las-go/prolog/text"
)

// library knows the built-in predicates and no others.
var library = sync.OnceValue(func() *prolog.Database { return prolog.NewDatabase(nil) })

func nameOf(n *text.Node) term.Indicator {
	name, _, _ := term.Callable(n.Term)
	return name
}

func isWorld(n *text.Node) bool { return n.Term == term.Term(adt.WorldName) }

func isOperator(name term.Indicator) bool {
	_, infix, _ := text.LAS().Ops.Lookup(name.Name.String())
	return name.Arity == 2 && infix.Priority > 0
}

func isControl(name term.Indicator) bool {
	if !library().Knows(name) {
		return false
	}
	probe := prolog.NewDatabase(nil)
	args := make([]term.Term, name.Arity)
	for i := range args {
		args[i] = term.True
	}
	return probe.Add(term.New(name.Name, args...)) != nil
}

func (l *loader) declareState(s *scope, it item) {
	switch it.Kind {
	case syntax.Fact, syntax.WorldRule:
		s.given[nameOf(it.Head)] = true
	case syntax.Initially:
		l.makeState(s, nameOf(it.Head), it.at(it.Head), true)
	case syntax.State:
		for _, n := range it.Head.Split(",") {
			if name, ok := readIndicator(n); ok {
				l.makeState(s, name, it.at(n), true)
			} else {
				l.errorf(it.at(n), "state takes names with their arities, as in `state seat/2, open/0.`")
				l.excuseNamesIn(it)
			}
		}
	case syntax.ActionRule:
		for _, c := range it.Conditions {
			l.declareTransition(s, it, c.Delete, false)
			l.declareTransition(s, it, c.Create, true)
		}
	}
}

func readIndicator(n *text.Node) (term.Indicator, bool) {
	if !n.Is("/", 2) {
		return term.Indicator{}, false
	}
	name, named := n.Args[0].Term.(term.Atom)
	arity, counted := n.Args[1].Term.(term.Int)
	return term.Indicator{Name: name, Arity: int(arity)}, named && counted && 0 <= arity && arity < term.MaxArity
}

const bracketAdvice = "-> among conditions is a transition, and an if-then-else needs brackets"

// owner returns the scope whose assertion one side of a transition means, and that assertion.
func (l *loader) owner(s *scope, n *text.Node) (*scope, *text.Node) {
	if n.Is(":", 2) && isWorld(n.Args[0]) {
		return l.world, n.Args[1]
	}
	return s, n
}

func (l *loader) declareTransition(s *scope, it item, n *text.Node, creates bool) {
	if n == nil {
		return
	}
	s, n = l.owner(s, n)
	switch name := nameOf(n); {
	case n.Is(":", 2):
		l.errorf(it.at(n), "a transition changes the object's own assertions or, after world:, the world's; to change another object, call one of its actions")
	case !l.named(it.source, n, "an assertion"):
	case n.Is(",", 2):
		l.errorf(it.at(n), "each side of a transition is one assertion; write a transition for each")
	case isControl(name), isOperator(name) && library().Knows(name):
		l.errorf(it.at(n), "%s cannot be an assertion; %s", spell(name), bracketAdvice)
	default:
		l.makeState(s, name, it.at(n), creates)
	}
}

func (l *loader) makeState(s *scope, name term.Indicator, place text.Place, given bool) {
	if isControl(name) {
		l.errorf(place, "%s is a control construct and cannot be redefined", spell(name))
		return
	}
	if s.DeclareState(name); !s.state[name].Known() {
		s.state[name] = place
	}
	if given {
		s.given[name] = true
	}
}
