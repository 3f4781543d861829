package solver

import (
	"cmp"
	"slices"

	"github.com/logical-action-systems/las-go/prolog/term"
)

// A key files a fluent: a ground one under its hash, any other as open, and each under its name.
// A variable has the zero name.
type key struct {
	name term.Indicator
	hash uint32
}

// No term has these hashes.
const wholeName, openFluent = 0, 1

func keyOf(fluent term.Term) key {
	if isVar(fluent) {
		return key{hash: openFluent}
	}
	name, _, ok := term.Callable(fluent)
	if !ok {
		name.Arity = -1
	}
	return key{name, cmp.Or(term.HashGround(term.Deref(fluent)), openFluent)}
}

func (k key) isVar() bool { return k.name == term.Indicator{} }

func (k key) places() [2]key { return [2]key{k, {k.name, wholeName}} }

// rivals returns where the fluents are filed that may unify with this one, which is no variable.
func (k key) rivals() []key {
	if k.hash == openFluent {
		return []key{{k.name, wholeName}, {hash: openFluent}}
	}
	return []key{k, {k.name, openFluent}, {hash: openFluent}}
}

// A listIndex files the cells of the long state that was last looked at. The next state nearly always
// shares most of its cells with that one, so moving the index to it takes a few steps, and a look-up
// takes the same time however much the agent knows.
type listIndex struct {
	extent
	since    *term.Var // as old as the extent
	byCell   map[*term.Compound]*entry
	byHeight map[int]*entry
	byKey    map[key][]*entry // from the lowest up
}

// An extent is the entries from top down to the height of floor.
type extent struct {
	top   *entry // nil if there are none
	floor int
}

type entry struct {
	cell   *term.Compound
	key    key
	height int
	below  *entry
}

func (x *listIndex) init(tr *term.Trail) {
	*x = listIndex{
		since:  tr.NewVar(),
		byCell: map[*term.Compound]*entry{}, byHeight: map[int]*entry{}, byKey: map[key][]*entry{},
	}
}

// file adds an entry above or below all others.
func (x *listIndex) file(e *entry) {
	x.byCell[e.cell], x.byHeight[e.height] = e, e
	for _, k := range e.key.places() {
		if entries := x.byKey[k]; len(entries) > 0 && entries[0].height > e.height {
			x.byKey[k] = slices.Insert(entries, 0, e)
		} else {
			x.byKey[k] = append(entries, e)
		}
	}
}

// unfile removes the highest or the lowest entry.
func (x *listIndex) unfile(e *entry) {
	delete(x.byCell, e.cell)
	delete(x.byHeight, e.height)
	for _, k := range e.key.places() {
		switch entries := x.byKey[k]; {
		case len(entries) == 1:
			delete(x.byKey, k)
		case entries[0] == e:
			x.byKey[k] = entries[1:]
		default:
			x.byKey[k] = entries[:len(entries)-1]
		}
	}
}

// popTo removes the entries above one of them or, for nil, all.
func (x *listIndex) popTo(kept *entry) {
	for x.top != kept {
		x.unfile(x.top)
		x.top = x.byHeight[x.top.height-1]
	}
}

// save has backtracking restore the present extent, since the entries depend on bindings.
func (x *listIndex) save(tr *term.Trail) {
	old, since := x.extent, x.since
	tr.OnUndo(since, func() {
		x.restore(old)
		x.since = since
	})
	x.since = tr.NewVar()
}

func (x *listIndex) restore(old extent) {
	var missing []*entry
	shared := old.top
	for shared != nil && x.byHeight[shared.height] != shared {
		if missing = append(missing, shared); shared.height == old.floor {
			shared = nil
		} else {
			shared = shared.below
		}
	}
	for x.popTo(shared); shared != nil && x.floor < old.floor; x.floor++ {
		x.unfile(x.byHeight[x.floor])
	}
	for _, e := range slices.Backward(missing) {
		x.file(e)
	}
	x.extent = old
}

func asCell(t term.Term) (*term.Compound, bool) {
	cell, ok := term.Deref(t).(*term.Compound)
	return cell, ok && cell.Is(term.Cons, 2)
}

// cellsOf returns the cells of a list that come before the first one that stop accepts, and the rest.
func cellsOf(list term.Term, stop func(cell *term.Compound, count int) bool) (cells []*term.Compound, rest term.Term, err error) {
	var landmark *term.Compound
	for cell, ok := asCell(list); ok && !stop(cell, len(cells)); cell, ok = asCell(list) {
		if cell == landmark {
			return nil, nil, term.ErrCyclic
		}
		if n := len(cells); n&(n-1) == 0 {
			landmark = cell
		}
		cells, list = append(cells, cell), cell.Args()[1]
	}
	return cells, term.Deref(list), nil
}

func toTheEnd(*term.Compound, int) bool { return false }

// moveTo makes the index hold a list that is not empty, and returns the work that it took.
func (x *listIndex) moveTo(tr *term.Trail, list term.Term) (work int, err error) {
	added, rest, err := cellsOf(list, func(cell *term.Compound, _ int) bool { return x.byCell[cell] != nil })
	if err != nil {
		return 0, err
	}
	if len(added) > 0 {
		x.save(tr)
		cell, _ := asCell(rest)
		if x.popTo(x.byCell[cell]); x.top == nil {
			x.floor = 0
		}
	}
	for _, cell := range slices.Backward(added) {
		e := &entry{cell: cell, key: keyOf(cell.Arg(0)), below: x.top}
		if x.top != nil {
			e.height = x.top.height + 1
		}
		x.file(e)
		x.top = e
	}
	grown, _, err := cellsOf(x.tail(), toTheEnd)
	if len(grown) > 0 {
		x.save(tr)
	}
	for _, cell := range grown {
		e := &entry{cell: cell, key: keyOf(cell.Arg(0)), height: x.floor - 1}
		x.byHeight[x.floor].below = e
		x.file(e)
		x.floor--
	}
	return len(added) + len(grown), err
}

func (x *listIndex) tail() term.Term { return x.byHeight[x.floor].cell.Arg(1) }

// A view is what a state's list holds for one fluent.
type view struct {
	cells  []*term.Compound // at least those whose fluents unify with it, in order
	length int
	tail   *term.Var // nil if the list is closed
}

// A list of up to this many cells is quicker to walk than to index.
const shortList = 16

// look finds a fluent in a state. After an error the view is empty.
func (s *Solver) look(fluent, state term.Term) view {
	k := keyOf(fluent)
	cells, rest, err := cellsOf(state, func(_ *term.Compound, count int) bool { return count == shortList && !k.isVar() })
	v, work := view{cells: cells, length: len(cells)}, 0
	if _, long := asCell(rest); long {
		if work, err = s.index.moveTo(s.trail, state); err == nil {
			v, rest = s.index.view(k, cells[0]), s.index.tail()
		}
	}
	if v.tail, _ = rest.(*term.Var); err == nil && v.tail == nil && rest != term.Term(term.Nil) {
		err = WrongType("state", state)
	}
	if err != nil {
		s.fail(err)
	}
	if !s.charge(1 + work + len(v.cells)) {
		return view{}
	}
	return v
}

func (x *listIndex) view(k key, first *term.Compound) view {
	top := x.byCell[first].height
	var found []*entry
	for _, rival := range k.rivals() {
		found = append(found, x.byKey[rival]...)
	}
	slices.SortFunc(found, func(a, b *entry) int { return b.height - a.height })
	v := view{length: top - x.floor + 1}
	for _, e := range found {
		if e.height <= top {
			v.cells = append(v.cells, e.cell)
		}
	}
	return v
}
