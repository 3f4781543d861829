package adt

import (
	"cmp"
	"slices"

	"github.com/logical-action-systems/las-go/agenda"
	"github.com/logical-action-systems/las-go/prolog/term"
)

// These are the host's ways to look into a running system. No turn may be under way, and the caller
// must be inside [System.Inspect].

// View returns the type of the object with a ground name, and what its goals see now. The type is nil
// if there is no such object on this node.
func (s *System) View(name term.Term) (*Type, agenda.Env) {
	o, _ := s.names.find(name)
	if o == nil || o.proxy {
		return nil, agenda.Env{}
	}
	return o.typ, agenda.Env{Own: o.Snapshot(), World: s.WorldSnapshot(), Self: o.name, Type: o.typeTerm}
}

// Elsewhere returns the other node that has the object with a ground name, or "".
func (s *System) Elsewhere(name term.Term) string {
	if o, _ := s.names.find(name); o != nil && o.proxy {
		return s.network.Nodes[o.node]
	}
	return ""
}

// Deadlock judges a system in which no step is possible, but which the host may still call. Work that
// began with a call from the host is excused, since another such call may be all that it needs.
// The result is 0 if nothing else is stuck, and otherwise the same for as long as the same actions are.
func (s *System) Deadlock() (fingerprint uint64) {
	excuses := s.Excuses()
	for b := range s.Branches() {
		if call := b.task.call; b.status != calling && (call == nil || !call.fromHost) && !excuses.Excused(b) {
			fingerprint += scramble(b.lane.id^scramble(b.age))>>32 + 1
		}
	}
	return fingerprint
}

// Waits is [System.Standstill] for a system that may have steps to take. It leaves out the actions that
// are about to be tried, and those that sleep or read.
func (s *System) Waits(w *Worker) *Standstill {
	result := &Standstill{}
	excuses := s.Excuses()
	var stuck []*Branch
	for b := range s.Branches() {
		switch {
		case b.status != parked, b.def != nil && (b.def.Builtin == doSleep || b.def.Builtin == doReadLine) && b.wait.interest != nil:
		case excuses.Excused(b):
			result.Excused++
		default:
			stuck = append(stuck, b)
		}
	}
	slices.SortFunc(stuck, func(a, b *Branch) int {
		return cmp.Or(cmp.Compare(a.task.object.index, b.task.object.index), cmp.Compare(a.age, b.age))
	})
	result.Stuck = len(stuck)
	for _, b := range stuck[:min(len(stuck), maxExplained)] {
		result.Waiting = append(result.Waiting, b.Explain(w))
	}
	return result
}
