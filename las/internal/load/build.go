package load

import (
	"github.com/logical-action-systems/las-go/adt"
	"github.com/logical-action-systems/las-go/agenda"
	"github.com/logical-action-systems/las-go/las/syntax"
	"github.com/logical-action-systems/las-go/prolog/term"
	"github.com/logical-action-systems/las-go/prolog/text"
)

var propertyKinds = map[syntax.Kind]adt.PropertyKind{
	syntax.Always: adt.Always, syntax.Never: adt.Never, syntax.Reachable: adt.Reachable, syntax.Progress: adt.Progress,
}

// value returns the term of a node, if there is one, with the type's parameters written in.
func (s *scope) value(n *text.Node) term.Term {
	switch {
	case n == nil:
		return nil
	case s.Arity == 0:
		return n.Term
	}
	resolved, _ := term.Resolve(n.Term) // what was read is never cyclic
	return resolved
}

// compiled notes an error of the compiler. Checking names finds a goal that is not callable too, at
// its very place, so that the compiler's word for it is only kept as a last resort.
func (l *loader) compiled(it item, err error) {
	if err != nil {
		l.refused[it.Item] = err
	}
}

func (l *loader) addClause(s *scope, it item) {
	if it.Kind != syntax.Fact && it.Kind != syntax.WorldRule {
		return
	}
	switch name := nameOf(it.Head); {
	case it.Head.Is(",", 2):
		l.errorf(it.source.At(it.Head.At), "a comma cannot stand in a fact or a head; end each fact with a full stop")
	case isControl(name):
		l.errorf(it.place(), "%s is a control construct and cannot be redefined", spell(name))
	case it.Body != nil && s.State(name) != nil:
		l.errorf(it.place(), "%s is state (see %s), so it can have no rules; `initially Fact <- Goal.` generates assertions", spell(name), s.state[name])
	case s == l.world && l.isHostPredicate(name):
		// These clauses stand in for it only where there is no host.
	default:
		l.compiled(it, s.AddClause(s.value(it.Head), s.value(it.Body), it.place()))
		if it.Body != nil && l.refused[it.Item] != nil {
			l.excuseNamesIn(item{&syntax.Item{Start: it.Head.Start, End: it.Head.End}, it.source})
		}
	}
}

func (l *loader) addOther(s *scope, it item) {
	switch it.Kind {
	case syntax.ActionRule:
		l.addRule(s, it)
	case syntax.Agenda:
		l.compiled(it, s.AddAgenda(s.expression(it), it.place()))
	case syntax.Initially:
		goal := s.value(it.Body)
		if goal == nil {
			goal = term.True
		}
		if s.State(nameOf(it.Head)) != nil {
			l.compiled(it, s.AddInitially(s.value(it.Head), goal, it.place()))
		}
	case syntax.Idle:
		for _, pattern := range it.Head.Split(",") {
			l.compiled(it, s.AddIdle(s.value(pattern)))
		}
	case syntax.Always, syntax.Never, syntax.Reachable, syntax.Progress:
		l.addProperty(it)
	case syntax.Symmetric:
		l.addSymmetry(it)
	}
}

func (s *scope) expression(it item) agenda.Expr {
	expr := agenda.Expr{Term: s.value(it.Body), Names: it.Vars}
	for _, action := range actionsIn(it.Body) {
		expr.Places = append(expr.Places, it.at(action))
	}
	return expr
}

// actionsIn returns the single actions of an expression, which may be nil, left to right.
func actionsIn(expr *text.Node) (actions []*text.Node) {
	for stack := []*text.Node{expr}; len(stack) > 0 && expr != nil; {
		top := stack[len(stack)-1]
		if stack = stack[:len(stack)-1]; top.Is(",", 2) || top.Is("/", 2) {
			stack = append(stack, top.Args[1], top.Args[0])
		} else {
			actions = append(actions, top)
		}
	}
	return actions
}

func (l *loader) addRule(s *scope, it item) {
	rule := agenda.RuleText{Place: it.place(), Head: s.value(it.Head), Body: s.expression(it)}
	transition := func(role agenda.Role, side *text.Node) {
		if side == nil {
			return
		}
		// Only a side that has been reported has no predicate.
		if owner, n := l.owner(s, side); owner.State(nameOf(n)) != nil {
			c := agenda.Condition{Role: role, Term: s.value(n), Predicate: owner.State(nameOf(n)), Place: it.at(side)}
			rule.Conditions = append(rule.Conditions, c)
		}
	}
	for _, c := range it.Conditions {
		if c.Goal != nil {
			rule.Conditions = append(rule.Conditions, agenda.Condition{Role: agenda.Goal, Term: s.value(c.Goal), Place: it.at(c.Goal)})
		}
		transition(agenda.Delete, c.Delete)
		transition(agenda.Create, c.Create)
	}
	if err := s.AddRule(rule, s.external[it.Item]); err != nil {
		// The action still exists, whatever is wrong with its conditions.
		l.compiled(it, err)
		l.note(it.place(), s.AddRule(agenda.RuleText{Place: rule.Place, Head: rule.Head}, s.external[it.Item]))
	}
}

func (l *loader) addProperty(it item) {
	if !term.Ground(it.Head.Term) {
		l.errorf(it.at(it.Head), "a property's name cannot hold a variable")
		return
	}
	if it.Then != nil {
		l.refuseSharedVariables(it)
	}
	name := text.Plain(it.Head.Term)
	l.compiled(it, l.program.AddProperty(propertyKinds[it.Kind], name, it.Body.Term, l.world.value(it.Then), it.place()))
}

func (l *loader) refuseSharedVariables(it item) {
	before := map[*term.Var]bool{}
	for _, v := range term.Variables(it.Body.Term) {
		before[v] = true
	}
	for n := range it.Then.All() {
		if v, ok := n.Term.(*term.Var); ok && before[v] {
			l.errorf(it.at(n), "the two sides of ~> cannot share the variable %s; write a property for each of its values", it.source.Text[n.Start:n.End])
			delete(before, v)
		}
	}
}

// checkNames reports the names in an item that mean nothing.
func (l *loader) checkNames(s *scope, it item) {
	before, where := len(l.errs), context{source: it.source, in: s.Type}
	switch it.Kind {
	case syntax.WorldRule:
		l.goal(where, it.Body)
	case syntax.Initially, syntax.Symmetric:
		where.stateless = true
		l.goal(where, it.Body)
	case syntax.ActionRule, syntax.Agenda:
		l.expression(where, it.Body)
		for _, c := range it.Conditions {
			where.bracketed = c.Goal != nil && c.Goal.Is("->", 2)
			l.goal(where, c.Goal)
			l.checkDeletion(s, it, c.Delete)
		}
	case syntax.Idle:
		for _, pattern := range it.Head.Split(",") {
			l.actionPattern(where, pattern)
		}
	case syntax.Always, syntax.Never, syntax.Reachable, syntax.Progress:
		where.property = true
		l.goal(where, it.Body)
		l.goal(where, it.Then)
	}
	if len(l.errs) == before {
		l.note(it.place(), l.refused[it.Item])
	}
}

// checkDeletion catches var(X) -> ..., which would hide a built-in behind assertions that nothing makes.
func (l *loader) checkDeletion(s *scope, it item, side *text.Node) {
	if side == nil {
		return
	}
	owner, n := l.owner(s, side)
	if name := nameOf(n); owner.State(name) != nil && !owner.given[name] && library().Knows(name) && !l.unsure {
		l.errorf(it.at(n), "%s is built in, and no assertion of it is ever made; %s", spell(name), bracketAdvice)
	}
}
