package adt

import (
	"slices"
	"time"

	"github.com/logical-action-systems/las-go/prolog/term"
	"github.com/logical-action-systems/las-go/stm"
)

// An interest is one wait of a branch for something outside its object. It is registered with the
// system when the turn commits, in the same critical section that validates the turn's reads, so
// nothing can happen unnoticed between failing and parking.
type interest struct {
	kind    interestKind
	branch  *Branch
	name    term.Term     // forObject
	delay   time.Duration // forTime
	offered bool          // has been handed to the system; only the branch's object uses this

	// Guarded by the system's lock.
	registered bool
	ticket     stm.Ticket[*interest] // forWorld; its Age orders interests of every kind
	cancel     func()                // forTime
}

type interestKind uint8

const (
	forWorld interestKind = iota
	forObject
	forTime
	forInput
)

func (in *interest) object() *Object { return in.branch.task.object }

func (s *System) register(in *interest) {
	in.offered, in.registered = true, true
	b := in.branch
	if b.waitingSince == 0 {
		s.clock++
		b.waitingSince = s.clock
	}
	in.ticket.Value, in.ticket.Age = in, b.waitingSince
	switch in.kind {
	case forWorld:
		// From now on, what undoes a change that its own object has made may be another's doing.
		b.wait.ticket.StayDue()
		s.waiters.Park(&in.ticket, b.wait.ticket.Patterns())
		s.worldWaiters.Add(1)
	case forObject:
		s.awaitName(in)
	case forTime:
		s.driver.Hold(1)
		in.cancel = s.driver.After(in.delay, func() {
			s.lock.Lock()
			defer s.lock.Unlock()
			s.notify(in)
		})
	case forInput:
		s.driver.Hold(1)
		if s.input.readers = append(s.input.readers, in); !s.input.wanted {
			s.input.wanted = true
			s.driver.WantLine()
		}
	}
}

func (s *System) deregister(in *interest) {
	if !in.registered {
		return
	}
	in.registered = false
	switch in.kind {
	case forWorld:
		s.waiters.Unpark(&in.ticket)
		s.worldWaiters.Add(-1)
	case forObject:
		s.stopAwaitingName(in)
	case forTime:
		in.cancel()
		s.driver.Hold(-1)
	case forInput:
		s.input.readers = slices.DeleteFunc(s.input.readers, func(other *interest) bool { return other == in })
		s.driver.Hold(-1)
	}
}

// notify tells the branch's object that what it waited for has come.
func (s *System) notify(in *interest) {
	if in.registered {
		// Posting first keeps the driver from seeing a moment with nothing to do.
		s.post(in.object(), mail{kind: wakeMail, interest: in})
		s.deregister(in)
	}
}

// input is the text that read_line takes its lines from.
type input struct {
	lines   []string
	ended   bool
	wanted  bool // the driver has been asked for a line and has not yet given it
	readers []*interest
}

// SupplyLine answers [Driver.WantLine] with a line or, if ok is false, with the end of the input.
func (s *System) SupplyLine(line string, ok bool) {
	s.lock.Lock()
	defer s.lock.Unlock()
	if s.input.wanted = false; ok {
		s.input.lines = append(s.input.lines, line)
	} else {
		s.input.ended = true
	}
	for _, in := range slices.Clone(s.input.readers) {
		s.notify(in)
	}
}
