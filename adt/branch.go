package adt

import (
	"slices"

	"github.com/logical-action-systems/las-go/agenda"
	"github.com/logical-action-systems/las-go/prolog/term"
	"github.com/logical-action-systems/las-go/prolog/text"
)

// An object's agenda is a set of tasks, and a task is a tree: its leaves are branches, each a ready
// action with what follows it, and its inner nodes are joins, where parallel branches meet again.

// A task is an initial agenda, or a call being served. Tasks share no variables.
type task struct {
	object    *Object
	call      *Call     // nil for an initial agenda
	action    term.Term // the call's action, whose bindings are the reply
	top       join
	branches  []*Branch
	openCalls int // calls it has sent whose replies may bind its variables
	index     int // in object.tasks; -1 once it is over
	stepped   bool
}

type join struct {
	pending int // branches and joins below it
	rest    *sequel
	parent  *join // nil for a task's top
	lane    lane  // of the branch that goes on from here
}

// A sequel is an immutable list of expressions to do in turn.
type sequel struct {
	expr term.Term
	site *agenda.Site
	next *sequel
}

// A Branch is a ready action, with its place in an agenda.
type Branch struct {
	progress
	task    *task
	wait    *wait    // made when it first waits
	savedIn uint64   // the turn whose log holds its earlier progress
	index   int32    // in task.branches; -1 if it is not there
	queued  int32    // its stamp in the run queue, or its index among a simulation's candidates
	_       [56]byte // makes it three whole cache lines, since neighbours may step on different cores
}

// progress is the part of a branch that a rollback restores.
type progress struct {
	action       term.Term
	def          *agenda.Definition // nil while the action is a variable
	site         *agenda.Site
	rest         *sequel
	join         *join
	call         *Call // while calling
	lane         lane
	age          uint64 // when the action became ready, on its object's clock
	waitingSince uint64 // when it first waited for something outside, on the system's clock
	status       status
	slept        bool
}

type status uint8

const (
	runnable status = iota
	parked
	calling
	done
)

// ID identifies the branch. It depends only on the steps that led to the branch, not on how they were
// interleaved with others, so it names the same branch in a run and in its replay.
func (b *Branch) ID() uint64 { return b.lane.id }

// Object returns the object whose agenda the branch is in.
func (b *Branch) Object() *Object { return b.task.object }

// Action returns the ready action. The caller must not bind its variables.
func (b *Branch) Action() term.Term { return b.action }

// Place returns where the action was written.
func (b *Branch) Place() text.Place { return b.site.Place }

// Sent reports whether the action is a call that has been sent and not yet answered.
func (b *Branch) Sent() bool { return b.status == calling }

// maxWidth is the most branches that one step may make ready.
const maxWidth = 1 << 22

// tooWide reports whether an expression, which sharing can make vast, has too many actions ready.
func tooWide(expr term.Term) bool {
	var room [8]term.Term
	later := room[:0]
	for width, connectives := 1, 0; width <= maxWidth && connectives <= 4*maxWidth; {
		connective, left, right := agenda.Split(expr)
		switch last := len(later) - 1; {
		case connective == agenda.Parallel:
			later, width = append(later, right), width+1
			fallthrough
		case connective == agenda.Sequence:
			expr, connectives = left, connectives+1
		case last < 0:
			return false
		default:
			expr, later = later[last], later[:last]
		}
	}
	return true
}

type placement struct {
	branch *Branch
	expr   term.Term
	site   *agenda.Site
}

// place puts an expression where the branch's action was.
func (o *Object) place(b *Branch, expr term.Term, site *agenda.Site) {
	if connective, _, _ := agenda.Split(expr); connective == agenda.Single {
		o.makeReady(b, term.Deref(expr), site)
		return
	}
	var later []placement
	order := b.lane.order
	if tooWide(expr) {
		b.action, b.def, b.site = term.NewAtom("..."), tooWideAction, site
		o.schedule(b)
		return
	}
	for width := uint64(0); ; {
		connective, left, right := agenda.Split(expr)
		if connective != agenda.Single {
			leftSite, rightSite := site.Parts()
			if connective == agenda.Sequence {
				b.rest = &sequel{right, rightSite, b.rest}
			} else {
				later = append(later, placement{b, right, rightSite})
				b = o.fork(b)
			}
			expr, site = left, leftSite
			continue
		}
		b.lane.order = order + width
		o.makeReady(b, term.Deref(expr), site)
		if len(later) == 0 {
			return
		}
		next := later[len(later)-1]
		later, b, expr, site = later[:len(later)-1], next.branch, next.expr, next.site
		width++
	}
}

// fork returns a new branch in parallel with b. With nothing to follow them they need no join of
// their own, which keeps an endless loop such as loop -> work / loop in constant memory.
func (o *Object) fork(b *Branch) *Branch {
	if b.rest != nil {
		after := b.lane
		after.seed = b.lane.draw()
		b.join, b.rest = &join{pending: 1, rest: b.rest, parent: b.join, lane: after}, nil
	}
	return o.sprout(b.task, b.join, b.lane.fork())
}

func (o *Object) sprout(t *task, j *join, l lane) *Branch {
	b := &Branch{progress: progress{join: j, lane: l, status: done}, task: t, index: -1, queued: -1}
	o.touch(b)
	o.addPending(j, 1)
	b.link()
	return b
}

func (o *Object) makeReady(b *Branch, action term.Term, site *agenda.Site) {
	o.clock++
	b.action, b.site, b.def, b.age = action, site, site.Definition, o.clock
	b.waitingSince, b.slept = 0, false
	if b.def == nil {
		if _, unknown := action.(*term.Var); unknown {
			o.park(b, nil)
			return
		}
		b.def = undefinedAction
		if name, _, ok := term.Callable(action); ok {
			b.def = o.typ.resolve(name)
		}
	}
	if b.def.Builtin == doCreate {
		o.noteCreate(b)
	}
	o.schedule(b)
}

// noteCreate lists a ready create. Those that were dropped or rolled back are weeded out as the list grows.
func (o *Object) noteCreate(b *Branch) {
	if len(o.unnamed) == cap(o.unnamed) {
		o.unnamed = slices.Grow(slices.DeleteFunc(o.unnamed, notCreating), len(o.unnamed)/2)
	}
	o.unnamed = append(o.unnamed, b)
}

func notCreating(b *Branch) bool {
	return b.def == nil || b.def.Builtin != doCreate || b.status == done
}

// finish goes on after the branch's action. A reply never finishes a served call by itself: the return
// is then a step of its own, so that no step reaches further than one caller.
func (o *Object) finish(b *Branch, byReply bool) {
	for b.rest == nil {
		j := b.join
		if byReply && j.parent == nil && j.pending == 1 && b.task.call != nil {
			o.makeReady(b, returnAction.Name, b.site.Computed())
			return
		}
		if o.addPending(j, -1); j.pending == 0 && j.parent != nil {
			b.rest, b.join, b.lane = j.rest, j.parent, j.lane
			continue
		}
		b.status = done
		b.unlink()
		o.branchEnded(b.task)
		return
	}
	next := b.rest
	b.rest = next.next
	o.place(b, next.expr, next.site)
}

// startTask adds an expression to the agenda, in parallel with all that is there.
func (o *Object) startTask(expr term.Term, site *agenda.Site, l lane, call *Call) {
	t := o.newTask(call, expr)
	o.place(o.sprout(t, &t.top, l), expr, site)
}

func (o *Object) newTask(call *Call, action term.Term) *task {
	t := &task{object: o, call: call, index: len(o.tasks)}
	if call != nil {
		t.action, call.task = action, t
	}
	o.tasks = append(o.tasks, t)
	return t
}

func (o *Object) removeTask(t *task) {
	o.tasks = removeAt(o.tasks, t.index, func(moved *task, i int) { moved.index = i })
	t.index = -1
}

func (b *Branch) link() {
	b.index = int32(len(b.task.branches))
	b.task.branches = append(b.task.branches, b)
}

func (b *Branch) unlink() {
	b.task.branches = removeAt(b.task.branches, int(b.index), func(moved *Branch, i int) { moved.index = int32(i) })
	b.index = -1
}

// removeAt removes an item in constant time, by moving the last one into its place.
func removeAt[T any](items []*T, i int, moved func(item *T, to int)) []*T {
	last := len(items) - 1
	items[i] = items[last]
	moved(items[i], i)
	items[last] = nil
	return items[:last]
}
