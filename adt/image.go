package adt

import (
	"cmp"
	"slices"

	"github.com/logical-action-systems/las-go/agenda"
	"github.com/logical-action-systems/las-go/prolog/term"
	"github.com/logical-action-systems/las-go/stm"
)

// An Image is the state of a system as plain data. Nothing in it is shared with a running system or
// changed by restoring it, so it can be restored many times and from many goroutines.
type Image struct {
	Objects   []ObjectImage // the world first
	LastFresh uint64        // no fresh name has a larger ID

	// These are for a run that is to go on as it would have. Each may be 0.
	Seed     uint64 // the [Options.Seed], unless the restored system has its own
	HostSeed uint64 // whence the IDs of calls from the host
}

// An ObjectImage is one object.
type ObjectImage struct {
	Name        term.Term
	Type        term.Frozen
	Assertions  []*agenda.Assertion
	Tasks       []TaskImage
	Interpreter *InterpreterImage // nil for any other type
	Fate        Fate              // those that are Lost come last
}

// A TaskImage is an initial agenda or a call being served. Its terms share variables with each other only.
type TaskImage struct {
	Call     term.Term // the call's action, with its bindings so far; nil for an initial agenda
	Caller   uint64    // the Branch of the sent node that waits for it; 0 if it is unheard
	Started  bool      // the call has taken a step
	FromHost bool      // the work began with a call from the host
	Nodes    []Node    // each after its parent
}

// A Node is a ready action, or a join: the parallel composition of the nodes whose parent it is.
type Node struct {
	Parent int         // an index in Nodes; -1 for a node at the top of the task
	Action term.Term   // nil for a join
	Then   []term.Term // the expressions that follow it in sequence
	Sent   bool        // the action is a call that awaits its reply
	Named  bool        // the action is a create that has been given its fresh name
	Branch uint64      // the [Branch.ID]; for a join, that of the branch which goes on after it
	Seed   uint64      // whence the branch's random numbers and the IDs of its forks; 0 derives it from Branch

	// Only [System.Capture] sets these.
	Standing Standing
	Age      int  // ranks the object's ready actions by when they became ready, from 1
	Queued   int  // for one that is Runnable, ranks it by when it will be tried
	Slept    bool // the action is a sleep whose time is up
}

// A Standing is where a ready action is in its object's schedule.
type Standing uint8

// The standings.
const (
	Runnable Standing = iota
	Waits             // for a change; it is tried again before those that are runnable
	Next              // it is tried before all others
)

// An InterpreterImage is what an interpreter's creator saw, and how far the interpreter has got.
type InterpreterImage struct {
	Creator     term.Term
	CreatorType term.Frozen
	Assertions  []*agenda.Assertion // the world's and the creator's
	Given       int
}

// Image returns the system's state. No turn may be under way, and unless it is a simulation the
// caller must be inside [System.Inspect] and lend a worker.
func (s *System) Image(w *Worker) *Image {
	s.readAllMail(w)
	return s.image(nil)
}

// readAllMail is needed before a look at the agendas: a reply in the mail has already taken effect, by the language.
func (s *System) readAllMail(w *Worker) {
	for pending := true; pending; {
		pending = false
		for _, o := range s.names.objects {
			if len(o.inbox) > 0 {
				o.enter(w)
				o.receive()
				pending = true
			}
		}
	}
}

// image starts the node of each branch as it is in schedule, which may be nil.
func (s *System) image(schedule map[*Branch]Node) *Image {
	image := &Image{LastFresh: s.names.lastFresh}
	for _, o := range s.names.objects {
		image.Objects = append(image.Objects, o.image(schedule))
	}
	image.Objects = append(image.Objects, s.lostImages()...)
	return image
}

// Image returns the simulation's state.
func (sim *Simulation) Image() *Image { return sim.System.Image(sim.worker) }

func (o *Object) image(schedule map[*Branch]Node) ObjectImage {
	image := ObjectImage{Name: o.name, Type: o.typeTerm, Fate: o.fate, Assertions: o.typ.assertions(nil, o.Snapshot())}
	for _, t := range o.tasks {
		// A call from the host is no part of the state until it has stepped.
		if t.stepped || t.call == nil || t.call.done == nil {
			image.Tasks = append(image.Tasks, t.image(schedule))
		}
	}
	if in := o.interpreter; in != nil {
		world := o.typ.program.world
		seen := world.assertions(nil, in.world)
		if in.scope != world {
			seen = in.scope.assertions(seen, in.own)
		}
		image.Interpreter = &InterpreterImage{in.self, in.typeTerm, seen, in.given}
	}
	return image
}

func (t *Type) assertions(dst []*agenda.Assertion, from *stm.Snapshot) []*agenda.Assertion {
	for _, p := range t.StatePredicates() {
		dst = slices.AppendSeq(dst, from.All(p))
	}
	return dst
}

func (t *task) image(schedule map[*Branch]Node) TaskImage {
	var image TaskImage
	rename := renamer{}
	if call := t.call; call != nil {
		image.Call, image.Started, image.FromHost = rename.copy(t.action), t.stepped, call.fromHost
		if !call.unheard {
			image.Caller = call.caller
		}
	}
	indexes := map[*join]int{&t.top: -1}
	add := func(node Node, parent *join, rest *sequel, l lane) {
		node.Parent, node.Branch, node.Seed = indexes[parent], l.id, l.seed
		for ; rest != nil; rest = rest.next {
			node.Then = append(node.Then, rename.copy(rest.expr))
		}
		image.Nodes = append(image.Nodes, node)
	}
	for _, b := range slices.SortedFunc(slices.Values(t.branches), leftToRight) {
		var unseen []*join
		for j := b.join; ; j = j.parent {
			if _, seen := indexes[j]; seen {
				break
			}
			unseen = append(unseen, j)
		}
		for _, j := range slices.Backward(unseen) {
			indexes[j] = len(image.Nodes)
			add(Node{}, j.parent, j.rest, j.lane)
		}
		node := schedule[b]
		node.Action, node.Sent, node.Named = rename.copy(b.action), b.Sent(), t.object.reserved[b] != nil
		add(node, b.join, b.rest, b.lane)
	}
	return image
}

func leftToRight(a, b *Branch) int {
	return cmp.Or(cmp.Compare(a.lane.order, b.lane.order), cmp.Compare(a.lane.id, b.lane.id))
}

// A renamer copies terms with fresh variables, keeping what they share.
type renamer map[*term.Var]term.Term

func (r renamer) copy(t term.Term) term.Term {
	// The terms of an agenda are never cyclic.
	copied, _ := term.Substitute(t, func(v *term.Var) term.Term {
		if r[v] == nil {
			r[v] = term.NewVar()
		}
		return r[v]
	})
	return copied
}
