package prolog

import (
	"errors"

	"github.com/logical-action-systems/las-go/prolog/term"
)

// The frame of catch/3 holds its arguments and then the number of results that findalls had collected.
const (
	catchGoalSlot = iota
	catcherSlot
	recoverySlot
	collectedSlot
	catchSlots
)

func defineExceptions(d *Database) {
	callSlot := func(slot int32, next *instruction) *instruction {
		args := []pattern{{kind: knownVariable, slot: slot}}
		return &instruction{op: opCallTerm, args: args, next: next, otherwise: backtracking, last: next == proceeding}
	}
	body := &instruction{
		op:        opCatch,
		barrier:   barrier{slot: collectedSlot},
		next:      callSlot(catchGoalSlot, &instruction{op: opLeaveCatch, next: proceeding}),
		otherwise: callSlot(recoverySlot, proceeding),
	}
	catch := d.declare(term.Indicator{Name: term.NewAtom("catch"), Arity: 3})
	catch.control, catch.meta = true, []int{0, -1, 0}
	catch.code.Store(&clauseSet{clauses: []*clause{{slots: catchSlots, body: body}}})

	throw := d.declare(term.Indicator{Name: term.NewAtom("throw"), Arity: 1})
	throw.control = true
	throw.builtin = func(_ *Machine, args []term.Term) (bool, error) {
		if kindOf(args[0]) == variableKind {
			return false, instantiationError()
		}
		return false, &Error{Ball: args[0], verbatim: true}
	}
}

// raise goes to the catch/3 that takes the error, or else ends the search. The culprit may be nil.
func (m *Machine) raise(err error, culprit *predicate) *instruction {
	var thrown *Error
	if errors.As(err, &thrown) {
		var ball term.Term
		if ball, err = chargedCopy(m, thrown.blaming(culprit)); err == nil {
			err = &Error{Ball: ball, within: m.predicateAtWork(1)}
			if recovery := m.unwind(ball); recovery != nil {
				return recovery
			}
		}
	}
	m.err = err
	return halting
}

// unwind finds the innermost catch/3 that is still running and whose catcher unifies with the ball.
func (m *Machine) unwind(ball term.Term) *instruction {
	for running := m.frame; m.height > 0; {
		c := &m.choices[m.height-1]
		if c.kind == catchChoice {
			for running > c.frame {
				running = m.frames[running].parent
			}
			if running == c.frame && m.catches(c, ball) {
				m.cutTo(m.height - 1)
				return c.branch
			}
		}
		m.cutTo(m.height - 1)
	}
	return nil
}

func (m *Machine) catches(c *choice, ball term.Term) bool {
	m.trail.Undo(c.mark)
	m.resumeFrame(c.frame)
	frame := m.slots[m.base:]
	shorten(&m.collected, int(frame[collectedSlot].(term.Int)))
	// The ball's variables are younger than the choice, and a mismatch must not leave them bound.
	mark := m.trail.Mark()
	if m.trail.Unify(frame[catcherSlot], ball) {
		return true
	}
	m.trail.Undo(mark)
	return false
}

// predicateAtWork returns the commonest among the innermost few of the program's own predicates,
// or the zero Indicator if only the library is at work.
func (m *Machine) predicateAtWork(few int) term.Indicator {
	var commonest *predicate
	counts := map[*predicate]int{}
	for i := m.frame; i > 0 && few > 0; i = m.frames[i].parent {
		if p := m.frames[i].predicate; !p.home.isLibrary() {
			if counts[p]++; counts[p] > counts[commonest] {
				commonest = p
			}
			few--
		}
	}
	if commonest == nil {
		return term.Indicator{}
	}
	return commonest.Indicator
}
