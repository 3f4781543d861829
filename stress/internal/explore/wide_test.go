package explore_test

import (
	"testing"

	"github.com/logical-action-systems/las-go/stress/internal/explore"
)

// The oracle's programs are too small for many batches to overlap. The count is SPIN's, and the state before it.
func TestWideSearchDoesNotDependOnWorkers(t *testing.T) {
	const states = 20318 + 1
	program := withSeats(t, greedyRing, 7)
	for _, starvation := range []bool{false, true} {
		var alone explore.Counts
		for _, workers := range []int{1, 2, 7} {
			result, _ := timeSearch(t, program, explore.Options{Workers: workers, Starvation: starvation})
			if workers == 1 {
				alone = result.Counts
			}
			if result.States != states || result.Counts != alone {
				t.Errorf("%d workers count %+v, and one %+v; there are %d states", workers, result.Counts, alone, states)
			}
		}
	}
}
