package las_test

import (
	"context"
	"errors"
	"strings"
	"testing"
	"time"

	"github.com/logical-action-systems/las-go/las"
)

// patience only keeps a hang from taking the whole test run with it.
const patience = time.Minute

func compile(t testing.TB, source string, options ...las.LoadOption) *las.Program {
	t.Helper()
	program, err := las.LoadString("t.las", source, options...)
	ok(t, err)
	return program
}

func start(t testing.TB, program *las.Program, options las.Options) *las.System {
	t.Helper()
	system, err := program.Start(t.Context(), options)
	ok(t, err)
	t.Cleanup(func() { ok(t, system.Close()) })
	return system
}

func run(t testing.TB, source string, options ...las.LoadOption) *las.System {
	t.Helper()
	return start(t, compile(t, source, options...), las.Options{})
}

func ok(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func wantError(t testing.TB, err error, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if err == nil || !strings.Contains(err.Error(), part) {
			t.Errorf("the error is %v, and should say %q", err, part)
		}
	}
}

func wantIs(t testing.TB, err, want error) {
	t.Helper()
	if !errors.Is(err, want) {
		t.Errorf("the error is %v, want %v", err, want)
	}
}

func wantAs[E error](t testing.TB, err error) E {
	t.Helper()
	found, is := errors.AsType[E](err)
	if !is {
		t.Fatalf("the error is %v, want a %T", err, found)
	}
	return found
}

// solutions returns the rows of a query, joined by semicolons.
func solutions(t testing.TB, in *las.Snapshot, goal string) string {
	t.Helper()
	var rows []string
	for row, err := range in.Query(t.Context(), goal) {
		ok(t, err)
		rows = append(rows, row.String())
	}
	return strings.Join(rows, "; ")
}

func wantSolutions(t testing.TB, system *las.System, goal, want string) {
	t.Helper()
	if got := solutions(t, system.Snapshot(), goal); got != want {
		t.Errorf("%s gives %q, want %q", goal, got, want)
	}
}

func eventually(t testing.TB, what string, holds func() bool) {
	t.Helper()
	for deadline := time.Now().Add(patience); !holds(); time.Sleep(time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatal("it never came to pass that " + what)
		}
	}
}

func receive[T any](t testing.TB, from <-chan T) (value T) {
	t.Helper()
	select {
	case value = <-from:
	case <-time.After(patience):
		t.Fatal("nothing was received")
	}
	return value
}

type caller interface {
	Call(ctx context.Context, action string, args ...any) error
}

// hang makes a call on another goroutine, and returns once an action waits on behalf of it.
func hang(t testing.TB, ctx context.Context, system *las.System, callee caller, action string, args ...any) <-chan error {
	t.Helper()
	waiting := func() int { return strings.Count(system.Waiting(), "called by the host") }
	before, result := waiting(), make(chan error, 1)
	go func() { result <- callee.Call(ctx, action, args...) }()
	eventually(t, action+" waits", func() bool { return waiting() > before })
	return result
}
