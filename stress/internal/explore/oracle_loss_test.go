package explore_test

import (
	"fmt"
	"regexp"
	"testing"

	"github.com/logical-action-systems/las-go/las"
	"github.com/logical-action-systems/las-go/stress/internal/generate"
)

var oracleCreate = regexp.MustCompile(`create\(\w+, (server|client|peer)\(\w+\)`)

func TestLossOfNodeAgreesWithNaiveChecker(t *testing.T) {
	compared := 0
	for seed := *oracleFirstSeed; seed < *oracleFirstSeed+*oracleSeeds; seed++ {
		source, placed := generate.Program(seed, generate.Options{Family: generate.Objects}), uint64(0)
		source = oracleCreate.ReplaceAllStringFunc(source, func(start string) string {
			if placed++; placed == 1 {
				return start + []string{", far", ", any"}[seed%2]
			}
			return start + []string{", far", ", any", ", near", ""}[(seed/2+placed)%4]
		})
		if omit := oracleOmissions[seed/2%4]; omit != nil {
			source = omit.ReplaceAllString(source, "")
		}
		if placed == 0 {
			continue
		}
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			if o := newOracle(t, source, *oracleStates, las.MayLose("far")); o != nil {
				compared++
				o.agreeInAllModes(seed)
			}
		})
	}
	if t.Logf("compared %d programs", compared); compared < int(*oracleSeeds)/6 {
		t.Error("too few programs were small enough to compare")
	}
}
