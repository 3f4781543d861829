package model

import (
	"cmp"
	"slices"

	"github.com/logical-action-systems/las-go/prolog/term"
)

// A thread is parallel branches of one object's agenda that are tied together by variables, with the
// calls that they have sent and all that serves those calls in other objects.
type thread struct {
	nodes   []*node
	unheard bool        // it serves a call whose caller has gone away
	under   []term.Term // if it is part of an opened join, what follows that join
}

// A node is a ready action, a sent call with the branches that serve it, or a join with its branches.
type node struct {
	action   term.Term // nil for a join
	then     []term.Term
	children []*node
	call     *call // for a sent call
	named    bool  // a create that holds a fresh name

	colour   uint64 // tells apart positions that are alike, when a run is matched against the model
	tag      uint64 // says where a position came from; no part of the key
	position int    // its index in the form's positions

	shape uint64 // a hash that is blind to variables and to the order of children
	open  bool   // it has a variable
}

type call struct {
	object, action term.Term
	started        bool
}

func (n *node) isPosition() bool { return n.action != nil && n.call == nil }

// threadForm puts the thread into canonical order, and takes it over.
func threadForm(object term.Term, t *thread) *form {
	f := &form{object: object, thread: t}
	if len(t.nodes) > 1 || len(t.nodes[0].children) > 0 {
		for _, n := range t.nodes {
			n.measure(&keyWriter{blind: true})
		}
	}
	w := keyWriter{buf: append(make([]byte, 0, 64), 'T')}
	w.term(object)
	w.flag(t.unheard)
	w.terms(t.under)
	w.siblings(t.nodes)
	f.keyed(&w)
	walk(t.nodes, func(n *node) {
		if n.isPosition() {
			n.position, f.positions = len(f.positions), append(f.positions, n)
		}
	})
	return f
}

func walk(nodes []*node, visit func(*node)) {
	for _, n := range nodes {
		visit(n)
		walk(n.children, visit)
	}
}

func (n *node) measure(w *keyWriter) {
	w.buf, w.open = w.buf[:0], false
	w.own(n)
	n.shape, n.open = hashKey(w.buf), w.open
	for _, child := range n.children {
		child.measure(w)
		n.shape, n.open = n.shape+mix(child.shape), n.open || child.open
	}
}

// own writes a node without its children. What follows comes first, as it numbers the variables by which
// children that look alike can be told apart.
func (w *keyWriter) own(n *node) {
	w.terms(n.then)
	w.number(n.colour)
	w.flag(n.named)
	if w.flag(n.action != nil); n.action != nil {
		w.term(n.action)
	}
	if w.flag(n.call != nil); n.call != nil {
		w.term(n.call.object)
		w.term(n.call.action)
		w.flag(n.call.started)
	}
}

func (w *keyWriter) node(n *node) {
	w.own(n)
	w.siblings(n.children)
}

// siblings sorts parallel nodes and writes them. Where that fails to find the same order for two equal
// states they count as two, which costs states but no soundness.
func (w *keyWriter) siblings(nodes []*node) {
	w.number(uint64(len(nodes)))
	tied := 0
	if len(nodes) > 1 {
		tied = sortByShape(nodes)
	}
	for _, n := range nodes[:len(nodes)-tied] {
		w.node(n)
	}
	// Writing one node numbers variables, which may tell the rest apart. That is quadratic, so only for a few.
	const few = 16
	for rest := nodes[len(nodes)-tied:]; len(rest) > 0; rest = rest[1:] {
		if len(rest) > 1 && (len(rest) <= few || len(rest) == tied) {
			w.sortByKey(rest)
		}
		w.node(rest[0])
	}
}

// sortByShape puts last, and counts, the nodes that differ from another at most in their variables.
func sortByShape(nodes []*node) (tied int) {
	slices.SortStableFunc(nodes, func(a, b *node) int { return cmp.Compare(a.shape, b.shape) })
	var last []*node
	sorted := slices.Clone(nodes)
	nodes = nodes[:0]
	for i, n := range sorted {
		if n.open && (i > 0 && sorted[i-1].shape == n.shape || i+1 < len(sorted) && sorted[i+1].shape == n.shape) {
			last = append(last, n)
		} else {
			nodes = append(nodes, n)
		}
	}
	copy(nodes[len(nodes):len(sorted)], last)
	return len(last)
}

// sortByKey puts first the nodes that are like no other, as choosing among those that are alike is a guess.
func (w *keyWriter) sortByKey(nodes []*node) {
	keys, counts := map[*node]string{}, map[string]int{}
	for _, n := range nodes {
		keys[n] = w.peek(func() { w.node(n) })
		counts[keys[n]]++
	}
	slices.SortStableFunc(nodes, func(a, b *node) int {
		return cmp.Or(cmp.Compare(counts[keys[a]], counts[keys[b]]), cmp.Compare(keys[a], keys[b]))
	})
}

// copyNodes copies the nodes of a form. The tag of each position is its number plus base, from 1.
func copyNodes(nodes []*node, with leafMap, base int) []*node {
	var copies []*node
	for _, n := range nodes {
		c := &node{then: with.terms(n.then), children: copyNodes(n.children, with, base), named: n.named, colour: n.colour, position: n.position}
		if n.action != nil {
			c.action, c.tag = with.term(n.action), uint64(base+n.position+1)
		}
		if n.call != nil {
			c.call = &call{with.term(n.call.object), with.term(n.call.action), n.call.started}
		}
		copies = append(copies, c)
	}
	return copies
}

// freshVariables returns a map that renames variables apart.
func freshVariables() leafMap {
	fresh := map[*term.Var]term.Term{}
	return func(t term.Term) term.Term {
		v, ok := t.(*term.Var)
		if !ok {
			return t
		}
		if fresh[v] == nil {
			fresh[v] = term.NewVar()
		}
		return fresh[v]
	}
}

// components groups parallel nodes that share variables, directly or through others.
func components(nodes []*node) [][]*node {
	if len(nodes) == 1 {
		return [][]*node{nodes}
	}
	leader := make([]int, len(nodes))
	find := func(i int) int {
		for leader[i] != i {
			leader[i] = leader[leader[i]]
			i = leader[i]
		}
		return i
	}
	owner := map[*term.Var]int{}
	for i := range nodes {
		leader[i] = i
		for _, v := range variables(nodes[i : i+1]) {
			if other, ok := owner[v]; ok {
				a, b := find(i), find(other)
				leader[max(a, b)] = min(a, b)
			}
			owner[v] = i
		}
	}
	groups := make([][]*node, len(nodes))
	for i, n := range nodes {
		groups[find(i)] = append(groups[find(i)], n)
	}
	return slices.DeleteFunc(groups, func(group []*node) bool { return group == nil })
}

// variables returns those of the nodes, some perhaps twice.
func variables(nodes []*node) (found []*term.Var) {
	walk(nodes, func(n *node) {
		if n.action != nil {
			found = append(found, term.Variables(n.action)...)
		}
		for _, t := range n.then {
			found = append(found, term.Variables(t)...)
		}
	})
	return found
}
