package page

import (
	"cmp"
	"context"
	"regexp"
	"slices"
	"strings"

	"github.com/logical-action-systems/las-go/adt"
	"github.com/logical-action-systems/las-go/prolog/text"
	"github.com/logical-action-systems/las-go/stm"
	"github.com/logical-action-systems/las-go/stress/internal/play"
	"github.com/logical-action-systems/las-go/stress/internal/trace"
)

// MostSteps is the most steps of one run that a page holds.
const MostSteps = 20_000

// A Recording is a run that is being turned into frames.
type Recording struct {
	Player *play.Player
	Frames []Frame

	skip     int // the steps before the first frame
	narrator trace.Narrator
	spans    *Spans
	ledger   *ledger
	objects  map[*adt.Object]*life
	lanes    map[uint64]*lane // by the branch's ID

	lastObject, lastLane int
}

type life struct {
	Object
	seen int // the latest number of steps after which it was there
}

type lane struct {
	Ready
	branch           *adt.Branch
	position, serial uint64
	open             bool // its agenda has variables, which the steps of others may bind
	seen             int
}

// Record starts a run, whose frames will begin after skip steps.
func Record(ctx context.Context, setup play.Setup, skip int) (*Recording, error) {
	player, err := play.New(ctx, setup, true)
	if err != nil {
		return nil, err
	}
	r := &Recording{
		Player: player, skip: skip, spans: NewSpans(setup.Program), ledger: newLedger(),
		objects: map[*adt.Object]*life{}, lanes: map[uint64]*lane{},
	}
	r.begin()
	return r, nil
}

func (r *Recording) begin() {
	if r.Player.Steps == r.skip {
		r.Frames = []Frame{{}}
		r.survey(&r.Frames[0])
	}
}

// Lane returns the number of the lane that the branch with this ID is in now, or 0.
func (r *Recording) Lane(id uint64) int {
	if l := r.lanes[id]; l != nil {
		return l.Lane
	}
	return 0
}

// Take takes a move. The error is that of [play.Player.Take].
func (r *Recording) Take(move play.Move) error {
	var owner *adt.Object
	if b := r.Player.Find(move.Branch); b != nil {
		owner = b.Object()
	}
	if err := r.Player.Take(move); err != nil {
		return err
	}
	event := r.Player.Event
	step := r.narrator.Step(event)
	frame := Frame{Step: &step, Lane: r.Lane(event.Branch), Answers: r.Lane(event.Caller)}
	for _, change := range event.Changes {
		r.change(&frame, owner, change)
	}
	r.ledger.noteCall(event)
	if r.Frames == nil {
		r.begin()
		return nil
	}
	if frame.Span = r.spans.Line(event.Place); event.Rule != nil {
		frame.Span = r.spans.Item(event.Place)
	}
	frame.Target = r.named(step.Target)
	r.survey(&frame)
	frame.Target, frame.Starts = cmp.Or(frame.Target, r.named(step.Target)), r.Lane(event.Started)
	r.Frames = append(r.Frames, frame)
	return nil
}

func (r *Recording) change(frame *Frame, owner *adt.Object, change stm.Change) {
	if change.Assertion.Predicate.World {
		owner = r.Player.Sim.World()
	}
	c := Change{Text: text.Brief(change.Assertion.Term.Thaw(nil)), By: -1}
	if change.Added {
		c.By = 1
	}
	r.ledger.note(owner, deed{change.Assertion.Term, c.Text, change.Added, frame.Step.ID, r.Player.Steps})
	if o := r.objects[owner]; o != nil {
		c.Object = o.ID
		frame.Changes = append(frame.Changes, c)
	}
}

func (r *Recording) named(name string) int {
	if name != "" {
		for _, o := range r.objects {
			if o.Name == name {
				return o.ID
			}
		}
	}
	return 0
}

// survey puts in the frame what has become of the objects and their agendas.
func (r *Recording) survey(frame *Frame) {
	r.surveyObjects(frame)
	r.surveyLanes(frame)
	slices.Sort(frame.Died)
	slices.Sort(frame.Ended)
}

func (r *Recording) surveyObjects(frame *Frame) {
	living := r.Player.Sim.Objects()
	for _, o := range living {
		if r.objects[o] == nil {
			r.lastObject++
			born := Object{r.lastObject, text.Brief(o.Name()), text.Brief(o.TypeTerm().Thaw(nil))}
			r.objects[o], frame.Born = &life{Object: born}, append(frame.Born, born)
			for a := range play.Assertions(o) {
				frame.Changes = append(frame.Changes, Change{born.ID, text.Brief(a.Thaw(nil)), 1})
			}
		}
		r.objects[o].seen = r.Player.Steps
	}
	if len(r.objects) == len(living) {
		return
	}
	for o, known := range r.objects {
		if known.seen != r.Player.Steps {
			frame.Died = append(frame.Died, known.ID)
			delete(r.objects, o)
			r.ledger.forget(o)
		}
	}
}

func (r *Recording) surveyLanes(frame *Frame) {
	var fresh []*adt.Branch
	kept, binds := 0, mayBind(frame.Step)
	for b := range r.Player.Sim.Branches() {
		l := r.lanes[b.ID()]
		if l == nil || l.position != b.Position() {
			fresh = append(fresh, b)
			continue
		}
		if l.open && binds || l.branch != b || l.serial != b.Serial() || l.Sent != b.Sent() {
			l.update(b, frame)
		}
		l.seen = r.Player.Steps
		kept++
	}
	if kept < len(r.lanes) {
		for id, l := range r.lanes {
			if l.seen != r.Player.Steps {
				frame.Ended = append(frame.Ended, l.Lane)
				delete(r.lanes, id)
			}
		}
	}
	slices.SortStableFunc(fresh, func(a, b *adt.Branch) int { return cmp.Compare(a.Position(), b.Position()) })
	for _, b := range fresh {
		r.lastLane++
		l := &lane{Ready: Ready{Lane: r.lastLane, Object: r.objects[b.Object()].ID}, position: b.Position(), seen: r.Player.Steps}
		r.lanes[b.ID()] = l
		l.update(b, frame)
		if frame.Step != nil && frame.Step.Object == r.objects[b.Object()].Name {
			r.ledger.noteFork(b.ID(), frame.Step.ID)
		}
	}
}

func (l *lane) update(b *adt.Branch, frame *Frame) {
	was := l.Ready
	l.branch, l.serial = b, b.Serial()
	l.Action, l.Sent = trace.Action(b.Action()), b.Sent()
	l.Then = sequel(b)
	l.open = variable.MatchString(l.Action + " " + l.Then)
	if l.Ready != was {
		frame.Ready = append(frame.Ready, l.Ready)
	}
}

// variable finds an unbound variable in the text of a term, which unlike the term is never vast.
var variable = regexp.MustCompile(`\b_`)

// mayBind reports whether a step may have bound variables of other branches: by its own action, or by ending calls.
func mayBind(step *trace.Step) bool {
	return step == nil || step.Rule == "" || step.Answers != 0 || strings.HasSuffix(step.Action, "...") || variable.MatchString(step.Action)
}

// mostThen is the most expressions that are shown after a ready action.
const mostThen = 4

func sequel(b *adt.Branch) string {
	var parts []string
	marked := false
	for expr, joined := range b.Sequel() {
		if len(parts) == mostThen {
			return strings.Join(parts, ", ") + ", ..."
		}
		part := trace.Action(expr)
		if joined && !marked {
			part, marked = "(join) "+part, true
		}
		parts = append(parts, part)
	}
	return strings.Join(parts, ", ")
}
