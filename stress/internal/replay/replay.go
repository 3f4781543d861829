// Package replay takes the moves of a run again, describes them, and confirms what the run is said to
// show. Every finding goes through it, whoever found it, so no report rests on a search alone.
package replay

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/logical-action-systems/las-go/adt"
	"github.com/logical-action-systems/las-go/stress/internal/play"
	"github.com/logical-action-systems/las-go/stress/internal/trace"
)

// A Script is a run and what it is said to show.
type Script struct {
	trace.Ending
	Moves, Cycle []play.Move

	// Recorded, if not nil, holds the steps that Moves and then Cycle must give.
	Recorded []trace.Step
	// Visit, if not nil, sees the first state with a nil step, and the state after each step.
	// It must not take steps.
	Visit func(*play.Player, *trace.Step)
}

// ScriptOf returns the script of a stored run.
func ScriptOf(f *trace.File) Script {
	s := Script{Ending: f.Ending, Recorded: slices.Concat(f.Trace, f.Cycle)}
	for _, step := range s.Recorded {
		s.Moves = append(s.Moves, step.Move())
	}
	s.Moves, s.Cycle = s.Moves[:len(f.Trace)], s.Moves[len(f.Trace):]
	return s
}

// A Case is a run that has been confirmed.
type Case struct {
	trace.Ending
	Trace, Cycle []trace.Step
	Property     *adt.Property // the one it is about, or nil
	Explanation  string        // paragraphs that say why the run shows the finding
	Remark       string        // how the run came about, such as "the shortest there is"
	Player       *play.Player  // in the last state; nil if the program has no first state
}

// A MismatchError says that a run is not one of the program, or does not show what it is said to.
type MismatchError struct {
	Step   int // where the two part, from 1; 0 if every step could be taken
	Reason string
}

func (e *MismatchError) Error() string {
	if e.Step == 0 {
		return "the program takes every step of the trace, but " + e.Reason
	}
	return fmt.Sprintf("the trace and the program part at step %d\n%s", e.Step, e.Reason)
}

func unconfirmed(format string, args ...any) error {
	return &MismatchError{Reason: fmt.Sprintf(format, args...)}
}

type run struct {
	Case
	script   Script
	monitor  *play.Monitor
	narrator trace.Narrator
	seen     *play.Claim // what the latest state violates
	kept     int         // the last step after which the claim's goal, or what it promises, held
	lap      *lap        // nil before the cycle
}

// Run replays a script. The error is a [MismatchError], a fault in the first state, or ctx's.
func Run(ctx context.Context, setup play.Setup, script Script) (*Case, error) {
	r := &run{script: script}
	r.Ending, r.Trace, r.Cycle = script.Ending, []trace.Step{}, []trace.Step{}
	var err error
	if r.Player, err = play.New(ctx, setup, true); err != nil {
		fault, ok := errors.AsType[*adt.Fault](err)
		if !ok || r.Kind != play.Fault || len(script.Moves) > 0 || ctx.Err() != nil {
			return nil, err
		}
		r.describeFault(fault)
		return &r.Case, nil
	}
	r.monitor = play.NewMonitor(r.Player, r.Concerns)
	err = r.play()
	if ctx.Err() != nil {
		return nil, ctx.Err()
	} else if err != nil {
		return nil, err
	}
	return &r.Case, nil
}

func (r *run) play() error {
	r.look(nil)
	if err := r.take(r.script.Moves, &r.Trace); err != nil {
		return err
	}
	if len(r.script.Cycle) > 0 {
		r.lap = newLap(r.Player)
		if err := r.take(r.script.Cycle, &r.Cycle); err != nil {
			return err
		}
	}
	return r.confirm()
}

func (r *run) look(step *trace.Step) {
	r.seen = r.monitor.Look()
	if len(r.monitor.Watches) > 0 && r.monitor.Watches[0].Held {
		r.kept = r.Player.Steps
	}
	if r.script.Visit != nil {
		r.script.Visit(r.Player, step)
	}
}

func (r *run) take(moves []play.Move, steps *[]trace.Step) error {
	for _, move := range moves {
		index := r.Player.Steps
		if r.lap != nil {
			r.lap.before(move)
		}
		if err := r.Player.Take(move); err != nil {
			return r.parting(index, Obstacle(r.Player, move, err))
		}
		step := r.narrator.Step(r.Player.Event)
		if r.script.Recorded != nil && !step.Same(r.script.Recorded[index]) {
			return r.parting(index, step.String())
		}
		*steps = append(*steps, step)
		r.look(&step)
	}
	return nil
}

func (r *run) parting(index int, instead string) error {
	reason := "  the program:  " + instead
	if r.script.Recorded != nil {
		reason = "  the trace:    " + r.script.Recorded[index].String() + "\n" + reason
	}
	return &MismatchError{Step: index + 1, Reason: reason}
}

// Obstacle says why the player could not take a move.
func Obstacle(p *play.Player, move play.Move, err error) string {
	switch err {
	case play.ErrWaits:
		b := p.Find(move.Branch)
		if b == nil {
			break
		} else if b.Sent() {
			return trace.Action(b.Action()) + " still waits for its reply"
		}
		waiting := p.Sim.Explain(b)
		return waiting.Action + " " + strings.Join(waiting.Reasons(), ", or ")
	case play.ErrNoBranch:
		return "has no such branch; " + readyActions(p)
	}
	return err.Error()
}
