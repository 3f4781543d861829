package engine

import (
	"slices"

	"github.com/logical-action-systems/las-go/adt/flux/internal/solver"
	"github.com/logical-action-systems/las-go/prolog"
	"github.com/logical-action-systems/las-go/prolog/term"
)

var (
	dynamicAtom = term.NewAtom("$dynamic")
	commitAtom  = term.NewAtom("$commit")
	cutAtom     = term.NewAtom("!")
	connectives = []term.Atom{term.Comma, term.NewAtom(";"), term.NewAtom("->"), term.NewAtom("*->")}
)

// What a clause counts for against the limits.
const (
	clauseCost  = 50 // inferences
	clauseBytes = 200
	cellBytes   = 16 // for each compound and argument in it
)

func defineDatabase(d *prolog.Database) {
	for name, first := range map[string]bool{"assert": false, "assertz": false, "asserta": true} {
		define(d, name, 1, func(s *Search, args []term.Term) (bool, error) { return true, s.assert(args[0], first) })
	}
	define(d, "$declare", 1, func(s *Search, args []term.Term) (bool, error) {
		err := s.database.changeable(args[0])
		if err == nil {
			s.database.predicate(split(args[0]).name)
		}
		return true, err
	})
	define(d, "$is_dynamic", 1, func(s *Search, args []term.Term) (bool, error) {
		return s.database.predicates[split(args[0]).name] != nil, nil
	})
	define(d, commitAtom.String(), 1, func(_ *Search, args []term.Term) (bool, error) {
		if flag, ok := term.Deref(args[0]).(*term.Compound); ok && flag.Is(commitAtom, 1) && !flag.Sealed() {
			flag.Args()[0] = term.True
		}
		return true, nil
	})
	for name, use := range map[term.Indicator]clauseUse{
		indicator("clause", 2): reading, indicator("retract", 1): retracting, indicator("$solve", 2): solving,
	} {
		d.DefineSearch(name, func(m *prolog.Machine, args []term.Term) (prolog.Cursor, error) {
			return searchOf(m).database.open(use, args)
		})
	}
}

// checkClause returns the error that the program's scope would give for the clause.
func checkClause(c clause) error {
	return prolog.NewDatabase(nil).Add(term.New(neckAtom, c.head, c.body))
}

func (s *Search) assert(whole term.Term, first bool) error {
	c := split(whole)
	if err := s.database.changeable(c.head); err != nil {
		return err
	}
	if term.Deref(c.body) != term.Term(term.True) {
		if err := checkClause(c); err != nil {
			return err
		}
	}
	trail := s.Machine.Trail()
	before := trail.Copied()
	clause, err := term.Copy(term.New(neckAtom, c.head, c.body), trail)
	if err != nil {
		return err
	}
	cells := trail.Copied() - before
	r := s.database.add(clause, first)
	r.bytes = clauseBytes + cellBytes*cells
	s.database.bytes += r.bytes
	return solver.Hold(s.Machine, clauseCost+4*cells, s.database.bytes)
}

type clauseUse uint8

const (
	reading clauseUse = iota
	retracting
	solving
)

// A clauseCursor goes through the clauses that a predicate had when it was opened.
type clauseCursor struct {
	use       clauseUse
	database  *Database
	predicate *predicate
	wanted    clause
	rest      sequence
	opened    uint64
	committed *term.Compound // '$commit'(true), once the clause at work has passed a cut
}

func (d *Database) open(use clauseUse, args []term.Term) (prolog.Cursor, error) {
	wanted := split(args[0])
	if use != retracting {
		wanted = split(term.New(neckAtom, args...))
	}
	p := d.predicates[wanted.name]
	switch {
	case p == nil && use == solving:
		return nil, solver.Throw("existence_error", term.NewAtom("procedure"), wanted.name.Term())
	case p == nil:
		return nil, d.changeable(wanted.head)
	}
	return &clauseCursor{use: use, database: d, predicate: p, wanted: wanted, rest: p.candidates(wanted.head), opened: d.clock}, nil
}

// upcoming returns the next record that may match, without taking it.
func (c *clauseCursor) upcoming() (r *record, skipped int64) {
	for r = c.rest.peek(); r != nil; r = c.rest.peek() {
		visible := r.erased == 0 || r.erased > c.opened && c.use != retracting
		if visible && !clash(split(r.clause).head, c.wanted.head) {
			break
		}
		c.rest.skip()
		skipped++
	}
	return r, skipped
}

// clash reports whether two heads of one predicate have different constants somewhere.
func clash(a, b term.Term) bool {
	_, left, _ := term.Callable(a)
	_, right, _ := term.Callable(b)
	for i := range left {
		if x, y := term.Hash(left[i]), term.Hash(term.Deref(right[i])); x != 0 && y != 0 && x != y {
			return true
		}
	}
	return false
}

func (c *clauseCursor) Next(m *prolog.Machine, _ []term.Term) (prolog.Answer, error) {
	r, skipped := c.upcoming()
	if r == nil || c.committed != nil && c.committed.Arg(0) == term.Term(term.True) {
		return prolog.Exhausted, m.Charge(skipped, 0)
	}
	c.rest.skip()
	next, more := c.upcoming()
	renamed, _ := term.Copy(r.clause, m.Trail()) // it was copied before, so it has no cycle
	found := split(renamed)
	if c.use == solving && found.body != term.Term(term.True) {
		c.committed = term.Alloc(commitAtom, 1) // never sealed, so never shared
		c.committed.Args()[0] = term.False
		found.body = c.database.program.routes.mark(c.trapCuts(found.body, 0), new(int), -1)
	}
	ok, err := searchOf(m).solver.Unify(term.New(neckAtom, found.head, found.body), term.New(neckAtom, c.wanted.head, c.wanted.body))
	if ok && c.use == retracting {
		c.database.erase(c.predicate, r)
	}
	if err == nil {
		err = m.Charge(skipped+more, 0)
	}
	return solver.Answer(ok, next != nil), err
}

// trapCuts makes the cuts in a body, which call/1 keeps to itself, end the cursor too.
func (c *clauseCursor) trapCuts(body term.Term, depth int) term.Term {
	name, args, _ := term.Callable(body)
	switch which := slices.Index(connectives, name.Name); {
	case body == term.Term(cutAtom):
		return term.New(term.Comma, cutAtom, term.New(commitAtom, c.committed))
	case which < 0 || name.Arity != 2 || depth == deepestGoal:
		return body
	case which < 2:
		return term.New(name.Name, c.trapCuts(args[0], depth+1), c.trapCuts(args[1], depth+1))
	}
	return term.New(name.Name, args[0], c.trapCuts(args[1], depth+1))
}
