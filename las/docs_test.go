package las_test

import (
	"os"
	"regexp"
	"strings"
	"testing"
)

// The Go in the guide is made of excerpts of code that the tests run.
func TestTheGuideQuotesRunningCode(t *testing.T) {
	squeezed := func(s string) string { return strings.Join(strings.Fields(s), " ") }
	code := squeezed(string(must(os.ReadFile("example_test.go"))) + string(must(os.ReadFile("../examples/embed/pool_test.go"))))
	blocks := regexp.MustCompile("(?s)```go\n(.*?)```").FindAllStringSubmatch(string(must(os.ReadFile("../docs/embedding.md"))), -1)
	if len(blocks) == 0 {
		t.Error("the guide has no Go")
	}
	for _, block := range blocks {
		for excerpt := range strings.SplitSeq(block[1], "// ...") {
			if !strings.Contains(code, squeezed(excerpt)) {
				t.Errorf("no example has:\n%s", excerpt)
			}
		}
	}
}
