package las

import (
	"context"
	"fmt"
	"strings"
	"time"

	"github.com/logical-action-systems/las-go/adt"
)

// A Deadlock says that no step is possible, while an action that the program began by itself waits and is
// not declared idle. Work for a Go caller does not count, since another call may be all that it needs.
// A deadlock does not end the system: a call or an update may still resolve it.
type Deadlock struct {
	Report string // who waits for what, in lines; it shows the waiting Go callers too
}

func (d *Deadlock) Error() string {
	return "deadlock: no step is possible, and these actions wait:\n" + strings.TrimSuffix(d.Report, "\n")
}

// Wait blocks until no step is possible and nothing sleeps, reads or runs in Go. It returns a [*Deadlock]
// if that is one, and otherwise nil. If the system or ctx ends first, it returns that error. After the loss of
// a node, an error that wraps its [*NodeError] takes the place of the Deadlock.
func (s *System) Wait(ctx context.Context) error {
	verdicts, v := s.verdicts, &verdict{}
	for {
		select {
		case v = <-verdicts:
			verdicts = nil
		case <-v.reached:
			return v.err
		case <-s.done:
			return s.closed()
		case <-ctx.Done():
			return ctx.Err()
		}
	}
}

// Waiting says, in lines, what each waiting action waits for and on whose behalf. It is "" if none waits
// but those that sleep or are declared idle. It pauses the system, and is for finding out why calls hang.
// It leaves out the actions on other nodes.
func (s *System) Waiting() (report string) {
	s.runtime.Pause(func(w *adt.Worker) {
		if waits := s.core().Waits(w); waits.Deadlocked() {
			report = waits.Report()
		}
	})
	return report
}

// A verdict is what all who Wait at one time are told.
type verdict struct {
	reached chan struct{}
	err     error
}

// quiet is how long a system must have taken no step before it is searched for a deadlock that nobody waits to hear of.
const quiet = 100 * time.Millisecond

// A monitor is the one goroutine that a system keeps. A system that serves calls comes to rest after each
// of them, so the monitor looks at it only when asked, or when it has been quiet.
type monitor struct {
	*System
	next     *verdict
	wanted   bool   // somebody waits for next
	reported uint64 // the fingerprint of the last deadlock
}

func (s *System) monitor() {
	defer s.finish()
	m := monitor{System: s, next: &verdict{reached: make(chan struct{})}}
	listening := s.options.OnError != nil || s.options.Logger != nil
	var alarm <-chan time.Time
	var steps int64
	for {
		var rested <-chan struct{}
		if m.wanted || listening && alarm == nil {
			rested = s.runtime.Rested()
		}
		select {
		case <-s.runtime.Ended():
			return
		case s.verdicts <- m.next:
			m.wanted = true
		case <-rested:
			if listening && alarm == nil {
				alarm, steps = time.After(quiet), s.runtime.Stats().Steps
			}
		case <-alarm:
			if alarm = nil; s.runtime.Stats().Steps == steps {
				m.judge()
			} else if s.runtime.AtRest() {
				alarm, steps = time.After(quiet), s.runtime.Stats().Steps
			}
		}
		if m.wanted {
			m.judge()
		}
	}
}

// stuck does not call it a deadlock if a lost node may be the cause.
func (s *System) stuck(report string) error {
	if lost := s.runtime.LostNodes(); len(lost) > 0 {
		return fmt.Errorf("%w; these actions still wait:\n%s", lost[0], strings.TrimSuffix(report, "\n"))
	}
	return &Deadlock{report}
}

// judge does nothing unless the system is at rest.
func (m *monitor) judge() {
	var fingerprint uint64
	var deadlock error
	var explain func() *adt.Standstill
	m.runtime.IfAtRest(func(w *adt.Worker) {
		if fingerprint, explain = m.runtime.Deadlock(w); fingerprint != 0 && (m.wanted || fingerprint != m.reported) {
			deadlock = m.stuck(explain().Report())
		}
	})
	if explain == nil {
		return
	}
	if deadlock != nil && fingerprint != m.reported {
		m.report("deadlock", deadlock)
	}
	if m.reported = fingerprint; m.wanted {
		m.next.err = deadlock
		close(m.next.reached)
		m.next, m.wanted = &verdict{reached: make(chan struct{})}, false
	}
}
