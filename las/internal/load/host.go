package load

import (
	"slices"

	"github.com/logical-action-systems/las-go/agenda"
	"github.com/logical-action-systems/las-go/las/syntax"
	"github.com/logical-action-systems/las-go/prolog"
	"github.com/logical-action-systems/las-go/prolog/term"
	"github.com/logical-action-systems/las-go/prolog/text"
)

// A HostAction is an action that the host performs, once its first Inputs arguments are ground.
type HostAction struct {
	term.Indicator
	Inputs int
}

// A HostPredicate is a predicate of the world that is written in Go.
type HostPredicate struct {
	term.Indicator
	Solve prolog.Builtin
}

func (l *loader) declareHost() {
	for _, action := range l.Actions {
		l.note(text.Place{}, l.program.DeclareHostAction(action.Indicator, action.Inputs))
	}
	for _, p := range l.Predicates {
		switch {
		case isControl(p.Indicator):
			l.errorf(text.Place{}, "%s is a control construct and cannot be redefined", spell(p.Indicator))
		case l.world.State(p.Indicator) != nil:
			l.errorf(l.world.state[p.Indicator], "%s is written in Go, so it cannot be state", spell(p.Indicator))
		default:
			l.world.Scope().Define(p.Indicator, p.Solve)
		}
	}
}

func (l *loader) isHostPredicate(name term.Indicator) bool {
	return slices.ContainsFunc(l.Predicates, func(p HostPredicate) bool { return p.Indicator == name })
}

// suspectHostNames warns of a name that is misspelt in Go, since the model would then run in the host's place.
// A host may well offer what a program does not use, so this is no error.
func (l *loader) suspectHostNames() {
	for _, action := range l.Actions {
		l.suspect(action.Indicator, syntax.ActionRule)
	}
	for _, p := range l.Predicates {
		l.suspect(p.Indicator, syntax.Fact, syntax.WorldRule)
	}
}

func (l *loader) suspect(name term.Indicator, kinds ...syntax.Kind) {
	heads := map[term.Indicator]text.Place{}
	mentioned := false
	l.each(func(s *scope, it item) {
		if s == l.world && slices.Contains(kinds, it.Kind) && !heads[nameOf(it.Head)].Known() {
			heads[nameOf(it.Head)] = it.place()
		}
		for _, root := range it.Nodes() {
			for n := range root.All() {
				mentioned = mentioned || nameOf(n) == name
			}
		}
	})
	if mentioned {
		return
	}
	if other, ok := agenda.Nearest(name, sortedNames(heads)); ok {
		l.warnings = append(l.warnings, heads[other].Errorf(
			"warning: the Go program supplies %s, which is never used; was it meant to replace %s?", spell(name), spell(other)))
	}
}
