package prolog

import (
	"slices"

	"github.com/logical-action-systems/las-go/prolog/term"
)

// A compiler turns one clause into patterns and instructions. It works on a private copy of the
// clause, in which no variable is bound.
type compiler struct {
	clause  clause
	scope   *Database
	cut     barrier // where a cut goes at this point
	joining bool    // the clause defines a connective, so its variable goals share its cuts
	depth   int

	variables map[*term.Var]*variable
	filled    []*variable // those whose slots are filled on the way to this point, in order
	fillers   []filler

	emitted []*instruction
	exits   []**instruction  // to be pointed at the next instruction
	misses  *[]**instruction // if not nil, collects the failures of tests, which then jump
}

type variable struct {
	slot   int32
	uses   int
	filled bool
}

// A filler ends a branch. It makes those variables that only the other branch has filled, if they
// turn out to be used again.
type filler struct {
	instruction *instruction
	missing     []*variable
	usesSoFar   []int
}

// Control constructs nested deeper than this are left to be taken apart as they run.
const deepestControl = 200

func newCompiler(scope *Database, head []term.Term) *compiler {
	c := &compiler{scope: scope, cut: clauseBarrier, variables: map[*term.Var]*variable{}}
	c.clause = clause{args: head, slots: int32(len(head))}
	c.exits = []**instruction{&c.clause.body}
	var others []int
	for i, arg := range head {
		if v, ok := arg.(*term.Var); ok && c.variables[v] == nil {
			c.variables[v] = &variable{slot: int32(i), filled: true}
		} else {
			others = append(others, i)
		}
	}
	for _, i := range others {
		c.clause.head = append(c.clause.head, argumentPattern{c.pattern(head[i]), i})
	}
	return c
}

func (c *compiler) newSlot() int32 {
	c.clause.slots++
	return c.clause.slots - 1
}

func (c *compiler) use(source *term.Var) (v *variable, first bool) {
	if v = c.variables[source]; v == nil {
		v = &variable{slot: c.newSlot()}
		c.variables[source] = v
	}
	v.uses++
	first = !v.filled
	c.fill(v)
	return v, first
}

func (c *compiler) fill(v *variable) {
	if !v.filled {
		v.filled = true
		c.filled = append(c.filled, v)
	}
}

// unfill forgets, and returns, the variables filled after the first count.
func (c *compiler) unfill(count int) []*variable {
	since := slices.Clone(c.filled[count:])
	for _, v := range since {
		v.filled = false
	}
	c.filled = c.filled[:count]
	return since
}

// isFirst reports whether t is a variable that has no value yet.
func (c *compiler) isFirst(t term.Term) bool {
	v, ok := t.(*term.Var)
	return ok && (c.variables[v] == nil || !c.variables[v].filled)
}

// store returns a slot that holds t from here on.
func (c *compiler) store(t term.Term) int32 {
	value := c.pattern(t)
	if value.kind == knownVariable {
		return value.slot
	}
	slot := c.newSlot()
	c.emit(instruction{op: opUnify, args: []pattern{value, {kind: firstVariable, slot: slot}}})
	return slot
}

func (c *compiler) emit(template instruction) *instruction {
	in := &template
	c.jump(in)
	c.exits = append(c.exits, &in.next)
	c.emitted = append(c.emitted, in)
	in.otherwise = backtracking
	if c.misses != nil {
		*c.misses = append(*c.misses, &in.otherwise)
	}
	if !c.scope.isLibrary() {
		in.scope = c.scope
	}
	return in
}

func (c *compiler) jump(to *instruction) {
	for _, exit := range c.exits {
		*exit = to
	}
	c.exits = nil
}

// goal compiles a body. Only conjunctions nest to any depth in ordinary programs.
func (c *compiler) goal(body term.Term) {
	c.depth++
	for pending := []term.Term{body}; len(pending) > 0; {
		next := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		if parts, ok := term.Match(next, term.Comma, 2); ok {
			pending = append(pending, parts[1], parts[0])
		} else {
			c.single(next)
		}
	}
	c.depth--
}

func (c *compiler) single(goal term.Term) {
	name, args, callable := term.Callable(goal)
	if !callable {
		c.emit(instruction{op: opCallTerm, args: c.patterns(goal), transparent: c.joining, barrier: c.cut})
		return
	}
	if name == qualifiedGoal {
		c.qualified(goal, args)
		return
	}
	switch p := c.scope.lookup(name); {
	case p == nil || p.inline != nil && c.depth > deepestControl && !p.test:
		c.emit(instruction{op: opCallTerm, args: c.patterns(goal), transparent: true, barrier: c.cut})
	case p.inline != nil:
		p.inline(c, p, args)
	case p.builtin != nil:
		c.emit(instruction{op: opBuiltin, predicate: p, args: c.patterns(args...)})
	default:
		c.emit(instruction{op: opCall, predicate: p, args: c.patterns(args...)})
	}
}

func (c *compiler) qualified(goal term.Term, args []term.Term) {
	other := c.scope.qualified(args[0])
	if other == nil || c.depth > deepestControl {
		c.emit(instruction{op: opCallTerm, args: c.patterns(goal)})
		return
	}
	outer := c.scope
	c.scope = other
	c.goal(args[1])
	c.scope = outer
}

// within compiles a goal whose cuts go to the barrier.
func (c *compiler) within(cut barrier, goal term.Term) {
	outer := c.cut
	c.cut = cut
	c.goal(goal)
	c.cut = outer
}

// branches compiles two ways from the same point to the same point. The first returns the jumps
// that lead to the second.
func (c *compiler) branches(first func() []**instruction, second func()) {
	before := len(c.filled)
	toSecond := first()
	firstEnd, firstFilled := c.emit(instruction{op: opFresh}), c.unfill(before)
	c.exits = toSecond
	second()
	c.addFiller(c.emit(instruction{op: opFresh}), firstFilled)
	secondFilled := c.unfill(before)
	for _, v := range firstFilled {
		c.fill(v)
	}
	c.addFiller(firstEnd, secondFilled)
	for _, v := range secondFilled {
		c.fill(v)
	}
	c.exits = append(c.exits, &firstEnd.next)
}

func (c *compiler) addFiller(in *instruction, wanted []*variable) {
	f := filler{instruction: in}
	for _, v := range wanted {
		if !v.filled {
			f.missing, f.usesSoFar = append(f.missing, v), append(f.usesSoFar, v.uses)
		}
	}
	c.fillers = append(c.fillers, f)
}

func (c *compiler) finish(end opcode) clause {
	c.emit(instruction{op: end})
	for _, f := range c.fillers {
		for i, v := range f.missing {
			if v.uses > f.usesSoFar[i] {
				f.instruction.args = append(f.instruction.args, pattern{kind: firstVariable, slot: v.slot})
			}
		}
	}
	// Jumps only go forward, so each instruction here sees its successors in their final form.
	for _, in := range slices.Backward(c.emitted) {
		switch {
		case in.op == opFresh && len(in.args) == 0:
			*in = *in.next
		case in.op == opCall || in.op == opCallTerm:
			in.last = in.next.op == opProceed
			in.inPlace = in.last && buildsInPlace(in.args)
		}
	}
	return c.clause
}

// buildsInPlace reports whether no argument needs a slot that an earlier one has overwritten.
func buildsInPlace(args []pattern) bool {
	for i := range args {
		overwritten := func(slot int32) bool {
			return int(slot) < i && (args[slot].kind != knownVariable || args[slot].slot != slot)
		}
		if args[i].touches(overwritten) {
			return false
		}
	}
	return true
}
