package stress

import (
	"encoding/json"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/logical-action-systems/las-go/las"
)

func loadText(t testing.TB, source string) *las.Program {
	t.Helper()
	program, err := las.LoadString("p.las", source)
	if err != nil {
		t.Fatalf("%v\n%s", err, source)
	}
	return program
}

func loadFile(t testing.TB, path string, set ...string) *las.Program {
	t.Helper()
	program, err := las.Load(path, las.Set(set...))
	if err != nil {
		t.Fatal(err)
	}
	return program
}

func stressed(t testing.TB, program *las.Program, options Options) *Result {
	t.Helper()
	result, err := Stress(t.Context(), program, options)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func checked(t testing.TB, program *las.Program, options Options) *Result {
	t.Helper()
	result, err := Check(t.Context(), program, options)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func titles(r *Result) (all []string) {
	for _, f := range r.Findings {
		all = append(all, f.title())
	}
	slices.Sort(all)
	return all
}

func wantFindings(t testing.TB, r *Result, want ...string) {
	t.Helper()
	if !slices.Equal(titles(r), want) {
		t.Fatalf("found %q, want %q\n%s", titles(r), want, r.Report())
	}
}

func wantText(t testing.TB, got string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(got, part) {
			t.Errorf("no %q in\n%s", part, got)
		}
	}
}

func asJSON(t testing.TB, value any) string {
	t.Helper()
	encoded, err := json.Marshal(value)
	if err != nil {
		t.Fatal(err)
	}
	return string(encoded)
}

// saved returns the text of the file for a result's trace.
func saved(t testing.TB, r *Result) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "trace.json")
	if err := r.Trace().Save(path); err != nil {
		t.Fatal(err)
	}
	return contentOf(t, path)
}

func contentOf(t testing.TB, path string) string {
	t.Helper()
	content, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(content)
}

func replayed(t testing.TB, program *las.Program, file string) (*Result, error) {
	t.Helper()
	trace, err := ReadTrace("t.json", strings.NewReader(file), 0)
	if err != nil {
		return nil, err
	}
	return Replay(t.Context(), program, trace, Options{})
}

// wantReplay takes a result's trace through its file, and expects the same first finding.
func wantReplay(t testing.TB, program *las.Program, r *Result) {
	t.Helper()
	again, err := replayed(t, program, saved(t, r))
	if err != nil {
		t.Fatalf("%v\n%s", err, r.Report())
	}
	if got, want := asJSON(t, again.Findings[0]), asJSON(t, r.Findings[0]); got != want {
		t.Fatalf("the replay gives\n%s\nwant\n%s", got, want)
	}
}
