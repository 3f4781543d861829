// Package stress verifies programs. [Check] explores every run, [Stress] explores random ones, in
// simulation or on the actor runtime, and [Replay] takes the steps of a stored run again.
// [RequireCheck] and [RequireStress] do the first two from a test.
//
// docs/checking.md, docs/stress.md and docs/traces.md describe what they find.
package stress

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/logical-action-systems/las-go/adt"
	"github.com/logical-action-systems/las-go/las"
	"github.com/logical-action-systems/las-go/prolog"
	"github.com/logical-action-systems/las-go/stress/internal/play"
)

// Options adjust a search. The zero value is fine. [Replay] uses only the limits on goals.
type Options struct {
	All       bool           // go on after a finding, and give one for each kind and name
	Strong    bool           // an endless run counts only if it is strongly fair, and not just weakly
	Workers   int            // 0 means all cores; the result does not depend on it
	Timeout   time.Duration  // 0 means none
	MaxMemory int64          // in bytes; 0 means half of what the machine or its container has
	Progress  func(Progress) // called now and then, from one goroutine at a time

	Limits       prolog.Limits // of one goal
	MaxSolutions int           // of one each/2 or initially

	// For Check.
	Starvation bool  // look for starvation too
	NoReduce   bool  // visit every state
	MaxStates  int64 // 0 means no bound
	MaxChoices int64 // the most ways in which one action may step; 0 means 100,000

	// For Stress.
	Seed    uint64
	Runs    int       // 0 means as many as fit Timeout or, without one, a few seconds' work
	Steps   int       // the most in one run; 0 means a bound that grows with the number of branches
	MaxWait int       // a wait of more steps than this is a finding; 0 means no bound
	Crash   []string  // types, as name or name/arity, whose objects are killed at random moments
	Live    bool      // use the actor runtime, and hold it to the sequential meaning
	Nodes   las.Nodes // make the simulated runs there; the result does not depend on them
}

// Progress says how far a search has got.
type Progress struct {
	States int64 // of Check
	Depth  int   // of Check
	Runs   int   // of Stress
	Steps  int64
}

// ErrOptions is wrapped by the error for options that make no sense, or do not fit the program.
var ErrOptions = errors.New("wrong options")

func (o Options) validate() error {
	if min(int64(o.Workers), int64(o.Timeout), o.MaxMemory, int64(o.MaxSolutions), o.MaxStates, o.MaxChoices, int64(o.Runs), int64(o.Steps), int64(o.MaxWait)) < 0 {
		return fmt.Errorf("%w: a count or limit is negative", ErrOptions)
	}
	return nil
}

func (o Options) setup(program *las.Program) play.Setup {
	return play.Setup{Program: program.Compiled(), Options: adt.Options{Limits: o.Limits, MaxSolutions: o.MaxSolutions}}
}

func (o Options) bound(ctx context.Context) (context.Context, context.CancelFunc) {
	if o.Timeout > 0 {
		return context.WithTimeout(ctx, o.Timeout)
	}
	return context.WithCancel(ctx)
}

// interruption says why a context ended.
func interruption(ctx context.Context) string {
	if errors.Is(ctx.Err(), context.DeadlineExceeded) {
		return "the time was up"
	}
	return "it was interrupted"
}
