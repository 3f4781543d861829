package engine

import (
	"iter"
	"maps"
	"slices"

	"github.com/logical-action-systems/las-go/adt/flux/internal/solver"
	"github.com/logical-action-systems/las-go/prolog/term"
)

// A Database holds the predicates of a program that assert and retract change.
type Database struct {
	program    *Program
	predicates map[term.Indicator]*predicate
	clock      uint64 // counts the changes
	size       int    // the clauses
	bytes      int64  // roughly what those that assert has added take
}

// A record is a clause in the database.
type record struct {
	clause term.Term // Head :- Body, with variables of its own
	first  uint32    // the hash of its first argument; 0 unless that is ground
	bytes  int64     // its part of the database's
	erased uint64    // when; 0 if it has not been
}

// A sequence is records in order. A copy of it is not affected by later changes, so a call sees the
// clauses as they were when it began.
type sequence struct {
	front      *link // added by asserta
	back       []*record
	live, dead int
}

type link struct {
	*record
	next *link
}

type predicate struct {
	all     sequence
	byFirst map[uint32]sequence
	open    int // the records whose first argument has no hash
}

func (q *sequence) peek() *record {
	switch {
	case q.front != nil:
		return q.front.record
	case len(q.back) > 0:
		return q.back[0]
	}
	return nil
}

func (q *sequence) skip() {
	if q.front != nil {
		q.front = q.front.next
	} else {
		q.back = q.back[1:]
	}
}

func (q sequence) records() iter.Seq[*record] {
	return func(yield func(*record) bool) {
		for r := q.peek(); r != nil && (r.erased != 0 || yield(r)); r = q.peek() {
			q.skip()
		}
	}
}

func (q sequence) with(r *record, first bool) sequence {
	if q.live++; first {
		q.front = &link{r, q.front}
	} else {
		q.back = append(q.back, r)
	}
	return q
}

// lessOne returns the sequence after one of its records has been erased.
func (q sequence) lessOne() sequence {
	q.live, q.dead = q.live-1, q.dead+1
	for r := q.peek(); r != nil && r.erased != 0; r = q.peek() {
		q.skip()
		q.dead--
	}
	if q.dead > q.live {
		return sequence{back: slices.Collect(q.records()), live: q.live}
	}
	return q
}

func firstHash(head term.Term) uint32 {
	if _, args, _ := term.Callable(head); len(args) > 0 {
		return term.HashGround(args[0])
	}
	return 0
}

// NewDatabase returns the database as the program's text gives it.
func (p *Program) NewDatabase() *Database {
	d := &Database{program: p, predicates: map[term.Indicator]*predicate{}}
	for _, name := range p.declared {
		d.predicate(name)
	}
	for _, clause := range p.initial {
		d.add(clause, false)
	}
	return d
}

// Contents returns the database as a list of clauses and of the heads of predicates.
func (d *Database) Contents() term.Term {
	var items []term.Term
	for _, name := range slices.SortedFunc(maps.Keys(d.predicates), func(a, b term.Indicator) int { return term.Compare(a.Term(), b.Term()) }) {
		items = append(items, mostGeneral(name))
		for r := range d.predicates[name].all.records() {
			items = append(items, r.clause)
		}
	}
	return term.List(items...)
}

// Restore returns the database that has these [Database.Contents].
func (p *Program) Restore(contents term.Term) *Database {
	d := &Database{program: p, predicates: map[term.Indicator]*predicate{}}
	items, _ := term.Items(contents)
	for _, item := range items {
		d.predicate(split(item).name)
		if _, isClause := term.Match(item, neckAtom, 2); isClause {
			d.add(item, false)
		}
	}
	return d
}

// Size returns the number of clauses.
func (d *Database) Size() int { return d.size }

func (d *Database) predicate(name term.Indicator) *predicate {
	p := d.predicates[name]
	if p == nil {
		p = &predicate{byFirst: map[uint32]sequence{}}
		d.predicates[name] = p
	}
	return p
}

// add takes a clause whose variables will never be bound.
func (d *Database) add(clause term.Term, first bool) *record {
	c := split(clause)
	p, r := d.predicate(c.name), &record{clause: clause, first: firstHash(c.head)}
	if p.all = p.all.with(r, first); r.first == 0 {
		p.open++
	} else {
		p.byFirst[r.first] = p.byFirst[r.first].with(r, first)
	}
	d.size++
	return r
}

func (d *Database) erase(p *predicate, r *record) {
	d.clock++
	r.erased = d.clock
	d.size--
	d.bytes -= r.bytes
	switch p.all = p.all.lessOne(); {
	case r.first == 0:
		p.open--
	case p.byFirst[r.first].live == 1:
		delete(p.byFirst, r.first)
	default:
		p.byFirst[r.first] = p.byFirst[r.first].lessOne()
	}
}

// candidates returns at least the records whose heads unify with this one.
func (p *predicate) candidates(head term.Term) sequence {
	if hash := firstHash(head); hash != 0 && p.open == 0 {
		return p.byFirst[hash]
	}
	return p.all
}

// changeable returns an error unless head is that of a dynamic predicate, or could be.
func (d *Database) changeable(head term.Term) error {
	name, _, ok := term.Callable(head)
	if !ok {
		return solver.WrongType("callable", head)
	}
	if d.predicates[name] == nil && (d.program.scope.Knows(name) || name == term.Indicator{Name: neckAtom, Arity: 2}) {
		return solver.Throw("permission_error", term.NewAtom("modify"), term.NewAtom("static_procedure"), name.Term())
	}
	return nil
}
