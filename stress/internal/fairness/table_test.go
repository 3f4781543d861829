package fairness

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestPercentilesAgainstSorting(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 300 {
		var row Row
		waits, most := make([]int, 1+random.IntN(300)), 2<<random.IntN(20)
		for i := range waits {
			waits[i] = random.IntN(most)
			row.Step(waits[i])
		}
		slices.Sort(waits)
		for _, percent := range []int{50, 99, 100} {
			exact := waits[(len(waits)*percent+99)/100-1]
			if got := row.Percentile(int64(percent)); got < exact || got > exact+exact/16 || exact < 32 && got != exact {
				t.Fatalf("percentile %d is %d, want %d", percent, got, exact)
			}
		}
	}
}
