package liveness

import (
	"context"
	"slices"
)

// An analysis looks for a fair cycle among nodes. A node is a state or, when it looks for starvation, a state
// with one of its positions: the victim, whose own steps are then no edges.
type analysis struct {
	*Graph
	ctx     context.Context
	strong  bool
	stateOf []uint32 // by node; nil if nodes are states

	region []uint32 // by node: 0 if it is ruled out; a cycle stays within one region
	labels uint32   // regions so far
	number []uint32 // by node: Tarjan's low link; 0 if not yet visited
	rank   func(node uint32) uint32

	best  uint32 // the node of least rank on a fair cycle
	found bool

	frames []frame
	stack  []uint32
	probe  probe
	work   int
}

type frame struct{ node, edge, end, order uint32 }

func (a *analysis) state(node uint32) uint32 {
	if a.stateOf == nil {
		return node
	}
	return a.stateOf[node]
}

// victim returns the position that a node stands for, or -1.
func (a *analysis) victim(node uint32) int {
	if a.stateOf == nil {
		return -1
	}
	first, _ := span(a.ends, a.stateOf[node])
	return int(node - first)
}

// next returns the node that an edge leads to, if it is in the region.
func (a *analysis) next(victim int, e Edge, region uint32) (node uint32, ok bool) {
	node = e.To
	if victim >= 0 {
		position := a.Follow(e.Move, victim)
		if position < 0 {
			return 0, false
		}
		first, _ := span(a.ends, e.To)
		node = first + uint32(position)
	}
	return node, a.region[node] == region
}

func (a *analysis) cancelled() bool {
	a.work++
	return a.work%4096 == 0 && a.ctx.Err() != nil
}

// examine looks for fair cycles among what can be reached from seed in the first region.
func (a *analysis) examine(seed uint32) {
	if a.region[seed] != 1 {
		return
	}
	// Strong fairness may rule out some nodes of a component. A cycle in the rest of it may still be fair.
	for pending := a.decompose(seed, nil); len(pending) > 0; {
		nodes := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		for _, node := range nodes {
			if a.region[node] != 0 && a.number[node] == 0 {
				pending = a.decompose(node, pending)
			}
		}
	}
}

// decompose is Tarjan's algorithm within the region of root. A finished component leaves the region, so the
// visited nodes that are still in it are those on the stack.
func (a *analysis) decompose(root uint32, pending [][]uint32) [][]uint32 {
	region, count := a.region[root], uint32(0)
	enter := func(node uint32) {
		count++
		from, to := span(a.edgeEnds, a.state(node))
		a.number[node], a.stack, a.frames = count, append(a.stack, node), append(a.frames, frame{node, from, to, count})
	}
	a.frames, a.stack = a.frames[:0], a.stack[:0]
descend:
	for enter(root); len(a.frames) > 0 && !a.cancelled(); {
		f := &a.frames[len(a.frames)-1]
		for victim := a.victim(f.node); f.edge < f.end; f.edge++ {
			if next, ok := a.next(victim, a.edges[f.edge], region); ok && a.number[next] == 0 {
				enter(next)
				continue descend
			} else if ok {
				a.number[f.node] = min(a.number[f.node], a.number[next])
			}
		}
		if a.number[f.node] == f.order {
			first := len(a.stack) - 1
			for a.stack[first] != f.node {
				first--
			}
			pending = a.judge(a.stack[first:], region, pending)
			a.stack = a.stack[:first]
		}
		a.frames = a.frames[:len(a.frames)-1]
	}
	return pending
}

// judge takes a component out of its region, and notes it if it is fair or may hold a fair part.
func (a *analysis) judge(nodes []uint32, from uint32, pending [][]uint32) [][]uint32 {
	if len(nodes) == 1 && !a.loops(nodes[0], from) {
		a.region[nodes[0]] = 0
		return pending
	}
	a.labels++
	root := nodes[0]
	for _, node := range nodes {
		if a.region[node] = a.labels; a.rank(node) < a.rank(root) {
			root = node
		}
	}
	if a.found && a.rank(root) >= a.rank(a.best) {
		return pending
	}
	fair, ruledOut := a.fair(root)
	if fair {
		a.best, a.found = root, true
	} else if len(ruledOut) > 0 {
		for _, node := range nodes {
			a.number[node] = 0
		}
		for _, node := range ruledOut {
			a.region[node] = 0
		}
		pending = append(pending, slices.Clone(nodes))
	}
	return pending
}

func (a *analysis) loops(node, region uint32) bool {
	from, to := span(a.edgeEnds, a.state(node))
	victim := a.victim(node)
	for _, e := range a.edges[from:to] {
		if e.To == a.state(node) {
			if next, ok := a.next(victim, e, region); ok && next == node {
				return true
			}
		}
	}
	return false
}
