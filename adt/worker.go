package adt

import (
	"context"

	"github.com/logical-action-systems/las-go/agenda"
	"github.com/logical-action-systems/las-go/prolog/term"
	"github.com/logical-action-systems/las-go/stm"
)

// A Worker holds what taking a turn needs, so that an object at rest does not. It serves one turn at a time.
type Worker struct {
	ctx      context.Context
	stepper  *agenda.Stepper
	trail    term.Trail
	chooser  *agenda.Chooser
	patterns []stm.Pattern
	whenSlow func(*Object)

	speculative bool   // the turn may be rolled back
	turn        uint64 // differs for every speculative turn of a system
	lastTurn    uint64 // the last of the turn numbers that this worker has reserved
	steps       int
	polls       int // of its goals
	mustEnd     bool
	urgent      bool   // it has done something that must not wait for a long computation
	shared      bool   // see TurnResult
	retrying    bool   // it began with the object's first retry
	event       *Event // of the step under way, if steps are observed

	undoLog
	outbox
}

// An undoLog holds what a rollback has to put back.
type undoLog struct {
	saved   []savedBranch
	joins   []savedJoin
	bound   []*term.Var
	changes []stm.Change // kept also when the turn is not speculative
	undo    func()       // anything else; a step that sets it ends the turn
}

type savedBranch struct {
	branch *Branch
	was    progress
}

type savedJoin struct {
	join  *join
	delta int
}

// An outbox holds what leaves the object when the turn commits, and what the turn took for granted.
type outbox struct {
	effects    []effect
	interests  []*interest
	retired    []*interest
	events     []*Event
	firstSteps []*task     // their calls must not have been withdrawn
	open       []term.Term // stepped actions, whose variables no reply must have bound
	thinned    []*task     // served calls that lost a branch; replies must not have ended all the others
}

// NewWorker returns a worker whose goals end when ctx does.
func (s *System) NewWorker(ctx context.Context) *Worker {
	w := &Worker{ctx: ctx, stepper: agenda.NewStepper(ctx, s.options.Limits), chooser: s.options.Chooser}
	if s.simulation == nil {
		const room = 16 // fills cache lines, which other cores' data must not share
		w.saved, w.bound, w.changes = make([]savedBranch, 0, room), make([]*term.Var, 0, room), make([]stm.Change, 0, room)
		w.stepper.Reserve(room)
		w.stepper.Machine().SetPoll(w.poll)
	}
	return w
}

// Choose makes the worker's steps use the solutions, and the random numbers, that c picks.
// With nil they use the first solution, and numbers drawn from the system's seed.
func (w *Worker) Choose(c *agenda.Chooser) { w.chooser = c }

func (o *Object) enter(w *Worker) {
	o.worker, w.stepper.Env, w.stepper.Host = w, o.env(), o
}

func (o *Object) speculate() {
	const reserve = 1 << 20
	w := o.worker
	if w.turn == w.lastTurn {
		w.lastTurn = o.system.turns.Add(reserve)
		w.turn = w.lastTurn - reserve
	}
	w.turn++
	w.speculative = true
}

// touch must precede a change to a branch's progress.
func (o *Object) touch(b *Branch) {
	if w := o.worker; w.speculative && b.savedIn != w.turn {
		b.savedIn = w.turn
		w.saved = append(w.saved, savedBranch{b, b.progress})
	}
}

func (o *Object) addPending(j *join, delta int) {
	j.pending += delta
	if w := o.worker; w.speculative {
		w.joins = append(w.joins, savedJoin{j, delta})
	}
}

// rollBack undoes the turn. Each branch that it touched is tried again, before any other.
func (o *Object) rollBack() {
	w := o.worker
	o.own.Rollback()
	o.world.Rollback()
	// A wake-up that a later change had called off is due again.
	for i := len(w.changes) - 1; i >= 0; i-- {
		o.waiters.Changed(stm.Change{Assertion: w.changes[i].Assertion, Added: !w.changes[i].Added})
	}
	for _, saved := range w.saved {
		o.unpark(saved.branch)
	}
	for _, v := range w.bound {
		v.Unbind()
	}
	for _, saved := range w.joins {
		saved.join.pending -= saved.delta
	}
	for i := len(w.saved) - 1; i >= 0; i-- {
		o.restore(w.saved[i].branch, w.saved[i].was)
	}
	for _, t := range w.firstSteps {
		t.stepped = false
	}
	if w.undo != nil {
		w.undo()
	}
	o.retireInterests()
	w.reset()
}

func (o *Object) restore(b *Branch, was progress) {
	b.progress = was
	if linked := b.index >= 0; was.status == done {
		if linked {
			b.unlink()
		}
		return
	} else if !linked {
		b.link()
	}
	b.status = runnable
	o.queue.pushFront(b)
}

func (w *Worker) reset() {
	w.steps, w.polls, w.undo = 0, 0, nil
	w.speculative, w.mustEnd, w.urgent, w.shared, w.retrying = false, false, false, false, false
	w.saved, w.joins, w.bound, w.changes = emptied(w.saved), emptied(w.joins), emptied(w.bound), emptied(w.changes)
	w.effects, w.interests, w.events = emptied(w.effects), emptied(w.interests), emptied(w.events)
	w.firstSteps, w.open, w.thinned = emptied(w.firstSteps), emptied(w.open), emptied(w.thinned)
}

// emptied returns the slice with no items, keeping nothing alive.
func emptied[T any](items []T) []T {
	if len(items) > 0 {
		clear(items)
	}
	return items[:0]
}
