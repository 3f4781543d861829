package liveness

import "slices"

// An action is served when it steps or goes away or, under weak fairness, is unable to step.
//
// It is enough to ask whether each action at one node of a component can be served within it: any other action
// either is served on the way to that node, or is one of those. And if one cannot, then every node of the
// component holds an action that never can.

// A probe is a breadth-first search that follows actions through a component.
type probe struct {
	visits []visit
	marks  []mark          // by node: the first position seen there
	more   map[uint64]bool // any others
	round  uint32
}

type visit struct {
	node     uint32
	position int32
	parent   int32  // an index in visits, or -1
	edge     uint32 // of the parent's state
}

type mark struct {
	round    uint32
	position int32
}

func (p *probe) begin(nodes int) {
	if p.marks == nil {
		p.marks, p.more = make([]mark, nodes), map[uint64]bool{}
	}
	if p.visits, p.round = p.visits[:0], p.round+1; len(p.more) > 0 {
		p.more = map[uint64]bool{}
	}
}

func (p *probe) add(v visit) {
	if m := &p.marks[v.node]; m.round != p.round {
		*m = mark{p.round, v.position}
	} else if key := uint64(v.node)<<32 | uint64(uint32(v.position)); m.position == v.position || p.more[key] {
		return
	} else {
		p.more[key] = true
	}
	p.visits = append(p.visits, v)
}

// explore follows the positions from a node until arrived accepts the end of an edge, and returns that visit.
// The position is -1 once it has stepped or gone, and from the start if none is followed.
func (a *analysis) explore(from uint32, positions []int, arrived func(node uint32, position int) bool) (last visit, ok bool) {
	p, region := &a.probe, a.region[from]
	p.begin(len(a.region))
	for _, position := range positions {
		p.add(visit{from, int32(position), -1, 0})
	}
	for i := 0; i < len(p.visits) && !a.cancelled(); i++ {
		v := p.visits[i]
		first, end := span(a.edgeEnds, a.state(v.node))
		victim := a.victim(v.node)
		for k, e := range a.edges[first:end] {
			node, inside := a.next(victim, e, region)
			if !inside {
				continue
			}
			position := int(v.position)
			if position >= 0 {
				position = a.Follow(e.Move, position)
			}
			if last = (visit{node, int32(position), int32(i), uint32(k)}); arrived(node, position) {
				return last, true
			}
			p.add(last)
		}
	}
	return last, false
}

func (a *analysis) served(node uint32, position int) bool {
	return position < 0 || !a.strong && a.flags(a.state(node))[position]&Enabled == 0
}

func (a *analysis) canBeServed(node uint32, position int) bool {
	if a.served(node, position) {
		return true
	}
	_, ok := a.explore(node, []int{position}, a.served)
	return ok
}

// fair reports whether the whole component of root holds a fair cycle through root. If not, it returns the nodes
// that no fair cycle can pass, unless that is all of them.
func (a *analysis) fair(root uint32) (fair bool, ruledOut []uint32) {
	for position := range a.flags(a.state(root)) {
		// Under strong fairness, only nodes where the victim waits were let in.
		if a.strong && position == a.victim(root) || a.canBeServed(root, position) {
			continue
		}
		if !a.strong {
			return false, nil
		}
		for _, v := range a.probe.visits {
			if a.flags(a.state(v.node))[v.position]&Enabled != 0 {
				ruledOut = append(ruledOut, v.node)
			}
		}
		if len(ruledOut) > 0 {
			return false, ruledOut
		}
	}
	return a.ctx.Err() == nil, nil
}

// cycle returns a short cycle through root that serves each of its actions that can be.
func (a *analysis) cycle(root uint32) (steps []Step) {
	var waiting []int
	for position := range a.flags(a.state(root)) {
		if !a.served(root, position) && a.canBeServed(root, position) {
			waiting = append(waiting, position)
		}
	}
	at := root
	for len(waiting) > 0 {
		last, ok := a.explore(at, waiting, a.served)
		if !ok {
			return nil
		}
		for _, v := range a.pathTo(last) {
			step := Step{a.state(at), v.edge}
			for i, position := range waiting {
				waiting[i] = a.Follow(a.Edge(step).Move, position)
			}
			at, steps = v.node, append(steps, step)
			waiting = slices.DeleteFunc(waiting, func(position int) bool { return a.served(at, position) })
		}
	}
	if at != root || len(steps) == 0 {
		last, ok := a.explore(at, []int{-1}, func(node uint32, _ int) bool { return node == root })
		if !ok {
			return nil
		}
		for _, v := range a.pathTo(last) {
			at, steps = v.node, append(steps, Step{a.state(at), v.edge})
		}
	}
	return steps
}

func (a *analysis) pathTo(last visit) (path []visit) {
	for v := last; v.parent >= 0; v = a.probe.visits[v.parent] {
		path = append(path, v)
	}
	slices.Reverse(path)
	return path
}
