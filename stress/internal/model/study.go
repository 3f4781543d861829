package model

import (
	"cmp"
	"fmt"
	"maps"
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

func (m *Model) simulate(image *adt.Image, observe func(*adt.Event)) (*adt.Simulation, error) {
	options := m.options.Options
	options.From, options.Observe = image, observe
	return adt.NewSimulation(m.ctx, m.program, options)
}

// A stepStudy takes one ready action's step, in each of its ways, in as little of the state as it can affect.
type stepStudy struct {
	model      *Model
	need       *Need
	threads    []ID    // those in the image; the one that steps is first
	wholeJoins []int32 // the headers of those opened joins that have all their parts among them
	image      *adt.Image
	reads      recorder
	excused    bool
	ways       []way

	continuations map[string]continuation // that the model lacks
}

// A way is an outcome whose items are not yet interned.
type way struct {
	choice      int
	fault       bool
	rule        *agenda.Rule
	remove, add []*form   // other than threads
	threads     []*form   // all that the image has afterwards
	expr        term.Term // what the action became, if that is ground and gave the threads directly
	key         string    // of its continuation, if that has to be looked up
}

func (w *way) checkSize() error {
	if slices.ContainsFunc(w.add, (*form).tooLarge) || slices.ContainsFunc(w.threads, (*form).tooLarge) {
		return ErrTooLarge
	}
	return nil
}

func (m *Model) studyStep(need *Need) (lesson, error) {
	s := &stepStudy{model: m, need: need, threads: []ID{need.item}, reads: recorder{model: m}}
	own := m.items[need.item].form
	ready := own.positions[need.index]
	var object term.Term
	own.visit(func(in term.Term, n *node) {
		if s.reads.Name(in); n == ready {
			object = in
		}
	})
	if done, err := s.directly(object); done {
		return s.install, err
	}
	s.gather(object, ready)
	for choice, choices := 0, 1; choice < choices; choice++ {
		count := &choices
		if choice > 0 {
			count = nil
		}
		w, err := s.try(choice, count)
		if choices > m.options.MaxChoices {
			return nil, s.tooManyWays()
		}
		if err = cmp.Or(err, m.ctx.Err()); w == nil || err != nil {
			return s.install, err
		}
		s.ways = append(s.ways, *w)
	}
	return s.install, nil
}

func (s *stepStudy) tooManyWays() error {
	return &ChoiceError{text.Brief(s.model.items[s.need.item].positions[s.need.index].action), s.model.options.MaxChoices}
}

// gather notes what a built-in action reads by the rules of objects, and finds the other threads that it needs:
// those it may change, and those that hold a fresh name which it may call.
func (s *stepStudy) gather(object term.Term, ready *node) {
	var reach []*query
	destroy := func(victim term.Term) {
		s.reads.Assertions(victim, nil, nil)
		reach = append(reach, s.reads.note(threadsInObject, victim, nil, nil))
	}
	switch name, args, _ := term.Callable(ready.action); {
	case name == term.Indicator{Name: killAction, Arity: 1} && term.Ground(args[0]):
		destroy(term.Deref(args[0]))
	case name == term.Indicator{Name: abortAction}:
		reach = append(reach, s.reads.note(threadsInObject, object, nil, nil))
	case ready.createdName() != nil:
		reach = append(reach, s.reads.note(unnamedCreates, object, nil, nil))
	case name.Name == loseAction:
		s.reads.Objects()
		for _, id := range s.need.state {
			if f := s.model.items[id].form; f.fate == adt.Exposed {
				destroy(f.object)
			}
		}
	}
	items, self := s.model.items, slices.Index(s.need.state, s.need.item)
	reached := func(i int) bool {
		f := items[s.need.state[i]].form
		return i == self || f.thread != nil && slices.ContainsFunc(reach, func(q *query) bool { return q.answeredBy(f) })
	}
	// A step that can end all the parts of an opened join needs the join as it is.
	parts := map[int32]int{}
	for i, id := range s.need.state {
		if it := &items[id]; it.header != 0 && it.opening == nil && reached(i) {
			if parts[it.header]++; parts[it.header] == minParts {
				s.wholeJoins = append(s.wholeJoins, it.header)
				s.reads.note(threadsInObject, it.object, nil, nil)
			}
		}
	}
	for i, id := range s.need.state {
		if it := &items[id]; i != self && it.thread != nil && (reached(i) || it.holdsName() || slices.Contains(s.wholeJoins, it.header)) {
			s.threads = append(s.threads, id)
		}
	}
}

func (f *form) holdsName() bool {
	return slices.ContainsFunc(f.positions, func(n *node) bool { return n.named })
}

// try takes the step in a simulation, and returns nil if the action waits. With count it also counts the ways,
// which reads all that any of them reads.
func (s *stepStudy) try(choice int, count *int) (*way, error) {
	m := s.model
	if s.image == nil {
		b := m.newImage(s.need.state)
		for _, id := range s.threads {
			b.addThread(id, slices.Contains(s.wholeJoins, m.items[id].header))
		}
		s.image = &b.image
	}
	var event *adt.Event
	sim, err := m.simulate(s.image, func(e *adt.Event) { event = e })
	if err != nil {
		return nil, err
	}
	branch := FindBranch(sim, uint64(s.need.index+1))
	chooser := &agenda.Chooser{Most: choice, Choose: func(int) int { return choice }}
	if count != nil {
		sim.Watch(&s.reads)
		chooser.Most, chooser.Choose = m.options.MaxChoices, func(n int) int { *count = n; return 0 }
	}
	if !sim.Step(branch, chooser) {
		s.excused = sim.Excuses().Excused(branch)
		return nil, nil
	}
	w := &way{choice: choice, fault: sim.Fault() != nil, rule: event.Rule}
	if !w.fault {
		err = s.compare(w, event, sim.Image())
	}
	return w, err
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
		a := change.Assertion
		if f := assertionForm(ownerOf(a.Predicate, event.Object), a.Predicate, a.Term); change.Added {
			w.add = append(w.add, f)
		} else {
			w.remove = append(w.remove, f)
		}
	}
	// Of an object that lives on, only an interpreter's position can change.
	changed := func(o *adt.ObjectImage, other *adt.Image) bool {
		same := findObject(other, o.Name)
		return same == nil || same.Fate != o.Fate || o.Interpreter != nil && term.Equal(o.Name, event.Object)
	}
	for i := range s.image.Objects {
		if was := &s.image.Objects[i]; changed(was, after) {
			w.remove = objectForms(w.remove, was)
		}
	}
	for i := range after.Objects {
		if is := &after.Objects[i]; changed(is, s.image) {
			w.add = objectForms(w.add, is)
		}
	}
	w.threads, err = threadsOf(after, nil)
	return cmp.Or(err, w.checkSize())
}

func (s *stepStudy) install() {
	m := s.model
	result := &Result{Excused: s.excused, reads: s.reads.intern(), Outcomes: make([]Outcome, 0, len(s.ways))}
	maps.Copy(m.continuations, s.continuations)
	seen := map[string]bool{}
	for i := range s.ways {
		o := s.outcome(&s.ways[i])
		result.Fails = result.Fails || o.Fault
		if o.rule != nil {
			m.fired[o.rule] = true
		}
		if len(s.ways) > 1 {
			key := o.key()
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
	if stepped := uint64(s.need.index + 1); len(s.threads) == 1 {
		count := uint64(len(s.model.items[s.need.item].positions))
		return []ID{s.need.item}, slices.Clip(after), func(tag uint64) int {
			if tag == stepped || tag > count {
				return -1
			}
			return fromTag(tag)
		}
	}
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
