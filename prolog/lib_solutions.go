package prolog

import (
	"slices"

	"github.com/logical-action-systems/las-go/prolog/term"
)

// defineSolutions adds what library/solutions.pl cannot say in Prolog.
func defineSolutions(d definer) {
	d.builtin("$free_variables", 4, freeVariables)
	d.builtin("$bags", 2, groupBags)
	d.builtin("$variant_key", 2, variantKey)
	d.builtin("$cell", 2, func(m *Machine, args []term.Term) (bool, error) {
		cell := term.Alloc(cellName, 1) // never sealed, so never shared
		cell.Args()[0] = term.Deref(args[0])
		return m.Unify(args[1], cell), nil
	})
	d.builtin("$store", 2, func(m *Machine, args []term.Term) (bool, error) {
		value, err := term.Copy(args[1], nil)
		content := cellContent(args[0])
		if err != nil || content == nil {
			return false, err
		}
		*content = value
		return true, charge(m, 0, 4*listCellBytes)
	})
	d.builtin("$count", 2, func(m *Machine, args []term.Term) (bool, error) {
		content := cellContent(args[0])
		if content == nil {
			return false, nil
		}
		count, _ := (*content).(term.Int)
		*content = count + 1
		return m.Unify(args[1], *content), nil
	})
}

var (
	cellName    = term.NewAtom("$cell")
	existential = term.NewAtom("^")
)

func cellContent(t term.Term) *term.Term {
	if c, ok := term.Deref(t).(*term.Compound); ok && c.Is(cellName, 1) && !c.Sealed() {
		return &c.Args()[0]
	}
	return nil
}

// freeVariables is '$free_variables'(+Template, +Goal, -Bare, -Free): Bare is Goal without its
// leading Vars^, and Free lists the variables that are neither among those nor in Template.
func freeVariables(m *Machine, args []term.Term) (bool, error) {
	bound, goal := args[0], args[1]
	for parts, ok := term.Match(goal, existential, 2); ok; parts, ok = term.Match(goal, existential, 2) {
		if err := charge(m, 1, listCellBytes); err != nil {
			return false, err
		}
		bound, goal = term.New(existential, parts[0], bound), parts[1]
	}
	free := variablesOf(term.New(existential, bound, goal))[len(term.Variables(bound)):]
	m.Unify(args[2], goal)
	return unifyList(m, args[3], free, term.Nil)
}

// groupBags turns Free-Template pairs, which share no variables, into a Free-Bag for each variant of Free.
func groupBags(m *Machine, args []term.Term) (bool, error) {
	pairs, err := listArg(m, args[0])
	if err != nil {
		return false, err
	}
	keys := make([]sortKey, len(pairs))
	for i, pair := range pairs {
		if keys[i].key, err = pairKey(pair); err != nil {
			return false, err
		}
		keys[i].place = i
	}
	slices.SortFunc(keys, func(a, b sortKey) int {
		if order := term.CompareVariants(a.key, b.key); order != 0 {
			return order
		}
		return a.place - b.place
	})
	var bags []term.Term
	for len(keys) > 0 {
		var bag []term.Term
		free := keys[0].key
		for ; len(keys) > 0 && (bag == nil || term.CompareVariants(free, keys[0].key) == 0); keys = keys[1:] {
			m.Unify(free, keys[0].key)
			bag = append(bag, pairs[keys[0].place].(*term.Compound).Arg(1))
		}
		bags = append(bags, term.New(term.Minus, free, term.List(bag...)))
	}
	return m.Unify(args[1], term.List(bags...)), chargeEach(m, len(pairs)+2*len(bags), listCellBytes)
}

// variantKey gives a ground term that is the same for all variants of a term, and for no other.
func variantKey(m *Machine, args []term.Term) (bool, error) {
	numbers := map[*term.Var]int{}
	key, err := term.Substitute(args[0], func(v *term.Var) term.Term {
		if _, ok := numbers[v]; !ok {
			numbers[v] = len(numbers)
		}
		return variableStandIn(numbers[v])
	})
	return err == nil && m.Unify(args[1], key), err
}
