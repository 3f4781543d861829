package prolog

import (
	"cmp"
	"errors"

	"github.com/logical-action-systems/las-go/prolog/internal/arith"
	"github.com/logical-action-systems/las-go/prolog/term"
)

func defineArithmetic(d *Database) {
	d.defineInline("is", 2, func(c *compiler, p *predicate, args []term.Term) {
		fast := c.integerExpression(args[1])
		c.emit(instruction{op: opIs, predicate: p, left: fast, args: c.patterns(args[1], args[0])})
	})
	for name, accepts := range map[string]orderings{
		"<": orderLess, "=<": orderLess | orderEqual, ">": orderGreater, ">=": orderGreater | orderEqual,
		"=:=": orderEqual, `=\=`: ^orderEqual,
	} {
		d.defineInline(name, 2, func(c *compiler, p *predicate, args []term.Term) {
			left, right := c.integerExpression(args[0]), c.integerExpression(args[1])
			c.emit(instruction{op: opCompare, predicate: p, accepts: accepts, left: left, right: right, args: c.patterns(args...)})
		}).test = true
	}
}

// An integerExpression is the fast way to evaluate, good while every value fits an int64.
// It is an operation, a slot, or a constant. A nil one is never good.
type integerExpression struct {
	operation   func(x, y int64) (int64, bool)
	left, right *integerExpression
	slot        int32 // -1 for a constant
	constant    int64
}

func (c *compiler) integerExpression(t term.Term) *integerExpression {
	budget := largestStructure
	return c.boundedExpression(t, &budget)
}

func (c *compiler) boundedExpression(t term.Term, budget *int) *integerExpression {
	switch t := t.(type) {
	case term.Int:
		return &integerExpression{slot: -1, constant: int64(t)}
	case *term.Var:
		if !c.isFirst(t) {
			return &integerExpression{slot: c.variables[t].slot}
		}
	case *term.Compound:
		operation := arith.SmallOperation(term.Indicator{Name: t.Name(), Arity: t.Arity()})
		if *budget--; operation == nil || *budget < 0 {
			return nil
		}
		e := &integerExpression{operation: operation, left: c.boundedExpression(t.Arg(0), budget), right: &integerExpression{slot: -1}}
		if t.Arity() == 2 {
			e.right = c.boundedExpression(t.Arg(1), budget)
		}
		return e
	}
	return nil
}

func (e *integerExpression) value(frame []term.Term) (int64, bool) {
	switch {
	case e == nil:
		return 0, false
	case e.operation != nil:
		x, leftOK := e.left.value(frame)
		y, rightOK := e.right.value(frame)
		if !leftOK || !rightOK {
			return 0, false
		}
		return e.operation(x, y)
	case e.slot < 0:
		return e.constant, true
	}
	n, ok := term.Deref(frame[e.slot]).(term.Int)
	return int64(n), ok
}

func (m *Machine) is(in *instruction, frame []term.Term) *instruction {
	m.allocated += numberSize
	if n, ok := in.left.value(frame); ok {
		return in.after(m.match(&in.args[1], term.Int(n), frame))
	}
	value, err := m.evaluate(m.build(&in.args[0], frame))
	if err != nil {
		return m.raise(err, in.predicate)
	}
	return in.after(m.match(&in.args[1], value, frame))
}

func (m *Machine) compareValues(in *instruction, frame []term.Term) *instruction {
	if x, ok := in.left.value(frame); ok {
		if y, ok := in.right.value(frame); ok {
			return in.after(in.accepts.has(cmp.Compare(x, y)))
		}
	}
	var values [2]term.Term
	for i := range values {
		var err error
		if values[i], err = m.evaluate(m.build(&in.args[i], frame)); err != nil {
			return m.raise(err, in.predicate)
		}
	}
	return in.after(in.accepts.has(arith.Compare(values[0], values[1])))
}

// evaluate returns the value of an arithmetic expression.
func (m *Machine) evaluate(expression term.Term) (term.Term, error) {
	value, err := arith.Evaluate(expression, arith.Budget{Meter: m, IntegerBits: m.limits.Memory / integerShare * 8})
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
