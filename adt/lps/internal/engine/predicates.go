package engine

import (
	"fmt"
	"io"
	"slices"
	"sync"

	"github.com/logical-action-systems/las-go/adt/lps/internal/plan"
	"github.com/logical-action-systems/las-go/prolog"
	"github.com/logical-action-systems/las-go/prolog/term"
	"github.com/logical-action-systems/las-go/prolog/text"
)

// Predicates returns the scope that every agent's predicates start from.
var Predicates = sync.OnceValue(func() *prolog.Database {
	scope := prolog.NewDatabase(nil)
	search := func(name term.Atom, arity int, rows func(*Engine, []term.Term) ([]*row, error)) {
		scope.DefineSearch(term.Indicator{Name: name, Arity: arity}, func(m *prolog.Machine, args []term.Term) (prolog.Cursor, error) {
			found, err := rows(m.Host.(*Engine), args)
			if len(found) == 0 {
				return nil, err
			}
			return &cursor{found}, m.Charge(int64(len(found)), 0)
		})
	}
	search(plan.State, 2, (*Engine).stored)
	search(plan.Next, 1, func(e *Engine, args []term.Term) ([]*row, error) { return e.upcoming(args[0]), nil })
	search(plan.Happens, 3, (*Engine).happening)
	search(term.NewAtom("happens"), 3, (*Engine).happening)
	scope.Define(term.Indicator{Name: plan.Moment, Arity: 2}, func(m *prolog.Machine, args []term.Term) (bool, error) {
		e := m.Host.(*Engine)
		at, err := e.moment(args[0])
		return m.Unify(args[1], e.stamp(at)), err
	})
	defineOutput(scope)
	clauses, _ := text.ParseClauses(`'<='(A, B) :- A =< B.
		write(T) :- format("~w", [T]).   writeln(T) :- format("~w~n", [T]).   nl :- format("~n", []).
		print(T) :- format("~q", [T]).   writeq(T) :- format("~q", [T]).      format(F) :- format(F, []).`)
	for _, clause := range clauses {
		if err := scope.Add(clause); err != nil {
			panic(err)
		}
	}
	return scope
})

func defineOutput(scope *prolog.Database) {
	scope.Define(term.Indicator{Name: term.NewAtom("format"), Arity: 2}, func(m *prolog.Machine, args []term.Term) (bool, error) {
		written, err := prolog.Format(args[0], args[1])
		if out := m.Host.(*Engine).Output; err == nil && out != nil {
			_, err = io.WriteString(out, written)
		}
		return true, err
	})
}

// A cursor unifies a goal's first argument with each of some rows.
type cursor struct{ rows []*row }

func (c *cursor) Next(m *prolog.Machine, args []term.Term) (prolog.Answer, error) {
	if len(c.rows) == 0 {
		return prolog.Exhausted, nil
	}
	r := c.rows[0]
	switch c.rows = c.rows[1:]; {
	case r.gone || !m.Unify(args[0], r.instance()):
		return prolog.Retry, nil
	case len(c.rows) == 0:
		return prolog.Last, nil
	}
	return prolog.Found, nil
}

// moment returns the time that a fluent is asked of, and makes an unbound one now.
func (e *Engine) moment(time term.Term) (int64, error) {
	if at, known := e.when(time); known {
		return at, nil
	}
	e.bind(e.machine.Trail(), time, e.now)
	return e.now, e.err
}

func (e *Engine) stored(args []term.Term) ([]*row, error) {
	switch at, err := e.moment(args[1]); {
	case err != nil:
		return nil, err
	case at == e.now, e.recognising:
		return e.state.candidates(args[0]), nil
	case at == e.now+1 && e.next != nil:
		return e.upcoming(args[0]), nil
	default:
		return nil, fmt.Errorf("%s is asked of time %d, but only the state at %d is at hand", text.Brief(args[0]), at, e.now)
	}
}

func (e *Engine) upcoming(pattern term.Term) []*row {
	var rows []*row
	for _, r := range e.state.candidates(pattern) {
		if !r.gone && !e.next.leaving[r] {
			rows = append(rows, r)
		}
	}
	return slices.Concat(rows, e.next.arriving.candidates(pattern))
}

func (e *Engine) happening(args []term.Term) ([]*row, error) {
	if trail := e.machine.Trail(); !e.bind(trail, args[1], e.eventsEnd-1) || !e.bind(trail, args[2], e.eventsEnd) {
		return nil, e.err
	}
	return e.events.candidates(args[0]), nil
}
