package prolog

import "github.com/logical-action-systems/las-go/prolog/term"

var (
	neckAtom   = term.NewAtom(":-")
	orAtom     = term.NewAtom(";")
	ifAtom     = term.NewAtom("->")
	softIfAtom = term.NewAtom("*->")
	notAtom    = term.NewAtom(`\+`)
	callAtom   = term.NewAtom("call")
	failAtom   = term.NewAtom("fail")

	qualifiedGoal = term.Indicator{Name: term.Colon, Arity: 2}
)

const mostCallArguments = 8

type inliner = func(c *compiler, p *predicate, args []term.Term)

// defineInline defines a predicate that is compiled in place. For when it is called as a term,
// it gets the one clause Head :- Head.
func (d *Database) defineInline(name string, arity int, inline inliner, meta ...int) *predicate {
	p := d.declare(term.Indicator{Name: term.NewAtom(name), Arity: arity})
	head := term.New(p.Name, newVariables(arity)...)
	p.inline, p.meta, p.sources = inline, meta, []term.Term{term.New(neckAtom, head, head)}
	return p
}

func newVariables(count int) []term.Term {
	variables := make([]term.Term, count)
	for i := range variables {
		variables[i] = term.NewVar()
	}
	return variables
}

func defineControl(d *Database) {
	for _, p := range []*predicate{
		d.defineInline(",", 2, nil, 0, 0),
		d.defineInline(";", 2, (*compiler).disjunction, 0, 0),
		d.defineInline("->", 2, (*compiler).ifThen, 0, 0),
		d.defineInline("*->", 2, (*compiler).ifThen, 0, 0),
		d.defineInline("!", 0, func(c *compiler, _ *predicate, _ []term.Term) {
			c.emit(instruction{op: opCut, barrier: c.cut})
		}),
	} {
		p.control, p.joins = true, true
	}
	d.defineInline("true", 0, func(*compiler, *predicate, []term.Term) {}).control = true
	for _, name := range []string{"fail", "false"} {
		d.defineInline(name, 0, func(c *compiler, _ *predicate, _ []term.Term) { c.jump(backtracking) }).control = true
	}
	for _, name := range []string{`\+`, "not"} {
		d.defineInline(name, 1, conditional(failAtom, term.True), 0).control = true
	}
	for meta := []int{0}; len(meta) <= mostCallArguments; meta = append([]int{len(meta), -1}, meta[1:]...) {
		d.defineInline("call", len(meta), (*compiler).call, meta...).control = true
	}
	d.defineInline("once", 1, conditional(term.True, failAtom), 0)
	d.defineInline("ignore", 1, conditional(term.True, term.True), 0)
	d.defineInline("forall", 2, (*compiler).forall, 0, 0)
	d.defineInline("findall", 3, (*compiler).findall, -1, 0, -1)
	d.defineInline("findall", 4, (*compiler).findall, -1, 0, -1, -1)
	d.defineInline("^", 2, func(c *compiler, p *predicate, args []term.Term) { c.call(p, args[1:]) }, -1, 0)
	d.Define(qualifiedGoal, unknownQualifier)
	defineExceptions(d)
	defineIfThenElse(d)
}

// defineIfThenElse makes the predicates that run (If -> Then ; Else) when it is called as a term.
func defineIfThenElse(d *Database) {
	library.ifThenElse = map[term.Atom]*predicate{}
	for _, arrow := range []term.Atom{ifAtom, softIfAtom} {
		args := newVariables(3)
		body := term.New(orAtom, term.New(arrow, args[0], args[1]), args[2])
		library.ifThenElse[arrow] = &predicate{
			Indicator: term.Indicator{Name: arrow, Arity: 3},
			home:      d,
			control:   true,
			joins:     true,
			sources:   []term.Term{term.New(neckAtom, term.New(arrow, args...), body)},
		}
	}
}

func unknownQualifier(_ *Machine, args []term.Term) (bool, error) {
	if !term.Ground(args[0]) {
		return false, instantiationError()
	}
	return false, existenceError("scope", args[0])
}

// splitIf takes (If -> Then) or (If *-> Then) apart.
func splitIf(t term.Term) (arrow term.Atom, parts []term.Term, ok bool) {
	name, parts, _ := term.Callable(t)
	return name.Name, parts, name.Arity == 2 && (name.Name == ifAtom || name.Name == softIfAtom)
}

func (c *compiler) disjunction(_ *predicate, args []term.Term) {
	if arrow, parts, ok := splitIf(args[0]); ok {
		c.ifThenElse(arrow, parts[0], parts[1], args[1])
		return
	}
	c.branches(func() []**instruction {
		try := c.emit(instruction{op: opTry, barrier: clauseBarrier})
		c.goal(args[0])
		return []**instruction{&try.otherwise}
	}, func() { c.goal(args[1]) })
}

func (c *compiler) ifThen(p *predicate, args []term.Term) {
	c.ifThenElse(p.Name, args[0], args[1], failAtom)
}

func conditional(then, otherwise term.Term) inliner {
	return func(c *compiler, _ *predicate, args []term.Term) { c.ifThenElse(ifAtom, args[0], then, otherwise) }
}

func (c *compiler) forall(_ *predicate, args []term.Term) {
	counterexample := term.New(term.Comma, args[0], term.New(notAtom, args[1]))
	c.ifThenElse(ifAtom, counterexample, failAtom, term.True)
}

func (c *compiler) ifThenElse(arrow term.Atom, condition, then, otherwise term.Term) {
	c.branches(func() (misses []**instruction) {
		if budget := largestStructure; c.onlyTests(condition, &budget) {
			c.misses = &misses
			c.goal(condition)
			c.misses = nil
		} else {
			try := c.emit(instruction{op: opTry, barrier: barrier{slot: c.newSlot()}})
			c.within(barrier{try.barrier.slot, 1}, condition)
			commit := c.emit(instruction{op: opCut, barrier: try.barrier})
			if arrow == softIfAtom {
				commit.op = opSoftCut
			}
			misses = append(misses, &try.otherwise)
		}
		c.goal(then)
		return misses
	}, func() { c.goal(otherwise) })
}

// onlyTests reports whether the goal can fail by a jump, with no choice to go back to.
func (c *compiler) onlyTests(goal term.Term, budget *int) bool {
	if *budget--; *budget < 0 {
		return false
	}
	if parts, ok := term.Match(goal, term.Comma, 2); ok {
		return c.onlyTests(parts[0], budget) && c.onlyTests(parts[1], budget)
	}
	name, _, _ := term.Callable(goal)
	p := c.scope.lookup(name)
	return p != nil && p.test
}

func (c *compiler) call(p *predicate, args []term.Term) {
	name, given, ok := term.Callable(args[0])
	if !ok || name == qualifiedGoal || !c.scope.Knows(term.Indicator{Name: name.Name, Arity: name.Arity + len(args) - 1}) ||
		isConnective(name) {
		c.emit(instruction{op: opCallTerm, predicate: p, args: c.patterns(args...)})
		return
	}
	mark := c.emit(instruction{op: opMark, barrier: barrier{slot: c.newSlot()}})
	c.within(mark.barrier, term.New(name.Name, append(given[:len(given):len(given)], args[1:]...)...))
}

func (c *compiler) findall(p *predicate, args []term.Term) {
	before := len(c.filled)
	start := c.emit(instruction{op: opFindall, barrier: barrier{slot: c.newSlot()}})
	try := c.emit(instruction{op: opTry, barrier: barrier{slot: c.newSlot()}})
	c.within(barrier{try.barrier.slot, 1}, args[1])
	c.emit(instruction{op: opCollect, predicate: p, args: c.patterns(args[0])})
	c.jump(backtracking)
	c.unfill(before)
	c.exits = []**instruction{&try.otherwise}
	var tail term.Term = term.Nil
	if len(args) == 4 {
		tail = args[3]
	}
	c.emit(instruction{op: opFound, barrier: start.barrier, args: c.patterns(tail, args[2])})
}
