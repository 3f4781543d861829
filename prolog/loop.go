package prolog

import (
	"slices"

	"github.com/logical-action-systems/las-go/prolog/term"
)

// A loop is a clause that ends by calling its own predicate, and is the only one for a compound with
// some name and arity at one argument. That is how most predicates walk a list.
type loop struct {
	clause   *clause
	position int // of that argument
	name     term.Atom
	parts    []pattern         // the compound's arguments in the head
	others   []argumentPattern // the rest of the head
	changed  []argumentPattern // the arguments of the call that are not already in their slots
	maps     bool              // see isMapping
}

// markLoops turns the calls by which c loops into opLoop.
func (s *clauseSet) markLoops(p *predicate, c *clause) {
	// Patterns must be matched in the order in which they were compiled.
	if len(c.head) == 0 || c.head[0].position != s.position || len(s.clauses) > mostScanned {
		return
	}
	first := c.head[0]
	rival := func(other *clause) bool { return other != c && other.admits(c.key) }
	if first.kind != structureTerm && first.kind != openListTerm || slices.ContainsFunc(s.clauses, rival) {
		return
	}
	seen := map[*instruction]bool{nil: true}
	for pending := []*instruction{c.body}; len(pending) > 0; {
		in := pending[len(pending)-1]
		if pending = pending[:len(pending)-1]; seen[in] {
			continue
		}
		seen[in], pending = true, append(pending, in.next, in.otherwise)
		if in.op == opCall && in.inPlace && in.predicate == p {
			in.op, in.loop = opLoop, &loop{c, s.position, first.name, first.args, c.head[1:], changedArguments(in.args), false}
			in.loop.maps = c.body == in && in.loop.isMapping()
		}
	}
}

func changedArguments(args []pattern) (changed []argumentPattern) {
	for i, arg := range args {
		if arg.kind != knownVariable || int(arg.slot) != i {
			changed = append(changed, argumentPattern{arg, i})
		}
	}
	return changed
}

// isMapping reports whether the clause turns each item of one list into an item of another, and
// changes no other argument, as p([K-_|Ps], X, [K-X|Qs]) :- p(Ps, X, Qs) does.
func (l *loop) isMapping() bool {
	if l.clause.head[0].kind != openListTerm || !l.parts[0].onlyTakesApart() ||
		len(l.others) != 1 || l.others[0].kind != openListTerm || len(l.changed) != 2 {
		return false
	}
	for _, list := range l.clause.head {
		passesTail := func(arg argumentPattern) bool {
			return arg.position == list.position && arg.kind == knownVariable && arg.slot == list.args[1].slot
		}
		if !slices.ContainsFunc(l.changed, passesTail) {
			return false
		}
	}
	return !l.others[0].args[0].touches(func(slot int32) bool { return slot == l.parts[1].slot })
}

// onlyTakesApart reports whether the pattern is made of structures and new variables.
func (p *pattern) onlyTakesApart() bool {
	if p.kind == structureTerm || p.kind == openListTerm {
		return !slices.ContainsFunc(p.args, func(arg pattern) bool { return !arg.onlyTakesApart() })
	}
	return p.kind == firstVariable
}

// loop is call for an opLoop. While the argument selects the same clause again, the frame is right
// as it is and there is no clause to look for.
func (m *Machine) loop(in *instruction) *instruction {
	f, l := &m.frames[m.frame], in.loop
	if m.frame < m.floor || in.scope != nil && in.scope != f.scope {
		return m.call(in)
	}
	f.cut = m.height
	frame := m.slots[m.base:]
	if l.maps && !m.constrained {
		m.mapItems(l, frame)
	}
	for i := range l.changed {
		arg := &l.changed[i]
		frame[arg.position] = m.build(&arg.pattern, frame)
	}
	compound, ok := term.Deref(frame[l.position]).(*term.Compound)
	if !ok || !compound.Is(l.name, len(l.parts)) || m.fuel <= 0 {
		return m.enter(in.predicate)
	}
	m.fuel--
	for i, arg := range compound.Args() {
		if part := &l.parts[i]; part.kind == firstVariable {
			frame[part.slot] = arg
		} else if !m.match(part, arg, frame) {
			return backtracking
		}
	}
	for i := range l.others {
		if arg := &l.others[i]; !m.match(&arg.pattern, frame[arg.position], frame) {
			return backtracking
		}
	}
	return l.clause.body
}

// mapItems takes many turns of a mapping whose output is unbound. It makes their cells together,
// so that only the last needs a variable for its tail. Like a turn, it leaves the tails in their slots.
func (m *Machine) mapItems(l *loop, frame []term.Term) {
	from, to := &l.parts[0], &l.others[0].args[0]
	input, output := &frame[l.parts[1].slot], &frame[l.others[0].args[1].slot]
	start, ok := term.Deref(*output).(*term.Var)
	if !ok {
		return
	}
	var items [32]term.Term
	rest, count := *input, 0
	for ; count < len(items) && int64(count) < m.fuel; count++ {
		cell, ok := term.Deref(rest).(*term.Compound)
		if !ok || !cell.Is(term.Cons, 2) {
			break
		}
		parts := (*[2]term.Term)(cell.Args())
		if from.kind == firstVariable && to.kind == knownVariable && from.slot == to.slot {
			items[count] = parts[0]
		} else if isInstance(from, parts[0], frame) {
			items[count] = m.build(to, frame)
		} else {
			break
		}
		rest = parts[1]
	}
	if count > 0 {
		m.fuel -= int64(count)
		m.allocated += int64(count) * compoundSize(2)
		*input, *output = rest, m.NewVar()
		m.trail.Bind(start, term.UnsealedList(items[:count], *output))
	}
}

// isInstance matches t with a pattern that onlyTakesApart, if that needs no binding.
func isInstance(p *pattern, t term.Term, frame []term.Term) bool {
	if p.kind == firstVariable {
		frame[p.slot] = t
		return true
	}
	args, ok := term.Match(t, p.name, len(p.args))
	for i := 0; ok && i < len(args); i++ {
		ok = isInstance(&p.args[i], args[i], frame)
	}
	return ok
}
