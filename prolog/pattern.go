package prolog

import "github.com/logical-action-systems/las-go/prolog/term"

// A pattern is a compiled term. It is either built, or matched against a term without being built.
type pattern struct {
	kind  patternKind
	slot  int32 // of a variable; for a template, its size in cells
	name  term.Atom
	value term.Term // a constant, or the source of a template
	args  []pattern // a structure's arguments, or a template's variables in order
}

type patternKind uint8

const (
	knownVariable patternKind = iota // its slot holds its value
	firstVariable                    // its slot is yet to be filled
	constantTerm
	structureTerm
	openListTerm // a structure [Item|Tail] in which Tail first occurs
	templateTerm // too large to walk by recursion
)

// largestStructure bounds the compounds in a pattern, and with that the recursion over it.
const largestStructure = 256

func (c *compiler) pattern(t term.Term) pattern {
	if budget := largestStructure; fitsStructure(t, &budget) {
		return c.smallPattern(t)
	}
	var sizing term.Trail
	term.Copy(t, &sizing)
	template := pattern{kind: templateTerm, value: t, slot: int32(sizing.Copied())}
	for _, v := range term.Variables(t) {
		variable := c.smallPattern(v)
		variable.value = v
		template.args = append(template.args, variable)
	}
	return template
}

func (c *compiler) patterns(terms ...term.Term) []pattern {
	patterns := make([]pattern, len(terms))
	for i, t := range terms {
		patterns[i] = c.pattern(t)
	}
	return patterns
}

func fitsStructure(t term.Term, budget *int) bool {
	if t, ok := t.(*term.Compound); ok && !t.Sealed() {
		if *budget--; *budget < 0 {
			return false
		}
		for _, arg := range t.Args() {
			if !fitsStructure(arg, budget) {
				return false
			}
		}
	}
	return true
}

func (c *compiler) smallPattern(t term.Term) pattern {
	switch t := t.(type) {
	case *term.Var:
		v, first := c.use(t)
		if first {
			return pattern{kind: firstVariable, slot: v.slot}
		}
		return pattern{kind: knownVariable, slot: v.slot}
	case *term.Compound:
		if !t.Sealed() {
			args := make([]pattern, t.Arity())
			for i, arg := range t.Args() {
				args[i] = c.smallPattern(arg)
			}
			if t.Is(term.Cons, 2) && args[1].kind == firstVariable {
				return pattern{kind: openListTerm, name: term.Cons, args: args}
			}
			return pattern{kind: structureTerm, name: t.Name(), args: args}
		}
	}
	return pattern{kind: constantTerm, value: t}
}

// touches reports whether building the pattern reads or writes a slot for which chosen is true.
func (p *pattern) touches(chosen func(slot int32) bool) bool {
	if p.kind == knownVariable || p.kind == firstVariable {
		return chosen(p.slot)
	}
	for i := range p.args {
		if p.args[i].touches(chosen) {
			return true
		}
	}
	return false
}

// build returns the term that p stands for in a frame.
func (m *Machine) build(p *pattern, frame []term.Term) term.Term {
	if p.kind == knownVariable {
		return frame[p.slot]
	}
	return m.construct(p, frame)
}

func (m *Machine) construct(p *pattern, frame []term.Term) term.Term {
	switch p.kind {
	case firstVariable:
		v := m.NewVar()
		frame[p.slot] = v
		return v
	case structureTerm, openListTerm:
		m.allocated += compoundSize(len(p.args))
		built := term.Alloc(p.name, len(p.args))
		args := built.Args()
		for i := range p.args {
			args[i] = m.build(&p.args[i], frame)
		}
		return built
	case templateTerm:
		return m.fillTemplate(p, frame)
	}
	return p.value
}

func (m *Machine) fillTemplate(p *pattern, frame []term.Term) term.Term {
	values := make(map[term.Term]term.Term, len(p.args))
	for i := range p.args {
		values[p.args[i].value] = m.build(&p.args[i], frame)
	}
	// The source was copied when it was added, so it has no cycle to report.
	built, _ := term.Substitute(p.value, func(v *term.Var) term.Term { return values[v] })
	m.allocated += int64(p.slot) * cellSize
	m.fuel -= int64(p.slot) / 2
	return built
}

// match unifies t with the term that p stands for.
func (m *Machine) match(p *pattern, t term.Term, frame []term.Term) bool {
	switch p.kind {
	case firstVariable:
		frame[p.slot] = t
		return true
	case constantTerm:
		return m.matchConstant(p.value, t)
	case openListTerm:
		return m.matchOpenList(p, t, frame)
	case structureTerm:
		switch t := term.Deref(t).(type) {
		case *term.Compound:
			if !t.Is(p.name, len(p.args)) {
				return false
			}
			for i, arg := range t.Args() {
				if part := &p.args[i]; part.kind == firstVariable {
					frame[part.slot] = arg
				} else if !m.match(part, arg, frame) {
					return false
				}
			}
			return true
		case *term.Var:
			m.trail.Bind(t, m.construct(p, frame))
			return true
		}
		return false
	}
	return m.Unify(m.build(p, frame), t)
}

// matchOpenList is the inner loop of most predicates over lists.
func (m *Machine) matchOpenList(p *pattern, t term.Term, frame []term.Term) bool {
	item, tail := &p.args[0], p.args[1].slot
	switch t := term.Deref(t).(type) {
	case *term.Compound:
		if !t.Is(term.Cons, 2) {
			return false
		}
		cell := (*[2]term.Term)(t.Args())
		if frame[tail] = cell[1]; item.kind == firstVariable {
			frame[item.slot] = cell[0]
			return true
		}
		return m.match(item, cell[0], frame)
	case *term.Var:
		m.allocated += compoundSize(2) + variableSize
		list, rest := m.trail.OpenList(m.build(item, frame))
		frame[tail] = rest
		m.trail.Bind(t, list)
		return true
	}
	return false
}

func (m *Machine) matchConstant(constant, t term.Term) bool {
	switch t := term.Deref(t).(type) {
	case *term.Var:
		m.trail.Bind(t, constant)
		return true
	case term.Atom:
		atom, ok := constant.(term.Atom)
		return ok && atom == t
	case term.Int:
		integer, ok := constant.(term.Int)
		return ok && integer == t
	}
	return m.Unify(constant, t)
}
