package live

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/logical-action-systems/las-go/adt"
	"github.com/logical-action-systems/las-go/prolog/term"
	"github.com/logical-action-systems/las-go/prolog/text"
	"github.com/logical-action-systems/las-go/stm"
	"github.com/logical-action-systems/las-go/stress/internal/campaign"
	"github.com/logical-action-systems/las-go/stress/internal/play"
	"github.com/logical-action-systems/las-go/stress/internal/replay"
	"github.com/logical-action-systems/las-go/stress/internal/trace"
)

// An audit takes the runtime's steps again in a simulation, in the order of their commits.
type audit struct {
	*play.Player
	referee *campaign.Referee
	summary *campaign.Summary
	earlier int // the failures of earlier runs
	moves   []play.Move
}

func newAudit(p *play.Player, plan campaign.Plan, number int, summary *campaign.Summary) *audit {
	a := &audit{Player: p, summary: summary, earlier: len(summary.Failures)}
	a.referee = campaign.NewReferee(p, plan, number, true, summary)
	return a
}

func (a *audit) step(live *adt.Event) {
	if a.referee.Over() || a.Context.Err() != nil {
		return
	}
	move := play.MoveOf(live)
	if b := a.Find(move.Branch); b != nil {
		a.referee.Before(b)
	}
	err := a.Take(move)
	switch {
	case a.Context.Err() != nil:
	case err != nil:
		a.forbid(live, replay.Obstacle(a.Player, move, err))
	case !sameEvent(live, a.Event):
		a.Steps--
		a.forbid(live, new(trace.Narrator).Step(a.Event).String())
	case move.Crash != "":
		a.moves = append(a.moves, move)
		a.referee.Crashed()
	default:
		a.moves = append(a.moves, move)
		a.referee.Stepped()
	}
}

func (a *audit) forbid(live *adt.Event, instead string) {
	step := new(trace.Narrator).Step(live)
	step.Branch, step.Starts, step.Answers = 0, 0, 0
	a.blame(&step, "its step %d is one that the language forbids\n  the runtime:   %s\n  the language:  %s", len(a.moves)+1, step, instead)
}

func (a *audit) blame(step *trace.Step, format string, args ...any) {
	message := "the actor runtime is at fault, not the program: " + fmt.Sprintf(format, args...)
	a.referee.Fail(trace.Ending{Claim: play.Claim{Kind: play.Runtime}, Message: message, Forbidden: step})
}

func sameEvent(a, b *adt.Event) bool {
	return a.Rule == b.Rule && a.Output == b.Output && (a.Fault == nil) == (b.Fault == nil) &&
		a.Started == b.Started && a.Caller == b.Caller && term.Equal(a.Object, b.Object) &&
		same(a.Action, b.Action) && same(a.Result, b.Result) && same(a.Expr, b.Expr) &&
		slices.EqualFunc(a.Changes, b.Changes, func(x, y stm.Change) bool {
			return x.Added == y.Added && same(x.Assertion.Term, y.Assertion.Term)
		})
}

func same(a, b term.Frozen) bool {
	if a == (term.Frozen{}) || b == (term.Frozen{}) {
		return a == b
	}
	return a.Compare(b) == 0
}

// end holds the way that the runtime left off to the simulation, and closes the run.
func (a *audit) end(e ending) error {
	fault, _ := errors.AsType[*adt.Fault](e.err)
	if e.err != nil && fault == nil && !errors.Is(e.err, context.Canceled) && !errors.Is(e.err, context.DeadlineExceeded) {
		return e.err
	}
	audited := !a.referee.Over() && a.Context.Err() == nil && e.system != nil
	if audited {
		a.compareEnds(e, fault)
	}
	a.referee.End(audited && a.Possible() == nil)
	for i := a.earlier; i < len(a.summary.Failures); i++ {
		f := &a.summary.Failures[i]
		f.Moves = a.moves[:f.Steps]
	}
	return nil
}

func (a *audit) compareEnds(e ending, fault *adt.Fault) {
	if fault != nil {
		a.blame(nil, "it ended with a fault that the language does not give: %v", fault.Err)
		return
	}
	if e.standstill != nil {
		if b := a.Possible(); b != nil {
			a.blame(nil, "it came to rest although %s can step", replay.Name(b))
			return
		}
		if want := a.Sim.Standstill(); want.Stuck != e.standstill.Stuck || want.Excused != e.standstill.Excused {
			a.blame(nil, "it came to rest with %d actions waiting and %d idle, where its steps leave %d and %d",
				e.standstill.Stuck, e.standstill.Excused, want.Stuck, want.Excused)
			return
		}
	}
	// Objects are enrolled and struck off in the order of the commits, so the two lists agree.
	live, sequential := e.system.Objects(), a.Sim.Objects()
	for i, o := range sequential {
		if len(live) != len(sequential) || !slices.EqualFunc(slices.Collect(play.Assertions(o)), slices.Collect(play.Assertions(live[i])), same) {
			a.blame(nil, "at the end, its objects or the assertions of %s are not those that its steps leave", text.Brief(o.Name()))
			return
		}
	}
}
