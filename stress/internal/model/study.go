package model

import (
	"fmt"
	"slices"

	"github.com/logical-action-systems/las-go/adt"
	"github.com/logical-action-systems/las-go/agenda"
	"github.com/logical-action-systems/las-go/prolog/term"
	"github.com/logical-action-systems/las-go/prolog/text"
)

// A ChoiceError says that an action can step in more ways than Options.MaxChoices.
type ChoiceError struct {
	Action string
	Limit  int
}

func (e *ChoiceError) Error() string {
	return fmt.Sprintf("%s can step in more than %d ways", e.Action, e.Limit)
}

// A recorder lists the distinct queries of a step or a goal, in order. It is an adt.Watcher.
type recorder struct {
	queries []*query
	seen    map[string]bool
}

func (r *recorder) note(q *query) *query {
	if r.seen == nil {
		r.seen = map[string]bool{}
	}
	if !r.seen[q.key] {
		r.seen[q.key], r.queries = true, append(r.queries, q)
	}
	return q
}

func (r *recorder) Assertions(object term.Term, p *agenda.Predicate, args []term.Term) {
	if p == nil {
		r.note(newQuery(allAssertions, object, nil, nil))
	} else {
		r.note(newQuery(someAssertions, object, p, term.New(p.Name, args...)))
	}
}

func (r *recorder) Name(name term.Term) {
	if name != term.Term(adt.WorldName) {
		r.note(newQuery(holderOfName, name, nil, nil))
	}
}

func (r *recorder) Objects()                { r.note(newQuery(allObjects, nil, nil, nil)) }
func (r *recorder) Ready(pattern term.Term) { r.note(newQuery(readyActions, nil, nil, pattern)) }

func (m *Model) internReads(r *recorder) []queryID {
	reads := make([]queryID, len(r.queries))
	for i, q := range r.queries {
		reads[i] = m.internQuery(q)
	}
	return reads
}

func (m *Model) simulate(image *adt.Image, observe func(*adt.Event)) (*adt.Simulation, error) {
	options := m.options.Options
	options.From, options.Observe = image, observe
	return adt.NewSimulation(m.ctx, m.program, options)
}

func (m *Model) studyGoal(need *Need) (lesson, error) {
	sim, err := m.simulate(m.Image(need.state), nil)
	if err != nil {
		return nil, err
	}
	var reads recorder
	sim.Watch(&reads)
	holds, err := sim.Holds(m.options.Goals[need.index])
	result := &Result{Holds: holds, Fails: err != nil}
	return func() {
		result.reads = m.internReads(&reads)
		if m.remember(&m.goals[need.index], need.state, result) {
			m.noteGoal(result)
		}
	}, nil
}

// A stepStudy takes one ready action's step, in each of its ways, in as little of the state as it can affect.
type stepStudy struct {
	model   *Model
	need    *Need
	threads []ID // those in the image; the one that steps is first
	image   *adt.Image
	reads   recorder
	excused bool
	ways    []way
}

// A way is an outcome whose items are not yet interned.
type way struct {
	choice      int
	fault       bool
	rule        *agenda.Rule
	remove, add []*form // other than threads
	threads     []*form // all that the image has afterwards
}

func (m *Model) studyStep(need *Need) (lesson, error) {
	s := &stepStudy{model: m, need: need, threads: []ID{need.item}}
	s.gather()
	b := m.newImage(need.state)
	for _, id := range s.threads {
		b.addThread(id, false)
	}
	s.image = &b.image
	for choice, choices := 0, 1; choice < choices; choice++ {
		if err := m.ctx.Err(); err != nil {
			return nil, err
		}
		if err := s.try(choice, &choices); err != nil {
			return nil, err
		}
	}
	return s.install, nil
}

// gather notes what the step reads by the rules of objects, and finds the other threads that it needs:
// those it may change, and those that hold a fresh name which it may call.
func (s *stepStudy) gather() {
	items := s.model.items
	own := items[s.need.item].form
	var reach *query
	own.visit(func(object term.Term, n *node) {
		s.reads.Name(object)
		if n != own.positions[s.need.index] {
			return
		}
		if args, ok := term.Match(n.action, killAction, 1); ok && term.Ground(args[0]) {
			s.reads.Assertions(term.Deref(args[0]), nil, nil)
			reach = newQuery(threadsInObject, term.Deref(args[0]), nil, nil)
		} else if n.action == term.Term(abortAction) {
			reach = newQuery(threadsInObject, object, nil, nil)
		} else if n.createdName() != nil {
			reach = newQuery(unnamedCreates, object, nil, nil)
		}
	})
	if reach != nil {
		s.reads.note(reach)
	}
	self := slices.Index(s.need.state, s.need.item)
	for i, id := range s.need.state {
		if f := items[id].form; i != self && f.thread != nil && (f.holdsName() || reach != nil && reach.answeredBy(f)) {
			s.threads = append(s.threads, id)
		}
	}
}

func (f *form) holdsName() bool {
	return slices.ContainsFunc(f.positions, func(n *node) bool { return n.named })
}

func (s *stepStudy) try(choice int, choices *int) error {
	m := s.model
	var event *adt.Event
	sim, err := m.simulate(s.image, func(e *adt.Event) { event = e })
	if err != nil {
		return err
	}
	branch := FindBranch(sim, uint64(s.need.index+1))
	chooser := &agenda.Chooser{Most: choice, Choose: func(int) int { return choice }}
	if choice == 0 {
		// Counting the solutions reads all that any of them reads.
		sim.Watch(&s.reads)
		s.excused = sim.Excuses().Excused(branch)
		chooser.Most, chooser.Choose = m.options.MaxChoices, func(n int) int { *choices = n; return 0 }
	}
	if !sim.Step(branch, chooser) {
		return nil
	}
	if *choices > m.options.MaxChoices {
		action := m.items[s.need.item].positions[s.need.index].action
		return &ChoiceError{text.Brief(action), m.options.MaxChoices}
	}
	w := way{choice: choice, fault: sim.Fault() != nil, rule: event.Rule}
	if !w.fault {
		err = s.compare(&w, event, sim.Image())
	}
	s.ways = append(s.ways, w)
	return err
}

// FindBranch returns the ready action with an ID, or nil.
func FindBranch(sim *adt.Simulation, id uint64) *adt.Branch {
	for b := range sim.Branches() {
		if b.ID() == id {
			return b
		}
	}
	return nil
}

// compare works out what the step has changed.
func (s *stepStudy) compare(w *way, event *adt.Event, after *adt.Image) (err error) {
	for _, change := range event.Changes {
		object := event.Object
		if change.Assertion.Predicate.World {
			object = adt.WorldName
		}
		if f := assertionForm(object, change.Assertion.Predicate, change.Assertion.Term); change.Added {
			w.add = append(w.add, f)
		} else {
			w.remove = append(w.remove, f)
		}
	}
	for _, name := range []term.Term{event.Object, event.Target} {
		if name == nil {
			continue
		}
		was, is := findObject(s.image, name), findObject(after, name)
		if was != nil && (is == nil || is.Interpreter != nil) {
			w.remove = objectForms(w.remove, was)
		}
		if is != nil && (was == nil || is.Interpreter != nil) {
			w.add = objectForms(w.add, is)
		}
		if event.Target != nil && term.Equal(event.Object, event.Target) {
			break
		}
	}
	if w.threads, err = threadsOf(after, nil); err == nil && slices.ContainsFunc(slices.Concat(w.add, w.threads), (*form).tooLarge) {
		return ErrTooLarge
	}
	return err
}

func (s *stepStudy) install() {
	m := s.model
	result := &Result{Excused: s.excused, reads: m.internReads(&s.reads)}
	seen := map[string]bool{}
	for i := range s.ways {
		o := s.outcome(&s.ways[i])
		result.Fails = result.Fails || o.Fault
		if o.rule != nil {
			m.fired[o.rule] = true
		}
		if len(s.ways) > 1 {
			key := fmt.Sprint(o.Fault, o.sortedRemove, o.add, o.from)
			if seen[key] {
				continue
			}
			seen[key] = true
		}
		result.Outcomes = append(result.Outcomes, o)
	}
	if m.remember(&m.items[s.need.item].steps[s.need.index], s.need.state, result) {
		m.noteStep(s.need.item, result)
	}
}

func (s *stepStudy) outcome(w *way) Outcome {
	m := s.model
	o := Outcome{Choice: w.choice, Fault: w.fault, rule: w.rule}
	if w.fault {
		return o
	}
	remove, add, source := s.changedThreads(w.threads)
	o.single = len(remove) == 1 && len(m.items[remove[0]].positions) == 1 && (len(add) == 0 || len(add) == 1 && len(add[0].positions) == 1)
	if o.hasNext = o.single && len(add) == 1; o.hasNext {
		o.next = m.intern(add[0])
	}
	gained := slices.Clone(w.add)
	for _, f := range w.remove {
		if i := slices.IndexFunc(gained, func(g *form) bool { return g.key == f.key }); i >= 0 {
			gained = slices.Delete(gained, i, i+1)
		} else {
			remove = append(remove, m.intern(f))
		}
	}
	o.rewrite = m.newRewrite(remove, append(add, gained...), source)
	o.direct = !m.touchesSymbols(&o.rewrite) && !m.touchesJoins(&o.rewrite)
	return o
}

// changedThreads leaves out the threads that only stood by. source maps a branch's ID to a position among
// the removed threads.
func (s *stepStudy) changedThreads(after []*form) (remove []ID, add []*form, source func(uint64) int) {
	add = slices.Clone(after)
	sources := map[uint64]int{}
	first, removed := uint64(1), 0
	for i, id := range s.threads {
		was := s.model.items[id].form
		count := uint64(len(was.positions))
		same := slices.IndexFunc(add, func(f *form) bool {
			return f.key == was.key && !slices.ContainsFunc(f.positions, func(n *node) bool { return n.tag-first >= count })
		})
		if i > 0 && same >= 0 {
			add = slices.Delete(add, same, same+1)
		} else {
			remove = append(remove, id)
			for k := range count {
				sources[first+k] = removed
				removed++
			}
		}
		first += count
	}
	// The branch that stepped keeps its ID, but its action is a new one.
	delete(sources, uint64(s.need.index+1))
	return remove, add, func(tag uint64) int {
		if position, ok := sources[tag]; ok {
			return position
		}
		return -1
	}
}
