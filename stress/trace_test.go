package stress

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/fstest"
	"unicode/utf16"

	"github.com/logical-action-systems/las-go/las"
	"github.com/logical-action-systems/las-go/stress/internal/generate"
)

const twins = `
lock.
enter -> leave <= lock -> .
leave -> enter <= -> lock.
-> enter / enter.
`

const shortage = `
seat(1).
buy(Who) <= seat(S) -> sold(S, Who).
-> buy(ann), buy(bob).
`

// The sample is never to be written again: it stands for the files that users have kept.
func TestVersion1StillReplays(t *testing.T) {
	program, sample := loadFile(t, "testdata/version1.las"), contentOf(t, "testdata/version1.json")
	var wide []byte
	for _, unit := range utf16.Encode([]rune("\uFEFF" + sample)) {
		wide = append(wide, byte(unit), byte(unit>>8))
	}
	for name, file := range map[string]string{
		"as written": sample, "mark": "\uFEFF" + sample, "CRLF": strings.ReplaceAll(sample, "\n", "\r\n"), "UTF-16": string(wide),
	} {
		result, err := replayed(t, program, file)
		if err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		wantFindings(t, result, "starvation")
	}
}

func TestDamagedTracesAreRefused(t *testing.T) {
	program := loadText(t, twins)
	good := saved(t, checked(t, program, Options{Starvation: true}))
	edit := func(old, new string) string { return strings.Replace(good, old, new, 1) }
	for _, c := range [][2]string{
		{"", "t.json is not a trace"},
		{twins, "t.json is not a trace"},
		{`{"verdict": "ok"}`, "t.json is not a trace"},
		{"[1, 2]", "t.json is not a trace"},
		{good[:len(good)/2], "the trace is damaged: unexpected end"},
		{good + "x", "the trace is damaged"},
		{edit(`"version":1`, `"version":2`), "version 2, and this las reads version 1"},
		{edit(`"version":1,`, ""), "it has no version"},
		{edit(`"trace":`, `"steps":`), `it has no "trace"`},
		{edit(`"branch":1`, `"branch":"one"`), `"branch" cannot be this string`},
		{edit(`"id":`, `"di":`), "step 1 lacks"},
		{edit(`"id":`, `"choice":-1,"id":`), "negative choice"},
		{edit(`"starvation"`, `"hunger"`), `"hunger" is not a kind`},
		{edit(`"starvation"`, `"deadlock"`), "it has a cycle"},
		{edit(`"victim":`, `"prey":`), "no victim"},
	} {
		if _, err := replayed(t, program, c[0]); err == nil || !strings.Contains(err.Error(), c[1]) {
			t.Errorf("got %v, want %q, for\n%s", err, c[1], c[0])
		}
	}
}

func TestReplayOfAChangedProgram(t *testing.T) {
	const promise = "state got/0.\nprogress fed <- true ~> got.\n"
	const counter = "n(0).\nup <= n(A) -> n(B), B is A + 1.\n-> up, up.\n"
	for _, c := range []struct {
		source, old, new string
		step             int // -1 if it must still replay
		want             string
	}{
		{shortage, "buy(Who)", "% A comment.\n\n   buy(Who)", -1, ""},
		{shortage, "seat(1).", "seat(1). unused -> .", -1, ""},
		{shortage, "sold(S, Who)", "sold(Who, S)", 1, "+sold(ann,1)"},
		{shortage, "seat(1).", "", 1, "waits for the assertion seat(_)"},
		{shortage, "-> buy(ann), buy(bob).", "", 1, "has no such branch"},
		{shortage, "seat(1).", "seat(1). seat(2).", 0, "buy(bob) in world (branch 1) can step"},
		{shortage, "seat(1).", "seat(1). idle buy(_).", 0, "no deadlock"},
		{counter + "never two <- n(2).", "A + 1", "2 * A + 1", 2, "+n(3)"},
		{counter + "never two <- n(2).", "<- n(2)", "<- n(3)", 0, "does not violate never two"},
		{counter + "never two <- n(2).", "never two", "never three", 0, "no longer has the property two"},
		{counter + "always fine <- n(N), 1 // (2 - N) >= 0.", "(2 - N)", "(3 - N)", 0, "there is no fault"},
		{counter + promise, "~> got", "~> n(2)", 0, "keeps the promise"},
		{twins, "lock.", "lock. idle enter.", 0, "is declared idle"},
		{twins, "lock.", "lock. lock.", 0, "the cycle is not fair"},
		{twins + "idle _.\n" + promise, "~> got", "~> not lock", 0, "keeps the promise"},
	} {
		file := saved(t, checked(t, loadText(t, c.source), Options{Starvation: true}))
		changed := strings.Replace(c.source, c.old, c.new, 1)
		_, err := replayed(t, loadText(t, changed), file)
		mismatch, _ := errors.AsType[*MismatchError](err)
		if c.step < 0 && err == nil || mismatch != nil && mismatch.Step == c.step && strings.Contains(err.Error(), c.want) {
			continue
		}
		t.Errorf("got %v, want %q at step %d, for\n%s", err, c.want, c.step, changed)
	}
}

func TestACycleMustComeBack(t *testing.T) {
	program := loadText(t, twins)
	result := checked(t, program, Options{Starvation: true})
	result.Findings[0].Cycle = result.Findings[0].Cycle[:1]
	if _, err := replayed(t, program, saved(t, result)); err == nil || !strings.Contains(err.Error(), "does not lead back") {
		t.Errorf("got %v", err)
	}
}

func TestTracesOfGeneratedProgramsReplay(t *testing.T) {
	kinds := map[string]int{}
	for seed := range uint64(70) {
		program := loadText(t, generate.Program(seed, generate.Options{}))
		result := checked(t, program, Options{All: true, Starvation: true, Strong: seed%2 == 0, MaxStates: 600, Workers: 1})
		for _, f := range result.Findings {
			if one := (&Result{Findings: []Finding{f}}); one.Trace() != nil {
				kinds[f.Kind]++
				wantReplay(t, program, one)
			}
		}
	}
	if len(kinds) < 6 {
		t.Errorf("only these kinds were tried: %v", kinds)
	}
}

func TestSavingLeavesNoDraftAndFollowsLinks(t *testing.T) {
	folder := t.TempDir()
	target, link := filepath.Join(folder, "kept.json"), filepath.Join(folder, "link.json")
	if err := errors.Join(os.WriteFile(target, []byte("old"), 0o600), os.Symlink(target, link)); err != nil {
		t.Skip(err)
	}
	if err := checked(t, loadText(t, shortage), Options{}).Trace().Save(link); err != nil {
		t.Fatal(err)
	}
	wantText(t, contentOf(t, target), `"kind":"deadlock"`)
	if entries, _ := os.ReadDir(folder); len(entries) != 2 {
		t.Errorf("the folder holds %v", entries)
	}
}

func TestReports(t *testing.T) {
	long := checked(t, loadText(t, "n(0).\nup -> up <= n(A) -> n(B), A < 500, B is A + 1.\n-> up."), Options{})
	wantText(t, long.Report(), "440 steps left out", "-n(499)  +n(500)", "waits for 500<500 to hold, given n(500)")
	wantText(t, long.FullReport(), "-n(250)  +n(251)")

	relay := "type relay.\n pass -> ground.\n#\n*\nground -> .\nstate open/0.\nstuck <= open.\n-> create(r, relay), r:pass, stuck."
	wantText(t, checked(t, loadText(t, relay), Options{}).Report(), " return ", "returns to branch 1")

	pass := checked(t, loadText(t, "go -> .\nspare -> go.\n-> go."), Options{})
	wantText(t, pass.Report(), "ok:", "not checked; --starvation", "1 rule never fired:\n  p.las:2  spare -> go.")

	for _, search := range []func(testing.TB, *las.Program, Options) *Result{checked, stressed} {
		broken := search(t, loadText(t, "initially n(X) <- X is 1 // 0."), Options{})
		wantFindings(t, broken, "fault")
		wantText(t, broken.Report(), "division by zero")
	}
}

type recordingT struct {
	*testing.T
	failure string
}

func (r *recordingT) Fatal(args ...any) { r.failure += fmt.Sprint(args...) }

func TestRequire(t *testing.T) {
	for _, require := range []func(T, *las.Program, Options) *Result{RequireCheck, RequireStress} {
		require(t, loadText(t, twins), Options{Runs: 4})
		failing := &recordingT{T: t}
		require(failing, loadText(t, shortage), Options{})
		wantText(t, failing.failure, "deadlock", "+sold(1,ann)", "waits for the assertion seat(_)")
	}
}

func TestMachineMemory(t *testing.T) {
	for want, files := range map[int64]map[string]string{
		assumedMemory: {},
		2048:          {"proc/meminfo": "MemTotal: 2 kB\n", "proc/self/cgroup": "0::/\n", "sys/fs/cgroup/memory.max": "max\n"},
		700:           {"proc/self/cgroup": "0::/a/b\n", "sys/fs/cgroup/a/memory.max": "700\n", "sys/fs/cgroup/a/b/memory.max": "900\n"},
		500:           {"proc/self/cgroup": "4:memory:/a\n", "sys/fs/cgroup/memory/memory.limit_in_bytes": "500\n"},
	} {
		root := fstest.MapFS{}
		for name, content := range files {
			root[name] = &fstest.MapFile{Data: []byte(content)}
		}
		if got := machineMemory(root); got != want {
			t.Errorf("got %d, want %d", got, want)
		}
	}
}
