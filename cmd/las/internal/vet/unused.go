package vet

import (
	"cmp"
	"maps"
	"slices"

	"github.com/logical-action-systems/las-go/prolog/text"
)

// assertions reports the state predicates that are never made, or never read. A file that is included
// may offer more than this program needs, so those reports are for the main file only.
func (u *uses) assertions() {
	var unread []symbol
	for p := range u.made {
		if !u.mayBeRead(p) {
			unread = append(unread, p)
		}
	}
	slices.SortFunc(unread, func(a, b symbol) int { return cmp.Compare(a.String(), b.String()) })
	unmade := false
	for p, m := range u.read {
		if _, made := u.made[p]; !made && m.file == u.main && !u.foreign {
			unmade = true
			u.report(m.item, m.at, "assertion %s is never made: no fact, initially or transition gives one%s", p, u.madeInstead(p, unread))
		}
	}
	for _, p := range unread {
		// las run --state and a host show the world's assertions, so those may be the point of the run.
		_, declared := u.declared[p]
		inWorld, m := p.scope == u.program.World(), u.made[p]
		switch onlyResult := len(unread) == 1 && !u.observed && !unmade; {
		case m.file != u.main, inWorld && (declared || onlyResult):
		case inWorld:
			u.report(m.item, m.at, "assertion %s is never read by a goal or a deletion; if it is a result of the run, say so with `state %[1]s.`", p)
		default:
			u.report(m.item, m.at, "assertion %s is never read by a goal or a deletion of its object%s", p, u.worldAdvice(p))
		}
	}
	for p, m := range u.declared {
		if _, made := u.made[p]; !made && !u.mayBeRead(p) && m.file == u.main {
			u.report(m.item, m.at, "assertion %s is declared, but never made and never read", p)
		}
	}
}

func (u *uses) mayBeRead(p symbol) bool {
	_, read := u.read[p]
	return read || u.computedGoal && u.data[p.Name] || u.foreign
}

// madeInstead suggests the assertion that may have been meant.
func (u *uses) madeInstead(p symbol, unread []symbol) string {
	if advice := u.worldAdvice(p); advice != "" || len(unread) > mostCompared {
		return advice
	}
	candidates := map[string]symbol{}
	for _, other := range unread {
		if other.scope == p.scope {
			candidates[other.Name.String()] = other
		}
	}
	if near := text.Nearest(p.Name.String(), slices.Sorted(maps.Keys(candidates))); near != "" {
		return "; did you mean " + candidates[near].String() + "?"
	}
	return ""
}

func (u *uses) worldAdvice(p symbol) string {
	if world := u.program.World(); p.scope != world && world.State(p.Indicator) != nil {
		return "; to change the world's, put world: before it"
	}
	return ""
}

// unusedActions reports the actions that nothing leads to from an initial agenda or from a host.
func (u *uses) unusedActions() {
	pending, reached := u.starts[symbol{}], map[symbol]bool{}
	for action, rules := range u.actions {
		if u.computedAction && u.data[action.Name] || slices.ContainsFunc(rules, u.isEntry) {
			pending = append(pending, action)
		}
	}
	for len(pending) > 0 {
		action := pending[len(pending)-1]
		if pending = pending[:len(pending)-1]; !reached[action] {
			reached[action], pending = true, append(pending, u.starts[action]...)
		}
	}
	for action, rules := range u.actions {
		switch first := rules[0]; {
		case reached[action], first.file != u.main:
		case first.external:
			u.report(first, first.Start, "unused action %s: no initial agenda leads to it; if a host calls it, say so with the comment %% %s", action, ignoreMark)
		default:
			u.report(first, first.Start, "unused action %s: no initial agenda or external action leads to it", action)
		}
	}
}

// isEntry reports whether a rule looks written for a caller outside the program's text.
func (u *uses) isEntry(rule *item) bool {
	servesHost := rule.scope != u.program.World() && !u.called[rule.scope]
	return rule.ignored || rule.external && (!u.hasAgenda || u.foreign || servesHost)
}
