package model

import (
	"slices"

	"github.com/logical-action-systems/las-go/adt"
)

// An Expander finds the successors of one state at a time. When it meets something that the model does not
// know, it adds to Needs and reports false; the caller tries again after [Model.Learn].
type Expander struct {
	Needs     []Need
	Positions []Position // of the loaded state
	Goals     []*Result  // what each goal says of it

	model   *Model
	packed  []byte
	state   []ID
	witness []ID     // a copy of state, shared by its needs
	answers []uint64 // by query
	next    []ID
	key     []byte
	work    workState
	joins   []joinCount
	ranking ranking
	others  others
}

// A Position is a ready action of a state, other than a sent call.
type Position struct {
	*Result
	Thread int32 // the index of its thread among the state's items
	Twin   bool  // the thread is equal to the one before it
}

// NewExpander returns an expander for one goroutine.
func (m *Model) NewExpander() *Expander { return &Expander{model: m} }

// State returns the sorted items of the loaded state.
func (x *Expander) State() []ID { return x.state }

// Load finds what each ready action of a state can do, and what each goal says of it.
func (x *Expander) Load(packed []byte) bool {
	m := x.model
	x.answers = m.clearAnswers(x.answers, x.state)
	x.others.valid = false
	x.packed, x.state, x.witness = packed, Unpack(x.state[:0], packed), nil
	m.addAnswers(x.answers, x.state)
	needs := len(x.Needs)
	x.Positions, x.Goals = x.Positions[:0], x.Goals[:0]
	for i, id := range x.state {
		for index, root := range m.items[id].steps {
			result := x.lookUp(root, needStep, id, index)
			x.Positions = append(x.Positions, Position{result, int32(i), i > 0 && x.state[i-1] == id})
		}
	}
	for index, root := range m.goals {
		x.Goals = append(x.Goals, x.lookUp(root, needGoal, 0, index))
	}
	return len(x.Needs) == needs
}

func (x *Expander) lookUp(n *memo, kind needKind, id ID, index int) *Result {
	var parent *memo
	for n != nil {
		if n.result != nil {
			return n.result
		}
		parent, n = n, n.child(x.answers[n.query])
	}
	missing := gap{kind: kind, item: id, index: index, at: parent}
	if parent != nil {
		missing.answer = x.answers[parent.query]
	}
	if x.witness == nil {
		x.witness = slices.Clone(x.state)
	}
	x.Needs = append(x.Needs, Need{missing, x.witness})
	return nil
}

// TooLarge reports whether the loaded state is beyond what may be expanded.
func (x *Expander) TooLarge() bool { return len(x.state) > maxItems || len(x.Positions) >= maxNodes }

// Successor appends to dst the packed state that follows an outcome, which is no fault, of a position.
func (x *Expander) Successor(dst []byte, p *Position, o *Outcome) ([]byte, bool) {
	if !o.direct {
		return x.rework(dst, p, o, false)
	}
	if x.packed[0]&1 != 0 {
		if out, ok := flip(dst, x.packed, len(x.state), &o.rewrite); ok {
			return out, true
		}
	}
	x.next = merge(x.next[:0], x.state, &o.rewrite)
	return pack(dst, x.next), true
}

func (x *Expander) rework(dst []byte, p *Position, o *Outcome, tracking bool) ([]byte, bool) {
	x.work.load(x.model, x.state, tracking)
	x.work.apply(x.model, &o.rewrite, int(p.Thread))
	if !o.direct && !x.settle() {
		return dst, false
	}
	x.next = x.work.ids(x.next[:0])
	return pack(dst, x.next), true
}

// settle gives the working state its one spelling.
func (x *Expander) settle() bool {
	return (len(x.model.headers) == 0 || x.settleJoins()) && x.settleSymbols()
}

// Slide says how an outcome moves the other positions, if that is simple: the one that stepped is taken out,
// and a new one is put in at to, or none if to is -1.
func (x *Expander) Slide(p *Position, o *Outcome) (to int, simple bool) {
	if !o.direct || !o.single {
		return 0, false
	}
	if !o.hasNext {
		return -1, true
	}
	for i := range x.Positions {
		if other := x.Positions[i].Thread; x.state[other] >= o.next {
			break
		} else if other != p.Thread {
			to++
		}
	}
	return to, true
}

// Track is Successor that also appends to moves, for each position, its number in the successor. That is -1
// if it has stepped or is gone.
func (x *Expander) Track(dst []byte, moves []int16, p *Position, o *Outcome) ([]byte, []int16, bool) {
	dst, ok := x.rework(dst, p, o, true)
	if ok {
		moves = x.work.destinations(x.model, moves, len(x.Positions))
	}
	return dst, moves, ok
}

// Patiently repeats an attempt, learning what it needs, until it succeeds. No other Expander may be at work.
func (x *Expander) Patiently(attempt func() bool) error {
	for x.Needs = x.Needs[:0]; !attempt(); x.Needs = x.Needs[:0] {
		if err := x.model.Learn(x.Needs, inTurn); err != nil {
			return err
		}
	}
	return nil
}

// Pack returns the packed state of an image, and the ID of the branch at each of its positions. Branches with
// different colours count as different. No other Expander may be at work.
func (x *Expander) Pack(image *adt.Image, colours map[uint64]uint64) (packed []byte, branches []uint64, err error) {
	forms, err := threadsOf(image, colours)
	if err != nil {
		return nil, nil, err
	}
	var unsorted []uint64
	for _, f := range forms {
		for _, n := range f.positions {
			unsorted = append(unsorted, n.tag)
		}
	}
	for i := range image.Objects {
		forms = objectForms(forms, &image.Objects[i])
	}
	if len(forms) > maxItems || slices.ContainsFunc(forms, (*form).tooLarge) {
		return nil, nil, ErrTooLarge
	}
	var state []ID
	for _, f := range forms {
		state = append(state, x.model.intern(f))
	}
	if err := x.Patiently(func() bool {
		x.work.load(x.model, state, true)
		slices.SortStableFunc(x.work.entries, byID)
		return x.settle()
	}); err != nil {
		return nil, nil, err
	}
	branches = make([]uint64, len(unsorted))
	for i, position := range x.work.destinations(x.model, nil, len(unsorted)) {
		branches[position] = unsorted[i]
	}
	return pack(nil, x.work.ids(nil)), branches, nil
}
