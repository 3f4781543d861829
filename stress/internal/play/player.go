// Package play drives a simulation by moves, and knows how long each ready action has waited.
// Replay, random runs, shrinking and the audit of live runs all step through a [Player].
package play

import (
	"context"
	"errors"
	"maps"
	"slices"

	"github.com/logical-action-systems/las-go/adt"
	"github.com/logical-action-systems/las-go/agenda"
	"github.com/logical-action-systems/las-go/prolog/term"
	"github.com/logical-action-systems/las-go/prolog/text"
)

// A Move is what it takes to repeat a step.
type Move struct {
	Branch uint64  // an adt.Branch.ID
	Choice int     // the number of the rule's solution, or of the random integer
	Input  *string // the line that read_line took
	Crash  string  // if not "", the move kills the object of this name from outside
}

// MoveOf returns the move that repeats an event.
func MoveOf(e *adt.Event) Move {
	m := Move{Branch: e.Branch, Choice: e.Choice}
	if e.Branch == 0 {
		m.Crash = text.Brief(e.Target)
	}
	if line, ok := e.Input.(term.String); ok {
		m.Input = new(string(line))
	}
	return m
}

// A Setup is what a run starts from.
type Setup struct {
	Program *adt.Program
	Options adt.Options
}

// A Player is one run.
type Player struct {
	Sim     *adt.Simulation
	Setup   Setup
	Context context.Context
	Steps   int        // taken so far, crashes included
	Event   *adt.Event // of the latest step, if the player observes

	entries map[uint64]*Entry
	sweepAt int
	choice  int
	chooser agenda.Chooser
}

// An Entry is what a player knows of one branch.
type Entry struct {
	Branch *adt.Branch
	Since  int // the number of steps before its present action became ready
	Born   int // the number of steps before it last forked, joined or began
	Tag    int // for the player's owner; it is 0 again when Born changes

	serial, position uint64
}

// leastSweep is the number of entries below which those of finished branches are kept.
const leastSweep = 1024

// New starts a run. One that observes is slower, and has an event for each step.
func New(ctx context.Context, setup Setup, observe bool) (*Player, error) {
	p := &Player{Setup: setup, Context: ctx, entries: map[uint64]*Entry{}, sweepAt: leastSweep}
	p.chooser.Choose = func(int) int { return p.choice }
	if observe {
		setup.Options.Observe = func(e *adt.Event) { p.Event = e }
	}
	var err error
	if p.Sim, err = adt.NewSimulation(ctx, setup.Program, setup.Options); err != nil {
		return nil, err
	}
	for b := range p.Sim.Branches() {
		p.Entry(b)
	}
	p.Sim.OnCandidate(func(b *adt.Branch) { p.Entry(b) })
	return p, nil
}

// Entry returns the entry of a ready action.
func (p *Player) Entry(b *adt.Branch) *Entry {
	e := p.entries[b.ID()]
	if e == nil {
		if len(p.entries) >= p.sweepAt {
			maps.DeleteFunc(p.entries, func(_ uint64, e *Entry) bool { return e.Branch.Done() })
			p.sweepAt = max(leastSweep, 2*len(p.entries))
		}
		e = &Entry{Born: p.Steps, position: b.Position()}
		p.entries[b.ID()] = e
	}
	if e.Branch != b || e.serial != b.Serial() {
		e.Branch, e.serial, e.Since = b, b.Serial(), p.Steps
		if e.position != b.Position() {
			e.position, e.Born, e.Tag = b.Position(), p.Steps, 0
		}
	}
	return e
}

// Find returns the ready action of the branch with this ID, or nil.
func (p *Player) Find(id uint64) *adt.Branch {
	if e := p.entries[id]; e != nil && !e.Branch.Done() && e.Branch.ID() == id {
		return e.Branch
	}
	return nil
}

// Wait returns the number of steps that have been taken since the action became ready.
func (p *Player) Wait(b *adt.Branch) int { return p.Steps - p.Entry(b).Since }

// Step steps a ready action, if it can.
func (p *Player) Step(b *adt.Branch, chooser *agenda.Chooser) (stepped bool) {
	p.Steps++
	if stepped = p.Sim.Step(b, chooser); !stepped {
		p.Steps--
	}
	return stepped
}

// Crash kills an object from outside, which counts as a step.
func (p *Player) Crash(o *adt.Object) (killed bool) {
	p.Steps++
	if killed = p.Sim.Kill(o.Name()); !killed {
		p.Steps--
	}
	return killed
}

// The reasons why a move cannot be taken.
var (
	ErrEnded    = errors.New("a fault has ended the run")
	ErrNoBranch = errors.New("there is no such branch")
	ErrNoObject = errors.New("there is no such object")
	ErrWaits    = errors.New("the action cannot step")
)

// Take takes a move. The error is one of those above, or the context's.
func (p *Player) Take(m Move) error {
	if p.Sim.Fault() != nil {
		return ErrEnded
	}
	if m.Crash != "" {
		objects := p.Sim.Objects()
		i := slices.IndexFunc(objects, func(o *adt.Object) bool { return text.Brief(o.Name()) == m.Crash })
		if i < 0 || !p.Crash(objects[i]) {
			return ErrNoObject
		}
		return nil
	}
	b := p.Find(m.Branch)
	if b == nil {
		return ErrNoBranch
	}
	if m.Input != nil {
		p.Sim.SupplyLine(*m.Input, true)
	}
	p.choice, p.chooser.Most = m.Choice, m.Choice
	stepped := p.Step(b, &p.chooser)
	if err := p.Context.Err(); err != nil || stepped {
		return err
	}
	return ErrWaits
}

// CanStep reports whether a ready action could step now, and changes nothing.
func (p *Player) CanStep(b *adt.Branch) bool { return p.firstAble([]*adt.Branch{b}) != nil }

// Possible returns an action that could step now, or nil.
func (p *Player) Possible() *adt.Branch { return p.firstAble(p.Sim.Candidates()) }

// firstAble tries built-in actions in a copy of the state, since only their steps can tell.
func (p *Player) firstAble(actions []*adt.Branch) *adt.Branch {
	var trial *Player
	for _, b := range actions {
		rule, blocked := p.Sim.Peek(b)
		if rule != nil {
			return b
		} else if blocked {
			continue
		}
		if trial == nil {
			twin := p.Setup
			twin.Options.From = p.Sim.Image()
			trial, _ = New(p.Context, twin, false)
		}
		if trial == nil || trial.Take(Move{Branch: b.ID()}) != ErrWaits {
			return b
		}
	}
	return nil
}
