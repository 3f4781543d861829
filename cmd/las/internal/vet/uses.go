package vet

import (
	"github.com/logical-action-systems/las-go/adt"
	"github.com/logical-action-systems/las-go/las/syntax"
	"github.com/logical-action-systems/las-go/prolog/term"
	"github.com/logical-action-systems/las-go/prolog/text"
)

// A mention is a place in an item.
type mention struct {
	*item
	at int
}

// uses is what the program does with its names. Where that is in doubt, it counts a name as used.
type uses struct {
	*analysis
	made, read, declared map[symbol]mention  // the first of each, for state predicates
	starts               map[symbol][]symbol // the actions in each action's rules; under the zero symbol, in agendas
	called               map[*adt.Type]bool  // the types with an action that some O:Action names

	data           map[term.Atom]bool // the names in arguments
	computedGoal   bool               // so any of those may be called as a goal
	computedAction bool               // or started as an action
	foreign        bool               // an object written in another language may use any of the world's names
	hasAgenda      bool               // the world has; without one, a host must start the work
	observed       bool               // the program prints, or has properties
}

func (a *analysis) findUses() *uses {
	u := &uses{
		analysis: a, made: map[symbol]mention{}, read: map[symbol]mention{}, declared: map[symbol]mention{},
		starts: map[symbol][]symbol{}, called: map[*adt.Type]bool{}, data: map[term.Atom]bool{},
	}
	for _, it := range a.items {
		u.item(it)
	}
	return u
}

func note(mentions map[symbol]mention, p symbol, it *item, n *text.Node) {
	if _, seen := mentions[p]; !seen && p.isState() {
		mentions[p] = mention{it, n.Start}
	}
}

func (u *uses) item(it *item) {
	switch it.Kind {
	case syntax.Fact, syntax.WorldRule, syntax.Initially:
		note(u.made, it.head(), it, it.Head)
		u.arguments(it.Head.Args...)
		u.goal(it, it.Body)
	case syntax.State:
		for _, n := range it.Head.Split(",") {
			name := term.Indicator{Name: n.Args[0].Term.(term.Atom), Arity: int(n.Args[1].Term.(term.Int))}
			note(u.declared, symbol{it.scope, name}, it, n)
		}
	case syntax.Agenda:
		u.hasAgenda = u.hasAgenda || it.scope == u.program.World()
		u.expression(it, symbol{})
	case syntax.ActionRule:
		u.arguments(it.Head.Args...)
		u.expression(it, it.head())
		for _, c := range it.Conditions {
			u.goal(it, c.Goal)
			u.side(u.read, it, c.Delete)
			u.side(u.made, it, c.Create)
		}
	case syntax.Always, syntax.Never, syntax.Reachable, syntax.Progress:
		u.observed = true
		u.goal(it, it.Body)
		u.goal(it, it.Then)
	}
}

func (u *uses) side(mentions map[symbol]mention, it *item, n *text.Node) {
	if n != nil {
		scope, n := u.unqualified(it.scope, n)
		note(mentions, symbol{scope, nameOf(n)}, it, n)
		u.arguments(n.Args...)
	}
}

func (u *uses) arguments(nodes ...*text.Node) {
	for _, root := range nodes {
		for n := range root.All() {
			if name, _, ok := term.Callable(n.Term); ok {
				u.data[name.Name] = true
			}
		}
	}
}

// A use is a goal or an action that is yet to be looked at.
type use struct {
	*text.Node
	scope *adt.Type // nil for any, after O:
	extra int       // the arguments that call/N adds to a goal
}

func (u *uses) scopesOf(n use) []*adt.Type {
	if n.scope == nil {
		return u.scopes
	}
	return []*adt.Type{n.scope}
}

// inside returns what stands after the colon of O:X.
func (u *uses) inside(n use) use {
	if scope, inner := u.unqualified(nil, n.Node); scope != nil {
		return use{inner, scope, n.extra}
	}
	return use{n.Args[1], nil, n.extra}
}

// goal notes what a goal, which may be nil, reads.
func (u *uses) goal(it *item, goal *text.Node) {
	for stack := []use{{goal, it.scope, 0}}; len(stack) > 0 && goal != nil; {
		g := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		name, _, callable := term.Callable(g.Term)
		switch name.Arity += g.extra; {
		case !callable:
			u.computedGoal = true
		case g.Is(":", 2):
			stack = append(stack, u.inside(g))
		case g.Is(">>", 2) && g.extra > 0:
			u.computedGoal = true // how many arguments its body gets is not worked out
			u.arguments(g.Args...)
		default:
			for _, scope := range u.scopesOf(g) {
				note(u.read, u.predicate(scope, name), it, g.Node)
			}
			meta := it.scope.Scope().MetaArguments(name)
			for i, arg := range g.Args {
				if i < len(meta) && meta[i] >= 0 {
					stack = append(stack, use{arg, g.scope, meta[i]})
				} else {
					u.arguments(arg)
				}
			}
		}
	}
}

// expression notes the actions that an item starts, under the action that it is a rule for.
func (u *uses) expression(it *item, from symbol) {
	for stack := []use{{Node: it.Body, scope: it.scope}}; len(stack) > 0 && it.Body != nil; {
		n := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		switch {
		case isVariable(n.Node):
			u.computedAction = true
		case n.Is(",", 2), n.Is("/", 2):
			stack = append(stack, use{Node: n.Args[0], scope: n.scope}, use{Node: n.Args[1], scope: n.scope})
		case n.Is(":", 2):
			stack = append(stack, u.inside(n))
		case u.start(from, n):
			u.arguments(n.Args...)
		case n.Is("each", 2):
			u.goal(it, n.Args[0])
			stack = append(stack, use{Node: n.Args[1], scope: n.scope})
		case n.Is("try", 2):
			stack = append(stack, use{Node: n.Args[0], scope: n.scope})
		case n.Is("create", 2):
			u.creation(it, n.Args[1])
		default:
			u.observed = u.observed || n.Is("print", 1) || n.Is("format", 1) || n.Is("format", 2)
			u.arguments(n.Args...)
		}
	}
}

// start reports whether the action may be one that the program defines.
func (u *uses) start(from symbol, n use) (defined bool) {
	for _, scope := range u.scopesOf(n) {
		action := symbol{scope, nameOf(n.Node)}
		if len(u.actions[action]) == 0 && n.scope != nil {
			action.scope = u.program.World()
		}
		if len(u.actions[action]) > 0 {
			u.starts[from], defined = append(u.starts[from], action), true
			u.called[scope] = u.called[scope] || n.scope == nil
		}
	}
	return defined
}

func (u *uses) creation(it *item, typ *text.Node) {
	switch t := u.program.Type(nameOf(typ)); {
	case t == nil, t.Place.Known():
		u.arguments(typ)
	case typ.Is("interpreter", 2):
		u.goal(it, typ.Args[0])
		u.arguments(typ.Args[1])
	default:
		u.foreign = true
	}
}
