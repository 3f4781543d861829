package engine

import (
	"slices"

	"github.com/logical-action-systems/las-go/adt/lps/internal/plan"
	"github.com/logical-action-systems/las-go/prolog/term"
)

var numbered = term.NewAtom("$variable")

// canonical returns a ground term that is equal for terms that differ only in their variables' names.
func canonical(t term.Term) term.Term {
	var seen map[*term.Var]term.Term
	ground, _ := term.Substitute(t, func(v *term.Var) term.Term { // plans are copies, so they have no cycles
		if seen == nil {
			seen = map[*term.Var]term.Term{}
		}
		if seen[v] == nil {
			seen[v] = term.New(numbered, term.Int(len(seen)))
		}
		return seen[v]
	})
	return ground
}

// A set holds ground terms.
type set map[uint32][]term.Term

// add reports whether t is new.
func (s set) add(t term.Term) bool {
	hash := term.Hash(t)
	if slices.ContainsFunc(s[hash], func(other term.Term) bool { return term.Equal(t, other) }) {
		return false
	}
	s[hash] = append(s[hash], t)
	return true
}

// withVariables undoes canonical.
func withVariables(t term.Term) term.Term {
	made := map[term.Term]term.Term{}
	return plan.Rewrite(t, func(part term.Term) term.Term {
		n, ok := term.Match(part, numbered, 1)
		if !ok {
			return nil
		}
		if made[n[0]] == nil {
			made[n[0]] = term.NewVar()
		}
		return made[n[0]]
	})
}

func (t *thread) canonical() term.Term {
	inside := make([]term.Term, len(t.inside))
	for i, n := range t.inside {
		inside[i] = term.Int(n)
	}
	return canonical(term.List(t.plan, term.List(inside...), term.Int(t.awaits)))
}
