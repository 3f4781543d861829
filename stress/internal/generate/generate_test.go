package generate_test

import (
	"testing"

	"github.com/logical-action-systems/las-go/las"
	"github.com/logical-action-systems/las-go/stress/internal/generate"
)

func TestProgramsLoadAndRepeat(t *testing.T) {
	for _, family := range generate.Families() {
		for seed := range uint64(100) {
			options := generate.Options{Family: family, DeclareSymmetry: seed%2 == 0}
			source := generate.Program(seed, options)
			if _, err := las.LoadString("generated.las", source); err != nil {
				t.Fatalf("%v\n%s", err, source)
			}
			if again := generate.Program(seed, options); again != source {
				t.Fatalf("one seed gave two programs:\n%s\n%s", source, again)
			}
		}
	}
}
