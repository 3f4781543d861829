package stress

import (
	"context"

	"github.com/logical-action-systems/las-go/las"
)

// T is the part of a [testing.TB] that this package uses.
type T interface {
	Helper()
	Context() context.Context
	Fatal(args ...any)
}

// RequireCheck runs [Check], and fails the test with the report unless the verdict is [OK].
func RequireCheck(t T, program *las.Program, options Options) *Result {
	t.Helper()
	result, err := Check(t.Context(), program, options)
	return require(t, result, err)
}

// RequireStress runs [Stress], and fails the test with the report unless the verdict is [OK].
func RequireStress(t T, program *las.Program, options Options) *Result {
	t.Helper()
	result, err := Stress(t.Context(), program, options)
	return require(t, result, err)
}

func require(t T, result *Result, err error) *Result {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	} else if result.Verdict != OK {
		t.Fatal("\n" + result.Report())
	}
	return result
}
