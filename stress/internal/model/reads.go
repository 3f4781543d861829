package model

import (
	"errors"
	"slices"

	"github.com/logical-action-systems/las-go/adt"
	"github.com/logical-action-systems/las-go/agenda"
	"github.com/logical-action-systems/las-go/prolog/term"
)

// A recorder lists the distinct queries of a step or a goal, in order. It is an adt.Watcher.
type recorder struct {
	model   *Model
	queries []*query
	seen    map[*query]bool   // once there are many
	fresh   map[string]*query // those that the model does not have
	key     keyWriter
}

func (r *recorder) note(kind queryKind, object term.Term, p *agenda.Predicate, pattern term.Term) *query {
	r.key.reset()
	r.key.query(kind, object, pattern)
	q := r.fresh[string(r.key.buf)]
	if id, ok := r.model.queryByKey[string(r.key.buf)]; ok {
		q = r.model.queries[id]
	} else if q == nil {
		if q = newQuery(kind, object, p, pattern); r.fresh == nil {
			r.fresh = map[string]*query{}
		}
		r.fresh[q.key] = q
	}
	const few = 32
	if r.seen[q] || slices.Contains(r.queries[:min(few, len(r.queries))], q) {
		return q
	}
	if r.queries = append(r.queries, q); len(r.queries) > few {
		if r.seen == nil {
			r.seen = map[*query]bool{}
		}
		r.seen[q] = true
	}
	return q
}

func (r *recorder) Assertions(object term.Term, p *agenda.Predicate, args []term.Term) {
	if p == nil {
		r.note(allAssertions, object, nil, nil)
	} else {
		r.note(someAssertions, object, p, term.New(p.Name, args...))
	}
}

func (r *recorder) Name(name term.Term) {
	if name != term.Term(adt.WorldName) {
		r.note(holderOfName, name, nil, nil)
	}
}

func (r *recorder) Objects()                { r.note(allObjects, nil, nil, nil) }
func (r *recorder) Ready(pattern term.Term) { r.note(readyActions, nil, nil, pattern) }

func (r *recorder) intern() []queryID {
	reads := make([]queryID, len(r.queries))
	for i, q := range r.queries {
		reads[i] = r.model.internQuery(q)
	}
	return reads
}

func (m *Model) studyGoal(need *Need) (lesson, error) {
	goal, reads := m.options.Goals[need.index], &recorder{model: m}
	var holds bool
	var fault error
	env, _ := m.newScene(need.state, reads).env(adt.WorldName)
	m.withStepper(env, func(stepper *agenda.Stepper) {
		stepper.Machine().Start(goal, nil)
		holds, fault = stepper.Machine().Next()
		stepper.Machine().Stop()
	})
	if errors.Is(fault, adt.ErrNeedsSystem) {
		sim, err := m.simulate(m.Image(need.state), nil)
		if err != nil {
			return nil, err
		}
		sim.Watch(reads)
		holds, fault = sim.Holds(goal)
	}
	return func() {
		result := &Result{Holds: holds, Fails: fault != nil, reads: reads.intern()}
		if m.remember(&m.goals[need.index], need.state, result) {
			m.noteGoal(result)
		}
	}, nil
}
