package prolog

import (
	"cmp"
	"context"
	"fmt"
	"math"

	"github.com/logical-action-systems/las-go/prolog/term"
)

// Limits bound one search. A field that is 0 or less means its default.
type Limits struct {
	// Inferences bounds the work spent on each solution: calls, retries, and steps through large terms.
	Inferences int64
	// Memory bounds, in bytes, the machine's stacks and the terms that they reach.
	// One integer may take a 512th of it, and each 300 bytes allow one call to be under way.
	Memory int64
}

// DefaultLimits returns 250 million inferences and 1 GiB.
func DefaultLimits() Limits { return Limits{Inferences: 250_000_000, Memory: 1 << 30} }

func (l Limits) withDefaults() Limits {
	return Limits{
		Inferences: cmp.Or(max(l.Inferences, 0), DefaultLimits().Inferences),
		Memory:     min(cmp.Or(max(l.Memory, 0), DefaultLimits().Memory), math.MaxInt64/8),
	}
}

// A Resource is what one field of [Limits] bounds.
type Resource int

// The resources, named as their fields are.
const (
	Inferences Resource = iota + 1
	Memory
)

// A LimitError ends a search that met one of its [Limits]. No catch/3 catches it.
type LimitError struct {
	Resource  Resource       // the field of Limits to raise
	Limit     int64          // its value
	Predicate term.Indicator // the one at work; zero if the query called none

	share int64 // integerShare or depthShare, if it was only that share of Memory that ran out
}

// Error says which limit was met, and where.
func (e *LimitError) Error() string {
	place := ""
	if e.Predicate != (term.Indicator{}) {
		place = " in " + e.Predicate.String()
	}
	switch {
	case e.Resource == Inferences:
		return fmt.Sprintf("the limit of %d inferences was reached%s", e.Limit, place)
	case e.share == depthShare:
		return fmt.Sprintf("the recursion%s is over %d calls deep, the most that the memory limit of %s allows",
			place, e.Limit/depthShare, describeBytes(e.Limit))
	case e.share == integerShare:
		return fmt.Sprintf("an integer%s would take over %s, its share of the memory limit of %s",
			place, describeBytes(e.Limit/integerShare), describeBytes(e.Limit))
	}
	return fmt.Sprintf("the memory limit of %s was reached%s", describeBytes(e.Limit), place)
}

func describeBytes(n int64) string {
	units := []string{"bytes", "KiB", "MiB", "GiB"}
	for len(units) > 1 && n >= 1024 && n%1024 == 0 {
		n, units = n/1024, units[1:]
	}
	return fmt.Sprint(n, " ", units[0])
}

const (
	pollEvery    = 1024 // inferences
	integerShare = 512  // arithmetic on larger integers takes too long to go uninterrupted
	depthShare   = 300  // stops runaway recursion well before it has filled the memory
)

// A meter is the part of a machine that counts against the limits.
type meter struct {
	limits    Limits
	ctx       context.Context
	poll      func() error
	fuel      int64 // the inferences left before the next poll
	reserves  int64 // those left after it
	live      int64 // the bytes of terms at the last measuring
	allocated int64 // the bytes of terms made since
}

// SetPoll has the machine call poll after about every thousand inferences for one solution.
// An error ends the search, and no catch/3 catches it.
func (m *Machine) SetPoll(poll func() error) { m.poll = poll }

func (m *Machine) resetInferences() {
	m.trail.Effort()
	m.fuel = min(pollEvery, m.limits.Inferences)
	m.reserves = m.limits.Inferences - m.fuel
}

// Charge counts a builtin's work, and the bytes that it has taken or is about to take, against the
// limits. It also polls the context. The builtin should return the error as it is.
func (m *Machine) Charge(inferences, bytes int64) error {
	if m.state != machineRunning {
		return nil
	}
	if bytes = max(bytes, 0); bytes > m.limits.Memory {
		return m.limitError(Memory)
	}
	m.fuel -= min(max(inferences, 0), math.MaxInt64/2)
	if err := m.checkMemory(bytes); err != nil {
		return err
	}
	if m.allocated += bytes; m.fuel < 0 {
		return m.refuel()
	}
	return nil
}

// chargeScratch is Charge for a walk that holds so many bytes until it ends.
func (m *Machine) chargeScratch(inferences, held int64) error {
	if held > m.limits.Memory/2 {
		return m.limitError(Memory)
	}
	return m.Charge(inferences, 0)
}

// refuel polls the context and the limits when the fuel has run out.
func (m *Machine) refuel() error {
	left := m.reserves + m.fuel
	if left < 0 {
		return m.limitError(Inferences)
	}
	m.fuel = min(pollEvery, left)
	m.reserves = left - m.fuel
	if m.ctx != nil && m.ctx.Err() != nil {
		return m.ctx.Err()
	}
	if m.poll != nil {
		if err := m.poll(); err != nil {
			return err
		}
	}
	if int64(m.frame) > m.limits.Memory/depthShare {
		return m.shareError(depthShare)
	}
	return m.checkMemory(0)
}

func (m *Machine) limitError(resource Resource) *LimitError {
	e := &LimitError{Resource: resource, Limit: m.limits.Inferences, Predicate: m.predicateAtWork(32)}
	if resource == Memory {
		e.Limit = m.limits.Memory
	}
	if p := m.frames[m.frame].predicate; e.Predicate == (term.Indicator{}) && m.frame > 0 && !p.control {
		e.Predicate = p.Indicator
	}
	return e
}

func (m *Machine) shareError(share int64) error {
	e := m.limitError(Memory)
	e.share = share
	return e
}
