package las_test

import (
	"bufio"
	"bytes"
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"sync"
	"testing"
	"time"

	"github.com/logical-action-systems/las-go/las"
)

// copyOf saves a system, and restores it with the program.
func copyOf(t *testing.T, system *las.System, program *las.Program) (restored *las.System, size int) {
	t.Helper()
	var file bytes.Buffer
	ok(t, system.SaveTo(&file))
	size = file.Len()
	restored, err := program.RestoreFrom(t.Context(), &file, las.Options{})
	ok(t, err)
	t.Cleanup(func() { ok(t, restored.Close()) })
	return restored, size
}

func TestSavingLargeTerms(t *testing.T) {
	program := compile(t, `state kept/2.
		long <= numlist(1, 1000000, L), -> kept(long, L).
		open <= length(L, 1000), foldl([X, T, f(X, T)]>>true, L, _, Deep), -> kept(open, Deep - L).
		shared(Leaf) <= length(L, 200), foldl([_, T, d(T, T)]>>true, L, Leaf, Vast), -> kept(shared, Vast - Leaf).
		bottom(d(T, _), Leaf) <- !, bottom(T, Leaf).
		bottom(Leaf, Leaf).`)
	system := start(t, program, las.Options{})
	ok(t, system.Call(t.Context(), "shared", 1))
	ok(t, system.Call(t.Context(), "shared", las.Compose("v", las.Var("X"))))
	for range 3 {
		var size int
		if system, size = copyOf(t, system, program); size > 20_000 {
			t.Errorf("terms that share their parts take %d bytes", size)
		}
	}
	ok(t, system.Call(t.Context(), "long"))
	ok(t, system.Call(t.Context(), "open"))
	restored, _ := copyOf(t, system, program)
	wantSolutions(t, restored, "kept(long, _L), sum_list(_L, S)", "S = 500000500000")
	wantSolutions(t, restored, "kept(open, f(X, _) - _L), last(_L, last)", "X = last")
	wantSolutions(t, restored, "kept(shared, _V - _Leaf), bottom(_V, B), B == _Leaf, (B = v(x) -> true ; true)", "B = 1; B = v(x)")
}

func TestWhatBecomesOfWorkInFlight(t *testing.T) {
	began := make(chan bool, 2)
	program := compile(t, gateSource+`
		state got/1.
		fetch -> remote(R), note(R).
		note(R) <= (var(R) -> Got = nothing ; Got = R), -> got(Got).
		-> fetch.`,
		las.WithAction("remote", func(ctx context.Context) (int, error) {
			began <- true
			<-ctx.Done()
			return 0, ctx.Err()
		}))
	system := start(t, program, las.Options{})
	receive(t, began)
	hang(t, t.Context(), system, system, "enter")
	hang(t, t.Context(), system, system, "pass")
	running, _ := copyOf(t, system, program)
	ok(t, system.Close())
	closed, _ := copyOf(t, system, program)
	for _, restored := range []*las.System{running, closed} {
		// The call that had started takes one of these. The other is gone.
		ok(t, restored.Update(t.Context(), las.Add("open"), las.Add("open")))
		ok(t, restored.Wait(t.Context()))
		wantSolutions(t, restored, "got(G), entered, open", "G = nothing")
	}
	if len(began) > 0 {
		t.Error("a Go action ran again")
	}
}

// Coins pass between objects through calls, so a save between the wrong steps would lose or double one.
func TestSavesUnderLoadAreConsistent(t *testing.T) {
	program := compile(t, `
		type purse.
		  pay(To) -> To:receive <= coins(N) -> coins(M), M is N - 1.
		  receive <= coins(N) -> coins(M), M is N + 1.
		  holds(N) <= coins(N).
		# coins(100). *
		-> create(a, purse), create(b, purse).`)
	system := start(t, program, las.Options{})
	ok(t, system.Wait(t.Context()))
	ctx, stop := context.WithCancel(t.Context())
	var payers sync.WaitGroup
	defer payers.Wait()
	defer stop()
	for _, names := range []string{"ab", "ab", "ba"} {
		payers.Go(func() {
			for system.Object(names[:1]).Call(ctx, "pay", las.Atom(names[1:])) == nil {
			}
		})
	}
	for range 15 {
		restored, _ := copyOf(t, system, program)
		ok(t, restored.Call(t.Context(), ":", las.Atom("a"), las.Compose("pay", las.Atom("b"))))
		ok(t, restored.Wait(t.Context()))
		var a, b int
		ok(t, restored.Object("a").Call(t.Context(), "holds", las.Out(&a)))
		if ok(t, restored.Object("b").Call(t.Context(), "holds", las.Out(&b))); a+b != 200 {
			t.Fatalf("the purses hold %d and %d", a, b)
		}
	}
}

func TestSavingFiles(t *testing.T) {
	folder, system := t.TempDir(), run(t, gateSource)
	wantError(t, system.Save(folder), "not an ordinary file")
	wantIs(t, system.Save(filepath.Join(folder, "no", "state")), os.ErrNotExist)
	path := filepath.Join(folder, "state")
	ok(t, os.WriteFile(path, []byte("hello"), 0o644))
	_, err := compile(t, gateSource).Restore(t.Context(), path, las.Options{})
	wantIs(t, err, las.ErrDamaged)
	ok(t, system.Save(path))
	_, err = compile(t, "state a/0. a.").Restore(t.Context(), path, las.Options{})
	wantIs(t, err, las.ErrMisfit)
	if entries := must(os.ReadDir(folder)); len(entries) != 1 {
		t.Errorf("the folder holds %v", entries)
	}
}

const saverPath = "LAS_TEST_SAVE_TO"

func TestAKillDuringASaveLeavesAGoodFile(t *testing.T) {
	// The bulk is cheap to encode, so that most of the time goes on writing.
	program := compile(t, `state bulk/1.`)
	if path := os.Getenv(saverPath); path != "" {
		system := start(t, program, las.Options{})
		ok(t, system.Update(t.Context(), las.Add("bulk", make([]byte, 1<<20))))
		for end := time.Now().Add(patience); time.Now().Before(end); fmt.Println("saved") {
			ok(t, system.Save(path))
		}
		return
	}
	path := filepath.Join(t.TempDir(), "state")
	for round := range 12 {
		saver := exec.Command(must(os.Executable()), "-test.run=^"+t.Name()+"$")
		saver.Env = append(os.Environ(), saverPath+"="+path)
		lines := bufio.NewScanner(must(saver.StdoutPipe()))
		ok(t, saver.Start())
		lines.Scan()
		time.Sleep(time.Duration(round) * 700 * time.Microsecond)
		ok(t, saver.Process.Kill())
		if _ = saver.Wait(); lines.Text() != "saved" {
			t.Fatalf("the saver said %q", lines.Text())
		}
		restored, err := program.Restore(t.Context(), path, las.Options{Actors: sharedActors()})
		ok(t, err)
		wantSolutions(t, restored, "bulk(_B), string_length(_B, N)", "N = 1048576")
		ok(t, restored.Close())
	}
}
