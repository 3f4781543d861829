package engine

import (
	"errors"

	"github.com/logical-action-systems/las-go/adt/flux/internal/solver"
	"github.com/logical-action-systems/las-go/prolog"
	"github.com/logical-action-systems/las-go/prolog/term"
)

// A Search solves one goal. It is the Host of its machine.
type Search struct {
	// Machine may be given a context between calls of Next.
	Machine *prolog.Machine
	// Output is what has been written. The caller takes it away.
	Output []byte
	// Request is perform(Action, Sensed) while the search waits for the environment.
	Request term.Term

	database *Database
	solver   *solver.Solver
	reply    term.Term
	paused   bool // the present call of a builtin has paused once

	route  solver.Trailed[uint64]
	rounds uint64
	latest solver.Trailed[*deed]
}

// A deed is an action that has been performed. Backtracking goes back to an earlier deed, from which
// the later ones can still be reached.
type deed struct {
	route, routeAfter uint64
	asked             term.Term // the action
	result            term.Term // Action-Sensed, after it
	next              *deed
}

// A Status says why [Search.Next] has returned.
type Status int

// The statuses.
const (
	Failed  Status = iota // there is no further solution
	Solved                // the goal's variables hold a solution
	Waiting               // for Reply to answer the Request
	Paused                // so that output is not held back, and the count of inferences starts again
)

// Start begins a search whose assertions change the database.
func (d *Database) Start(goal term.Term, limits prolog.Limits) *Search {
	s := &Search{Machine: prolog.NewMachine(limits), database: d}
	s.Machine.Host = s
	s.Machine.StartGoal(d.program.scope, d.program.routes.mark(goal, new(int), -1))
	s.solver = solver.New(s.Machine)
	s.route = solver.NewTrailed(s.Machine.Trail(), uint64(0))
	s.latest = solver.NewTrailed(s.Machine.Trail(), new(deed))
	return s
}

func searchOf(m *prolog.Machine) *Search { return m.Host.(*Search) }

// Solver implements [solver.Host].
func (s *Search) Solver() *solver.Solver { return s.solver }

// ErrHalted ends a search that has called halt/0.
var ErrHalted = errors.New("halted")

// Next goes on with the search.
func (s *Search) Next() (Status, error) {
	switch found, err := s.Machine.Next(); {
	case found:
		return Solved, nil
	case err == prolog.ErrSuspended && s.Request != nil:
		return Waiting, nil
	case err == prolog.ErrSuspended:
		return Paused, nil
	default:
		return Failed, s.database.explain(err)
	}
}

// Reply gives the Request as the environment has bound it.
func (s *Search) Reply(answered term.Term) { s.Request, s.reply = nil, answered }

// pause returns ErrSuspended, but nil when the builtin is called again.
func (s *Search) pause() error {
	if s.paused = !s.paused; s.paused {
		return prolog.ErrSuspended
	}
	return nil
}

// A builtin is a predicate that needs its search.
type builtin func(s *Search, args []term.Term) (bool, error)

func define(d *prolog.Database, name string, arity int, b builtin) {
	d.Define(indicator(name, arity), func(m *prolog.Machine, args []term.Term) (bool, error) { return b(searchOf(m), args) })
}

func defineActions(d *prolog.Database) {
	define(d, passAtom.String(), 1, func(s *Search, args []term.Term) (bool, error) {
		site, _ := term.Deref(args[0]).(term.Int)
		s.pass(uint64(site) << 1)
		return true, nil
	})
	define(d, "$new_route", 0, func(s *Search, _ []term.Term) (bool, error) {
		s.rounds++
		s.pass(s.rounds<<1 | 1)
		return true, nil
	})
	define(d, "$recall", 3, (*Search).recall)
	define(d, "$record", 3, (*Search).record)
	define(d, "$ask", 2, (*Search).ask)
	define(d, "$pause", 0, func(s *Search, _ []term.Term) (bool, error) { return true, s.pause() })
	define(d, "halt", 0, func(*Search, []term.Term) (bool, error) { return false, ErrHalted })
}

// pass adds a mark to the route, which is kept as a hash.
func (s *Search) pass(mark uint64) {
	hash := (s.route.Value ^ mark + 1) * 0x9e3779b97f4a7c15
	s.route.Set(s.Machine.Trail(), hash^hash>>32)
}

// recall is '$recall'(+Action, -Route, -Result). It binds Result only if backtracking has come to this
// action again.
func (s *Search) recall(args []term.Term) (bool, error) {
	done := s.latest.Value.next
	if done == nil || done.route != s.route.Value || term.CompareVariants(done.asked, args[0]) != 0 {
		return s.Machine.Unify(args[1], term.Int(s.route.Value)), nil
	}
	s.latest.Set(s.Machine.Trail(), done)
	s.route.Set(s.Machine.Trail(), done.routeAfter)
	result, err := term.Copy(done.result, s.Machine.Trail())
	return err == nil && s.Machine.Unify(args[2], result), err
}

// record is '$record'(+Route, +Asked, +Result).
func (s *Search) record(args []term.Term) (bool, error) {
	copied, err := term.Copy(term.List(args...), nil)
	if err != nil {
		return false, err
	}
	parts, _ := term.Items(copied)
	route, _ := parts[0].(term.Int)
	done := &deed{route: uint64(route), routeAfter: s.route.Value, asked: parts[1], result: parts[2]}
	s.latest.Value.next = done
	s.latest.Set(s.Machine.Trail(), done)
	return true, nil
}

// ask is '$ask'(+Action, -Sensed).
func (s *Search) ask(args []term.Term) (ok bool, err error) {
	request := term.New(performName.Name, args...)
	if reply := s.reply; reply != nil {
		s.reply = nil
		return s.Machine.Unify(request, reply), nil
	}
	if _, unbound := term.Deref(args[0]).(*term.Var); unbound {
		return false, solver.Throw("instantiation_error")
	}
	if s.Request, err = term.Copy(request, nil); err != nil {
		return false, err
	}
	return false, prolog.ErrSuspended
}
