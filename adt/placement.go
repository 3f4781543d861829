package adt

import (
	"fmt"
	"slices"

	"github.com/logical-action-systems/las-go/agenda"
	"github.com/logical-action-systems/las-go/prolog/term"
	"github.com/logical-action-systems/las-go/prolog/text"
)

var anyNode = term.NewAtom(AnyNode)

// A home is where a new object is to live.
type home struct {
	node int
	fate Fate
}

// homeFor decides where an object goes. where is nil for create/2, which keeps it with its creator.
func (o *Object) homeFor(b *Branch, t *Type, where term.Term) (home, error) {
	s := o.system
	if _, isAtom := where.(term.Atom); where != nil && !isAtom {
		return home{}, fmt.Errorf("%s is not the name of a node", text.Brief(where))
	}
	switch {
	case s.network != nil:
		return o.nodeFor(t, where)
	case s.program.mayLose == nil:
		return home{}, nil
	}
	node := s.program.mayLose
	switch {
	case t.WorldUse() != nil && where == node:
		return home{}, t.CannotLeave(text.Plain(node))
	case t.WorldUse() != nil:
	case where == nil || t.interprets():
		return home{fate: o.fate}, nil
	case where == node && s.nodeLost(node):
		return home{fate: Lost}, nil
	case where == node || where == term.Term(anyNode) && !s.nodeLost(node) && o.choose(b, 2) == 0:
		return home{fate: Exposed}, nil
	}
	return home{}, nil
}

func (o *Object) nodeFor(t *Type, where term.Term) (home, error) {
	s, n := o.system, o.system.network
	if where == nil || where == term.Term(anyNode) {
		switch {
		case t.interprets() || where == nil && t.WorldUse() == nil:
			return home{node: n.Self}, nil
		case t.WorldUse() != nil:
			return home{}, nil
		}
		for range n.Nodes[1:] {
			if n.spread = n.spread%(len(n.Nodes)-1) + 1; !s.nodeLost(term.NewAtom(n.Nodes[n.spread])) {
				return home{node: n.spread}, nil
			}
		}
		return home{}, nil
	}
	node := slices.Index(n.Nodes, where.(term.Atom).String())
	switch {
	case node < 0:
		return home{}, fmt.Errorf("there is no node named %s; the nodes are %v", text.Brief(where), n.Nodes)
	case t.interprets() && node != n.Self:
		return home{}, fmt.Errorf("an interpreter sees its creator's assertions, so it cannot be placed on %s", where)
	case node != 0 && t.WorldUse() != nil:
		return home{}, t.CannotLeave(n.Nodes[node])
	case s.nodeLost(where):
		return home{fate: Lost}, nil
	}
	return home{node: node}, nil
}

// CannotLeave returns the error for placing on a node a type whose [Type.WorldUse] is not nil.
func (t *Type) CannotLeave(node string) error {
	return fmt.Errorf("type %s reads or changes the world's assertions (%s), so it cannot be placed on the node %s; "+
		"it can call the world's actions instead", t.Name, t.WorldUse().Indicator, node)
}

// WorldUse returns a state predicate of the world that the type's text reads or changes, or nil. A goal that is
// only known when it runs is not seen here, and is a fault if it reads the world on another node.
func (t *Type) WorldUse() *agenda.Predicate {
	t.findUse.Do(func() {
		if t.worldUse == nil {
			t.worldUse = t.findWorldUse()
		}
	})
	return t.worldUse
}

// A use is a goal in a scope, to be called with extra arguments.
type use struct {
	in    *Type
	goal  term.Term
	extra int
}

func (t *Type) findWorldUse() *agenda.Predicate {
	type predicate struct {
		in   *Type
		name term.Indicator
	}
	world, seen := t.program.world, map[predicate]bool{}
	var stack []use
	for _, goal := range t.goals {
		stack = append(stack, use{t, goal, 0})
	}
	for len(stack) > 0 {
		u := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		name, args, ok := term.Callable(u.goal)
		if !ok {
			continue
		}
		if name == callAction.Indicator && term.Equal(args[0], WorldName) {
			stack = append(stack, use{world, args[1], u.extra})
			continue
		}
		name.Arity += u.extra
		owner := u.in
		if !owner.defined[name] {
			owner = world
		}
		if p := owner.state[name]; p != nil && p.World {
			return p
		}
		for i, extra := range u.in.scope.MetaArguments(name) {
			if extra >= 0 && i < len(args) {
				stack = append(stack, use{u.in, args[i], extra})
			}
		}
		if !seen[predicate{owner, name}] {
			seen[predicate{owner, name}] = true
			for _, body := range owner.bodies[name] {
				stack = append(stack, use{owner, body, 0})
			}
		}
	}
	return nil
}

// noteGoals keeps the goals inside an expression, for WorldUse.
func (t *Type) noteGoals(expr term.Term) {
	for stack := []term.Term{expr}; expr != nil && t != t.program.world && len(stack) > 0; {
		next := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		for _, action := range agenda.Actions(next) {
			switch name, args, _ := term.Callable(action); {
			case name == indicator("each", 2):
				t.goals, stack = append(t.goals, args[0]), append(stack, args[1])
			case name.Name == createAction.Name && name.Arity >= 2:
				if parameters, ok := term.Match(args[1], term.NewAtom("interpreter"), 2); ok {
					t.goals = append(t.goals, parameters[0])
				}
			}
		}
	}
}
