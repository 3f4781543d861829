package page

import (
	"context"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/logical-action-systems/las-go/agenda"
	"github.com/logical-action-systems/las-go/stress/internal/play"
	"github.com/logical-action-systems/las-go/stress/internal/replay"
	"github.com/logical-action-systems/las-go/stress/internal/report"
)

// Show records a run that has been confirmed. Of a long one it keeps the end, where the finding is.
func Show(ctx context.Context, setup play.Setup, c *replay.Case) (*Run, error) {
	steps := slices.Concat(c.Trace, c.Cycle)
	run := &Run{
		Kind: c.Kind, Title: strings.TrimSpace(c.Kind + " " + c.Name), Message: c.Message, Explanation: c.Explanation,
		Skipped: max(len(steps)-MostSteps, 0), Cycle: len(c.Cycle),
	}
	if c.Kind == "" {
		run.Title, run.Message = "run", report.Count(len(steps), "step", "steps")+", with no finding"
	}
	if c.Property != nil {
		run.Property = NewSpans(setup.Program).Item(c.Property.Place)
	}
	if c.Player == nil {
		return run, nil
	}
	r, err := Record(ctx, setup, run.Skipped)
	if err != nil {
		return nil, err
	}
	for i, step := range steps {
		if err := r.Take(step.Move()); err != nil {
			return nil, err
		}
		if victim := r.Player.Find(c.Victim); victim != nil && !victim.Sent() && r.Frames != nil && i+1 >= len(c.Trace) {
			r.Frames[len(r.Frames)-1].Chance = r.Player.CanStep(victim)
		}
	}
	run.Frames, run.Victim, run.Waits = r.Frames, r.Lane(c.Victim), r.Waits(c.Victim)
	return run, ctx.Err()
}

// sampleSteps is the length of a sample run.
const sampleSteps = 100

// Sample records one random run, always the same, for a page that has no other to show.
func Sample(ctx context.Context, setup play.Setup) (*Run, error) {
	moves, err := Wander(ctx, setup, nil, sampleSteps, 0)
	if err != nil {
		return nil, err
	}
	r, err := Record(ctx, setup, 0)
	for i := 0; err == nil && i < len(moves); i++ {
		err = r.Take(moves[i])
	}
	if err != nil {
		return nil, err
	}
	message := "one random run, for illustration; the verdict does not rest on it"
	return &Run{Title: "sample run", Sample: true, Message: message, Frames: r.Frames, Waits: r.Waits(0)}, nil
}

// mostChoices is how many of a rule's solutions a random step picks from.
const mostChoices = 1000

// Wander returns the moves, followed by up to n random ones. It stops at a violation.
func Wander(ctx context.Context, setup play.Setup, moves []play.Move, n int, seed uint64) ([]play.Move, error) {
	p, err := play.New(ctx, setup, true)
	for i := 0; err == nil && i < len(moves); i++ {
		err = p.Take(moves[i])
	}
	if err != nil {
		return nil, err
	}
	random, monitor := rand.New(rand.NewPCG(seed, 0)), play.NewMonitor(p, nil)
	chooser := &agenda.Chooser{Choose: random.IntN, Most: mostChoices}
	for n > 0 && len(p.Sim.Candidates()) > 0 && p.Sim.Fault() == nil && ctx.Err() == nil {
		if candidates := p.Sim.Candidates(); p.Step(candidates[random.IntN(len(candidates))], chooser) {
			if moves, n = append(moves, play.MoveOf(p.Event)), n-1; monitor.Look() != nil {
				break
			}
		}
	}
	return moves, ctx.Err()
}
