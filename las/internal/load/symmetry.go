package load

import (
	"github.com/logical-action-systems/las-go/las/syntax"
	"github.com/logical-action-systems/las-go/prolog/term"
	"github.com/logical-action-systems/las-go/prolog/text"
)

func (l *loader) addSymmetry(it item) {
	if !isVariable(it.Head) || !term.Linked(it.Head.Term, it.Body.Term) {
		l.errorf(it.at(it.Head), "symmetric takes a variable and a goal that gives its values, as in `symmetric M <- manager(M).`")
		return
	}
	l.compiled(it, l.program.AddSymmetry(it.Head.Term, it.Body.Term, it.place(), l.mentions(l.defining(it.Body))))
}

// defining returns the names of the world's predicates that a goal may call, directly or not.
func (l *loader) defining(goal *text.Node) map[term.Indicator]bool {
	bodies := map[term.Indicator][]*text.Node{}
	for _, it := range l.world.items {
		if it.Kind == syntax.WorldRule {
			bodies[nameOf(it.Head)] = append(bodies[nameOf(it.Head)], it.Body)
		}
	}
	called := map[term.Indicator]bool{}
	for stack := []*text.Node{goal}; len(stack) > 0; {
		body := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		for n := range body.All() {
			if name, _, ok := term.Callable(n.Term); ok && !called[name] {
				called[name], stack = true, append(stack, bodies[name]...)
			}
		}
	}
	return called
}

// mentions finds the constants that could tell symmetric values apart: all but those in the predicates that
// define the values, and in the first state, which need not be symmetric.
func (l *loader) mentions(defining map[term.Indicator]bool) map[term.Term]text.Place {
	found := map[term.Term]text.Place{}
	l.each(func(s *scope, it item) {
		switch inWorld := s == l.world; it.Kind {
		case syntax.Symmetric, syntax.State:
			return
		case syntax.Initially, syntax.Agenda:
			if inWorld {
				return
			}
		case syntax.Fact, syntax.WorldRule:
			if inWorld && (defining[nameOf(it.Head)] || s.State(nameOf(it.Head)) != nil) {
				return
			}
		}
		for _, root := range it.Nodes() {
			for n := range root.All() {
				switch n.Term.(type) {
				case term.Atom, term.Int, term.String:
					if _, seen := found[n.Term]; !seen {
						found[n.Term] = it.at(n)
					}
				}
			}
		}
	})
	return found
}
