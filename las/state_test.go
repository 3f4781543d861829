package las_test

import (
	"context"
	"fmt"
	"sync"
	"testing"

	"github.com/logical-action-systems/las-go/las"
)

func TestQueries(t *testing.T) {
	system := run(t, `state a/1. a(1). a(2). type box(N). # state item/1. item(N). sum(S) <- item(I), a(A), S is I + A. *`)
	before, box := system.Snapshot(), must(system.Create(t.Context(), "box", 10))
	ok(t, system.Update(t.Context(), las.Delete("a", 1)))
	if got := solutions(t, before, "a(Z), Y = Z, _X = 0, a(A), A > Z"); got != "Z = 1, Y = 1, A = 2" {
		t.Errorf("the earlier snapshot gives %s", got)
	}
	if got := solutions(t, must(box.Snapshot()), "sum(S), self(O)"); got != "S = 12, O = box#1" {
		t.Errorf("the object gives %s", got)
	}
	first := func(ctx context.Context, goal string, bindings ...las.Binding) (row las.Row, err error) {
		for row, err = range system.Query(ctx, goal, bindings...) {
			break
		}
		return row, err
	}
	var text string
	row := must(first(t.Context(), "between(1, inf, N), Copy = S", las.Bind("S", "a(X)), fail")))
	if ok(t, row.Scan(nil, &text)); text != "a(X)), fail" {
		t.Errorf("the string came back as %q", text)
	}
	wantError(t, row.Scan(&text), "the row has 2 values [N Copy]")
	wantError(t, row.Scan(&text, nil), "the value of N: cannot store 1")
	for goal, want := range map[string]string{"a(": "goal:1:", "aa(X)": "did you mean a/1?", "X is foo": "foo", "X = f(X)": "cyclic"} {
		_, err := first(t.Context(), goal)
		wantError(t, err, want)
	}
	_, err := first(t.Context(), "a(X)", las.Bind("Y", 1))
	wantError(t, err, "no variable Y")
	ctx, cancel := context.WithCancel(t.Context())
	go cancel()
	_, err = first(ctx, "repeat, fail")
	wantIs(t, err, context.Canceled)
}

func TestUpdates(t *testing.T) {
	system, ctx := run(t, `state token/1. token(1). limit(3).`), t.Context()
	wantIs(t, system.Update(ctx, las.Add("token", 1), las.Delete("token", 1), las.Delete("token", 1)), las.ErrNoMatch)
	wantError(t, system.Update(ctx, las.Add("token", 2), las.Add("limit", 4)), "limit/1 is fixed")
	wantError(t, system.Update(ctx, las.Add("tokne", 2)), "did you mean token/1?")
	ok(t, system.Update(ctx))
	wantSolutions(t, system, "token(N)", "N = 1")
	var many []las.Edit
	for i := range 2000 {
		many = append(many, las.Add("token", i))
	}
	ok(t, system.Update(ctx, append(many, las.Delete("token", las.Var("N")), las.Add("token", []any{las.Var("N")}))...))
	wantSolutions(t, system, "token([N]), findall(x, token(_), _All), length(_All, Count)", "N = 1, Count = 2001")
}

type count struct{ N int }

// Rules and updates move a unit between two accounts, while a watcher and a reader look on.
func TestChangesAreAtomicAndWatchedInOrder(t *testing.T) {
	system := run(t, `count(0). debt(0).
		type mover. move <= world:count(N) -> world:count(M), world:debt(D) -> world:debt(E), M is N + 1, E is D - 1. # *`)
	const each = 200
	ctx := t.Context()
	_, commits := system.Watch(ctx, 100*each)
	var writers sync.WaitGroup
	for range 2 {
		mover := must(system.Create(ctx, "mover"))
		writers.Go(func() {
			for range each {
				check(mover.Call(ctx, "move"))
			}
		})
		writers.Go(func() {
			for done := 0; done < each; {
				for row := range system.Query(ctx, "count(N)") {
					var n int
					check(row.Scan(&n))
					if system.Update(ctx, las.Delete("count", n), las.Add("count", n+1), las.Delete("debt", -n), las.Add("debt", -n-1)) == nil {
						done++
					}
				}
			}
		})
	}
	go func() {
		writers.Wait()
		system.Close()
	}()
	var latest count
	for commit := range commits {
		for _, deleted := range commit.Deleted {
			if name, _ := deleted.Name(); name == "count" && deleted.String() != fmt.Sprintf("count(%d)", latest.N) {
				t.Fatalf("%v was deleted after %v was added", deleted, latest)
			}
		}
		for _, added := range commit.Added {
			_ = added.Decode(&latest) // a debt does not fit
		}
		if got := solutions(t, commit.State, "count(N), debt(_D), N =:= -_D"); got != fmt.Sprint("N = ", latest.N) || commit.Missed != 0 {
			t.Fatalf("after %v the state has %q, and %d were missed", commit.Added, got, commit.Missed)
		}
	}
	if latest.N != 4*each {
		t.Errorf("the last count is %d", latest.N)
	}
}

func TestASlowWatcherLearnsWhatItMissed(t *testing.T) {
	system := run(t, `count(0). bump <= count(N) -> count(M), M is N + 1.`)
	ok(t, system.Call(t.Context(), "bump"))
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	first, commits := system.Watch(ctx, 4)
	for range 100 {
		ok(t, system.Call(t.Context(), "bump"))
	}
	seen := []string{solutions(t, first, "count(N)")}
	for commit := range commits {
		if seen = append(seen, fmt.Sprint(commit.Missed, commit.Added)); len(seen) == 3 {
			cancel()
		}
	}
	if got := fmt.Sprint(seen); got != "[N = 1 98 [count(100)] 0 [count(101)]]" {
		t.Errorf("it saw %s", got)
	}
}
