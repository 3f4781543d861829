// Package campaign is what simulated and live stress share: the plan of the runs, the judging of one,
// and the summary of many.
//
// A simulated run is a function of the program, the [Plan] and its own number. A [Summary] is plain data,
// and those of adjoining ranges of runs merge to that of the whole range, so runs can be made anywhere.
package campaign

import (
	"encoding/binary"
	"math/rand/v2"
	"slices"

	"github.com/logical-action-systems/las-go/stress/internal/fairness"
	"github.com/logical-action-systems/las-go/stress/internal/play"
	"github.com/logical-action-systems/las-go/stress/internal/trace"
)

// A Plan is all that shapes a run, besides the program and the limits on its goals.
type Plan struct {
	Seed    uint64   `json:"seed"`
	Steps   int      `json:"steps"`   // the most in one run; 0 leaves it to the run
	MaxWait int      `json:"maxWait"` // 0 means no bound
	Crash   []string `json:"crash"`   // types, as name/arity
	Strong  bool     `json:"strong"`  // a cycle must be strongly fair
	All     bool     `json:"all"`     // go on after a failure
}

// A Summary is what a range of runs found.
type Summary struct {
	Runs     int   `json:"runs"`
	CutOff   int   `json:"cutOff"`   // the runs that met their bound
	Measured int   `json:"measured"` // the runs that Fairness covers
	Steps    int64 `json:"steps"`
	Crashes  int64 `json:"crashes"`
	Work     int64 `json:"work"` // an estimate of the effort, in plain steps, that does not depend on the machine

	Reached  map[string]int `json:"reached"` // for each reachable property, the runs in which it held
	Fired    []bool         `json:"fired"`   // for each of the program's rules
	Fairness fairness.Table `json:"fairness"`
	Failures []Failure      `json:"failures"` // the first of each kind and name, in the order of the runs
}

// A Failure is a run that shows a finding.
type Failure struct {
	trace.Ending
	Run   int         `json:"run"`
	Steps int         `json:"steps"`
	Cycle int         `json:"cycle"`           // how many of the last steps can be repeated for ever
	Moves []play.Move `json:"moves,omitempty"` // only of a live run; a simulated one is made again
}

// NewSummary returns the summary of no runs.
func NewSummary(setup play.Setup) *Summary {
	return &Summary{Reached: map[string]int{}, Fired: make([]bool, len(setup.Program.Rules()))}
}

// Settled reports whether later runs no longer count.
func (s *Summary) Settled(plan Plan) bool { return len(s.Failures) > 0 && !plan.All }

// Merge adds the summary of the range that comes next.
func (s *Summary) Merge(next *Summary, plan Plan) {
	if s.Settled(plan) {
		return
	}
	s.Runs, s.CutOff, s.Measured = s.Runs+next.Runs, s.CutOff+next.CutOff, s.Measured+next.Measured
	s.Steps, s.Crashes, s.Work = s.Steps+next.Steps, s.Crashes+next.Crashes, s.Work+next.Work
	for name, runs := range next.Reached {
		s.Reached[name] += runs
	}
	for i := range min(len(s.Fired), len(next.Fired)) {
		s.Fired[i] = s.Fired[i] || next.Fired[i]
	}
	s.Fairness.Merge(&next.Fairness)
	for _, f := range next.Failures {
		s.Fail(f)
	}
}

// Fail notes a failure, unless an earlier one has its kind and name.
func (s *Summary) Fail(f Failure) {
	if !slices.ContainsFunc(s.Failures, func(old Failure) bool { return old.Same(f.Claim) }) {
		s.Failures = append(s.Failures, f)
	}
}

// Random returns the source of one run's random numbers.
func Random(seed uint64, run int) *rand.Rand {
	// Seeds and numbers lie close together, which is no good start for a PCG.
	var key [32]byte
	binary.LittleEndian.PutUint64(key[:], seed)
	binary.LittleEndian.PutUint64(key[8:], uint64(run))
	mixed := rand.NewChaCha8(key)
	return rand.New(rand.NewPCG(mixed.Uint64(), mixed.Uint64()))
}
