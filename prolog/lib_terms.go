package prolog

import (
	"slices"

	"github.com/logical-action-systems/las-go/prolog/term"
)

func defineTerms(d definer) {
	d.builtin("functor", 3, functor)
	d.search("arg", 3, argSearch)
	d.builtin("=..", 2, univ)
	d.builtin("compound_name_arity", 3, onCompounds(functor))
	d.builtin("compound_name_arguments", 3, onCompounds(func(m *Machine, args []term.Term) (bool, error) {
		return univ(m, []term.Term{args[0], term.New(term.Cons, args[1], args[2])})
	}))
	d.builtin("$extend", 3, func(m *Machine, args []term.Term) (bool, error) {
		extra, err := listArg(m, args[1])
		if err != nil {
			return false, err
		}
		return unifyExtended(m, args[2], args[0], extra)
	})
	d.builtin("$lambda", 4, applyLambda)
}

// onCompounds restricts a predicate to a first argument that is, or becomes, a compound.
func onCompounds(b Builtin) Builtin {
	return func(m *Machine, args []term.Term) (ok bool, err error) {
		if _, err = compoundArg(args[0]); err != nil && !unbound(args[0]) {
			return false, err
		}
		if ok, err = b(m, args); ok {
			_, err = compoundArg(args[0])
		}
		return ok && err == nil, err
	}
}

func functor(m *Machine, args []term.Term) (bool, error) {
	switch t := term.Deref(args[0]).(type) {
	case *term.Var:
	case *term.Compound:
		return m.Unify(args[1], t.Name()) && m.Unify(args[2], term.Int(t.Arity())), nil
	default:
		return m.Unify(args[1], t) && m.Unify(args[2], term.Int(0)), nil
	}
	if _, err := compoundArg(args[1]); err == nil || unbound(args[1]) {
		return false, wrongType("atomic", args[1])
	}
	arity, err := naturalArg(args[2])
	if err != nil {
		return false, err
	}
	return unifyBuilt(m, args[0], args[1], arity, func(int) term.Term { return m.NewVar() })
}

// unifyBuilt unifies t with name(arg(0), ..., arg(arity-1)).
func unifyBuilt(m *Machine, t, name term.Term, arity int, arg func(int) term.Term) (bool, error) {
	atom, isAtom := term.Deref(name).(term.Atom)
	_, isCompound := term.Deref(name).(*term.Compound)
	switch {
	case arity == 0 && !isCompound && !unbound(name):
		return m.Unify(t, name), nil
	case !isAtom:
		return false, wrongType("atom", name)
	case arity > term.MaxArity:
		return false, isoError("representation_error", term.NewAtom("max_arity"))
	}
	if err := chargeEach(m, arity, 2*argumentBytes+variableSize); err != nil {
		return false, err
	}
	c := term.Alloc(atom, arity)
	for i := range arity {
		c.Args()[i] = arg(i)
	}
	return m.Unify(t, c.Seal()), nil
}

func argSearch(_ *Machine, args []term.Term) (Cursor, error) {
	if !unbound(args[0]) {
		return soleAnswer(argAt), nil
	}
	c, err := compoundArg(args[1])
	position := 0
	return cursorFunc(func(m *Machine, args []term.Term) (Answer, error) {
		position++
		ok := m.Unify(args[2], c.Args()[position-1]) && m.Unify(args[0], term.Int(position))
		return candidate(ok, position < c.Arity()), nil
	}), err
}

func argAt(m *Machine, args []term.Term) (bool, error) {
	c, err := compoundArg(args[1])
	if err != nil {
		return false, err
	}
	position, err := naturalArg(args[0])
	return 1 <= position && position <= c.Arity() && m.Unify(args[2], c.Args()[position-1]), err
}

func univ(m *Machine, args []term.Term) (bool, error) {
	switch t := term.Deref(args[0]).(type) {
	case *term.Var:
	case *term.Compound:
		if err := chargeEach(m, t.Arity(), listCellBytes); err != nil {
			return false, err
		}
		return m.Unify(args[1], term.New(term.Cons, t.Name(), term.List(t.Args()...))), nil
	default:
		return m.Unify(args[1], term.List(t)), nil
	}
	items, err := listArg(m, args[1])
	if err != nil {
		return false, err
	}
	if len(items) == 0 {
		return false, domainError("non_empty_list", term.Nil)
	}
	return unifyBuilt(m, args[0], items[0], len(items)-1, func(i int) term.Term { return items[i+1] })
}

// unifyExtended unifies t with the goal that has extra arguments added.
func unifyExtended(m *Machine, t, goal term.Term, extra []term.Term) (bool, error) {
	if len(extra) == 0 {
		return m.Unify(t, goal), nil
	}
	indicator, own, ok := term.Callable(goal)
	if !ok {
		return false, wrongType("callable", goal)
	}
	all := slices.Concat(own, extra)
	return unifyBuilt(m, t, indicator.Name, len(all), func(i int) term.Term { return all[i] })
}

var lambdaArrow = term.NewAtom(">>")

// applyLambda is '$lambda'(+Head, +Body, +Arguments, -Goal). It copies Head>>Body but for the
// variables before a slash in Head, and matches the parameters with the first Arguments.
func applyLambda(m *Machine, args []term.Term) (bool, error) {
	lambda := term.New(lambdaArrow, args[0], args[1])
	copied, err := chargedCopy(m, lambda)
	if err != nil {
		return false, err
	}
	head, body := copied.(*term.Compound).Arg(0), copied.(*term.Compound).Arg(1)
	if original, ok := term.Match(args[0], term.Slash, 2); ok {
		parts := head.(*term.Compound).Args()
		m.Unify(parts[0], original[0])
		head = parts[1]
	}
	parameters, err := listArg(m, head)
	if err != nil {
		return false, err
	}
	arguments, _ := term.Items(args[2])
	if len(parameters) > len(arguments) {
		return false, domainError("lambda_parameters", lambda)
	}
	for i, parameter := range parameters {
		if !m.Unify(parameter, arguments[i]) {
			return false, nil
		}
	}
	return unifyExtended(m, args[3], body, arguments[len(parameters):])
}
