package prolog

import "github.com/logical-action-systems/las-go/prolog/term"

// A choice is a point to backtrack to. Its frame still holds the arguments of the call.
type choice struct {
	kind    choiceKind
	key     uint32 // of the call, for the clauses
	frame   int32
	below   int32 // the machine's floor before this choice
	mark    term.Mark
	branch  *instruction
	clauses []*clause
	cursor  Cursor
}

type choiceKind uint8

const (
	clauseChoice choiceKind = iota
	branchChoice
	cursorChoice
	catchChoice // resumed by a ball, and passed over by failure
)

func (m *Machine) pushChoice(kind choiceKind) *choice {
	if int(m.height) >= len(m.choices) {
		m.choices = extend(m.choices, int(m.height)+1)
	}
	c := &m.choices[m.height]
	c.kind, c.frame, c.below, c.mark = kind, m.frame, m.floor, m.trail.Mark()
	m.height++
	m.floor = max(m.floor, m.frame+1)
	return c
}

func (m *Machine) heightAt(b barrier) int32 {
	if b.slot < 0 {
		return m.frames[m.frame].cut
	}
	return int32(m.slots[m.base+b.slot].(term.Int)) + b.above
}

func (m *Machine) cutTo(height int32) {
	if height < m.height {
		m.height, m.floor = height, m.choices[height].below
		m.trail.Cut(m.newestMark())
	}
}

func (m *Machine) newestMark() term.Mark {
	if m.height == 0 {
		return m.origin
	}
	return m.choices[m.height-1].mark
}

// disableChoice makes a branch choice fail when it is resumed.
func (m *Machine) disableChoice(height int32) {
	m.choices[height].branch = backtracking
	if height == m.height-1 {
		m.cutTo(height)
	}
}

func (m *Machine) backtrack() *instruction {
	if m.height == 0 {
		return halting
	}
	c := &m.choices[m.height-1]
	m.trail.Undo(c.mark)
	m.resumeFrame(c.frame)
	if m.fuel--; m.fuel < 0 {
		if err := m.refuel(); err != nil {
			return m.raise(err, nil)
		}
	}
	switch c.kind {
	case clauseChoice:
		next := c.clauses[0]
		if c.clauses = skipMismatches(c.clauses[1:], c.key, m.slots[m.base:][:len(next.args)]); len(c.clauses) == 0 {
			m.cutTo(m.height - 1)
		}
		return m.tryClause(next)
	case cursorChoice:
		return m.advance(c.cursor)
	case branchChoice:
		m.cutTo(m.height - 1)
		return c.branch
	}
	m.cutTo(m.height - 1)
	return backtracking
}

func (m *Machine) startSearch(p *predicate) *instruction {
	top := m.base + int32(p.Arity)
	m.frames[m.frame].top = top
	cursor, err := p.search(m, m.slots[m.base:top:top])
	if err != nil {
		return m.raise(err, p)
	}
	if cursor == nil {
		return backtracking
	}
	m.pushChoice(cursorChoice).cursor = cursor
	return m.advance(cursor)
}

// advance asks the cursor of the newest choice for a solution.
func (m *Machine) advance(cursor Cursor) *instruction {
	f := &m.frames[m.frame]
	answer, err := cursor.Next(m, m.slots[f.base:f.top:f.top])
	if err != nil {
		return m.raise(err, f.predicate)
	}
	if answer == Exhausted || answer == Last {
		m.cutTo(m.height - 1)
	}
	if answer == Found || answer == Last {
		return m.proceed()
	}
	return backtracking
}
