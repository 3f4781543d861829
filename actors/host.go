package actors

import (
	"errors"

	"github.com/logical-action-systems/las-go/adt"
)

// HasHost tells the system whether to perform host actions, or to run their models.
func (d *driver) HasHost() bool { return d.options.Perform != nil }

// Ended returns a channel that is closed when no more steps will be taken.
func (r *Runtime) Ended() <-chan struct{} { return r.ended }

// Err returns the error that has ended the run, as [Runtime.Wait] would, or nil.
func (r *Runtime) Err() error {
	select {
	case <-r.ended:
		return r.err
	default:
		return nil
	}
}

// Rested returns a channel that holds a value if the run has come to rest since the last was taken.
// It is for one goroutine, in place of [Runtime.Wait]. A run pays nothing for a value that nobody takes.
func (r *Runtime) Rested() <-chan struct{} { return r.rest }

// AtRest reports whether no step is possible just now, in a run that has not ended.
func (r *Runtime) AtRest() bool { return r.busy.Load() == 0 && !r.hasEnded() }

// IfAtRest is [Runtime.Pause] if the run is at rest, and reports whether it was.
func (r *Runtime) IfAtRest(look func(*adt.Worker)) (atRest bool) {
	if r.AtRest() {
		r.Pause(func(w *adt.Worker) {
			if atRest = r.AtRest(); atRest {
				look(w)
			}
		})
	}
	return atRest
}

// Capture returns the state of the run, which may have been closed, at one point between turns.
// The error is a fault that has ended the run; see also [adt.System.Capture].
func (r *Runtime) Capture() (image *adt.Image, err error) {
	r.Pause(func(w *adt.Worker) {
		if fault, ok := r.Err().(*adt.Fault); ok {
			err = fault
		} else if r.hub != nil {
			err = errors.New("a run on several nodes cannot be saved")
		} else {
			image, err = r.system.Capture(w)
		}
	})
	return image, err
}

// IgnoreDeadLetterLogging keeps a wake-up that crosses Close out of the log of a shared actor system,
// whose throttle would leave a goroutine behind.
func (takeTurn) IgnoreDeadLetterLogging() {}
