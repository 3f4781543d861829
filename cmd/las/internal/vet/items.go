package vet

import (
	"maps"
	"slices"
	"strings"

	"github.com/logical-action-systems/las-go/las/syntax"
	"github.com/logical-action-systems/las-go/prolog/term"
	"github.com/logical-action-systems/las-go/prolog/text"
)

// mostSuggested is the most variables of one item among which a misspelling is looked for.
const mostSuggested = 100

func (a *analysis) singletons(it *item) {
	if len(it.Vars) == 0 {
		return
	}
	uses := map[term.Term][]*text.Node{}
	for _, root := range it.Nodes() {
		for n := range root.All() {
			if isVariable(n) {
				uses[n.Term] = append(uses[n.Term], n)
			}
		}
	}
	for name, v := range it.Vars {
		if len(uses[v]) != 1 || strings.HasPrefix(name, "_") || it.parameters[name] != nil {
			continue
		}
		if other := it.nearestVariable(name); other != "" {
			a.report(it, uses[v][0].At, "singleton variable %s; did you mean %s? If any value will do, write _", name, other)
		} else {
			a.report(it, uses[v][0].At, "singleton variable %s: it occurs only here; if any value will do, write _ or _%[1]s", name)
		}
	}
}

func (it *item) nearestVariable(name string) string {
	if len(it.Vars) > mostSuggested {
		return ""
	}
	others := append(slices.Sorted(maps.Keys(it.Vars)), slices.Sorted(maps.Keys(it.parameters))...)
	return text.Nearest(name, slices.DeleteFunc(others, func(other string) bool { return other == name }))
}

// bracketedTransitions finds a condition (A -> B), with no else, whose sides could both be assertions.
func (a *analysis) bracketedTransitions(it *item) {
	for _, c := range it.Conditions {
		if c.Goal == nil {
			continue
		}
		for _, goal := range c.Goal.Split(",") {
			if !goal.Is("->", 2) || goal.Form != text.Infix {
				continue
			}
			before, after := goal.Args[0].Split(","), goal.Args[1].Split(",")
			if a.isTable(it, before[len(before)-1]) && a.isTable(it, after[0]) {
				a.report(it, goal.At, "in brackets, -> is an if-then and changes nothing; for a transition leave the brackets out, and for a test write a comma")
			}
		}
	}
}

// isTable reports whether a goal only looks among assertions or facts.
func (a *analysis) isTable(it *item, goal *text.Node) bool {
	scope, goal := a.unqualified(it.scope, goal)
	if _, _, ok := term.Callable(goal.Term); !ok {
		return false
	}
	p := a.predicate(scope, nameOf(goal))
	onlyFacts, known := a.tables[p]
	if !known {
		clauses := a.clauses[p]
		onlyFacts = p.isState() || len(clauses) > 0 && !slices.ContainsFunc(clauses, func(c *item) bool { return c.Kind == syntax.WorldRule })
		a.tables[p] = onlyFacts
	}
	return onlyFacts
}
