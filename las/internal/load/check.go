package load

import (
	"slices"

	"github.com/logical-action-systems/las-go/adt"
	"github.com/logical-action-systems/las-go/prolog"
	"github.com/logical-action-systems/las-go/prolog/term"
	"github.com/logical-action-systems/las-go/prolog/text"
)

// A checker finds the names that mean nothing where they are used.
type checker struct {
	findings
	program  *adt.Program
	types    []*adt.Type // see allTypes
	compared int         // the names looked through for advice

	// After an error, a name may be undefined only because its definition was lost.
	unsure  bool             // any name may be
	excused map[string]bool  // these may be
	lost    []term.Indicator // the heads of the items that did not read
}

// A context is where a goal or an action stands.
type context struct {
	source    *text.Source
	in        *adt.Type
	property  bool // ready/1, object/2 and O:Goal can be called
	stateless bool // the goal of initially
	bracketed bool // a side of the condition (A -> B), which may have been meant as a transition
}

func (where context) at(n *text.Node) text.Place { return where.source.At(n.Start) }

func isVariable(n *text.Node) bool {
	_, ok := n.Term.(*term.Var)
	return ok
}

// named reports an error unless the node is an atom, or a compound other than a list.
func (c *checker) named(source *text.Source, n *text.Node, role string) bool {
	name, _, ok := term.Callable(n.Term)
	switch place := source.At(n.Start); {
	case isVariable(n):
		c.errorf(place, "a variable cannot be %s; a name starts with a small letter", role)
	case name.Name == term.Cons && n.Form == text.Infix:
		c.errorf(source.At(n.At), "a list cannot be %s; a dot makes a list unless a space follows it", role)
	case !ok || name.Name == term.Cons:
		c.errorf(place, "%s cannot be %s", text.Brief(n.Term), role)
	default:
		return true
	}
	return false
}

// A call is a goal that is yet to be checked.
type call struct {
	context
	*text.Node
	extra int // the arguments that call/N will add
}

func (c *checker) predicates(where context) *prolog.Database {
	if where.property {
		return c.program.PropertyScope()
	}
	return where.in.Scope()
}

// goal checks a goal, which may be nil, and those that it passes to meta-predicates.
func (c *checker) goal(where context, goal *text.Node) {
	for stack := []call{{where, goal, 0}}; len(stack) > 0 && goal != nil; {
		top := stack[len(stack)-1]
		stack = append(stack[:len(stack)-1], c.call(top)...)
	}
}

// call checks one goal and returns the goals inside it.
func (c *checker) call(g call) (inner []call) {
	if isVariable(g.Node) || !c.named(g.source, g.Node, "a goal") {
		return nil
	}
	if g.Is(":", 2) {
		return c.qualifiedCall(g)
	}
	if g.Is(">>", 2) && g.extra > 0 {
		return lambdaBody(g)
	}
	name := nameOf(g.Node)
	name.Arity += g.extra
	known := c.predicates(g.context)
	switch {
	case !known.Knows(name):
		c.unknownPredicate(g.context, g.Node, name)
	case g.stateless && g.in.State(name) != nil:
		c.warnings = append(c.warnings, g.at(g.Node).Errorf("warning: %s is state, and the goal of initially sees no state", spell(name)))
	case g.property && !g.in.Scope().Knows(name) && g.Is("ready", 1):
		c.actionPattern(g.context, g.Args[0])
	case g.property && !g.in.Scope().Knows(name) && g.Is("object", 2) && !isWorld(g.Args[1]):
		c.typeName(g.context, g.Args[1])
	}
	for i, extra := range known.MetaArguments(name) {
		if extra >= 0 && i < len(g.Args) {
			inner = append(inner, call{g.context, g.Args[i], extra})
		}
	}
	return inner
}

// lambdaBody returns the goal of Parameters>>Goal, which gets the arguments that the parameters leave.
func lambdaBody(g call) []call {
	parameters := g.Args[0]
	if parameters.Is("/", 2) {
		parameters = parameters.Args[1]
	}
	named, tail := term.Items(parameters.Term)
	if tail != term.Term(term.Nil) {
		return nil
	}
	return []call{{g.context, g.Args[1], max(g.extra-len(named), 0)}}
}

func (c *checker) qualifiedCall(g call) []call {
	switch object, goal := g.Args[0], g.Args[1]; {
	case isWorld(object):
		g.in, g.Node, g.property = c.program.World(), goal, false
		return []call{g}
	case !g.property:
		c.errorf(g.at(g.Node), "only a property can look into another object; to call its action, put the call between -> and <=")
	case !isVariable(goal) && c.named(g.source, goal, "a goal"):
		name := nameOf(goal)
		name.Arity += g.extra
		if c.findType(func(t *adt.Type) bool { return t.Scope().Knows(name) }) == nil {
			c.undefined(g.at(goal), "predicate", name, c.ofAllTypes(func(t *adt.Type) []term.Indicator { return ownFirst(t.Scope()) }))
		}
	}
	return nil
}

// expression checks an action expression, which may be nil. What O:Action means depends on the
// object, so it is left for the run.
func (c *checker) expression(where context, expr *text.Node) {
	for stack := actionsIn(expr); len(stack) > 0; {
		n := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		switch name := nameOf(n); {
		case isVariable(n) || !c.named(where.source, n, "an action"):
		case !where.in.KnowsAction(name):
			c.unknownAction(where, n)
		case !where.in.BuiltinAction(name):
		case n.Is("each", 2):
			c.goal(where, n.Args[0])
			stack = append(stack, actionsIn(n.Args[1])...)
		case n.Is("try", 2):
			stack = append(stack, actionsIn(n.Args[0])...)
		case n.Is("create", 2), n.Is("create", 3):
			c.creation(where, n)
		case n.Is(":", 2) && isWorld(n.Args[0]):
			c.worldAction(where, n.Args[1])
		}
	}
}

func (c *checker) worldAction(where context, n *text.Node) {
	where.in = c.program.World()
	for _, action := range actionsIn(n) {
		if !isVariable(action) && c.named(where.source, action, "an action") && !where.in.KnowsAction(nameOf(action)) {
			c.unknownAction(where, action)
		}
	}
}

func (c *checker) creation(where context, create *text.Node) {
	n := create.Args[1]
	t := c.typeName(where, n)
	if t != nil && !t.Place.Known() && n.Is("interpreter", 2) {
		c.goal(where, n.Args[0])
	}
	if t == nil || len(create.Args) < 3 || isVariable(create.Args[2]) {
		return
	}
	switch node, ok := create.Args[2].Term.(term.Atom); {
	case !ok:
		c.errorf(where.at(create.Args[2]), "a node's name is an atom, such as far or any")
	case node.String() != adt.MainNode && node.String() != adt.AnyNode && t.WorldUse() != nil:
		c.warnings = append(c.warnings, where.at(create).Errorf("warning: when the program runs on nodes, %v", t.CannotLeave(node.String())))
	}
}

// typeName returns the type that the node names, if it names one.
func (c *checker) typeName(where context, n *text.Node) *adt.Type {
	if isVariable(n) || !c.named(where.source, n, "a type") {
		return nil
	}
	t := c.program.Type(nameOf(n))
	if t == nil {
		c.undefined(where.at(n), "type", nameOf(n), c.program.TypeNames)
	}
	return t
}

// actionPattern checks the pattern of idle or ready/1, where a misspelling would silently match nothing.
func (c *checker) actionPattern(where context, n *text.Node) {
	if isVariable(n) || !c.named(where.source, n, "an action") {
		return
	}
	if name := nameOf(n); !where.in.KnowsAction(name) && c.findType(func(t *adt.Type) bool { return t.KnowsAction(name) }) == nil {
		c.undefined(where.at(n), "action", name, c.ofAllTypes((*adt.Type).ActionNames))
	}
}

// findType returns the first type, the world's included, that passes the test, or nil.
func (c *checker) findType(test func(*adt.Type) bool) *adt.Type {
	if i := slices.IndexFunc(c.allTypes(), test); i >= 0 {
		return c.types[i]
	}
	return nil
}

func (c *checker) allTypes() []*adt.Type {
	if c.types == nil {
		c.types = []*adt.Type{c.program.World()}
		for _, name := range c.program.TypeNames() {
			c.types = append(c.types, c.program.Type(name))
		}
	}
	return c.types
}

func (c *checker) ofAllTypes(names func(*adt.Type) []term.Indicator) func() []term.Indicator {
	return func() (all []term.Indicator) {
		for _, t := range c.allTypes() {
			all = append(all, names(t)...)
		}
		return all
	}
}
