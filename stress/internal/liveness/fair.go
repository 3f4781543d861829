package liveness

import "slices"

// An action is served when it steps or goes away or, under weak fairness, is unable to step.
//
// It is enough to ask whether each action at one node of a component can be served within it: any other action
// either is served on the way to that node, or is one of those. And if one cannot, then every node of the
// component holds an action that never can.

// A probe is a breadth-first search that follows actions through a component. The first position seen at a node
// is marked in its cell's number, which a judged component has no other use for.
type probe struct {
	visits []visit
	more   map[uint64]bool // any other positions
}

type visit struct {
	node     uint32
	position int32
	parent   int32  // an index in visits, or -1
	edge     uint32 // of the parent's state
}

// unmarked is the number of a judged node that the probe has not reached. No mark is 0, which means unvisited.
const unmarked = 1

func (a *analysis) resetProbe() {
	p := &a.probe
	for _, v := range p.visits {
		a.cells[v.node].number = unmarked
	}
	p.visits, p.more = p.visits[:0], nil
}

func (a *analysis) reach(v visit) {
	p, c, mark := &a.probe, &a.cells[v.node], uint32(v.position+2+unmarked)
	if c.number == unmarked {
		c.number = mark
	} else if key := uint64(v.node)<<32 | uint64(mark); c.number == mark || p.more[key] {
		return
	} else if p.more == nil {
		p.more = map[uint64]bool{key: true}
	} else {
		p.more[key] = true
	}
	p.visits = append(p.visits, v)
}

// explore follows the positions from a node until arrived accepts the end of an edge, and returns that visit.
// The position is -1 once it has stepped or gone, and from the start if none is followed.
func (a *analysis) explore(from uint32, positions []int, arrived func(node uint32, position int) bool) (last visit, ok bool) {
	p, region := &a.probe, a.cells[from].region
	a.resetProbe()
	for _, position := range positions {
		a.reach(visit{from, int32(position), -1, 0})
	}
	for i := 0; i < len(p.visits) && !a.cancelled(); i++ {
		v := p.visits[i]
		for _, arc := range a.leaving(v.node) {
			if arc.region != region {
				continue
			}
			position := int(v.position)
			if position >= 0 {
				position = a.follow(arc.move, position)
			}
			if last = (visit{arc.to, int32(position), int32(i), arc.edge}); arrived(arc.to, position) {
				return last, true
			}
			a.reach(last)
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
	defer a.resetProbe()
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
				waiting[i] = a.follow(a.edges(step.State)[step.Edge].Move, position)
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
