package model

import (
	"cmp"
	"encoding/binary"
	"errors"
	"slices"

	"github.com/logical-action-systems/las-go/adt"
	"github.com/logical-action-systems/las-go/agenda"
	"github.com/logical-action-systems/las-go/prolog/term"
)

// Setting up a simulation costs ten times what a step does, and a program that keeps much in one assertion has
// something to learn in nearly every state. So an action that has rules is given straight to the step function,
// with a view of the state's items. What then becomes of its thread depends only on the bindings and the new
// expression; a simulation works that out once for each.

// A view shows the assertions of one object in a state, and records what is looked up.
type view struct {
	*scene
	object term.Term
}

// A scene is what the views of one state share.
type scene struct {
	model      *Model
	state      []ID
	reads      *recorder
	assertions []agenda.Assertion // parallel to state; the Serial is the item's ID
}

func (m *Model) newScene(state []ID, reads *recorder) *scene {
	return &scene{m, state, reads, make([]agenda.Assertion, len(state))}
}

// env returns what goals see in an object, and its type.
func (s *scene) env(object term.Term) (agenda.Env, *adt.Type) {
	world := &view{s, adt.WorldName}
	if object == term.Term(adt.WorldName) {
		return agenda.Env{Own: world, World: world, Self: object, Type: worldType}, s.model.program.World()
	}
	f := s.model.items[s.model.objectItem(s.state, object)].form
	name, _, _ := term.Callable(f.term.Thaw(nil))
	return agenda.Env{Own: &view{s, object}, World: world, Self: object, Type: f.term}, s.model.program.Type(name)
}

func (m *Model) objectItem(state []ID, name term.Term) ID {
	return state[slices.IndexFunc(state, func(id ID) bool {
		f := m.items[id].form
		return f.predicate == nil && f.thread == nil && term.Equal(f.object, name)
	})]
}

func (v *view) Lookup(p *agenda.Predicate, args []term.Term) (found []*agenda.Assertion, more func() []*agenda.Assertion) {
	v.reads.Assertions(v.object, p, args)
	for i, id := range v.state {
		if f := v.model.items[id].form; f.predicate == p && (p.World || term.Equal(f.object, v.object)) && mayUnify(f.term, args) {
			v.assertions[i] = agenda.Assertion{Predicate: p, Term: f.term, Serial: uint64(id)}
			found = append(found, &v.assertions[i])
		}
	}
	slices.SortFunc(found, func(a, b *agenda.Assertion) int { return a.Term.Compare(b.Term) })
	return found, nil
}

func mayUnify(assertion term.Frozen, args []term.Term) bool {
	t, ground := assertion.Ground()
	if c, ok := t.(*term.Compound); ok && ground {
		for i, arg := range c.Args() {
			if hash := term.Hash(term.Deref(args[i])); hash != 0 && hash != term.Hash(arg) {
				return false
			}
		}
	}
	return true
}

func (m *Model) withStepper(env agenda.Env, use func(*agenda.Stepper)) {
	stepper, _ := m.steppers.Get().(*agenda.Stepper)
	if stepper == nil {
		stepper = agenda.NewStepper(m.ctx, m.options.Limits)
	}
	stepper.Machine().SetContext(m.ctx)
	stepper.Env = env
	use(stepper)
	stepper.Env = agenda.Env{}
	m.steppers.Put(stepper)
}

// A continuation is what a simulation has shown a thread to do, given what the step function did.
type continuation struct {
	threads []*form
	fault   bool // the step finishes a call, and the reply does not unify
	excused bool
}

// directly finds the ways of an action that has rules. It reports false, having done nothing, for any other.
func (s *stepStudy) directly(object term.Term) (done bool, err error) {
	m := s.model
	own := m.items[s.need.item].form
	ready := own.positions[s.need.index]
	env, typ := m.newScene(s.need.state, &s.reads).env(object)
	def := typ.Reduction(ready.action)
	if def == nil {
		return false, nil
	}
	// Other goroutines may be reading the thread's variables.
	action, _ := term.Copy(ready.action, nil)
	m.withStepper(env, func(stepper *agenda.Stepper) {
		stepper.Every(def, action, func(out *agenda.Outcome, fault *agenda.StepError) bool {
			if fault != nil {
				s.ways = append(s.ways, way{choice: fault.Choice, fault: true})
			} else {
				s.ways = append(s.ways, s.wayOf(object, action, out))
			}
			return len(s.ways) <= m.options.MaxChoices
		})
	})
	if len(s.ways) > m.options.MaxChoices {
		return true, s.tooManyWays()
	}
	if len(s.ways) == 0 {
		return true, s.findExcuse()
	}
	for i := range s.ways {
		if err := s.findThreads(&s.ways[i]); err != nil {
			return true, err
		}
	}
	return true, nil
}

func (s *stepStudy) wayOf(object, action term.Term, out *agenda.Outcome) way {
	m := s.model
	w := way{choice: out.Choice, rule: out.Rule}
	for _, a := range out.Deleted {
		w.remove = append(w.remove, m.items[a.Serial].form)
	}
	for _, a := range out.Created {
		w.add = append(w.add, assertionForm(ownerOf(a.Predicate, object), a.Predicate, a.Term))
	}
	if last := len(s.ways) - 1; last >= 0 && s.ways[last].expr != nil && out.Expr != nil && term.Equal(s.ways[last].expr, out.Expr) {
		w.expr, w.threads = s.ways[last].expr, s.ways[last].threads
		return w
	}
	if next := m.items[s.need.item].reducedTo(out.Expr); next != nil {
		if w.threads = []*form{next}; term.Hash(out.Expr) != 0 {
			w.expr = out.Expr
		}
		return w
	}
	key := keyWriter{buf: s.continuationKey()}
	if key.term(action); out.Expr != nil {
		key.term(out.Expr)
	}
	w.key = string(key.buf)
	return w
}

func ownerOf(p *agenda.Predicate, object term.Term) term.Term {
	if p.World {
		return adt.WorldName
	}
	return object
}

// reducedTo returns the thread that a lone ground action becomes when a sequence of actions takes its place.
// It returns nil in every other case.
func (f *form) reducedTo(expr term.Term) *form {
	ready := f.thread.nodes[0]
	if expr == nil || len(f.thread.nodes) > 1 || !ready.isPosition() || term.Hash(ready.action) == 0 {
		return nil
	}
	expr, _ = term.Copy(expr, nil)
	steps := flatten([]term.Term{expr})
	if connective, _, _ := agenda.Split(steps[0]); connective != agenda.Single {
		return nil
	}
	next := &node{action: steps[0], then: append(steps[1:], ready.then...)}
	return threadForm(f.object, &thread{nodes: []*node{next}, unheard: f.thread.unheard, under: f.thread.under})
}

func (s *stepStudy) continuationKey() []byte {
	return binary.AppendUvarint(binary.AppendUvarint(make([]byte, 0, 64), uint64(s.need.item)), uint64(s.need.index))
}

func (s *stepStudy) findThreads(w *way) error {
	if w.key != "" {
		known, err := s.continuation(w.key, func() (continuation, error) {
			simulated, err := s.try(w.choice, nil)
			if simulated == nil || err != nil {
				return continuation{}, cmp.Or(err, s.model.ctx.Err(), errUnsteady)
			}
			return continuation{threads: simulated.threads, fault: simulated.fault}, nil
		})
		if w.threads, w.fault = known.threads, known.fault; err != nil {
			return err
		}
	}
	return w.checkSize()
}

// findExcuse asks only about an action that waits, as it makes no difference to one that can step.
func (s *stepStudy) findExcuse() error {
	m := s.model
	if excused, alike := m.program.AllIdle(); alike {
		s.excused = excused
		return nil
	}
	// Idle patterns may hold the parameters of a type.
	key := append(s.continuationKey(), '?')
	m.items[s.need.item].visit(func(object term.Term, _ *node) {
		if object != term.Term(adt.WorldName) {
			key = binary.AppendUvarint(key, uint64(m.objectItem(s.need.state, object)))
		}
	})
	known, err := s.continuation(string(key), func() (continuation, error) {
		_, err := s.try(0, nil)
		return continuation{excused: s.excused}, err
	})
	s.excused = known.excused
	return err
}

func (s *stepStudy) continuation(key string, simulate func() (continuation, error)) (continuation, error) {
	if known, ok := s.model.continuations[key]; ok {
		return known, nil
	}
	if known, ok := s.continuations[key]; ok {
		return known, nil
	}
	found, err := simulate()
	if s.continuations == nil {
		s.continuations = map[string]continuation{}
	}
	s.continuations[key] = found
	return found, err
}

var errUnsteady = errors.New("a rule gave different solutions in the same state; a predicate of the host is not pure")
