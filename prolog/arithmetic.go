package prolog

import (
	"cmp"
	"errors"

	"github.com/logical-action-systems/las-go/prolog/internal/arith"
	"github.com/logical-action-systems/las-go/prolog/term"
)

func defineArithmetic(d *Database) {
	d.defineInline("is", 2, func(c *compiler, p *predicate, args []term.Term) {
		fast := c.expression(args[1])
		c.emit(instruction{op: opIs, predicate: p, left: fast, args: c.patterns(args[1], args[0])})
	})
	for name, accepts := range map[string]orderings{
		"<": orderLess, "=<": orderLess | orderEqual, ">": orderGreater, ">=": orderGreater | orderEqual,
		"=:=": orderEqual, `=\=`: ^orderEqual,
	} {
		d.defineInline(name, 2, func(c *compiler, p *predicate, args []term.Term) {
			left, right := c.expression(args[0]), c.expression(args[1])
			c.emit(instruction{op: opCompare, predicate: p, accepts: accepts, left: left, right: right, args: c.patterns(args...)})
		}).test = true
	}
}

// An expression is evaluated without being built. It is a function of expressions, a slot, or a number.
// It is nil if any part is something else.
type expression struct {
	small       func(x, y int64) (int64, bool) // the function's int64 form, if it has one
	left, right *expression
	slot        int32 // -1 unless it is a slot
	integer     int64 // the number, if it is an Int
	isInteger   bool
	number      term.Term
	function    *arith.Function
}

func (c *compiler) expression(t term.Term) *expression {
	budget := largestStructure
	return c.boundedExpression(t, &budget)
}

func (c *compiler) boundedExpression(t term.Term, budget *int) *expression {
	switch t := t.(type) {
	case term.Int, term.Float, *term.BigInt:
		n, isInteger := t.(term.Int)
		return &expression{slot: -1, integer: int64(n), isInteger: isInteger, number: t}
	case *term.Var:
		if !c.isFirst(t) {
			return &expression{slot: c.variables[t].slot}
		}
	case *term.Compound:
		function := arith.Lookup(term.Indicator{Name: t.Name(), Arity: t.Arity()})
		if *budget--; function == nil || *budget < 0 {
			return nil
		}
		var second term.Term = term.Int(0)
		if t.Arity() == 2 {
			second = t.Arg(1)
		}
		if left, right := c.boundedExpression(t.Arg(0), budget), c.boundedExpression(second, budget); left != nil && right != nil {
			return &expression{slot: -1, function: function, small: function.Small(), left: left, right: right}
		}
	}
	return nil
}

// smallValue is the fast way to evaluate, good while every value fits an int64.
func (e *expression) smallValue(frame []term.Term) (int64, bool) {
	switch {
	case e == nil:
		return 0, false
	case e.slot >= 0:
		n, ok := term.Deref(frame[e.slot]).(term.Int)
		return int64(n), ok
	case e.small == nil:
		return e.integer, e.isInteger
	}
	x, leftOK := e.left.smallValue(frame)
	y, rightOK := e.right.smallValue(frame)
	if !leftOK || !rightOK {
		return 0, false
	}
	return e.small(x, y)
}

func (e *expression) value(frame []term.Term, budget arith.Budget) (term.Term, error) {
	switch {
	case e.slot >= 0:
		return arith.Evaluate(frame[e.slot], budget)
	case e.function == nil:
		return e.number, nil
	}
	x, err := e.left.value(frame, budget)
	if err != nil {
		return nil, err
	}
	y, err := e.right.value(frame, budget)
	if err != nil {
		return nil, err
	}
	return e.function.Apply(budget, x, y)
}

func (m *Machine) is(in *instruction, frame []term.Term) *instruction {
	m.allocated += numberSize
	if n, ok := in.left.smallValue(frame); ok {
		return in.after(m.match(&in.args[1], term.Int(n), frame))
	}
	value, err := m.valueOf(in.left, &in.args[0], frame)
	if err != nil {
		return m.raise(err, in.predicate)
	}
	return in.after(m.match(&in.args[1], value, frame))
}

func (m *Machine) compareValues(in *instruction, frame []term.Term) *instruction {
	if x, ok := in.left.smallValue(frame); ok {
		if y, ok := in.right.smallValue(frame); ok {
			return in.after(in.accepts.has(cmp.Compare(x, y)))
		}
	}
	var values [2]term.Term
	for i, e := range [...]*expression{in.left, in.right} {
		var err error
		if values[i], err = m.valueOf(e, &in.args[i], frame); err != nil {
			return m.raise(err, in.predicate)
		}
	}
	return in.after(in.accepts.has(arith.Compare(values[0], values[1])))
}

// valueOf evaluates e, or if that is nil, the term that it was compiled from.
func (m *Machine) valueOf(e *expression, source *pattern, frame []term.Term) (term.Term, error) {
	if e == nil {
		return m.evaluate(m.build(source, frame))
	}
	return m.evaluated(e.value(frame, m.arithmeticBudget()))
}

// evaluate returns the value of an arithmetic expression.
func (m *Machine) evaluate(t term.Term) (term.Term, error) {
	return m.evaluated(arith.Evaluate(t, m.arithmeticBudget()))
}

func (m *Machine) arithmeticBudget() arith.Budget {
	return arith.Budget{Meter: m, IntegerBits: m.limits.Memory / integerShare * 8}
}

// evaluated turns an error of the evaluator into the machine's.
func (m *Machine) evaluated(value term.Term, err error) (term.Term, error) {
	if err == nil {
		return value, nil
	}
	if formal, ok := errors.AsType[*arith.Error](err); ok {
		return nil, throwFormal(formal.Formal)
	}
	if errors.Is(err, arith.ErrTooLarge) {
		return nil, m.shareError(integerShare)
	}
	return nil, err
}
