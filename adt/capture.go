package adt

import (
	"cmp"
	"slices"

	"github.com/logical-action-systems/las-go/agenda"
	"github.com/logical-action-systems/las-go/prolog/term"
	"github.com/logical-action-systems/las-go/stm"
)

// Capture is [System.Image] for a run that is to go on later: it adds the seeds, and the order in which
// each object would have tried its actions. The error is a [Fault] that a reply in the mail has caused.
func (s *System) Capture(w *Worker) (*Image, error) {
	catcher := &faultCatcher{Driver: s.driver}
	ended := s.ended.Swap(false)
	s.driver = catcher
	s.readAllMail(w)
	s.driver = catcher.Driver
	if s.ended.Store(ended); catcher.fault != nil {
		s.end(catcher.fault)
		return nil, catcher.fault
	}
	schedule := map[*Branch]Node{}
	for _, o := range s.names.objects {
		o.noteSchedule(schedule)
	}
	image := s.image(schedule)
	image.Seed, image.HostSeed = s.options.Seed, s.hostLane.seed
	return image, nil
}

// A faultCatcher learns of a fault even if the system had been stopped before.
type faultCatcher struct {
	Driver
	fault *Fault
}

func (c *faultCatcher) End(fault *Fault) { c.fault = fault }

func (o *Object) noteSchedule(schedule map[*Branch]Node) {
	var branches []*Branch
	for _, t := range o.tasks {
		branches = append(branches, t.branches...)
	}
	slices.SortFunc(branches, func(a, b *Branch) int { return cmp.Compare(a.age, b.age) })
	queued := map[queueEntry]int{}
	for i := range o.queue.count {
		queued[o.queue.ring[(o.queue.head+i)&(len(o.queue.ring)-1)]] = i + 1
	}
	for i, b := range branches {
		node := Node{Age: i + 1, Queued: queued[queueEntry{b, b.queued}], Slept: b.slept}
		if b.status == parked {
			node.Standing, node.Queued = Waits, 0
		} else if b == o.first {
			node.Standing = Next
		}
		schedule[b] = node
	}
}

type rankedBranch struct {
	*Branch
	node Node
}

// restored stands for whatever may have changed for the actions that waited when their image was taken.
var restored = &agenda.Predicate{Indicator: indicator("$restored", 0)}

// reschedule puts restored branches, which are queued from left to right, back in the order that they had.
func (o *Object) reschedule(branches []rankedBranch) {
	changes := stm.NewPrivate()
	changes.Attempt()
	changes.Lookup(restored, nil)
	slices.SortStableFunc(branches, func(a, b rankedBranch) int { return cmp.Compare(a.node.Queued, b.node.Queued) })
	for _, b := range branches {
		b.age, b.slept = uint64(b.node.Age), b.node.Slept
		o.clock = max(o.clock, b.age)
		switch {
		case b.status == parked:
		case b.node.Standing == Waits:
			o.park(b.Branch, nil)
			b.wait.ticket.Value, b.wait.ticket.Age = b.Branch, b.age
			o.waiters.Park(&b.wait.ticket, changes.Looked())
		case b.node.Standing == Next:
			o.scheduleFirst(b.Branch)
		default:
			o.schedule(b.Branch)
		}
	}
	fact, _ := term.Freeze(restored.Name)
	o.waiters.Changed(stm.Change{Assertion: changes.Add(restored, fact), Added: true})
}

// StartsWith reports whether a new object of the type may have assertions of the predicate.
func (t *Type) StartsWith(p *agenda.Predicate) bool {
	return slices.ContainsFunc(t.facts, func(a agenda.Assertion) bool { return a.Predicate == p }) ||
		slices.ContainsFunc(t.generators, func(g generator) bool { return g.predicate == p })
}
