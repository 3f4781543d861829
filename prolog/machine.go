// Package prolog solves goals against databases of clauses.
//
// A [Database] holds predicates and is shared; a [Machine] holds one search and belongs to one
// goroutine at a time. The machine keeps its own stacks, so a proof may be of any depth, may be left
// standing between solutions, and ends with a [LimitError] when it runs away.
package prolog

import (
	"context"
	"errors"
	"fmt"

	"github.com/logical-action-systems/las-go/prolog/term"
)

// A Machine searches for the solutions of one goal at a time. It can be used again and again.
type Machine struct {
	// Host is whatever the owner's builtins need.
	Host any

	// The length of each of these stacks is as far as it may hold stale pointers.
	slots   []term.Term
	frames  []frame
	choices []choice
	args    []term.Term // of the builtin, or of the goal being taken apart

	frame  int32 // the frame at work
	base   int32 // where its slots start
	floor  int32 // the frames below this are needed by choices
	height int32 // the number of choices

	trail     term.Trail
	origin    term.Mark   // the trail at Start
	collected []term.Term // the results of the findalls under way, the innermost last
	query     *clause
	resume    *instruction // the call of the builtin that has suspended the search
	state     machineState
	err       error

	constrained bool

	meter
	_ [64]byte // keeps other data out of the meter's cache line
}

type machineState uint8

const (
	machineIdle machineState = iota
	machineStarted
	machineRunning
	machineAtSolution
)

// A frame is one call of a predicate. Its slots are the arguments and then the clause's variables.
type frame struct {
	predicate *predicate
	scope     *Database    // where the library resolves goals that it was passed
	next      *instruction // where the parent goes on
	parent    int32        // the query's own frame is 0, and has none
	base, top int32        // its slots
	cut       int32        // the height to cut to
}

// An idle machine keeps stacks up to this many entries.
const idleCapacity = 256

// A stack this long fills its cache lines, so that what other cores read is never in one of them.
const leastCapacity = 16

// NewMachine returns an idle machine.
func NewMachine(limits Limits) *Machine {
	return &Machine{meter: meter{limits: limits.withDefaults()}}
}

// SetContext makes [Machine.Next] return the context's error soon after it is done.
func (m *Machine) SetContext(ctx context.Context) { m.ctx = ctx }

// Start abandons any search under way and begins one for q. The first [Machine.Next] unifies args
// with the query's head.
func (m *Machine) Start(q *Query, args []term.Term) {
	m.Stop()
	m.query, m.state, m.origin = q.clause(), machineStarted, m.trail.Mark()
	m.frame, m.base, m.floor, m.height = 0, 0, 0, 0
	m.allocated, m.live = 0, 0
	if m.frames == nil {
		m.frames = extend(m.frames, 1)
	}
	m.frames[0].predicate, m.frames[0].scope = &q.predicate, q.home
	m.reserve(max(m.query.slots, int32(len(args))))
	copy(m.slots, args)
	if len(args) != q.Arity {
		m.err = fmt.Errorf("the query takes %d arguments, not %d", q.Arity, len(args))
	}
}

// StartGoal is [Machine.Start] for a goal that is not compiled. Solutions bind its variables.
func (m *Machine) StartGoal(d *Database, goal term.Term) {
	m.Start(library.goalQuery, []term.Term{goal})
	m.frames[0].scope = d
}

// ErrSuspended is what a [Builtin] returns, having bound nothing, to interrupt the search.
// [Machine.Next] then returns it too, and the following Next calls the builtin again.
var ErrSuspended = errors.New("the search is suspended")

// Next looks for the next solution. After false or an error other than [ErrSuspended], every binding
// since Start is undone and the machine is idle.
func (m *Machine) Next() (found bool, err error) {
	switch m.state {
	case machineIdle:
		return false, nil
	case machineRunning:
		return false, errors.New("a builtin cannot run the machine that called it")
	}
	defer func() {
		if found || m.resume != nil {
			return
		}
		if cause := recover(); cause != nil {
			err = panicError(cause)
		}
		m.Stop()
	}()
	started := m.state == machineStarted
	m.state = machineRunning
	m.resetInferences()
	switch resume := m.resume; {
	case resume != nil:
		m.resume, m.err = nil, nil
		found = m.run(resume)
	case m.err != nil:
		return false, m.err
	case started:
		found = m.run(m.tryClause(m.query))
	default:
		found = m.run(backtracking)
	}
	m.state = machineAtSolution
	return found, m.err
}

func panicError(cause any) error {
	if err, ok := cause.(error); ok {
		return fmt.Errorf("panic in a builtin: %w", err)
	}
	return fmt.Errorf("panic in a builtin: %v", cause)
}

// Output returns the dereferenced value of the query's output i. The machine must be at a solution:
// read the outputs before Keep, Stop or Next.
func (m *Machine) Output(i int) term.Term { return term.Deref(m.slots[m.query.outputs[i]]) }

// MayHaveMore reports whether the present solution has left a choice. If not, it is the last.
func (m *Machine) MayHaveMore() bool { return m.height > 0 }

// Bound appends to dst the variables older than Start that the present solution binds.
func (m *Machine) Bound(dst []*term.Var) []*term.Var {
	if m.state == machineIdle {
		return dst
	}
	return m.trail.Older(dst, m.origin)
}

// Stop abandons the search and undoes every binding since Start. It is harmless when idle.
func (m *Machine) Stop() {
	if m.state != machineIdle {
		m.trail.Undo(m.origin)
		m.Keep()
	}
}

// Keep abandons the search but keeps the bindings of the present solution.
func (m *Machine) Keep() {
	if m.state == machineIdle {
		return
	}
	m.trail.Keep(m.origin)
	m.state, m.query, m.resume, m.err, m.height = machineIdle, nil, nil, nil, 0
	release(&m.slots)
	if cap(m.frames) > idleCapacity { // a frame points to no term
		m.frames = nil
	}
	release(&m.choices)
	release(&m.args)
	release(&m.collected)
}

// Trail returns the trail that binds the machine's variables.
func (m *Machine) Trail() *term.Trail { return &m.trail }

// Unify unifies a and b. Backtracking undoes the bindings, also those left by a failure.
func (m *Machine) Unify(a, b term.Term) bool {
	unified := m.trail.Unify(a, b)
	m.fuel -= m.trail.Effort()
	return unified
}

// NewVar returns a fresh variable.
func (m *Machine) NewVar() *term.Var {
	m.allocated += variableSize
	return m.trail.NewVar()
}

// reserve makes the slots below top usable. It may move them.
func (m *Machine) reserve(top int32) {
	if int(top) > len(m.slots) {
		m.slots = extend(m.slots, int(top))
	}
}

// extend returns the stack with at least the given length.
func extend[T any](stack []T, length int) []T {
	if length <= cap(stack) {
		return stack[:max(length, len(stack))]
	}
	return append(make([]T, 0, max(length, 2*cap(stack), leastCapacity)), stack...)[:length]
}

// shorten drops the entries from length up.
func shorten[T any](stack *[]T, length int) {
	if length < len(*stack) {
		clear((*stack)[length:])
		*stack = (*stack)[:length]
	}
}

func release[T any](stack *[]T) {
	if cap(*stack) > idleCapacity {
		*stack = nil
	}
	// For the few entries of a small query, a loop is quicker than clear.
	var zero T
	for i := len(*stack) - 1; i >= 0; i-- {
		(*stack)[i] = zero
	}
	*stack = (*stack)[:0]
}
