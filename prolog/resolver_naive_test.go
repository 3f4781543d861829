package prolog

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/logical-action-systems/las-go/prolog/term"
)

// A naiveSolver interprets clauses by recursion. Its methods return 0 to go on backtracking, or
// else the number of the call that a cut or a commit wants to get back to.
type naiveSolver struct {
	trail   term.Trail
	clauses []term.Term
	calls   int
	depth   int  // of nested unifications
	endless bool // a term is cyclic, or the search is too long
}

func (s *naiveSolver) unify(a, b term.Term, then func() int) int {
	defer s.trail.Undo(s.trail.Mark())
	if s.endless || !s.trail.Unify(a, b) {
		return 0
	}
	if _, err := term.Resolve(a); err != nil || s.depth > 100 {
		s.endless = true
		return 0
	}
	s.depth++
	defer func() { s.depth-- }()
	return then()
}

// scoped runs body with a new cut barrier, and stops there the cuts that go to it.
func (s *naiveSolver) scoped(body func(cut int) int) int {
	s.calls++
	cut := s.calls
	if target := body(cut); target != cut {
		return target
	}
	return 0
}

func (s *naiveSolver) call(goal term.Term, then func() int) int {
	return s.scoped(func(cut int) int { return s.solve(goal, cut, then) })
}

func (s *naiveSolver) solve(goal term.Term, cut int, then func() int) int {
	name, args, _ := term.Callable(goal)
	require := func(holds bool) int {
		if holds {
			return then()
		}
		return 0
	}
	switch name.String() {
	case "true/0", "fail/0":
		return require(name.Name == term.True)
	case "==/2":
		return require(term.Equal(args[0], args[1]))
	case "var/1":
		return require(kindOf(args[0]) == variableKind)
	case "=/2":
		return s.unify(args[0], args[1], then)
	case "!/0":
		if target := then(); target != 0 {
			return target
		}
		return cut
	case ",/2":
		return s.solve(args[0], cut, func() int { return s.solve(args[1], cut, then) })
	case ";/2":
		return s.either(args[0], args[1], cut, then)
	case `\+/1`:
		return s.either(term.New(ifAtom, args[0], failAtom), term.True, cut, then)
	case "call/1", "catch/3":
		return s.call(args[0], then)
	case "findall/3":
		var all []term.Term
		s.call(args[1], func() int {
			result, _ := term.Copy(args[0], nil)
			all = append(all, result)
			return 0
		})
		return s.unify(args[2], term.List(all...), then)
	}
	return s.scoped(func(cut int) (target int) {
		for i := 0; i < len(s.clauses) && target == 0; i++ {
			renamed, _ := term.Copy(s.clauses[i], nil)
			head, body := splitClause(renamed)
			target = s.unify(head, goal, func() int { return s.solve(body, cut, then) })
		}
		return target
	})
}

func (s *naiveSolver) either(left, right term.Term, cut int, then func() int) (target int) {
	held := false
	if arrow, parts, ok := splitIf(left); ok {
		target = s.scoped(func(commit int) int {
			return s.call(parts[0], func() int {
				held = true
				if target := s.solve(parts[1], cut, then); target != 0 || arrow == softIfAtom {
					return target
				}
				return commit
			})
		})
	} else {
		target = s.solve(left, cut, then)
	}
	if held || target != 0 {
		return target
	}
	return s.solve(right, cut, then)
}

// A programMaker writes programs in which p3 calls p2 and so on down, so that every goal ends.
type programMaker struct{ *rand.Rand }

func (g programMaker) term(depth int) string {
	switch n := g.IntN(12); {
	case n < 6:
		return string(rune('A' + n))
	case n < 9 || depth == 0:
		return []string{"a", "b", "1", "_"}[g.IntN(4)]
	case n < 10:
		return "f(" + g.term(depth-1) + ")"
	}
	return "[" + g.term(depth-1) + "|" + g.term(depth-1) + "]"
}

func (g programMaker) head(level int) string {
	return fmt.Sprintf("p%d(%s,%s,%s)", level, g.term(2), g.term(1), g.term(0))
}

func (g programMaker) goal(level, depth int) string {
	forms := []string{"P", "P", "P", "P", "T = T", "T = T", "T == T", "var(T)", "!", "true", "fail"}
	if depth > 0 {
		forms = []string{"P", "G, G", "G, G", "G, G", "G ; G", "G ; G", "G -> G ; G", "G *-> G ; G", "var(T) -> G ; G",
			`\+ G`, "call(G)", "catch(G, _, fail)", "findall(T, G, T)"}
	}
	var goal strings.Builder
	for _, r := range forms[g.IntN(len(forms))] {
		switch r {
		case 'P':
			goal.WriteString(g.head(g.IntN(level)))
		case 'T':
			goal.WriteString(g.term(1))
		case 'G':
			goal.WriteString(g.goal(level, g.IntN(depth)))
		default:
			goal.WriteRune(r)
		}
	}
	return "(" + goal.String() + ")"
}

func TestResolverAgreesWithANaiveOne(t *testing.T) {
	solved := 0
	for seed := range uint64(1500) {
		g := programMaker{rand.New(rand.NewPCG(seed, 1))}
		var program string
		for range 2 + g.IntN(4) {
			program += g.head(0) + ".\n"
		}
		for range 3 {
			program += g.head(1) + " :- " + g.goal(1, 3) + ".\n" + g.head(2) + " :- " + g.goal(2, 3) + ".\n"
		}
		d, goal := databaseOf(t, nil, program), termOf(t, g.goal(3, 3))
		if want, ok := naiveOutcome(clausesOf(t, program), goal); ok {
			if checkOutcome(t, d, goal, want); t.Failed() {
				t.Fatalf("seed %d:\n%s", seed, program)
			}
			if want != term.Term(term.Nil) {
				solved++
			}
		}
	}
	if solved < 500 {
		t.Errorf("only %d goals had a solution", solved)
	}
}

func naiveOutcome(clauses []term.Term, goal term.Term) (outcome term.Term, ok bool) {
	naive := naiveSolver{clauses: clauses}
	var all []term.Term
	naive.call(goal, func() int {
		solution, _ := term.Copy(goal, nil)
		all = append(all, solution)
		return 0
	})
	return term.List(all...), !naive.endless
}

func TestIndexesAgreeWithScanning(t *testing.T) {
	for seed := range uint64(40) {
		g := programMaker{rand.New(rand.NewPCG(seed, 2))}
		value := func(openOneIn int) string {
			if g.IntN(openOneIn) == 0 {
				return "_"
			}
			return strings.ReplaceAll([]string{"N", "N.0", "aN", `"N"`, "f(N)", "f(f(N))", "f(_)", "g(a, N)", "[x, N]"}[g.IntN(9)],
				"N", fmt.Sprint(g.IntN(6)))
		}
		var program string
		for i := range 200 {
			program += fmt.Sprintf("p(%s, %s, %d).\n", value(2+int(seed)), value(50), i)
		}
		d, clauses := databaseOf(t, nil, program), clausesOf(t, program)
		for range 20 {
			goal := termOf(t, fmt.Sprintf("p(%s, %s, _)", value(3), value(3)))
			want, _ := naiveOutcome(clauses, goal)
			checkOutcome(t, d, goal, want)
		}
	}
}
