package prolog

import (
	"slices"

	"github.com/logical-action-systems/las-go/prolog/term"
)

// callTerm calls a goal that is only known as the clause runs. A control construct is not compiled:
// it has a clause in the library that calls its parts in turn.
func (m *Machine) callTerm(in *instruction) *instruction {
	scope := in.scope
	if scope == nil {
		scope = m.frames[m.frame].scope
	}
	given := m.gather(in.args)
	goal, scope, err := m.unqualify(given[0], scope, given[1:])
	if err != nil {
		return m.raise(err, in.predicate)
	}
	name, args, ok := term.Callable(goal)
	if !ok {
		return m.raise(notCallable(goal), in.predicate)
	}
	if len(given) > 1 && name != qualifiedGoal {
		args = m.prependArguments(args, len(given))
		name.Arity = len(args)
	}
	p := scope.lookup(name)
	switch {
	case p == nil:
		return m.callUnknown(in, scope, name, args)
	case p.builtin != nil:
		return m.callBuiltin(in, p, args)
	case p.joins:
		return m.callConnective(in, p, scope, args)
	}
	return m.callWith(in, p, scope, args, m.height)
}

func (m *Machine) callUnknown(in *instruction, scope *Database, name term.Indicator, args []term.Term) *instruction {
	if scope.fallback == nil {
		return m.raise(existenceError("procedure", name.Term()), nil)
	}
	m.allocated += compoundSize(len(args))
	return m.callWith(in, scope.fallback, scope, []term.Term{term.New(name.Name, args...)}, m.height)
}

// unqualify takes off the qualifiers that name databases. If any other stays, the extra arguments
// are added inside it.
func (m *Machine) unqualify(goal term.Term, scope *Database, extra []term.Term) (term.Term, *Database, error) {
	for {
		parts, ok := term.Match(goal, term.Colon, 2)
		if !ok {
			return goal, scope, nil
		}
		other := scope.qualified(parts[0])
		if other == nil && len(extra) == 0 {
			return goal, scope, nil
		}
		if other == nil {
			name, args, ok := term.Callable(parts[1])
			if !ok {
				return nil, nil, notCallable(parts[1])
			}
			return term.New(term.Colon, parts[0], term.New(name.Name, slices.Concat(args, extra)...)), scope, nil
		}
		if err := m.Charge(1, 0); err != nil {
			return nil, nil, err
		}
		goal, scope = parts[1], other
	}
}

// prependArguments replaces the closure, which is the first of the count terms in m.args, by its arguments.
func (m *Machine) prependArguments(own []term.Term, count int) []term.Term {
	total := len(own) + count - 1
	m.args = extend(m.args, total)
	copy(m.args[len(own):], m.args[1:count])
	copy(m.args, own)
	return m.args[:total]
}

func (m *Machine) callConnective(in *instruction, p *predicate, scope *Database, args []term.Term) *instruction {
	cut := m.height
	if in.transparent {
		cut = m.heightAt(in.barrier)
	} else if len(args) > 0 {
		body := term.New(p.Name, args...)
		hasVariables, err := inspectBody(body, m)
		if err != nil {
			return m.raise(err, in.predicate)
		}
		if budget := largestStructure; hasVariables {
			args = wrapVariableGoals(body, &budget).(*term.Compound).Args()
		}
	}
	if p.Name == orAtom {
		if arrow, parts, ok := splitIf(args[0]); ok {
			return m.callWith(in, library.ifThenElse[arrow], scope, []term.Term{parts[0], parts[1], args[1]}, cut)
		}
	}
	return m.callWith(in, p, scope, args, cut)
}

func isConnective(name term.Indicator) bool {
	return name.Arity == 2 && (name.Name == term.Comma || name.Name == orAtom || name.Name == ifAtom || name.Name == softIfAtom)
}

// inspectBody checks that each goal between the connectives is callable or a variable.
// The machine pays for the walk; without one, the body must be known to have no cycle.
func inspectBody(body term.Term, m *Machine) (hasVariables bool, err error) {
	var room [8]term.Term
	for pending := append(room[:0], body); len(pending) > 0; {
		goal := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		switch name, args, ok := term.Callable(goal); {
		case kindOf(goal) == variableKind:
			hasVariables = true
		case !ok:
			return false, typeError("callable", body)
		case isConnective(name):
			if pending = append(pending, args[1], args[0]); m != nil {
				if err := m.chargeScratch(1, int64(cap(pending))*cellSize); err != nil {
					return false, err
				}
			}
		}
	}
	return hasVariables, nil
}

// wrapVariableGoals puts call/1 round the goals that are variables, so that a cut that they are
// later bound to is local. It leaves alone what lies beyond its budget of connectives.
func wrapVariableGoals(body term.Term, budget *int) term.Term {
	if kindOf(body) == variableKind {
		return term.New(callAtom, body)
	}
	name, args, _ := term.Callable(body)
	if !isConnective(name) || *budget == 0 {
		return body
	}
	*budget--
	return term.New(name.Name, wrapVariableGoals(args[0], budget), wrapVariableGoals(args[1], budget))
}

func notCallable(goal term.Term) error {
	if kindOf(goal) == variableKind {
		return instantiationError()
	}
	return typeError("callable", goal)
}
