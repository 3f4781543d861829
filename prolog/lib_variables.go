package prolog

import (
	"errors"

	"github.com/logical-action-systems/las-go/prolog/term"
)

func defineVariables(d definer) {
	d.builtin("copy_term", 2, func(m *Machine, args []term.Term) (bool, error) {
		copied, err := chargedCopy(m, args[0])
		return err == nil && m.Unify(args[1], copied), err
	})
	d.builtin("term_variables", 2, func(m *Machine, args []term.Term) (bool, error) {
		return unifyList(m, args[1], variablesOf(args[0]), term.Nil)
	})
	d.builtin("term_variables", 3, func(m *Machine, args []term.Term) (bool, error) {
		return unifyList(m, args[1], variablesOf(args[0]), args[2])
	})
	d.builtin("numbervars", 1, func(m *Machine, args []term.Term) (bool, error) {
		return numbervars(m, []term.Term{args[0], term.Int(0), m.NewVar()})
	})
	d.builtin("numbervars", 3, numbervars)
	d.builtin("unify_with_occurs_check", 2, unifyWithOccursCheck)
	d.builtin("subsumes_term", 2, subsumesTerm)
	d.builtin("=@=", 2, areVariants)
	d.builtin(`\=@=`, 2, negated(areVariants))
	d.builtin("?=", 2, func(m *Machine, args []term.Term) (bool, error) {
		return term.Equal(args[0], args[1]) || !unifiable(m, args[0], args[1]), nil
	})
	d.builtin("cyclic_term", 1, isCyclic)
	d.builtin("acyclic_term", 1, negated(isCyclic))
}

func variablesOf(t term.Term) []term.Term {
	vars := term.Variables(t)
	terms := make([]term.Term, len(vars))
	for i, v := range vars {
		terms[i] = v
	}
	return terms
}

var numberedVariable = term.NewAtom("$VAR")

func numbervars(m *Machine, args []term.Term) (bool, error) {
	next := term.Deref(args[1])
	_, err := intArg(next)
	vars := term.Variables(args[0])
	for i := 0; i < len(vars) && err == nil; i++ {
		m.Unify(vars[i], term.New(numberedVariable, next))
		next, err = integerSum(m, next, +1, term.Int(1))
	}
	if err != nil {
		return false, err
	}
	return m.Unify(args[2], next), chargeEach(m, len(vars), listCellBytes)
}

func isCyclic(m *Machine, args []term.Term) (bool, error) {
	_, err := chargedCopy(m, args[0])
	if errors.Is(err, term.ErrCyclic) {
		return true, nil
	}
	return false, err
}

// unifyWithOccursCheck fails if unifying makes a cycle. Terms that had one already just unify.
func unifyWithOccursCheck(m *Machine, args []term.Term) (bool, error) {
	wasCyclic, err := isCyclic(m, []term.Term{term.List(args...)})
	if err != nil || !m.Unify(args[0], args[1]) {
		return false, err
	}
	if wasCyclic {
		return true, nil
	}
	return negated(isCyclic)(m, args)
}

// subsumesTerm holds the specific term still by binding its variables to constants that nothing else equals.
func subsumesTerm(m *Machine, args []term.Term) (bool, error) {
	vars := variablesOf(args[1])
	constants := make([]term.Term, len(vars))
	for i := range constants {
		constants[i] = variableStandIn(i)
	}
	general := term.New(term.Minus, term.List(constants...), args[0])
	specific := term.New(term.Minus, term.List(vars...), args[1])
	return unifiable(m, general, specific), chargeEach(m, len(vars), 2*listCellBytes)
}

// variableStandIn is a constant that no program can write.
func variableStandIn(number int) term.Term {
	return term.Name{Kind: numberedVariable, ID: uint64(number)}
}

func areVariants(m *Machine, args []term.Term) (bool, error) {
	apart, err := chargedCopy(m, args[1])
	return err == nil && term.CompareVariants(args[0], apart) == 0, err
}
