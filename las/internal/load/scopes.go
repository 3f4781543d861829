package load

import (
	"slices"
	"strings"

	"github.com/logical-action-systems/las-go/las/syntax"
	"github.com/logical-action-systems/las-go/prolog/term"
	"github.com/logical-action-systems/las-go/prolog/text"
)

func (l *loader) sortIntoScopes(items []item) {
	l.world = newScope(l.program.World())
	l.scopes, l.world.items = []*scope{l.world}, make([]item, 0, len(items))
	for _, it := range items {
		if it.Kind == syntax.Type {
			l.defineType(it)
		} else if l.wellFormed(it) {
			l.world.items = append(l.world.items, it)
		}
	}
}

func (l *loader) defineType(it item) {
	if it.Head == nil || !l.wellFormed(it) {
		l.unsure = true
		return
	}
	t, err := l.program.DefineType(it.Head.Term, it.at(it.Head))
	if l.note(it.at(it.Head), err); err != nil {
		return
	}
	l.checkParameters(it)
	// Without its *, a type has swallowed items of the world.
	l.unsure = l.unsure || it.Star == 0
	s := newScope(t)
	l.scopes = append(l.scopes, s)
	for i, parsed := range slices.Concat(it.External, it.Internal) {
		member, external := item{parsed, it.source}, i < len(it.External) && it.Hash != 0
		if !l.wellFormed(member) || !l.belongsInType(member, external) {
			continue
		}
		shareParameters(it.Vars, member.Vars)
		if s.items = append(s.items, member); external {
			s.external[parsed] = true
		}
	}
}

func (l *loader) checkParameters(it item) {
	seen := map[term.Term]bool{}
	for _, parameter := range it.Head.Args {
		if _, ok := parameter.Term.(*term.Var); !ok || seen[parameter.Term] {
			l.errorf(it.at(parameter), "a type's parameters must be distinct variables")
		}
		seen[parameter.Term] = true
	}
}

// shareParameters makes an item's variables the type's parameters, where their names are the same.
func shareParameters(parameters, vars map[string]*term.Var) {
	var trail term.Trail
	for name, v := range vars {
		if parameter := parameters[name]; parameter != nil {
			trail.Bind(v, parameter)
		}
	}
}

func (l *loader) belongsInType(it item, external bool) bool {
	switch {
	case it.Kind == syntax.Include:
		l.errorf(it.place(), "include cannot stand in a type")
		l.unsure = true
		return false
	case it.Kind == syntax.Symmetric:
		l.errorf(it.place(), "symmetric cannot stand in a type")
		return false
	case propertyKinds[it.Kind] != "":
		l.errorf(it.place(), "a property cannot stand in a type; outside it, object(O, Type) and O:Goal look into objects")
		return false
	case external && it.Kind != syntax.ActionRule:
		l.errorf(it.place(), "only external action rules stand before a type's #; move this after it")
	}
	return true
}

var headRoles = map[syntax.Kind]string{
	syntax.Fact: "a fact", syntax.WorldRule: "the head of a rule", syntax.ActionRule: "an action",
	syntax.Initially: "an assertion", syntax.Type: "the name of a type",
}

// wellFormed reports whether the item was read, and has a head of the right shape.
func (l *loader) wellFormed(it item) bool {
	role := headRoles[it.Kind]
	if it.Kind != syntax.Broken && (role == "" || l.named(it.source, it.Head, role)) {
		return true
	}
	if it.Head != nil {
		if name, _, ok := term.Callable(it.Head.Term); ok {
			l.lost = append(l.lost, name)
		}
	}
	l.excuseNamesIn(it)
	return false
}

// excuseNamesIn keeps one error from causing more: whatever the item mentions, it may have defined.
func (l *loader) excuseNamesIn(it item) {
	if l.excused == nil {
		l.excused = map[string]bool{}
	}
	lost := it.source.Text[it.Start:it.End]
	words := text.NewReader(&text.Source{Text: lost}, l.syntax())
	for t := words.Take(); t.Kind != text.EndOfText; t = words.Take() {
		l.excused[t.Text] = true
		l.unsure = l.unsure || t.Is("include") || strings.Contains(lost[t.Start:t.End], "\n")
	}
}
