package las

import (
	"context"
	"errors"
	"fmt"
	"sync"
	"sync/atomic"

	"github.com/logical-action-systems/las-go/adt"
	"github.com/logical-action-systems/las-go/agenda"
	"github.com/logical-action-systems/las-go/prolog/term"
)

// ErrAborted is the error for a call that finished false: its object was aborted or killed while it served
// the call, or an interpreter had no more solutions.
var ErrAborted = errors.New("the call finished false")

// ErrNoObject is what the error wraps for a name that no object has now.
var ErrNoObject = adt.ErrNoObject

// A CancelError says that the caller stopped waiting for a call, because its context or the system ended.
type CancelError struct {
	// Started says that the call had taken a step. It then runs on unheard for as long as the system does.
	// Otherwise it was withdrawn, and has had no effect.
	Started bool
	Err     error // the context's error, or that of [System.Err]
}

func (e *CancelError) Error() string {
	if e.Started {
		return fmt.Sprintf("the call had started: %v", e.Err)
	}
	return fmt.Sprintf("the call was withdrawn: %v", e.Err)
}

func (e *CancelError) Unwrap() error { return e.Err }

// A flight is one call from Go. Flights are used again, so that a call allocates no channel.
type flight struct {
	system  *System
	replies chan adt.Reply
	settled atomic.Bool // by the reply or by the caller's leaving, whichever is first
	answer  func(adt.Reply)
}

var flights = sync.Pool{New: func() any {
	f := &flight{replies: make(chan adt.Reply, 1)}
	f.answer = f.land
	return f
}}

// land runs under the lock of the adt.System.
func (f *flight) land(reply adt.Reply) {
	s := f.system
	s.release()
	faulted := reply.Fault != nil && reply.Fault.Err != adt.ErrEnded
	if faulted {
		s.faults.Add(1)
	}
	if !f.settled.Swap(true) {
		f.replies <- reply
	} else if faulted {
		go s.report("fault in a call whose caller has gone", reply.Fault)
	}
}

// admit waits until one more call may be in flight.
func (s *System) admit(ctx context.Context) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	if s.slots != nil {
		select {
		case s.slots <- struct{}{}:
		case <-ctx.Done():
			return ctx.Err()
		case <-s.runtime.Ended():
			return s.closed()
		}
	}
	s.calls.Add(1)
	return nil
}

func (s *System) release() {
	if s.answered.Add(1); s.slots != nil {
		<-s.slots
	}
}

// call sends an action, with rules of its own if there are any, and binds it as the reply says.
func (s *System) call(ctx context.Context, object, action term.Term, rules []*agenda.Rule) error {
	if err := s.admit(ctx); err != nil {
		return &CancelError{Err: err}
	}
	f := flights.Get().(*flight)
	f.system = s
	var call *adt.Call
	var err error
	if rules == nil {
		call, err = s.core().Call(object, action, f.answer)
	} else {
		call, err = s.core().Apply(rules, action, f.answer)
	}
	if err != nil {
		if s.release(); err == adt.ErrEnded {
			return &CancelError{Err: s.closed()}
		}
		return err
	}
	reply, err := f.await(ctx, call)
	switch {
	case err != nil:
		return err
	case reply.Fault != nil && reply.Fault.Err == adt.ErrEnded:
		return &CancelError{call.Started(), s.closed()}
	case reply.Fault != nil:
		if s.options.Logger != nil {
			s.options.Logger.ErrorContext(ctx, "las: fault in a call", "error", reply.Fault)
		}
		return reply.Fault
	case !reply.Finished:
		return ErrAborted
	case term.Hash(action) == 0:
		var trail term.Trail
		trail.Unify(action, reply.Action.Thaw(nil)) // an instance of it
	}
	return nil
}

func (f *flight) await(ctx context.Context, call *adt.Call) (reply adt.Reply, err error) {
	if cancelled := ctx.Done(); cancelled == nil {
		reply = <-f.replies
	} else {
		select {
		case reply = <-f.replies:
		case <-cancelled:
			if f.system.core().Withdraw(call) {
				f.system.release()
				return reply, &CancelError{Err: ctx.Err()}
			}
			// Withdraw has waited for any reply that was being given, so one that is still to come is for a started call.
			if !f.settled.Swap(true) {
				return reply, &CancelError{true, ctx.Err()}
			}
			reply = <-f.replies
		}
	}
	f.system = nil
	f.settled.Store(false)
	flights.Put(f)
	return reply, nil
}
