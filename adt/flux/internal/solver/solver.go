// Package solver keeps and simplifies the constraints of one FLUX search: those on states, which are
// open-ended lists of fluents, and those on the fluents' arguments.
//
// A constraint that cannot be decided waits on its variables. When one of them changes, the constraint
// is retired and posted again, so posting is the only place where anything is simplified. Inference is
// sound but not complete: a failure proves the constraints inconsistent, and a success proves nothing.
package solver

import (
	"github.com/logical-action-systems/las-go/prolog"
	"github.com/logical-action-systems/las-go/prolog/term"
)

// A Solver serves one search. Its methods report false for an inconsistency or, with err set, an error.
type Solver struct {
	machine *prolog.Machine
	trail   *term.Trail
	index   listIndex
	queue   []posting
	rounds  int // the postings taken from the queue on the way to this fixpoint
	serial  uint64
	err     error
	refusal term.Term // see Refusal
}

// New returns the solver for a machine that has been started and has not yet run.
func New(m *prolog.Machine) *Solver {
	m.EnableConstraints()
	s := &Solver{machine: m, trail: m.Trail()}
	s.index.init(s.trail)
	return s
}

// A Trailed is a value that backtracking restores. It keeps one old value for each choice.
type Trailed[T any] struct {
	Value T
	since *term.Var // as old as the value
}

// NewTrailed returns a value that is not needed once the search backtracks past this point.
func NewTrailed[T any](tr *term.Trail, value T) Trailed[T] { return Trailed[T]{value, tr.NewVar()} }

// Set changes the value.
func (t *Trailed[T]) Set(tr *term.Trail, value T) {
	old := *t
	tr.OnUndo(old.since, func() { *t = old })
	*t = NewTrailed(tr, value)
}

// A constraint waits on variables. It is a formula, or else says something of the tail of a state.
type constraint struct {
	formula *formula
	statement
	store   *store
	serial  uint64
	retired Trailed[bool]
}

// A posting is a retired constraint, and the state that it was about at the time.
type posting struct {
	*constraint
	state term.Term
}

// A bucket is a list of constraints, of which some may be retired.
type bucket = Trailed[[]*constraint]

func (s *Solver) addTo(b *bucket, c *constraint) {
	list := b.Value
	if len(list) == cap(list) {
		list = appendLive(nil, list)
		list = append(make([]*constraint, 0, 2*len(list)+1), list...)
	}
	b.Set(s.trail, append(list, c))
	s.fail(Hold(s.machine, 0, int64(len(list))*constraintBytes))
}

func appendLive(to, from []*constraint) []*constraint {
	for _, c := range from {
		if !c.retired.Value {
			to = append(to, c)
		}
	}
	return to
}

// A variable is the attribute of a constrained variable.
type variable struct {
	solver   *Solver
	self     *term.Var
	domain   Trailed[domain]
	store    Trailed[*store] // if it is the tail of a state
	handled  Trailed[bool]   // its binding has been propagated
	watchers bucket
}

func attributeOf(v *term.Var) *variable {
	x, _ := v.Attribute().(*variable)
	return x
}

// constrain returns the attribute of an unbound variable, which it may bind to one that has one.
func (s *Solver) constrain(v *term.Var) *variable {
	if x := attributeOf(v); x != nil {
		return x
	}
	x := &variable{solver: s}
	x.self = s.trail.NewAttributed(x)
	x.domain.Value = anything
	x.domain.since, x.store.since, x.handled.since, x.watchers.since = x.self, x.self, x.self, x.self
	s.trail.Bind(v, x.self)
	return x
}

func domainOf(v *term.Var) domain {
	if x := attributeOf(v); x != nil {
		return x.domain.Value
	}
	return anything
}

// Wake propagates the variable's binding.
func (x *variable) Wake(*prolog.Machine) (bool, error) { return x.solver.finish(x.solver.bound(x)) }

func (s *Solver) bound(x *variable) bool {
	value := term.Deref(x.self)
	if x.handled.Value || value == term.Term(x.self) {
		return true
	}
	x.handled.Set(s.trail, true)
	s.wakeAll(x.watchers.Value)
	return s.narrow(value, x.domain.Value) && (x.store.Value == nil || s.advance(x.store.Value))
}

// narrow keeps t within a domain.
func (s *Solver) narrow(t term.Term, d domain) bool {
	v, ok := term.Deref(t).(*term.Var)
	if !ok {
		return d.has(term.Deref(t))
	}
	old := domainOf(v)
	if d = old.intersect(d); d.equal(old) || d.empty() {
		return !d.empty()
	}
	if only, ok := d.single(); ok {
		s.trail.Bind(v, only)
		return true
	}
	x := s.constrain(v)
	x.domain.Set(s.trail, d)
	s.wakeAll(x.watchers.Value)
	return true
}

// What one waiting constraint counts for against the limits. The memory limit sees only those that wait
// on one variable, so the cost is high enough to stop a loop that spreads them over many.
const (
	constraintCost  = 100 // inferences
	constraintBytes = 500
)

// suspend makes c wait on the variables in the terms.
func (s *Solver) suspend(c *constraint, terms ...term.Term) bool {
	s.serial++
	c.serial, c.retired = s.serial, NewTrailed(s.trail, false)
	for _, v := range term.Variables(term.List(terms...)) {
		s.addTo(&s.constrain(v).watchers, c)
	}
	return s.charge(constraintCost)
}

func (s *Solver) retire(c *constraint) { c.retired.Set(s.trail, true) }

func (s *Solver) wakeAll(constraints []*constraint) {
	for _, c := range constraints {
		if c.retired.Value {
			continue
		}
		s.retire(c)
		p := posting{constraint: c}
		if c.store != nil {
			p.state = c.store.tail.Value
		}
		s.queue = append(s.queue, p)
	}
}

// settle propagates until nothing changes, unless ok is false already. It leaves nothing pending.
func (s *Solver) settle(ok bool) bool {
	for {
		ok = ok && s.err == nil
		if v := s.trail.Woken(); v != nil {
			ok = ok && s.bound(attributeOf(v))
			continue
		}
		if !ok || len(s.queue) == 0 {
			s.queue, s.rounds = nil, 0
			return ok
		}
		next := s.queue[0]
		s.queue = s.queue[1:]
		if s.rounds++; next.formula != nil {
			ok = s.post(next.formula)
		} else {
			ok = s.state(next.statement, next.state)
		}
	}
}

// finish settles, and gives the result of a builtin.
func (s *Solver) finish(ok bool) (bool, error) {
	ok = s.settle(ok)
	err := s.err
	s.err = nil
	return ok, err
}

// possible reports whether a change leaves the constraints consistent, and takes it back.
// Nothing may be pending.
func (s *Solver) possible(change func() bool) bool {
	mark := s.trail.Mark()
	defer s.trail.Undo(mark)
	return s.settle(change())
}

func (s *Solver) charge(inferences int) bool {
	if s.err == nil {
		s.err = s.machine.Charge(int64(inferences), 0)
	}
	return s.err == nil
}

// Hold charges inferences, and returns the error of the memory limit if the bytes, which are held where
// the machine cannot measure them, exceed it.
func Hold(m *prolog.Machine, inferences, bytes int64) error {
	if bytes <= m.Limits().Memory {
		bytes = 0
	}
	return m.Charge(inferences, bytes)
}

// fail records the first error, and returns false.
func (s *Solver) fail(err error) bool {
	if s.err == nil {
		s.err = err
	}
	return false
}

// Throw returns the error that throws error(name(args...), _).
func Throw(name string, args ...term.Term) error {
	return prolog.Throw(compound("error", compound(name, args...), term.NewVar()))
}

// WrongType returns the error for an argument that is not of the kind needed.
func WrongType(kind string, t term.Term) error {
	if isVar(t) {
		return Throw("instantiation_error")
	}
	return Throw("type_error", term.NewAtom(kind), t)
}

func compound(name string, args ...term.Term) term.Term { return term.New(term.NewAtom(name), args...) }

func isVar(t term.Term) bool {
	_, ok := term.Deref(t).(*term.Var)
	return ok
}
