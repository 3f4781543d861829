package vet

import (
	"slices"

	"github.com/logical-action-systems/las-go/las/syntax"
	"github.com/logical-action-systems/las-go/prolog/term"
	"github.com/logical-action-systems/las-go/prolog/text"
)

// mostCompared bounds the earlier rules that one is compared with, since a table may have very many.
const mostCompared = 100

// A guard is what decides whether a rule applies. In it, the parameters of a type are constants.
type guard struct {
	*item
	head       term.Term
	conditions []condition
	lookups    bool // every condition only looks among assertions or facts
}

type condition struct {
	term.Term
	deletes bool
}

func (a *analysis) shadowed(definitions map[symbol][]*item) {
	for _, rules := range definitions {
		var general []*guard
		ground := map[uint32][]*guard{} // by the hash of the head
		for _, it := range rules {
			// A clause hides later ones only by a cut, and here only one that it starts with.
			hides := it.Kind == syntax.ActionRule || it.Kind == syntax.WorldRule && it.Body.Split(",")[0].Is("!", 0)
			if len(rules) == 1 || !hides && len(general)+len(ground) == 0 {
				continue
			}
			g := a.guardOf(it)
			hash := term.HashGround(g.head)
			earlier := slices.Concat(general, ground[hash])
			if i := slices.IndexFunc(earlier, g.impliesThatOf); i >= 0 {
				a.reportShadowed(g, earlier[i])
			} else if hides && hash == 0 && len(general) < mostCompared {
				general = append(general, g)
			} else if hides && hash != 0 && len(ground[hash]) < mostCompared {
				ground[hash] = append(ground[hash], g)
			}
		}
	}
}

func (a *analysis) reportShadowed(later, earlier *guard) {
	why := "applies whenever this one would, and the first rule that applies is used"
	if later.Kind != syntax.ActionRule {
		why = "matches whenever this one would, and cuts"
	}
	a.report(later.item, later.Start, "this rule is shadowed, and never used: the one at %s %s; put the more special rule first",
		earlier.file.Source.At(earlier.Start), why)
}

func (a *analysis) guardOf(it *item) *guard {
	constants := map[*term.Var]term.Term{}
	for name := range it.parameters {
		constants[it.Vars[name]] = term.Name{Kind: term.NewAtom(name)}
	}
	value := func(n *text.Node) term.Term {
		t, _ := term.Substitute(n.Term, func(v *term.Var) term.Term { // what was read is never cyclic
			if constant := constants[v]; constant != nil {
				return constant
			}
			return v
		})
		return t
	}
	g := &guard{item: it, head: value(it.Head), lookups: true}
	for _, c := range it.Conditions {
		if c.Delete != nil {
			g.conditions = append(g.conditions, condition{value(c.Delete), true})
		} else if c.Goal != nil && !c.Goal.Is("true", 0) {
			g.conditions = append(g.conditions, condition{value(c.Goal), false})
			g.lookups = g.lookups && a.isTable(it, c.Goal)
		}
	}
	return g
}

// impliesThatOf reports whether an earlier rule is sure to apply when g's does.
func (g *guard) impliesThatOf(earlier *guard) bool {
	return g.startsAs(earlier) || earlier.lookups && g.isInstanceOf(earlier)
}

// startsAs holds for any goals, even those such as not and var that depend on what is bound.
func (g *guard) startsAs(earlier *guard) bool {
	n := len(earlier.conditions)
	if n > len(g.conditions) {
		return false
	}
	ours, theirs := []term.Term{g.head}, []term.Term{earlier.head}
	for i, c := range earlier.conditions {
		if c.deletes != g.conditions[i].deletes {
			return false
		}
		ours, theirs = append(ours, g.conditions[i].Term), append(theirs, c.Term)
	}
	return term.CompareVariants(term.List(ours...), term.List(theirs...)) == 0
}

// isInstanceOf reports whether g has a more special head, and among its conditions all of the earlier one's.
func (g *guard) isInstanceOf(earlier *guard) bool {
	var trail term.Trail
	defer trail.Undo(trail.Mark())
	covers := func(general, special term.Term) bool {
		fixed, _ := term.Substitute(special, func(v *term.Var) term.Term { return term.Name{Kind: term.Nil, ID: v.ID()} })
		before := trail.Mark()
		unifies := trail.Unify(general, fixed)
		if !unifies {
			trail.Undo(before)
		}
		return unifies
	}
	if len(g.conditions) > mostCompared || !covers(earlier.head, g.head) {
		return false
	}
	// Deletions take distinct assertions, so each needs a deletion of its own; a single one is as a goal.
	deletions := 0
	for _, c := range earlier.conditions {
		if c.deletes {
			deletions++
		}
	}
	taken := make([]bool, len(g.conditions))
	for _, wanted := range earlier.conditions {
		found, distinct := false, wanted.deletes && deletions > 1
		for i, c := range g.conditions {
			if found = (!distinct || c.deletes && !taken[i]) && covers(wanted.Term, c.Term); found {
				taken[i] = taken[i] || distinct
				break
			}
		}
		if !found {
			return false
		}
	}
	return true
}
