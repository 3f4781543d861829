package engine

import (
	"maps"
	"slices"
	"strings"

	"github.com/logical-action-systems/las-go/adt/flux/internal/solver"
	"github.com/logical-action-systems/las-go/prolog/term"
	"github.com/logical-action-systems/las-go/prolog/text"
)

// Describe returns the present bindings of a goal's variables, and the constraints that bear on them.
func Describe(goal text.Clause, options text.Options) (bindings string, constraints []string, err error) {
	if bindings, err = goal.Bindings(options); err != nil {
		return "", nil, err
	}
	var shown []term.Term
	for name, v := range goal.Vars {
		if !strings.HasPrefix(name, "_") {
			shown = append(shown, v)
		}
	}
	slices.SortFunc(shown, func(a, b term.Term) int { return int(a.(*term.Var).ID() - b.(*term.Var).ID()) })
	residue := solver.Residue(term.List(shown...))
	options.VarNames, err = variableNames(goal, shown, residue)
	for i := 0; i < len(residue) && err == nil; i++ {
		var line string
		line, err = text.Write(residue[i], options)
		constraints = append(constraints, line)
	}
	return bindings, constraints, err
}

// variableNames gives the variables of the constraints the names that they have, or would have, in the
// bindings. It leaves out those that occur once in all.
func variableNames(goal text.Clause, shown, residue []term.Term) (map[*term.Var]string, error) {
	counts := map[term.Term]int{}
	var repeated []term.Term
	_, err := term.MapLeaves(term.List(slices.Concat(shown, residue)...), func(leaf term.Term) term.Term {
		if _, ok := leaf.(*term.Var); ok {
			if counts[leaf]++; counts[leaf] == 2 {
				repeated = append(repeated, leaf)
			}
		}
		return leaf
	})
	if err != nil || len(repeated) == 0 {
		return nil, err
	}
	// As the value of one more variable, they are written with those names.
	const last = "~"
	extra := term.NewVar()
	new(term.Trail).Bind(extra, term.List(repeated...))
	goal.Vars = maps.Clone(goal.Vars)
	goal.Vars[last] = extra
	line, err := goal.Bindings(text.Options{})
	if err != nil {
		return nil, err
	}
	names := map[*term.Var]string{}
	for i, name := range strings.Split(strings.Trim(line[strings.LastIndex(line, "["):], "[]"), ",") {
		names[repeated[i].(*term.Var)] = name
	}
	return names, nil
}
