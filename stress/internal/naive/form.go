package naive

import (
	"fmt"
	"slices"
	"strings"

	"github.com/logical-action-systems/las-go/adt"
	"github.com/logical-action-systems/las-go/agenda"
	"github.com/logical-action-systems/las-go/prolog/term"
	"github.com/logical-action-systems/las-go/prolog/text"
)

// A form is a state, or a part of one, as a tree that holds just what tells states apart.
type form struct {
	label     string
	parts     []*form
	unordered bool
	symbol    term.Term // a variable or a fresh name, which may be renamed
	branch    uint64    // the ID of the ready action that this is, if ready is set
	ready     bool

	outline string // the whole tree, with its symbols left out; equal for any two forms that are the same
	closed  bool   // there is no symbol in the tree
}

func ordered(label string, parts ...*form) *form {
	f := &form{label: label, parts: parts, closed: true}
	var outline strings.Builder
	outline.WriteString(label + "(")
	for _, part := range parts {
		outline.WriteString(part.outline)
		f.closed = f.closed && part.closed
	}
	outline.WriteString(")")
	f.outline = outline.String()
	return f
}

func unordered(label string, parts ...*form) *form {
	slices.SortStableFunc(parts, func(a, b *form) int { return strings.Compare(a.outline, b.outline) })
	f := ordered(label, parts...)
	f.unordered = true
	return f
}

func termForm(t term.Term) *form {
	switch t := term.Deref(t).(type) {
	case *term.Var:
		return &form{symbol: t, outline: "_"}
	case term.Name:
		return &form{symbol: t, outline: "#"}
	case *term.Compound:
		var args []*form
		for _, arg := range t.Args() {
			args = append(args, termForm(arg))
		}
		return ordered(text.Quoted(t.Name()), args...)
	default:
		return ordered(text.Quoted(t))
	}
}

// A former makes the form of one state.
type former struct {
	served map[uint64]servedCall // by the caller's branch
	marked []uint64              // branches that only other marked branches can match
}

type servedCall struct {
	object term.Term
	task   adt.TaskImage
}

func stateForm(image *adt.Image, marked ...uint64) *form {
	f := former{served: map[uint64]servedCall{}, marked: marked}
	for _, o := range image.Objects {
		for _, task := range o.Tasks {
			if task.Caller != 0 {
				f.served[task.Caller] = servedCall{o.Name, task}
			}
		}
	}
	var objects []*form
	for _, o := range image.Objects {
		objects = append(objects, f.object(o))
	}
	return unordered("state", objects...)
}

// object leaves out the calls that somebody waits for: each of those hangs from its caller.
func (f former) object(o adt.ObjectImage) *form {
	var work []*form
	for _, task := range o.Tasks {
		if task.Call == nil {
			work = append(work, f.children(task, -1)...)
		} else if task.Caller == 0 {
			work = append(work, unordered("unheard", f.children(task, -1)...))
		}
	}
	parts := []*form{termForm(o.Name), termForm(o.Type.Thaw(nil)), assertionsForm(o.Assertions), unordered("agenda", work...)}
	if in := o.Interpreter; in != nil {
		parts = append(parts, termForm(in.Creator), termForm(in.CreatorType.Thaw(nil)), assertionsForm(in.Assertions), termForm(term.Int(in.Given)))
	}
	return ordered(fmt.Sprint("object", o.Fate), parts...)
}

func assertionsForm(assertions []*agenda.Assertion) *form {
	var parts []*form
	for _, a := range assertions {
		scope := "own"
		if a.Predicate.World {
			scope = "world"
		}
		parts = append(parts, ordered(scope, termForm(a.Term.Thaw(nil))))
	}
	return unordered("assertions", parts...)
}

// children returns the sequences that run in parallel under a node.
func (f former) children(task adt.TaskImage, parent int) (sequences []*form) {
	for i, node := range task.Nodes {
		if node.Parent != parent {
			continue
		}
		var items []*form
		if node.Action != nil {
			items = []*form{f.action(node)}
		} else if below := f.children(task, i); len(node.Then) == 0 {
			sequences = append(sequences, below...)
			continue
		} else if len(below) == 1 {
			items = slices.Clone(below[0].parts)
		} else {
			items = []*form{unordered("join", below...)}
		}
		for _, expr := range node.Then {
			items = appendSequence(items, expr)
		}
		sequences = append(sequences, ordered("sequence", items...))
	}
	return sequences
}

func appendSequence(items []*form, expr term.Term) []*form {
	if connective, left, right := agenda.Split(expr); connective == agenda.Sequence {
		return appendSequence(appendSequence(items, left), right)
	}
	return append(items, termForm(expr))
}

func (f former) action(node adt.Node) *form {
	if node.Sent {
		call := f.served[node.Branch]
		label := "sent"
		if call.task.Started {
			label = "started"
		}
		return ordered(label, termForm(node.Action), termForm(call.object), termForm(call.task.Call), unordered("serving", f.children(call.task, -1)...))
	}
	label := "ready"
	if node.Named {
		label += " named"
	}
	if slices.Contains(f.marked, node.Branch) {
		label += " marked"
	}
	action := ordered(label, termForm(node.Action))
	action.branch, action.ready = node.Branch, true
	return action
}

// same reports whether renaming symbols and reordering unordered parts turns a into b. If so it
// returns which ready action of b each ready action of a has become.
func same(a, b *form) (branches map[uint64]uint64, ok bool) {
	m := matcher{map[term.Term]term.Term{}, map[term.Term]term.Term{}, map[uint64]uint64{}}
	return m.branches, m.match(a, b, func() bool { return true })
}

// A matcher searches by backtracking: each method succeeds if it can match so that then does too.
type matcher struct {
	forward, backward map[term.Term]term.Term
	branches          map[uint64]uint64
}

func (m matcher) match(a, b *form, then func() bool) bool {
	switch {
	case a.outline != b.outline:
		return false
	case a.symbol != nil:
		return m.rename(a.symbol, b.symbol, then)
	case a.ready:
		m.branches[a.branch] = b.branch
	}
	return m.matchAll(a.parts, b.parts, a.unordered, then)
}

func (m matcher) rename(a, b term.Term, then func() bool) bool {
	if m.forward[a] != nil || m.backward[b] != nil {
		return m.forward[a] == b && then()
	}
	m.forward[a], m.backward[b] = b, a
	if then() {
		return true
	}
	delete(m.forward, a)
	delete(m.backward, b)
	return false
}

func (m matcher) matchAll(as, bs []*form, anyOrder bool, then func() bool) bool {
	if len(as) == 0 {
		return then()
	}
	for i, b := range bs {
		if i > 0 && (!anyOrder || b.closed || b.outline != as[0].outline) {
			break
		}
		others := bs[1:]
		if i > 0 {
			others = slices.Concat(bs[:i], bs[i+1:])
		}
		if m.match(as[0], b, func() bool { return m.matchAll(as[1:], others, anyOrder, then) }) {
			return true
		}
	}
	return false
}
