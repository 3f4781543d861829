package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// TestDocs runs the tutorial's commands. This builds its Go, in a module of its own, and runs that.
func TestTheGoOfTheTutorial(t *testing.T) {
	o := newOutsider(t)
	page, err := os.ReadFile(filepath.Join(o.checkout, "docs", "tutorial.md"))
	o.must(err)
	folder, goFiles, want := t.TempDir(), []string{"main.go", "bank_test.go"}, ""
	for _, block := range fencedBlocks(string(page)) {
		content := strings.Join(block.lines, "\n")
		switch block.language {
		case "prolog":
			o.must(os.WriteFile(filepath.Join(folder, strings.TrimPrefix(block.lines[0], "% ")), []byte(content), 0o666))
		case "go":
			o.must(os.WriteFile(filepath.Join(folder, goFiles[0]), []byte(content), 0o666))
			goFiles = goFiles[1:]
		case "text":
			want = content
		}
	}
	o.newModule(folder, fmt.Sprintf("require %s v0.0.0\nreplace %[1]s => %q\n", module, o.checkout))
	if got := o.run(folder, "go", "test", "-v", "-vet=off", "."); !strings.Contains(got, "--- PASS: TestRush") {
		t.Errorf("go test prints\n%s", got)
	}
	if got := o.run(folder, "go", "run", "."); got != want {
		t.Errorf("the program prints\n%s\nbut the page says\n%s", got, want)
	}
}
