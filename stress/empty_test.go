package stress

import (
	"strings"
	"testing"
)

func TestAPassWithoutAStepIsWarnedOf(t *testing.T) {
	for source, want := range map[string]bool{"": true, "main -> .": true, "main -> . -> main.": false} {
		program := loadText(t, source)
		for _, r := range []*Result{RequireCheck(t, program, Options{}), RequireStress(t, program, Options{Runs: 3})} {
			if warned := strings.Contains(strings.Join(r.Warnings, ""), "no step"); warned != want {
				t.Errorf("%q gives the warnings %q", source, r.Warnings)
			}
		}
	}
}
