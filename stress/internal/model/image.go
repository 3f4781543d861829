package model

import (
	"cmp"
	"slices"

	"github.com/logical-action-systems/las-go/adt"
	"github.com/logical-action-systems/las-go/agenda"
	"github.com/logical-action-systems/las-go/prolog/term"
)

// placeholder is a ready action that stands for the parts of an opened join that an image leaves out.
var placeholder = term.NewAtom("$other parts")

// Names made while a step is learnt lie above all canonical ones.
const firstTemporaryName = 1 << 32

var worldType, _ = term.Freeze(adt.WorldName)

// An imageBuilder makes an image of some items. The positions of its threads get the IDs 1, 2 and so on.
type imageBuilder struct {
	model     *Model
	image     adt.Image
	positions uint64 // so far
	others    uint64 // IDs given to sent calls and joins
	joins     map[int32]int
}

// newImage returns an image that holds the state's objects and assertions, and no agenda.
func (m *Model) newImage(state []ID) *imageBuilder {
	b := &imageBuilder{model: m, others: 2 * maxNodes}
	b.image.LastFresh = firstTemporaryName
	b.image.Objects = []adt.ObjectImage{{Name: adt.WorldName, Type: worldType}}
	for _, id := range state {
		if f := m.items[id].form; f.predicate == nil && f.thread == nil {
			b.image.Objects = append(b.image.Objects, adt.ObjectImage{Name: f.object, Type: f.term, Fate: f.fate, Interpreter: f.interpreter})
		}
	}
	slices.SortStableFunc(b.image.Objects, func(a, b adt.ObjectImage) int { return cmp.Compare(a.Fate, b.Fate) })
	assertions := make([]agenda.Assertion, len(state))
	for i, id := range state {
		if f := m.items[id].form; f.predicate != nil {
			assertions[i] = agenda.Assertion{Predicate: f.predicate, Term: f.term}
			o := b.object(f.object)
			o.Assertions = append(o.Assertions, &assertions[i])
		}
	}
	return b
}

func (b *imageBuilder) object(name term.Term) *adt.ObjectImage {
	return findObject(&b.image, name)
}

func findObject(image *adt.Image, name term.Term) *adt.ObjectImage {
	for i := range image.Objects {
		if term.Equal(image.Objects[i].Name, name) {
			return &image.Objects[i]
		}
	}
	return nil
}

// addThread adds a thread. With whole, the caller adds all parts of an opened join; otherwise a
// placeholder keeps the join from ending.
func (b *imageBuilder) addThread(id ID, whole bool) {
	it := &b.model.items[id]
	nodes, base := it.thread.nodes, b.positions
	b.positions += uint64(len(it.positions))
	o := b.object(it.object)
	var task adt.TaskImage
	switch {
	case it.thread.unheard:
		task.Call, task.Started = placeholder, true
	case it.thread.under != nil && whole:
		b.addPart(o, it, base)
		return
	case it.thread.under != nil:
		task.Nodes = []adt.Node{{Parent: -1, Then: it.thread.under, Branch: b.otherID()}, {Action: placeholder, Branch: b.otherID()}}
	}
	b.addNodes(&task, nodes, min(len(task.Nodes), 1)-1, base)
	o.Tasks = append(o.Tasks, task)
}

func (b *imageBuilder) addPart(o *adt.ObjectImage, part *item, base uint64) {
	index, ok := b.joins[part.header]
	if !ok {
		if b.joins == nil {
			b.joins = map[int32]int{}
		}
		index, b.joins[part.header] = len(o.Tasks), len(o.Tasks)
		o.Tasks = append(o.Tasks, adt.TaskImage{Nodes: []adt.Node{{Parent: -1, Then: part.thread.under, Branch: b.otherID()}}})
	}
	// Equal parts are one form, and in one task they must not share its variables.
	apart := copyNodes(part.thread.nodes, freshVariables(), 0)
	task := o.Tasks[index]
	b.addNodes(&task, apart, 0, base)
	o.Tasks[index] = task
}

func (b *imageBuilder) otherID() uint64 {
	b.others++
	return b.others
}

func (b *imageBuilder) addNodes(task *adt.TaskImage, nodes []*node, parent int, base uint64) {
	for _, n := range nodes {
		out := adt.Node{Parent: parent, Action: n.action, Then: n.then, Sent: n.call != nil, Named: n.named}
		if out.Branch = base + uint64(n.position) + 1; !n.isPosition() {
			out.Branch = b.otherID()
		}
		task.Nodes = append(task.Nodes, out)
		if n.call == nil {
			b.addNodes(task, n.children, len(task.Nodes)-1, base)
			continue
		}
		served := adt.TaskImage{Call: n.call.action, Caller: out.Branch, Started: n.call.started}
		b.addNodes(&served, n.children, -1, base)
		callee := b.object(n.call.object)
		callee.Tasks = append(callee.Tasks, served)
	}
}

// Image returns a state as an image, in which the branch at position i has the ID i+1.
func (m *Model) Image(state []ID) *adt.Image {
	b := m.newImage(state)
	for _, id := range state {
		if m.items[id].thread != nil {
			b.addThread(id, true)
		}
	}
	return &b.image
}

// A threadReader finds the threads of an image. The tag of each position is its branch's ID.
type threadReader struct {
	served  map[uint64]servedCall // by the ID of the caller's branch
	colours map[uint64]uint64
	forms   []*form
}

type servedCall struct {
	object term.Term
	task   *adt.TaskImage
}

func threadsOf(image *adt.Image, colours map[uint64]uint64) ([]*form, error) {
	r := threadReader{served: map[uint64]servedCall{}, colours: colours}
	size := 0
	for _, o := range image.Objects {
		for i := range o.Tasks {
			if size += len(o.Tasks[i].Nodes); o.Tasks[i].Caller != 0 {
				r.served[o.Tasks[i].Caller] = servedCall{o.Name, &o.Tasks[i]}
			}
		}
	}
	if size >= maxNodes {
		return nil, ErrTooLarge
	}
	for _, o := range image.Objects {
		for i := range o.Tasks {
			if task := &o.Tasks[i]; task.Caller == 0 {
				r.addRoot(o.Name, task)
			}
		}
	}
	return r.forms, nil
}

func isPlaceholder(n *node) bool { return n.action == term.Term(placeholder) }

func (r *threadReader) addRoot(object term.Term, task *adt.TaskImage) {
	nodes := r.nodes(task)
	if task.Call != nil {
		r.forms = append(r.forms, threadForm(object, &thread{nodes: nodes, unheard: true}))
		return
	}
	var under []term.Term
	if slices.ContainsFunc(nodes[0].children, isPlaceholder) {
		under, nodes = nodes[0].then, slices.DeleteFunc(nodes[0].children, isPlaceholder)
	}
	for _, group := range components(nodes) {
		r.forms = append(r.forms, threadForm(object, &thread{nodes: group, under: under}))
	}
}

// nodes returns the top of a task's tree, with each join that has one branch left made a sequence.
func (r *threadReader) nodes(task *adt.TaskImage) (top []*node) {
	all := make([]node, len(task.Nodes))
	for i := len(all) - 1; i >= 0; i-- {
		in, n := &task.Nodes[i], &all[i]
		n.action, n.then, n.named = in.Action, flatten(in.Then), in.Named
		slices.Reverse(n.children)
		switch {
		case in.Sent:
			served := r.served[in.Branch]
			n.call, n.children = &call{served.object, served.task.Call, served.task.Started}, r.nodes(served.task)
		case in.Action != nil:
			n.tag, n.colour = in.Branch, r.colours[in.Branch]
		case len(n.children) == 1 && !isPlaceholder(n.children[0]):
			only := n.children[0]
			only.then = append(only.then, n.then...)
			n = only
		}
		if in.Parent < 0 {
			top = append(top, n)
		} else {
			all[in.Parent].children = append(all[in.Parent].children, n)
		}
	}
	slices.Reverse(top)
	return top
}

// flatten returns the steps of a sequence of sequences.
func flatten(sequence []term.Term) (steps []term.Term) {
	stack := slices.Clone(sequence)
	slices.Reverse(stack)
	for len(stack) > 0 && len(steps) <= maxKey/16 {
		next := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		if connective, left, right := agenda.Split(next); connective == agenda.Sequence {
			stack = append(stack, right, left)
		} else {
			steps = append(steps, next)
		}
	}
	slices.Reverse(stack)
	return append(steps, stack...)
}

// objectForms returns the forms of an object and its assertions.
func objectForms(dst []*form, o *adt.ObjectImage) []*form {
	if o.Name != term.Term(adt.WorldName) {
		dst = append(dst, objectForm(o.Name, o.Type, o.Fate, o.Interpreter))
	}
	for _, a := range o.Assertions {
		dst = append(dst, assertionForm(o.Name, a.Predicate, a.Term))
	}
	return dst
}
