package load

import (
	"maps"
	"slices"
	"strings"

	"github.com/logical-action-systems/las-go/adt"
	"github.com/logical-action-systems/las-go/las/syntax"
	"github.com/logical-action-systems/las-go/prolog/term"
	"github.com/logical-action-systems/las-go/prolog/text"
)

// applySet puts the configured facts where the first of those that they replace stood.
func (l *loader) applySet() {
	if len(l.Set) == 0 {
		return
	}
	replacements := map[term.Indicator][]item{}
	for _, written := range l.Set {
		if fact, ok := l.readSetting(written); ok && l.settable(fact) {
			replacements[nameOf(fact.Head)] = append(replacements[nameOf(fact.Head)], fact)
		}
	}
	var items []item
	for _, it := range l.world.items {
		if !givesFacts(it) {
			items = append(items, it)
		} else if facts, replaced := replacements[nameOf(it.Head)]; replaced {
			items, replacements[nameOf(it.Head)] = append(items, facts...), nil
		} else {
			items = append(items, it)
		}
	}
	for _, name := range sortedNames(replacements) {
		items = append(items, replacements[name]...)
	}
	l.world.items = items
}

// allowLoss has the program explore the loss of a node, unless no object can be placed there.
func (l *loader) allowLoss() {
	if l.Lose == "" {
		return
	}
	named, open := map[string]bool{}, false
	l.each(func(_ *scope, it item) {
		for _, root := range it.Nodes() {
			for n := range root.All() {
				if n.Is("create", 3) {
					node, isAtom := n.Args[2].Term.(term.Atom)
					if open = open || !isAtom || node.String() == adt.AnyNode; isAtom {
						named[node.String()] = true
					}
				}
			}
		}
	})
	switch err := l.program.MayLose(l.Lose); {
	case err != nil || open || named[l.Lose]:
		l.note(text.Place{}, err)
	case len(named) == 0:
		l.errorf(text.Place{}, "there is no node %s to lose: the program places no object with create/3", l.Lose)
	default:
		l.errorf(text.Place{}, "there is no node %s to lose: the program places objects only on %s", l.Lose, strings.Join(slices.Sorted(maps.Keys(named)), ", "))
	}
}

func givesFacts(it item) bool { return it.Kind == syntax.Fact || it.Kind == syntax.Initially }

func (l *loader) readSetting(written string) (fact item, ok bool) {
	source := &text.Source{Name: "--set", Text: written}
	clause, err := text.NewReader(source, l.syntax()).Only()
	if err != nil {
		l.errs = append(l.errs, err)
		return item{}, false
	}
	fact = item{&syntax.Item{Kind: syntax.Fact, Start: clause.Start, End: clause.End, Head: clause.Node}, source}
	return fact, l.named(source, clause.Node, "a fact")
}

func (l *loader) settable(fact item) bool {
	name := nameOf(fact.Head)
	hasFacts := func(it item) bool { return givesFacts(it) && nameOf(it.Head) == name }
	if l.world.State(name) != nil || slices.ContainsFunc(l.world.items, hasFacts) {
		return true
	}
	owner := slices.IndexFunc(l.scopes, func(s *scope) bool { return s.given[name] || s.State(name) != nil })
	switch {
	case owner == 0:
		l.errorf(fact.place(), "%s has only rules, and no facts to replace", spell(name))
	case owner > 0:
		l.errorf(fact.place(), "%s belongs to type %s, and only the world's facts can be set", spell(name), spell(l.scopes[owner].Indicator))
	case fact.Head.Is("=", 2):
		l.errorf(fact.place(), "write a fact, such as %s(%s)", text.Brief(fact.Head.Args[0].Term), text.Brief(fact.Head.Args[1].Term))
	default:
		l.undefined(fact.place(), "predicate", name, func() []term.Indicator {
			return append(sortedNames(l.world.given), sortedNames(l.world.state)...)
		})
	}
	return false
}

func sortedNames[T any](table map[term.Indicator]T) []term.Indicator {
	return slices.SortedFunc(maps.Keys(table), func(a, b term.Indicator) int { return term.Compare(a.Term(), b.Term()) })
}
