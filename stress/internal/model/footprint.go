package model

// Partial-order reduction expands just one thread of a state if nothing that the other threads, their
// descendants or the properties will ever do can affect its steps or be affected by them.
//
// What threads will do is known only as far as it has been learnt, so the search has to confirm its choices
// once nothing more is learnt. That is enough: the first difference that a step left out could make to another
// thread is a read of what the chosen step wrote, or a write of what it read, and that thread is explored up to
// that access after the chosen step, where it is learnt. Symbols are blanked out, as renaming changes them.

// A footprint holds the queries that some steps ask, and those whose answers they change. Queries share its bits,
// which can only make steps seem less independent.
type footprint struct{ reads, writes querySet }

type querySet [8]uint64

func (s *querySet) add(q queryID) { s[q/64%8] |= 1 << (q % 64) }

// include adds other, and reports whether that changed anything.
func (f *footprint) include(other *footprint) (grown bool) {
	var gained uint64
	for i := range f.reads {
		gained |= other.reads[i]&^f.reads[i] | other.writes[i]&^f.writes[i]
		f.reads[i] |= other.reads[i]
		f.writes[i] |= other.writes[i]
	}
	return gained != 0
}

// futures holds, for each blanked thread, the footprint of all that it and its descendants do.
type futures struct {
	of      []*footprint
	goals   footprint
	parents map[ID][]ID
	edges   map[[2]ID]bool
	steps   []learntStep
	grown   bool // since the last Refresh
	learnt  bool
}

type learntStep struct {
	thread ID
	result *Result
}

var noFootprint footprint

func (m *Model) future(thread ID) *footprint {
	if blank := m.items[thread].blank; int(blank) < len(m.futures.of) && m.futures.of[blank] != nil {
		return m.futures.of[blank]
	}
	return &noFootprint
}

func (f *futures) extend(blank ID, by *footprint) bool {
	if *by == noFootprint {
		return false
	}
	for int(blank) >= len(f.of) {
		f.of = append(f.of, nil)
	}
	if f.of[blank] == nil {
		f.of[blank] = new(footprint)
	}
	grown := f.of[blank].include(by)
	f.grown = f.grown || grown
	return grown
}

func (m *Model) noteGoal(result *Result) {
	if m.options.Footprints {
		m.measure(result)
		m.futures.learnt = true
		m.futures.grown = m.futures.goals.include(result.footprint) || m.futures.grown
	}
}

func (m *Model) noteStep(thread ID, result *Result) {
	if !m.options.Footprints {
		return
	}
	m.measure(result)
	m.futures.steps, m.futures.learnt = append(m.futures.steps, learntStep{thread, result}), true
	m.futures.extend(m.items[thread].blank, result.footprint)
	for i := range result.Outcomes {
		m.noteLineage(&result.Outcomes[i].rewrite)
	}
}

func (m *Model) noteLineage(r *rewrite) {
	f := &m.futures
	if !m.options.Footprints {
		return
	}
	if f.learnt = true; f.edges == nil {
		f.edges, f.parents = map[[2]ID]bool{}, map[ID][]ID{}
	}
	for _, from := range r.remove {
		for _, to := range r.add {
			parent, child := m.items[from].blank, m.items[to].blank
			if m.items[from].thread != nil && m.items[to].thread != nil && parent != child && !f.edges[[2]ID{parent, child}] {
				f.edges[[2]ID{parent, child}], f.parents[child] = true, append(f.parents[child], parent)
			}
		}
	}
}

// measure brings a result's footprint up to date: its writes grow as more queries are learnt.
func (m *Model) measure(result *Result) {
	var now footprint
	for _, q := range result.reads {
		now.reads.add(m.queries[q].blank)
	}
	for i := range result.Outcomes {
		for _, ids := range [][]ID{result.Outcomes[i].remove, result.Outcomes[i].add} {
			for _, id := range ids {
				for _, match := range m.items[m.items[id].blank].matches {
					now.writes.add(m.queries[match.query].blank)
				}
			}
		}
	}
	if result.footprint == nil {
		result.footprint = &noFootprint
	}
	if now != *result.footprint {
		changed := now
		result.footprint, m.futures.grown = &changed, true
	}
}

// Refresh brings all footprints up to date. It reports whether earlier answers of Independent may now be wrong.
func (m *Model) Refresh() bool {
	f := &m.futures
	if !f.learnt {
		return false
	}
	for _, step := range f.steps {
		m.measure(step.result)
		f.extend(m.items[step.thread].blank, step.result.footprint)
	}
	var stack []ID
	for id, future := range f.of {
		if future != nil {
			stack = append(stack, ID(id))
		}
	}
	for len(stack) > 0 {
		child := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		for _, parent := range f.parents[child] {
			if f.extend(parent, f.of[child]) {
				stack = append(stack, parent)
			}
		}
	}
	grown := f.grown
	f.grown, f.learnt = false, false
	return grown
}

// others holds the footprints of a state's threads, so that leaving one out is cheap.
type others struct {
	once, twice footprint
	valid       bool
}

func (x *Expander) gatherOthers() {
	m, o := x.model, &x.others
	o.once, o.twice, o.valid = m.futures.goals, m.futures.goals, true
	for _, id := range x.state {
		if len(m.items[id].steps) == 0 {
			continue
		}
		f := m.future(id)
		for i := range f.reads {
			o.twice.reads[i] |= o.once.reads[i] & f.reads[i]
			o.twice.writes[i] |= o.once.writes[i] & f.writes[i]
			o.once.reads[i] |= f.reads[i]
			o.once.writes[i] |= f.writes[i]
		}
	}
}

// ThreadAt returns the positions of the loaded state that belong to the same thread as position first,
// which is the first of them.
func (x *Expander) ThreadAt(first int) []Position {
	return x.Positions[first:][:len(x.model.items[x.state[x.Positions[first].Thread]].steps)]
}

// Independent reports whether the thread with these positions can step, cannot fault, and is independent of all else.
func (x *Expander) Independent(thread []Position) bool {
	enabled := false
	for i := range thread {
		if thread[i].Fails {
			return false
		}
		enabled = enabled || len(thread[i].Outcomes) > 0
	}
	if !enabled {
		return false
	}
	own, o := x.model.future(x.state[thread[0].Thread]), &x.others
	for i := range thread {
		f := thread[i].footprint
		if f == &noFootprint {
			continue
		}
		if !o.valid {
			x.gatherOthers()
		}
		for k := range f.reads {
			if f.reads[k]&(o.twice.writes[k]|o.once.writes[k]&^own.writes[k]) != 0 ||
				f.writes[k]&(o.twice.reads[k]|o.once.reads[k]&^own.reads[k]) != 0 {
				return false
			}
		}
	}
	return true
}
