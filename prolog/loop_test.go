package prolog

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
)

func TestLoopsAgreeWithANaiveResolver(t *testing.T) {
	solved := 0
	for seed := range uint64(1000) {
		r := rand.New(rand.NewPCG(seed, 3))
		pick := func(options string) string {
			words := strings.Fields(options)
			return words[r.IntN(len(words))]
		}
		list := func() string {
			items, usual := make([]string, []int{1, 3, 5, 40}[r.IntN(4)]), pick("a f(a) f(_) [a] _")
			for i := range items {
				if items[i] = usual; r.IntN(len(items)) == 0 {
					items[i] = pick("b f(b) A B f(A)")
				}
			}
			return "[" + strings.Join(items, ",") + pick("] ] ] ] ] |A] |B]")
		}
		program := fmt.Sprintf("p([], L, %s).\np([%s|T], L, [%s|R]) :- %s p(%s).\n",
			pick("L L [] _"), pick("H H H f(H) [H|_] a L"), pick("H H H g(H,L) _ a T"),
			pick("true, true, true, true, !, (H=a;fail), (var(H)->true;H=f(_)),"), pick("T,L,R T,L,R T,L,R T,H,R T,R,L T,[H|L],R"))
		goal := termOf(t, fmt.Sprintf("p(%s, %s, %s)", list(), pick("[] [z] A B"), pick("_ _ A B [_,_|B] "+list())))
		if want, ok := naiveOutcome(clausesOf(t, program), goal); ok {
			if checkOutcome(t, databaseOf(t, nil, program), goal, want); t.Failed() {
				t.Fatalf("seed %d:\n%s", seed, program)
			}
			if kindOf(want) != nilKind {
				solved++
			}
		}
	}
	if solved < 200 {
		t.Errorf("only %d goals had a solution", solved)
	}
}
