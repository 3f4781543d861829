package prolog

import "github.com/logical-action-systems/las-go/prolog/term"

// run obeys instructions until the query has a solution or the search is over.
func (m *Machine) run(in *instruction) bool {
	if m.constrained {
		return obey[[1]byte](m, in)
	}
	return obey[[0]byte](m, in)
}

// obey is compiled twice, so that only a machine with constraints pays for the test that wakes them.
func obey[Waking [0]byte | [1]byte](m *Machine, in *instruction) bool {
	var waking Waking
	for {
		if len(waking) > 0 {
			if v := m.trail.Woken(); v != nil {
				in = m.wakeBefore(in, v)
			}
		}
		frame := m.slots[m.base:]
		switch in.op {
		case opCall:
			in = m.call(in)
		case opLoop:
			in = m.loop(in)
		case opProceed:
			in = m.proceed()
		case opBuiltin:
			in = m.callBuiltin(in, in.predicate, m.gather(in.args))
		case opUnify:
			in = in.after(m.match(&in.args[1], m.build(&in.args[0], frame), frame))
		case opIs:
			in = m.is(in, frame)
		case opCompare:
			in = m.compareValues(in, frame)
		case opCut:
			m.cutTo(m.heightAt(in.barrier))
			in = in.next
		case opBacktrack:
			in = m.backtrack()
		case opTry:
			if in.barrier != clauseBarrier {
				frame[in.barrier.slot] = term.Int(m.height)
			}
			m.pushChoice(branchChoice).branch = in.otherwise
			in = in.next
		case opYield:
			return true
		case opHalt:
			return false
		default:
			in = m.runRare(in, frame)
		}
	}
}

func (m *Machine) runRare(in *instruction, frame []term.Term) *instruction {
	switch in.op {
	case opCallTerm:
		return m.callTerm(in)
	case opMark:
		frame[in.barrier.slot] = term.Int(m.height)
	case opSoftCut:
		m.disableChoice(m.heightAt(in.barrier))
	case opFresh:
		for i := range in.args {
			m.construct(&in.args[i], frame)
		}
	case opFindall:
		frame[in.barrier.slot] = term.Int(len(m.collected))
	case opCollect:
		return m.collect(in, m.build(&in.args[0], frame))
	case opFound:
		start := int(frame[in.barrier.slot].(term.Int))
		list := term.ListWithTail(m.collected[start:], m.build(&in.args[0], frame))
		shorten(&m.collected, start)
		return in.after(m.match(&in.args[1], list, frame))
	case opCatch:
		frame[in.barrier.slot] = term.Int(len(m.collected))
		m.pushChoice(catchChoice).branch = in.otherwise
	case opLeaveCatch:
		if height := m.frames[m.frame].cut; m.height == height+1 {
			m.cutTo(height)
		}
	}
	return in.next
}

func (m *Machine) collect(in *instruction, result term.Term) *instruction {
	result, err := chargedCopy(m, result)
	if err != nil {
		return m.raise(err, in.predicate)
	}
	m.allocated += compoundSize(2)
	m.collected = extend(m.collected, len(m.collected)+1)
	m.collected[len(m.collected)-1] = result
	return in.next
}

// gather builds the arguments outside the stack of slots.
func (m *Machine) gather(patterns []pattern) []term.Term {
	if len(patterns) > len(m.args) {
		m.args = extend(m.args, len(patterns))
	}
	frame, args := m.slots[m.base:], m.args[:len(patterns)]
	for i := range patterns {
		args[i] = m.build(&patterns[i], frame)
	}
	return args
}

func (m *Machine) callBuiltin(in *instruction, p *predicate, args []term.Term) *instruction {
	succeeded, err := p.builtin(m, args)
	m.fuel -= 1 + m.trail.Effort()
	if err != nil {
		if err == ErrSuspended {
			m.resume = in
		}
		return m.raise(err, p)
	}
	return in.after(succeeded)
}

func (m *Machine) call(in *instruction) *instruction {
	if in.last && !in.inPlace {
		return m.callWith(in, in.predicate, in.scope, m.gather(in.args), m.height)
	}
	from := m.base
	if f := &m.frames[m.frame]; in.last && m.frame >= m.floor && f.predicate == in.predicate && (in.scope == nil || in.scope == f.scope) {
		f.cut = m.height // a loop: the rest of the frame is right as it is
	} else {
		m.openFrame(in, in.predicate, in.scope, m.height)
	}
	frame, args := m.slots[from:], m.slots[m.base:]
	for i := range in.args {
		args[i] = m.build(&in.args[i], frame)
	}
	return m.enter(in.predicate)
}

func (m *Machine) callWith(in *instruction, p *predicate, scope *Database, args []term.Term, cut int32) *instruction {
	m.openFrame(in, p, scope, cut)
	copy(m.slots[m.base:], args)
	return m.enter(p)
}

// openFrame makes the frame for a call, with room for its arguments. A last call takes over the
// caller's frame unless a choice needs it.
func (m *Machine) openFrame(in *instruction, p *predicate, scope *Database, cut int32) {
	f := &m.frames[m.frame]
	if scope == nil {
		scope = f.scope
	}
	if !in.last || m.frame < m.floor {
		next, parent := in.next, m.frame
		if in.last {
			next, parent = f.next, f.parent
		}
		m.frame = max(m.frame+1, m.floor)
		if int(m.frame) >= len(m.frames) {
			m.frames = extend(m.frames, int(m.frame)+1)
		}
		m.base = m.frames[m.frame-1].top
		f = &m.frames[m.frame]
		f.next, f.parent, f.base = next, parent, m.base
	}
	f.predicate, f.scope, f.cut = p, scope, cut
	m.reserve(m.base + int32(p.Arity))
}

func (m *Machine) proceed() *instruction {
	f := &m.frames[m.frame]
	m.resumeFrame(f.parent)
	return f.next
}

func (m *Machine) resumeFrame(frame int32) { m.frame, m.base = frame, m.frames[frame].base }

// enter starts a predicate whose arguments are in the newest frame.
func (m *Machine) enter(p *predicate) *instruction {
	if m.fuel--; m.fuel < 0 {
		m.dropStale(p.Arity)
		if err := m.refuel(); err != nil {
			return m.raise(err, p)
		}
	}
	if p.search != nil {
		return m.startSearch(p)
	}
	set := p.compiled()
	clauses := set.clauses
	if len(clauses) == 1 {
		return m.tryClause(clauses[0])
	}
	args := m.slots[m.base:][:p.Arity]
	if len(clauses) > mostScanned {
		clauses = set.narrow(args)
	}
	var key uint32
	if set.position >= 0 {
		arg := term.Deref(args[set.position])
		if compound, ok := arg.(*term.Compound); ok {
			key = compoundKey(compound)
		} else {
			key = indexKey(arg)
		}
		args[set.position] = arg
	}
	for i, first := range clauses {
		if first.key == key && first.final {
			return m.tryClause(first)
		}
		if first.admits(key) {
			if rest := skipMismatches(clauses[i+1:], key, args); len(rest) > 0 {
				c := m.pushChoice(clauseChoice)
				c.clauses, c.key = rest, key
			}
			return m.tryClause(first)
		}
	}
	return backtracking
}

// tryClause unifies the clause's head with the arguments in the newest frame.
func (m *Machine) tryClause(c *clause) *instruction {
	top := m.base + c.slots
	m.frames[m.frame].top = top
	m.reserve(top)
	frame := m.slots[m.base:]
	if c.ground {
		for i, arg := range c.args {
			if !m.matchConstant(arg, frame[i]) {
				return backtracking
			}
		}
		return m.proceed()
	}
	for i := range c.head {
		if arg := &c.head[i]; arg.kind == openListTerm {
			if !m.matchOpenList(&arg.pattern, frame[arg.position], frame) {
				return backtracking
			}
		} else if !m.match(&arg.pattern, frame[arg.position], frame) {
			return backtracking
		}
	}
	return c.body
}
