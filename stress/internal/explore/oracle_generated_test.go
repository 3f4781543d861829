package explore_test

import (
	"flag"
	"fmt"
	"regexp"
	"testing"

	"github.com/logical-action-systems/las-go/stress/internal/generate"
)

// For a long run: go test ./stress/internal/explore -run GeneratedProgramsAgree -seeds 2000 -first-seed 100 -most-states 5000
var (
	oracleSeeds     = flag.Uint64("seeds", 30, "how many programs of each family to compare with the naive checker")
	oracleFirstSeed = flag.Uint64("first-seed", 0, "the seed of the first of those")
	oracleStates    = flag.Int("most-states", 400, "pass over generated programs with more states")
)

// The fewer its properties, the more a search may reduce. So some programs lose some or all of theirs.
var oracleOmissions = map[uint64]*regexp.Regexp{
	1: regexp.MustCompile(`(?m)^progress .*\n`),
	3: regexp.MustCompile(`(?m)^(progress|always|never|reachable) .*\n`),
}

func TestGeneratedProgramsAgreeWithNaiveChecker(t *testing.T) {
	for _, family := range generate.Families() {
		t.Run(string(family), func(t *testing.T) {
			var compared, reduced, tooLarge int
			for seed := *oracleFirstSeed; seed < *oracleFirstSeed+*oracleSeeds; seed++ {
				source := generate.Program(seed, generate.Options{Family: family, DeclareSymmetry: seed%5 > 0})
				if omit := oracleOmissions[seed%4]; omit != nil {
					source = omit.ReplaceAllString(source, "")
				}
				t.Run(fmt.Sprint(seed), func(t *testing.T) {
					o := newOracle(t, source, *oracleStates)
					if o == nil {
						tooLarge++
						t.Skip("too many states")
					}
					if compared++; o.agreeInAllModes(seed) {
						reduced++
					}
				})
			}
			t.Logf("compared %d programs, of which %d were reduced", compared, reduced)
			if tooLarge > max(compared, 5) {
				t.Errorf("%d programs were too large to compare", tooLarge)
			}
		})
	}
}

// agreeInAllModes varies the workers in a third of the modes, and reports whether some whole search was reduced.
func (o *oracle) agreeInAllModes(seed uint64) (reduced bool) {
	o.t.Helper()
	for i, mode := range oracleModes {
		var otherWorkers []int
		if (seed+uint64(i))%3 == 0 {
			otherWorkers = []int{2, 5}
		}
		result := o.agree(mode, otherWorkers...)
		reduced = reduced || result.Exhausted && result.States < int64(o.graph.States())
	}
	bounded := oracleModes[seed%uint64(len(oracleModes))]
	bounded.MaxStates = 1 + int64(seed*7)%int64(o.graph.States())
	o.agree(bounded, 3)
	return reduced
}
