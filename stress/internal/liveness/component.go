package liveness

import (
	"context"
	"slices"
)

// An analysis looks for a fair cycle among nodes. A node is a state or, when it looks for starvation, a state
// with one of its positions: the victim, whose own steps are then no edges.
type analysis struct {
	*Graph
	ctx    context.Context
	strong bool
	states uint32 // only the states below this are looked at
	stride uint32 // node = state*stride + victim; 0 if nodes are states

	cells  []cell // by node
	labels uint32 // regions so far
	rank   func(node uint32) uint32

	best  uint32 // the node of least rank on a fair cycle
	found bool

	frames     []frame
	stack      []uint32
	successors []uint32 // of the frames' nodes, still to be looked at
	arcs       []arc
	probe      probe
	work       int
}

type cell struct {
	region uint32 // 0 if the node is ruled out; a cycle stays within one region
	number uint32 // Tarjan's low link; 0 if the node is not yet visited
}

type frame struct {
	node, order uint32
	successors  uint32 // where its own start
	loops       bool
}

// An arc is an edge between nodes.
type arc struct {
	to, edge, region uint32
	move             Move
}

func (a *analysis) state(node uint32) uint32 {
	if a.stride == 0 {
		return node
	}
	return node / a.stride
}

// victim returns the position that a node stands for, or -1.
func (a *analysis) victim(node uint32) int {
	if a.stride == 0 {
		return -1
	}
	return int(node % a.stride)
}

// leaving returns the arcs from a node, good until the next call. It reads all their regions before any is
// tested, which overlaps the cache misses that make up most of an analysis.
func (a *analysis) leaving(node uint32) []arc {
	arcs, victim := a.arcs[:0], a.victim(node)
	for k, e := range a.edges(a.state(node)) {
		to, position := e.To, 0
		if victim >= 0 {
			position = a.follow(e.Move, victim)
			to = to*a.stride + uint32(position)
		}
		if e.To < a.states && position >= 0 {
			arcs = append(arcs, arc{to: to, edge: uint32(k), move: e.Move})
		}
	}
	for i := range arcs {
		arcs[i].region = a.cells[arcs[i].to].region
	}
	a.arcs = arcs
	return arcs
}

func (a *analysis) cancelled() bool {
	a.work++
	return a.work%4096 == 0 && a.ctx.Err() != nil
}

// examine looks for fair cycles among what can be reached from seed in the first region.
func (a *analysis) examine(seed uint32) {
	if a.cells[seed].region != 1 {
		return
	}
	// Strong fairness may rule out some nodes of a component. A cycle in the rest of it may still be fair.
	for pending := a.decompose(seed, nil); len(pending) > 0 && a.ctx.Err() == nil; {
		nodes := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		for _, node := range nodes {
			if c := a.cells[node]; c.region != 0 && c.number == 0 {
				pending = a.decompose(node, pending)
			}
		}
	}
}

// decompose is Tarjan's algorithm within the region of root. A finished component leaves the region, so the
// visited nodes that are still in it are those on the stack.
func (a *analysis) decompose(root uint32, pending [][]uint32) [][]uint32 {
	region := a.cells[root].region
	a.frames, a.stack, a.successors = a.frames[:0], a.stack[:0], a.successors[:0]
	for a.enter(root, region); len(a.frames) > 0 && !a.cancelled(); {
		f := &a.frames[len(a.frames)-1]
		own := &a.cells[f.node]
		if last := len(a.successors) - 1; last >= int(f.successors) {
			next := a.cells[a.successors[last]]
			if next.region == region && next.number == 0 {
				a.enter(a.successors[last], region)
				continue
			}
			if a.successors = a.successors[:last]; next.region == region {
				own.number = min(own.number, next.number)
			}
			continue
		}
		if own.number == f.order {
			if component := a.stack[f.order-1:]; len(component) > 1 || f.loops {
				pending = a.judge(component, pending)
			} else {
				own.region = 0
			}
			a.stack = a.stack[:f.order-1]
		}
		a.frames = a.frames[:len(a.frames)-1]
	}
	return pending
}

// enter numbers a node by its place on the stack, which orders the nodes there as well as a running count does.
func (a *analysis) enter(node, region uint32) {
	a.stack = append(a.stack, node)
	f := frame{node: node, order: uint32(len(a.stack)), successors: uint32(len(a.successors))}
	low := f.order
	a.cells[node].number = low
	for _, arc := range a.leaving(node) {
		if arc.region != region {
			continue
		}
		if number := a.cells[arc.to].number; number == 0 {
			a.successors = append(a.successors, arc.to)
		} else {
			low, f.loops = min(low, number), f.loops || arc.to == node
		}
	}
	a.cells[node].number, a.frames = low, append(a.frames, f)
}

// judge gives a component a region of its own, and notes it if it is fair or may hold a fair part.
func (a *analysis) judge(nodes []uint32, pending [][]uint32) [][]uint32 {
	a.labels++
	root := nodes[0]
	for _, node := range nodes {
		if a.cells[node] = (cell{a.labels, unmarked}); a.rank(node) < a.rank(root) {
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
			a.cells[node].number = 0
		}
		for _, node := range ruledOut {
			a.cells[node].region = 0
		}
		pending = append(pending, slices.Clone(nodes))
	}
	return pending
}
