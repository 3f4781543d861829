package agenda

import (
	"fmt"
	"slices"

	"github.com/logical-action-systems/las-go/prolog"
	"github.com/logical-action-systems/las-go/prolog/term"
)

// DefineState makes p's assertions answer goals, and deletions, in the scope that owns p.
// The goals must be solved by a [Stepper]'s machine.
func DefineState(scope *prolog.Database, p *Predicate) {
	scope.DefineSearch(p.Indicator, func(m *prolog.Machine, args []term.Term) (prolog.Cursor, error) {
		s := m.Host.(*Stepper)
		if p.World && s.Away {
			return nil, fmt.Errorf("%s is an assertion of the world, which an object on another node cannot read", p.Indicator)
		}
		return s.open(p, args, -1), nil
	})
	take := term.Indicator{Name: takeName(p), Arity: p.Arity + 1}
	scope.DefineSearch(take, func(m *prolog.Machine, args []term.Term) (prolog.Cursor, error) {
		number, ok := term.Deref(args[p.Arity]).(term.Int)
		s := m.Host.(*Stepper)
		if !ok || number < 0 || int(number) >= len(s.taken) {
			return nil, nil
		}
		return s.open(p, args[:p.Arity], int(number)), nil
	})
}

// takeName names the predicate that matches an assertion as a rule's nth deletion.
func takeName(p *Predicate) term.Atom {
	if p.World {
		return term.NewAtom("$take world:" + p.Name.String())
	}
	return term.NewAtom("$take " + p.Name.String())
}

func takeGoal(p *Predicate, pattern term.Term, number int) term.Term {
	_, args, _ := term.Callable(pattern)
	return term.New(takeName(p), append(slices.Clone(args), term.Int(number))...)
}

// A cursor offers the assertions that may match one goal or deletion.
type cursor struct {
	stepper  *Stepper
	batch    []*Assertion
	more     func() []*Assertion
	arity    int
	deletion int       // which of the rule's deletions this is, or -1 for a goal
	key      term.Term // the first argument that is an atom or a small integer, or nil
	keyAt    int
	previous *Assertion // the last one offered to a deletion
}

func (s *Stepper) open(p *Predicate, args []term.Term, deletion int) prolog.Cursor {
	view := s.Own
	if p.World {
		view = s.World
	}
	if view == nil {
		return nil
	}
	batch, more := view.Lookup(p, args)
	if len(batch) == 0 && more == nil {
		return nil
	}
	var c *cursor
	if s.cursorsUsed < len(s.cursors) {
		c = &s.cursors[s.cursorsUsed]
		s.cursorsUsed++
	} else {
		c = new(cursor)
	}
	*c = cursor{stepper: s, batch: batch, more: more, arity: len(args), deletion: deletion}
	for i, arg := range args {
		switch arg := term.Deref(arg); arg.(type) {
		case term.Atom, term.Int:
			c.key, c.keyAt = arg, i
			return c
		}
	}
	return c
}

func (c *cursor) Next(m *prolog.Machine, args []term.Term) (prolog.Answer, error) {
	for c.skip(); len(c.batch) == 0; c.skip() {
		if c.more == nil {
			return prolog.Exhausted, nil
		}
		if c.batch = c.more(); len(c.batch) == 0 {
			return prolog.Exhausted, nil
		}
		if err := m.Charge(int64(len(c.batch)), 0); err != nil {
			return prolog.Exhausted, err
		}
	}
	found := c.batch[0]
	c.batch = c.batch[1:]
	if c.arity > 0 {
		for i, arg := range term.Deref(found.Term.Thaw(m.Trail())).(*term.Compound).Args() {
			if !m.Unify(args[i], arg) {
				return prolog.Retry, nil
			}
		}
	}
	if c.deletion >= 0 {
		c.stepper.taken[c.deletion], c.previous = found, found
	}
	if c.skip(); len(c.batch) == 0 && c.more == nil {
		return prolog.Last, nil
	}
	return prolog.Found, nil
}

// skip drops from the front of the batch what is plainly of no use.
func (c *cursor) skip() {
	for len(c.batch) > 0 && !c.worthTrying(c.batch[0]) {
		c.batch = c.batch[1:]
	}
}

func (c *cursor) worthTrying(a *Assertion) bool {
	t, ground := a.Term.Ground()
	if ground && c.key != nil && !sameKey(c.key, t.(*term.Compound).Args()[c.keyAt]) {
		return false
	}
	if c.deletion < 0 {
		return true
	}
	if slices.Contains(c.stepper.taken[:c.deletion], a) {
		return false
	}
	// Deleting one of two equal assertions is the same as deleting the other.
	if ground && c.previous != nil {
		before, ground := c.previous.Term.Ground()
		return !ground || !term.Equal(before, t)
	}
	return true
}

func sameKey(key, arg term.Term) bool {
	if key, ok := key.(term.Int); ok {
		arg, ok := arg.(term.Int)
		return ok && key == arg
	}
	atom, ok := arg.(term.Atom)
	return ok && atom == key.(term.Atom)
}
