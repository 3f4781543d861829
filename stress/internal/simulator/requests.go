package simulator

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"strings"

	"github.com/logical-action-systems/las-go/prolog/text"
	"github.com/logical-action-systems/las-go/stress/internal/page"
	"github.com/logical-action-systems/las-go/stress/internal/play"
	"github.com/logical-action-systems/las-go/stress/internal/replay"
	"github.com/logical-action-systems/las-go/stress/internal/report"
	"github.com/logical-action-systems/las-go/stress/internal/trace"
)

// A request is about the state after its moves.
type request struct {
	Moves  []play.Move
	Random int    // for view: take up to so many random steps more
	Have   int    // for view: the page has so many frames already
	Goal   string // for ask
}

var errTooLong = errors.New("the simulator takes runs of at most " + report.Number(page.MostSteps) + " steps; las replay --html shows the end of a longer one")

func (r request) validate() error {
	for _, move := range r.Moves {
		if move.Choice < 0 || move.Choice > mostChoices {
			return fmt.Errorf("a solution's number must be from 1 to %s", report.Number(mostChoices+1))
		}
	}
	if r.Random < 0 || r.Have < 0 {
		return errors.New("the request is damaged: a count is negative")
	} else if r.Random > page.MostSteps-len(r.Moves) {
		return errTooLong
	}
	return nil
}

// follow takes moves with a player's Take, or with one that wraps it.
func follow(p *play.Player, moves []play.Move, take func(play.Move) error) error {
	for i, move := range moves {
		if err := take(move); err != nil {
			return fmt.Errorf("step %d cannot be taken: %s", i+1, replay.Obstacle(p, move, err))
		}
	}
	return nil
}

// A view is a state, with the frames that lead to it and the steps that lead on.
type view struct {
	Frames  []page.Frame `json:"frames"`
	Waits   page.Waits   `json:"waits"`
	Offers  []offer      `json:"offers"`
	Omitted int          `json:"omitted"` // ready actions that were not tried
	Finding string       `json:"finding"` // its kind and name, or ""
	Message string       `json:"message"`
}

func (s *Simulator) view(ctx context.Context, r request) (v *view, err error) {
	if r.Random > 0 {
		if r.Moves, err = page.Wander(ctx, s.Setup, r.Moves, r.Random, rand.Uint64()); err != nil {
			return nil, err
		}
	}
	recording, err := page.Record(ctx, s.Setup, 0)
	if err != nil {
		return nil, err
	}
	p := recording.Player
	if err := follow(p, r.Moves, recording.Take); err != nil {
		return nil, err
	}
	v = &view{Frames: recording.Frames[min(r.Have, len(recording.Frames)):], Waits: recording.Waits(0)}
	v.Offers, v.Omitted = offers(recording)
	claim, message := judge(p)
	v.Finding, v.Message = strings.TrimSpace(claim.Kind+" "+claim.Name), message
	return v, nil
}

// judge says what the present state violates by itself, if anything.
func judge(p *play.Player) (play.Claim, string) {
	monitor := play.NewMonitor(p, nil)
	if claim := monitor.Look(); claim != nil {
		if fault := p.Sim.Fault(); fault != nil {
			return *claim, fault.Err.Error()
		}
		for _, w := range monitor.Watches {
			if w.Err != nil && claim.Concerns(w.Property) {
				return *claim, "the property's goal raises an error: " + w.Err.Error()
			}
		}
		return *claim, "this state violates the property"
	}
	if p.Possible() != nil {
		return play.Claim{}, "pick a step"
	}
	switch end := p.Sim.Standstill(); {
	case end.Deadlocked():
		return play.Claim{Kind: play.Deadlock}, "no step is possible, and " + report.Count(end.Stuck, "action waits", "actions wait")
	case end.Finished():
		return play.Claim{}, "finished: every agenda is empty"
	}
	return play.Claim{}, "idle: no step is possible, and all that waits is declared idle"
}

// The most that an answer shows.
const (
	mostSolutions = 100
	mostBytes     = 4096 // of one value
)

// ask solves a goal as a property's would be, and returns a line for each solution.
func (s *Simulator) ask(ctx context.Context, r request) (lines []string, err error) {
	goal, err := s.Program.ParseGoal(r.Goal)
	if err != nil && !looksAtRun(goal) {
		return nil, err
	}
	p, err := play.New(ctx, s.Setup, false)
	if err == nil {
		err = follow(p, r.Moves, p.Take)
	}
	if err != nil {
		return nil, err
	}
	stepper := s.Setup.Program.Query(ctx, s.Setup.Options.Limits, p.Sim.WorldSnapshot())
	stepper.Host = p.Sim.World()
	machine := stepper.Machine()
	machine.StartGoal(s.Setup.Program.PropertyScope(), goal.Term)
	defer machine.Stop()
	for {
		switch found, err := machine.Next(); {
		case err != nil:
			return append(lines, "error: "+err.Error()), nil
		case !found && lines == nil:
			return []string{"false"}, nil
		case !found:
			return lines, nil
		case len(lines) == mostSolutions:
			return append(lines, "and more"), nil
		}
		line, err := goal.Bindings(text.Options{Quoted: true, NumberVars: true, MaxSize: mostBytes})
		if err != nil {
			line = "cannot print a solution: " + err.Error()
		}
		lines = append(lines, line)
	}
}

// looksAtRun reports whether a goal asks what only a property may. Its names are checked as it runs.
func looksAtRun(goal text.Clause) bool {
	if goal.Node != nil {
		for n := range goal.All() {
			if n.Is("ready", 1) || n.Is("object", 2) || n.Is(":", 2) {
				return true
			}
		}
	}
	return false
}

// save returns a trace that claims what its last state violates.
func (s *Simulator) save(ctx context.Context, r request) (*trace.File, error) {
	c, err := replay.Run(ctx, s.Setup, replay.Script{Moves: r.Moves})
	if err != nil {
		return nil, err
	}
	file := &trace.File{Header: s.Header, Trace: c.Trace, Cycle: c.Cycle}
	file.Format, file.Version = trace.Format, trace.Version
	if claim, message := judge(c.Player); claim.Kind != "" {
		file.Claim, file.Message = claim, message
	}
	return file, nil
}

// load confirms a trace, and returns its run.
func (s *Simulator) load(ctx context.Context, body []byte) (any, error) {
	file, err := trace.Read("the file", bytes.NewReader(body), MaxRequestSize)
	if err != nil {
		return nil, err
	} else if len(file.Trace)+len(file.Cycle) > page.MostSteps {
		return nil, errTooLong
	}
	c, err := replay.Run(ctx, s.Setup, replay.ScriptOf(file))
	if err != nil && len(file.Set) > 0 {
		return nil, fmt.Errorf("%w\n(the trace was made with --set %s)", err, strings.Join(file.Set, " --set "))
	} else if err != nil {
		return nil, err
	} else if c.Player == nil {
		return nil, errors.New(c.Explanation)
	}
	return page.Show(ctx, s.Setup, c)
}
