package adt

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/logical-action-systems/las-go/agenda"
	"github.com/logical-action-systems/las-go/prolog/term"
	"github.com/logical-action-systems/las-go/prolog/text"
	"github.com/logical-action-systems/las-go/stm"
)

// A restoration builds a system from an image.
type restoration struct {
	system *System
	worker *Worker
	sent   map[uint64]*Branch // those not yet matched with the task that serves them
	order  []*Branch          // all that were sent
	ranked []rankedBranch     // those of the present object that have a place in a schedule
}

// Admits reports what is wrong with the shape of an image's objects and agendas. It ignores their assertions.
func (p *Program) Admits(image *Image) error {
	bare := *image
	bare.Objects = slices.Clone(image.Objects)
	for i := range bare.Objects {
		bare.Objects[i].Assertions = nil
	}
	_, err := NewSimulation(context.Background(), p, Options{From: &bare})
	return err
}

// restore gives a new system the state in the image. Sleeps start again. A sent call that no task
// serves, as a host action's is, finishes false.
func (s *System) restore(w *Worker, image *Image) error {
	if len(image.Objects) == 0 || image.Objects[0].Name != term.Term(WorldName) {
		return errors.New("the first object is not the world")
	}
	r := restoration{system: s, worker: w, sent: map[uint64]*Branch{}}
	s.names.lastFresh = image.LastFresh
	s.options.Seed, s.hostLane.seed = cmp.Or(s.options.Seed, image.Seed), cmp.Or(image.HostSeed, s.hostLane.seed)
	for i := range image.Objects {
		if err := r.object(&image.Objects[i]); err != nil {
			return fmt.Errorf("object %s: %w", text.Brief(image.Objects[i].Name), err)
		}
	}
	for i, o := range s.names.objects {
		for j, t := range o.tasks {
			if t.call != nil {
				r.connect(t, &image.Objects[i].Tasks[j])
			}
		}
	}
	for _, b := range r.order {
		o := b.task.object
		if b.call == nil {
			b.call = &Call{branch: b, over: true, open: true}
			b.task.openCalls++
			o.inbox = append(o.inbox, mail{kind: replyMail, call: b.call})
			o.hasMail.Store(true)
		} else if b.call.parent = b.task.call; b.call.parent == b.call {
			return errors.New("a call waits for itself")
		}
	}
	return nil
}

func (r *restoration) typeOf(typeTerm term.Frozen) (*Type, error) {
	program, thawed := r.system.program, typeTerm.Thaw(nil)
	name, _, _ := term.Callable(thawed)
	if name == program.world.Indicator {
		return program.world, nil
	}
	if t := program.types[name]; t != nil {
		return t, nil
	}
	return nil, fmt.Errorf("the program has no type %s", text.Brief(thawed))
}

func (r *restoration) object(image *ObjectImage) error {
	s := r.system
	if image.Fate == Lost {
		s.bury(image.Name, true)
		return nil
	}
	typ, err := r.typeOf(image.Type)
	if err != nil {
		return err
	}
	if !term.Ground(image.Name) || (typ == s.program.world) != (s.world == nil) || typ.interprets() != (image.Interpreter != nil) {
		return errors.New("its name or contents do not suit its type")
	}
	name, _ := term.Resolve(image.Name)
	if old, _ := s.names.find(name); old != nil {
		return errors.New("the name is in use")
	}
	o := s.newObject(typ, name, image.Type)
	if o.fate = image.Fate; s.world == nil {
		s.world = o
	}
	for _, a := range image.Assertions {
		o.own.Add(a.Predicate, a.Term)
	}
	o.own.Commit()
	s.enrol(o)
	o.worker = r.worker
	for i := range image.Tasks {
		if err := r.task(o, &image.Tasks[i]); err != nil {
			return err
		}
	}
	if len(r.ranked) > 0 && s.simulation == nil {
		o.reschedule(r.ranked)
	}
	o.worker, r.ranked = nil, r.ranked[:0]
	if image.Interpreter != nil {
		o.interpreter, err = r.interpreter(image.Interpreter)
	}
	return err
}

func (r *restoration) interpreter(image *InterpreterImage) (*interpreter, error) {
	scope, err := r.typeOf(image.CreatorType)
	own, world := stm.NewPrivate(), stm.NewPrivate()
	for _, a := range image.Assertions {
		if a.Predicate.World {
			world.Add(a.Predicate, a.Term)
		} else {
			own.Add(a.Predicate, a.Term)
		}
	}
	return &interpreter{
		scope: scope, self: image.Creator, typeTerm: image.CreatorType, own: own.Snapshot(), world: world.Snapshot(), given: image.Given,
	}, err
}

func (r *restoration) task(o *Object, image *TaskImage) error {
	rename := renamer{}
	var t *task
	if image.Call == nil {
		t = o.newTask(nil, nil)
	} else {
		t = o.newTask(&Call{callee: o, site: unwritten, started: image.Started, fromHost: image.FromHost}, rename.copy(image.Call))
		t.call.action, _ = term.Freeze(t.action)
		t.stepped = image.Started
	}
	joins := make([]*join, len(image.Nodes))
	for i, node := range image.Nodes {
		parent := &t.top
		if node.Parent >= i || node.Parent >= 0 && joins[node.Parent] == nil {
			return errors.New("its agenda is not a tree")
		} else if node.Parent >= 0 {
			parent = joins[node.Parent]
		}
		var rest *sequel
		for k := len(node.Then) - 1; k >= 0; k-- {
			rest = &sequel{rename.copy(node.Then[k]), unwritten, rest}
		}
		l := newLane(node.Branch)
		if l.order = uint64(i); node.Seed != 0 {
			l.seed = node.Seed
		}
		if node.Action == nil {
			joins[i] = &join{rest: rest, parent: parent, lane: l}
			parent.pending++
			continue
		}
		b := o.sprout(t, parent, l)
		b.rest = rest
		if err := r.action(b, rename.copy(node.Action), node); err != nil {
			return err
		}
	}
	for _, j := range append(joins, &t.top) {
		if j != nil && j.pending == 0 {
			return errors.New("its agenda has an empty part")
		}
	}
	return nil
}

func (r *restoration) action(b *Branch, action term.Term, node Node) error {
	o := b.task.object
	if node.Sent {
		name, _, _ := term.Callable(action)
		b.action, b.site, b.def, b.status = action, unwritten, o.typ.resolve(name), calling
		r.sent[node.Branch], r.order = b, append(r.order, b)
		return nil
	}
	if connective, _, _ := agenda.Split(action); connective != agenda.Single {
		return errors.New("a ready action is an expression")
	}
	o.makeReady(b, action, unwritten)
	if node.Age > 0 {
		r.ranked = append(r.ranked, rankedBranch{b, node})
	}
	if node.Named {
		_, args, _ := term.Callable(action)
		if notCreating(b) || !isFresh(args[0]) {
			return errors.New("a fresh name is held by what is no create")
		}
		o.reserve(b, args[0])
	}
	return nil
}

// connect joins a task to the branch that waits for it.
func (r *restoration) connect(t *task, image *TaskImage) {
	call, callee := t.call, t.object
	call.servingAt, callee.serving = len(callee.serving), append(callee.serving, call)
	b := r.sent[image.Caller]
	if image.Caller == 0 || b == nil {
		call.unheard = true
		return
	}
	delete(r.sent, image.Caller)
	caller := b.task.object
	call.madeAt, caller.made = len(caller.made), append(caller.made, call)
	b.call, call.branch, call.caller, call.open = call, b, image.Caller, true
	b.task.openCalls++
}
