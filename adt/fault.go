package adt

import (
	"errors"
	"fmt"
	"strings"

	"github.com/logical-action-systems/las-go/agenda"
	"github.com/logical-action-systems/las-go/prolog/text"
)

// A Fault is an error in a step.
type Fault struct {
	Err     error
	Frame           // Place is the rule's or, for a built-in action, where the action was written
	Callers []Frame // the chain of calls, innermost first
	Omitted int     // further callers
	traced  bool
	cameIn  origin // the call from another node where the chain ends, if it does
}

// A Frame is an action in an object.
type Frame struct {
	Object, Action string
	Place          text.Place
}

// maxCallers is the longest chain of calls that a report shows.
const maxCallers = 12

// faultAt describes an error in the branch's step or, if b is nil, in setting the object up.
func (o *Object) faultAt(b *Branch, err error) *Fault {
	fault := &Fault{Err: err, Frame: Frame{Object: text.Brief(o.name)}}
	if b != nil {
		fault.Action, fault.Place = text.Brief(b.action), b.site.Place
	}
	if inRule, ok := errors.AsType[*agenda.StepError](err); ok {
		fault.Err, fault.Place = inRule.Err, inRule.Place
	}
	return fault
}

// trace notes the chain of calls that ends in call. The lock is held.
func (f *Fault) trace(call *Call) {
	f.traced = true
	f.Callers, f.Omitted = callers(call)
	f.noteOrigin(call)
}

func (f *Fault) noteOrigin(call *Call) {
	for f.cameIn = (origin{}); call != nil; call = call.parent {
		if call.cameIn() && !call.unheard {
			f.cameIn = call.crossing.from
		}
	}
}

// extend adds this node's part of the chain to a fault from another, whose last caller made the call.
func (f *Fault) extend(call *Call) {
	frames, omitted := callers(call.parent)
	room := min(len(frames), maxCallers-min(len(f.Callers), maxCallers))
	f.Callers, f.Omitted, f.traced = append(f.Callers, frames[:room]...), f.Omitted+omitted+len(frames)-room, true
	f.noteOrigin(call)
}

func callers(call *Call) (frames []Frame, omitted int) {
	for ; call != nil; call = call.parent {
		if len(frames) == maxCallers {
			omitted++
			continue
		}
		frame := Frame{Object: "the host", Place: call.site.Place}
		if call.branch != nil {
			frame.Object = text.Brief(call.branch.task.object.name)
		} else if call.cameIn() && call.crossing.caller != theHost {
			frame.Object = text.Brief(call.crossing.caller)
		}
		frame.Action = text.Brief(call.callee.name) + ":" + text.Brief(call.action.Thaw(nil))
		frames = append(frames, frame)
	}
	return frames, omitted
}

// Error returns a report of several lines.
func (f *Fault) Error() string {
	var out strings.Builder
	if f.Place != (text.Place{}) {
		fmt.Fprintf(&out, "%s: ", f.Place)
	}
	fmt.Fprintf(&out, "fault: %v", f.Err)
	if f.Action != "" {
		fmt.Fprintf(&out, "\n  in %s, an action of %s", f.Action, f.Object)
	}
	writeCallers(&out, "\n  ", f.Callers, f.Omitted)
	return out.String()
}

func (f *Fault) Unwrap() error { return f.Err }

func writeCallers(out *strings.Builder, indent string, frames []Frame, omitted int) {
	for _, frame := range frames {
		fmt.Fprintf(out, "%sfor %s, called by %s%s", indent, frame.Action, frame.Object, at(frame.Place))
	}
	if omitted > 0 {
		fmt.Fprintf(out, "%sand %d more calls", indent, omitted)
	}
}

func at(place text.Place) string {
	if place == (text.Place{}) {
		return ""
	}
	return " at " + place.String()
}
