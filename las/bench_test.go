package las_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/logical-action-systems/las-go/las"
)

func BenchmarkLoadFacts(b *testing.B) {
	var source strings.Builder
	for i := range 200_000 {
		fmt.Fprintf(&source, "edge(%d, node, %d).\n", i, i+1)
	}
	b.SetBytes(int64(source.Len()))
	for b.Loop() {
		if _, err := las.LoadString("facts", source.String()); err != nil {
			b.Fatal(err)
		}
	}
}
