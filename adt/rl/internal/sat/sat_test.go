package sat

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func satisfies(clauses [][]Literal, holds func(Literal) bool) bool {
	return !slices.ContainsFunc(clauses, func(c []Literal) bool { return !slices.ContainsFunc(c, holds) })
}

func TestAgainstTruthTables(t *testing.T) {
	const variables = 9
	random := rand.New(rand.NewPCG(1, 1))
	pick := func() Literal { return Literal(random.IntN(2 * variables)) }
	for range 30 {
		var s Solver
		for range variables {
			s.NewVariable()
		}
		var clauses [][]Literal
		for range 50 {
			clauses = append(clauses, []Literal{pick(), pick(), pick()})
			s.Add(clauses[len(clauses)-1]...)
			goal, want := pick(), false
			all := append(slices.Clone(clauses), []Literal{goal})
			for row := 0; row < 1<<variables && !want; row++ {
				want = satisfies(all, func(l Literal) bool { return row>>l.variable()&1 == int(l&1) })
			}
			if got, _ := s.Solve(t.Context(), goal); got != want || got && !satisfies(all, s.Holds) {
				t.Fatalf("%v: got %v, want %v", all, got, want)
			}
		}
	}
}

// This takes many restarts.
func TestPigeonsNeedAHoleEach(t *testing.T) {
	const holes = 6
	var s Solver
	var pigeons [][]Literal
	lastComes := s.NewVariable()
	for i := range holes + 1 {
		var in []Literal
		for hole := range holes {
			in = append(in, s.NewVariable())
			for _, other := range pigeons {
				s.Add(in[hole].Not(), other[hole].Not())
			}
		}
		if pigeons = append(pigeons, in); i == holes {
			in = append(in, lastComes.Not())
		}
		s.Add(in...)
	}
	for _, goal := range []Literal{lastComes, lastComes.Not()} {
		if got, _ := s.Solve(t.Context(), goal); got != (goal != lastComes) {
			t.Errorf("goal %v: got %v", goal, got)
		}
	}
}
