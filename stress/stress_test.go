package stress

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/logical-action-systems/las-go/adt"
	"github.com/logical-action-systems/las-go/las"
	"github.com/logical-action-systems/las-go/stress/internal/campaign"
	"github.com/logical-action-systems/las-go/stress/internal/generate"
)

// wantRingDeadlock expects a trace within twice the shortest, and returns the ratio.
func wantRingDeadlock(t testing.TB, seats int, options Options) float64 {
	t.Helper()
	r := stressed(t, loadFile(t, "testdata/ring_greedy.las", fmt.Sprintf("seats(%d)", seats)), options)
	wantFindings(t, r, "deadlock")
	ratio := float64(len(r.Findings[0].Trace)) / float64(2*seats+4)
	if ratio > 2 {
		t.Errorf("%d seats, seed %d: the trace has %d steps", seats, options.Seed, len(r.Findings[0].Trace))
	}
	return ratio
}

// BenchmarkGreedyRing does the same with default options, on five seeds for each size.
func TestTheGreedyRingDeadlocks(t *testing.T) {
	for seed := range uint64(5) {
		wantRingDeadlock(t, 12, Options{Seed: seed, Runs: 100, Workers: 1})
	}
	wantRingDeadlock(t, 100, Options{Seed: 3, Runs: 100, Workers: 1})
}

func TestEveryBuggyExampleIsFoundAndNoRightOneAccused(t *testing.T) {
	buggy, _ := filepath.Glob("../examples/*_bug.las")
	if len(buggy) < 7 {
		t.Fatalf("only %v", buggy)
	}
	pairs := map[string]string{"../examples/philosophers.las": "../examples/philosophers_fixed.las"}
	for _, path := range buggy {
		pairs[path] = strings.Replace(path, "_bug", "", 1)
	}
	for wrong, right := range pairs {
		program := loadFile(t, wrong)
		found := stressed(t, program, Options{Seed: 1, Runs: 2000})
		if found.Verdict != Violated {
			t.Fatalf("%s:\n%s", wrong, found.Report())
		}
		wantReplay(t, program, found)
		if r := stressed(t, loadFile(t, right), Options{Seed: 1, Runs: 12}); r.Verdict != OK || len(r.Fairness.Suspects) > 0 {
			t.Errorf("%s:\n%s", right, r.Report())
		}
	}
}

func TestStressFindsOnlyWhatCheckDoes(t *testing.T) {
	var checkedFindings, stressedFindings int
	for seed := range uint64(50) {
		source := generate.Program(seed, generate.Options{})
		program, strong := loadText(t, source), seed%2 == 0
		whole := checked(t, program, Options{All: true, Strong: strong, MaxStates: 600, Workers: 1})
		if whole.Stopped != "" {
			continue
		}
		s, _ := newSampler(Options{}.setup(program), Options{Seed: seed, All: true, Strong: strong, Runs: 18, Steps: 150, Workers: 1})
		if err := s.simulate(t.Context()); err != nil {
			t.Fatal(err)
		}
		for _, f := range s.total.Failures {
			if title := (Finding{Kind: f.Kind, Name: f.Name}).title(); !slices.Contains(titles(whole), title) {
				t.Fatalf("stress found %s, and check only %v, in\n%s", title, titles(whole), source)
			}
			if shown, err := s.show(t.Context(), f); err != nil || len(shown.Trace)+len(shown.Cycle) > f.Steps {
				t.Fatalf("%+v was not cut down: %v\n%s", f, err, source)
			}
		}
		stressedFindings += len(s.total.Failures)
		checkedFindings += len(slices.DeleteFunc(whole.Findings, func(f Finding) bool { return f.Kind == "reachable" }))
	}
	if stressedFindings < 15 || stressedFindings*10 < checkedFindings*8 {
		t.Errorf("stress made %d of check's %d findings", stressedFindings, checkedFindings)
	}
}

const pool = `
type worker.
  job(X) -> work(X) <= member(X, [1, 2]).
#
  work(_) -> .
*
client -> try(w:job(_), Done), note(Done), client.
note(true) -> .
note(false) <= -> lost.
never loss <- lost.
reachable busy <- ready(work(2)).
-> create(w, worker), client / client.
`

func TestASeedGivesOneResultOnAnyCores(t *testing.T) {
	for _, options := range []Options{{Runs: 43, Steps: 200}, {Crash: []string{"worker"}, All: true, Runs: 43, Steps: 200}} {
		program, results := loadText(t, pool), map[string]bool{}
		for _, options.Workers = range []int{1, 2, 7} {
			r := stressed(t, program, options)
			results[asJSON(t, r)+r.Report()] = true
		}
		options.Seed++
		results[strings.Replace(asJSON(t, stressed(t, program, options)), `"seed":1`, `"seed":0`, 1)] = true
		if len(results) != 2 {
			t.Errorf("%d different results, want one for each of two seeds", len(results))
		}
	}
}

func TestSummariesMergeThroughJSON(t *testing.T) {
	for _, all := range []bool{false, true} {
		s, _ := newSampler(Options{}.setup(loadText(t, pool)), Options{Steps: 60, Crash: []string{"worker/0"}, All: all})
		whole, _ := s.Range(t.Context(), 0, 30)
		merged := campaign.NewSummary(s.Setup)
		for _, bounds := range [][2]int{{0, 1}, {1, 13}, {13, 30}} {
			part, _ := s.Range(t.Context(), bounds[0], bounds[1])
			var sent campaign.Summary
			if err := json.Unmarshal([]byte(asJSON(t, part)), &sent); err != nil {
				t.Fatal(err)
			}
			merged.Merge(&sent, s.Plan)
		}
		if got, want := asJSON(t, merged), asJSON(t, whole); got != want || len(whole.Failures) == 0 {
			t.Errorf("merged\n%s\nwhole\n%s", got, want)
		}
	}
}

func TestCrashes(t *testing.T) {
	program := loadText(t, pool)
	for _, live := range []bool{false, true} {
		calm := stressed(t, program, Options{Runs: 6, Steps: 200, Live: live})
		if wantFindings(t, calm); calm.Reached["busy"] == 0 {
			t.Error(calm.Report())
		}
		r := stressed(t, program, Options{Runs: 200, Steps: 200, Crash: []string{"worker"}, All: true, Live: live})
		wantFindings(t, r, "deadlock", "never loss")
		wantText(t, r.Report(), "is killed from outside")
		wantReplay(t, program, r)
	}
}

func TestShrinkingDropsNoiseAndSwitches(t *testing.T) {
	program := loadText(t, `
		type echo.
		  ping -> .
		#
		*
		n(0).
		noise -> e:ping, noise.
		bump -> e:ping, read(N), write(N).
		read(N) <= n(N).
		write(N) <= n(_) -> n(M), M is N + 1, -> wrote.
		never lost <- n(1), findall(x, wrote, [_, _]).
		-> create(e, echo), noise / noise / bump / bump.`)
	for seed := range uint64(5) {
		steps := stressed(t, program, Options{Seed: seed}).Findings[0].Trace
		switches := 0
		for i := range steps[1:] {
			if steps[i].Branch != steps[i+1].Branch {
				switches++
			}
		}
		// Each bump is two stretches around its call; and one must write after the other has read.
		if len(steps) != 11 || switches > 7 {
			t.Errorf("seed %d: %d steps and %d switches", seed, len(steps), switches)
		}
	}
}

func TestWaits(t *testing.T) {
	// Whatever the scheduler, a and b take turns.
	turns := stressed(t, loadText(t, "t(a).\na -> a <= t(a) -> t(b).\nb -> b <= t(b) -> t(a).\n-> a / b."), Options{Runs: 6, Steps: 100, MaxWait: 1})
	want := []Share{{"world", "a", 100, 1, 1, 1}, {"world", "b", 100, 1, 1, 1}}
	if f := turns.Fairness; turns.Verdict != OK || !slices.Equal(f.Branches, want) || f.Jain != 1 || f.Objects[0].Steps != 200 {
		t.Errorf("got %+v", f)
	}

	const shut = "state open/0.\ntick -> tick.\nenter <= open.\n-> tick / enter.\n"
	f := stressed(t, loadText(t, shut), Options{Runs: 6}).Fairness
	if f.Jain != 0.5 || !slices.Equal(f.Suspects, []Suspect{{"world", "enter", "enter", 2}}) {
		t.Errorf("got %+v", f)
	}
	if r := stressed(t, loadText(t, shut+"idle enter."), Options{Runs: 6, MaxWait: 5}); r.Verdict != OK || len(r.Fairness.Suspects) > 0 {
		t.Error(r.Report())
	}

	program := loadText(t, twins)
	r := stressed(t, program, Options{Runs: 60, MaxWait: 80})
	wantFindings(t, r, "starvation")
	wantText(t, r.Report(), "waits for more than 80 steps", "enter [2]")
	wantReplay(t, program, r)
}

// A wait that only an unfair scheduler could cause is no finding.
func TestAFairQueueIsNotAccused(t *testing.T) {
	program := loadText(t, `
		next(0). serving(0).
		join -> enter(T) <= next(T) -> next(U), U is T + 1.
		enter(T) -> leave <= serving(T).
		leave -> join <= serving(T) -> serving(U), U is T + 1.
		tick -> tick.
		-> join / join / join / tick.`)
	if r := stressed(t, program, Options{Runs: 60, MaxWait: 150}); r.Verdict != OK || len(r.Fairness.Suspects) > 0 {
		t.Error(r.Report())
	}
}

func TestCyclesRespectTheFairnessAskedFor(t *testing.T) {
	program := loadText(t, `
		lit.
		blink -> blink <= lit -> dark.
		blink -> blink <= dark -> lit.
		ring <= -> rung.
		grab <= lit, -> got.
		progress rings <- true ~> rung.
		progress grabbed <- ready(grab) ~> got.
		-> blink / ring / grab.`)
	wantFindings(t, stressed(t, program, Options{Runs: 120, Steps: 200, All: true}), "progress grabbed")
	wantFindings(t, stressed(t, program, Options{Runs: 120, Steps: 200, All: true, Strong: true}))
}

func TestStressThatIsCutShort(t *testing.T) {
	program := loadText(t, twins)
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	for _, live := range []bool{false, true} {
		if r, err := Stress(ended, program, Options{Live: live}); err != nil || r.Verdict != Incomplete {
			t.Errorf("interrupted: got %+v, %v", r, err)
		}
		for _, options := range []Options{{Timeout: 20 * time.Millisecond}, {MaxMemory: 1}} {
			options.Runs, options.Live = 1<<30, live
			if r := stressed(t, program, options); r.Verdict != Incomplete {
				t.Error(r.Report())
			}
		}
	}
}

func TestHostActionsNeedAModel(t *testing.T) {
	host := las.WithAction("ring", func(context.Context) error { return errors.New("the host was called") })
	modelled, err := las.LoadString("p.las", "ring -> .\n-> ring.", host)
	bare, otherErr := las.LoadString("p.las", "-> ring.", host)
	if err = errors.Join(err, otherErr); err != nil {
		t.Fatal(err)
	}
	for i, search := range []func(context.Context, *las.Program, Options) (*Result, error){Check, Stress, Stress} {
		options := Options{Runs: 2, Live: i == 2}
		if r, err := search(t.Context(), modelled, options); err != nil || r.Verdict != OK {
			t.Errorf("search %d: got %+v, %v", i, r, err)
		}
		if _, err := search(t.Context(), bare, options); !errors.As(err, new(*adt.NoModelError)) {
			t.Errorf("search %d: got %v", i, err)
		}
	}
}

func TestWrongOptions(t *testing.T) {
	for want, options := range map[string]Options{
		"did you mean worker?":   {Crash: []string{"wroker"}},
		"the world cannot crash": {Crash: []string{"world"}},
		"negative":               {Runs: -1},
		"no wait can be longer":  {Steps: 10, MaxWait: 10},
	} {
		if _, err := Stress(t.Context(), loadText(t, pool), options); !errors.Is(err, ErrOptions) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
