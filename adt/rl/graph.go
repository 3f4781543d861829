package rl

import "slices"

// A graph lists, for each node, those that it depends on.
type graph [][]int

// components returns the strongly connected components, each after those that it depends on, and
// the number of each node's. It is Tarjan's algorithm with a stack of its own.
func (g graph) components() (components [][]int, of []int) {
	type frame struct{ node, edge, height int }
	var path []frame
	var pending []int
	low := make([]int, len(g)) // a height in pending, from 1; 0 if not yet seen
	of = slices.Repeat([]int{-1}, len(g))
	enter := func(node int) {
		pending = append(pending, node)
		low[node], path = len(pending), append(path, frame{node, 0, len(pending)})
	}
	for root := range g {
		if low[root] == 0 {
			enter(root)
		}
		for len(path) > 0 {
			top := &path[len(path)-1]
			if top.edge < len(g[top.node]) {
				if next := g[top.node][top.edge]; low[next] == 0 {
					enter(next)
				} else if top.edge++; of[next] < 0 {
					low[top.node] = min(low[top.node], low[next])
				}
				continue
			}
			if low[top.node] == top.height {
				members := slices.Sorted(slices.Values(pending[top.height-1:]))
				for _, node := range members {
					of[node] = len(components)
				}
				components, pending = append(components, members), pending[:top.height-1]
			}
			path = path[:len(path)-1]
		}
	}
	return components, of
}

// knots returns the components that have a cycle and depend on nothing outside themselves.
func (g graph) knots() [][]int {
	components, of := g.components()
	return slices.DeleteFunc(components, func(members []int) bool {
		return slices.ContainsFunc(members, func(node int) bool {
			return len(g[node]) == 0 || slices.ContainsFunc(g[node], func(next int) bool { return of[next] != of[node] })
		})
	})
}

// path returns a shortest path between two nodes, with both. There must be one.
func (g graph) path(from, to int) []int {
	before := map[int]int{from: from}
	for queue := []int{from}; queue[0] != to; queue = queue[1:] {
		for _, next := range g[queue[0]] {
			if _, seen := before[next]; !seen {
				before[next], queue = queue[0], append(queue, next)
			}
		}
	}
	path := []int{to}
	for node := to; node != from; node = before[node] {
		path = append(path, before[node])
	}
	slices.Reverse(path)
	return path
}

// dependencies is a graph of the rules, numbered as they are, and the changes that they test.
// A rule depends on the changes that it tests, and a change on the rules that assign it.
type dependencies struct {
	graph
	node    map[pair]int
	changes map[int]pair // by node
}

// dependencies takes in only the rules and tests whose verdicts count.
func (p *Program) dependencies(counts func(verdict) bool) dependencies {
	d := dependencies{make(graph, len(p.rules)), map[pair]int{}, map[int]pair{}}
	ignored := func(r int) bool { return !counts(p.network.rules[r]) }
	for i, r := range p.rules {
		for _, l := range r.when {
			if !l.changes || ignored(i) || !counts(p.network.test(l)) {
				continue
			}
			if _, known := d.node[l.pair]; !known {
				d.node[l.pair], d.changes[len(d.graph)] = len(d.graph), l.pair
				d.graph = append(d.graph, slices.DeleteFunc(slices.Clone(p.network.of(l.pair).assigners), ignored))
			}
			d.graph[i] = append(d.graph[i], d.node[l.pair])
		}
	}
	return d
}
