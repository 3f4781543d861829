package adt

import (
	"slices"
	"strings"

	"github.com/logical-action-systems/las-go/agenda"
	"github.com/logical-action-systems/las-go/prolog/term"
)

// The codes of the actions that have no rules.
const (
	byRules = iota
	doCall
	doTry
	doWorldAction // a world action named inside a type
	doHostAction
	doReturn
	doFinishFalse
	doPrint
	doFormat
	doSleep
	doRandom
	doEach
	doNextSolution
	doUndefined
	doTooWide

	// These read and change what all objects share, so they step while no other object can commit.
	firstExclusive
	doCreate
	doLose
	doKill
	doAbort
	doReadLine
)

func builtin(name string, arity, code int) *agenda.Definition {
	return &agenda.Definition{Indicator: indicator(name, arity), Builtin: code}
}

var (
	callAction   = builtin(":", 2, doCall)
	tryAction    = builtin("try", 2, doTry)
	createAction = builtin("create", 2, doCreate)
	killAction   = builtin("kill", 1, doKill)
	abortAction  = builtin("abort", 0, doAbort)
	returnAction = builtin("$return", 0, doReturn)

	worldAction     = &agenda.Definition{Builtin: doWorldAction}
	undefinedAction = &agenda.Definition{Builtin: doUndefined}
	tooWideAction   = &agenda.Definition{Builtin: doTooWide}

	builtinActions = byName(builtin("create", 3, doCreate), loseAction, callAction, tryAction, createAction, killAction, abortAction, returnAction,
		builtin("$false", 0, doFinishFalse), builtin("print", 1, doPrint), builtin("format", 1, doFormat),
		builtin("format", 2, doFormat), builtin("sleep", 1, doSleep), builtin("random", 3, doRandom),
		builtin("each", 2, doEach), builtin("read_line", 1, doReadLine))

	reservedActions = map[term.Indicator]bool{
		{Name: term.Comma, Arity: 2}: true, {Name: term.Slash, Arity: 2}: true,
		callAction.Indicator: true, tryAction.Indicator: true, createAction.Indicator: true,
		killAction.Indicator: true, abortAction.Indicator: true, returnAction.Indicator: true,
	}
)

func byName(defs ...*agenda.Definition) map[term.Indicator]*agenda.Definition {
	table := map[term.Indicator]*agenda.Definition{}
	for _, def := range defs {
		table[def.Indicator] = def
	}
	return table
}

// resolve says what an action's name means in the type: its own, else the world's, else a built-in.
func (t *Type) resolve(name term.Indicator) *agenda.Definition {
	if def := t.actions[name]; def != nil {
		return def
	}
	if def := t.program.world.actions[name]; def != nil {
		if def.Builtin == doHostAction {
			return def
		}
		return worldAction
	}
	if def := builtinActions[name]; def != nil {
		return def
	}
	return undefinedAction
}

// KnowsAction reports whether the name means an action in the type.
func (t *Type) KnowsAction(name term.Indicator) bool { return t.resolve(name) != undefinedAction }

// BuiltinAction reports whether the name means one of the language's own actions in the type.
func (t *Type) BuiltinAction(name term.Indicator) bool {
	return t.resolve(name) == builtinActions[name]
}

// ActionNames returns the names of all actions that the type's rules may use, sorted.
func (t *Type) ActionNames() []term.Indicator {
	var names []term.Indicator
	for _, table := range []map[term.Indicator]*agenda.Definition{t.actions, t.program.world.actions, builtinActions} {
		for name := range table {
			if !strings.HasPrefix(name.Name.String(), "$") {
				names = append(names, name)
			}
		}
	}
	slices.SortFunc(names, compareIndicators)
	return slices.Compact(names)
}

// externalActions returns the names of the actions that others may call, sorted.
func (t *Type) externalActions() []term.Indicator {
	return slices.DeleteFunc(t.ActionNames(), func(name term.Indicator) bool {
		return t.actions[name] == nil || !t.actions[name].External
	})
}

func (t *Type) link() {
	for _, def := range t.actions {
		for _, rule := range def.Rules {
			rule.Site.Link(t.resolve)
		}
	}
	for _, initial := range t.agendas {
		initial.site.Link(t.resolve)
	}
}
