// Package liveness finds fair cycles in a state graph.
//
// Fairness is about single ready actions, so it is not enough to know what steps. Each state numbers its ready
// actions, its positions, and each edge says where the positions that did not step are in the next state. An
// action is followed along those moves, which stays exact for twins and for states that were renamed.
package liveness

import (
	"slices"

	"github.com/logical-action-systems/las-go/stress/internal/hugepage"
)

// A Graph is built a state at a time, in the order of their numbers, which must be breadth first.
// Edges may lead to states that are never built; those are on no cycle.
type Graph struct {
	pages     []*page
	slab      []Edge // unused room for the edges of pages
	states    uint32
	widest    int // the most positions of a state
	moves     [][]int16
	moveByKey map[string]Move
}

// Pages spare a large graph the copying of a growing slice.
const pageSize = 1 << 10

type page struct {
	edges []Edge
	flags []Flags
	ends  [pageSize + 1]struct{ edges, flags uint32 } // the first is zero
}

// An Edge is a step.
type Edge struct {
	To   uint32
	Move Move
}

// Flags describe a position.
type Flags uint8

// The flags.
const (
	Enabled Flags = 1 << iota
	Excused
)

// A Move says what becomes of a state's positions in a step.
type Move uint32

const (
	positionBits = 15
	nowhere      = 1<<positionBits - 1
	tabulated    = 1 << 31
)

// Slide returns the move that takes out one position and puts a new one in at to, or none if to is -1.
func Slide(from, to int) Move { return Move(from | to&nowhere<<positionBits) }

// Tabulate returns the move that takes position i to destinations[i], or ends it if that is -1.
func (g *Graph) Tabulate(destinations []int16) Move {
	key := make([]byte, 0, 128)
	for _, to := range destinations {
		key = append(key, byte(to), byte(to>>8))
	}
	move, ok := g.moveByKey[string(key)]
	if !ok {
		if g.moveByKey == nil {
			g.moveByKey = map[string]Move{}
		}
		move = Move(tabulated | len(g.moves))
		g.moves, g.moveByKey[string(key)] = append(g.moves, slices.Clone(destinations)), move
	}
	return move
}

// follow returns where a position is after the move, or -1 if it has stepped or is gone.
func (g *Graph) follow(m Move, position int) int {
	if m&tabulated != 0 {
		return int(g.moves[m&^tabulated][position])
	}
	from, to := int(m&nowhere), int(m>>positionBits)
	if position == from {
		return -1
	}
	if position > from {
		position--
	}
	if position >= to {
		position++
	}
	return position
}

// AddEdge adds an edge from the state being built.
func (g *Graph) AddEdge(e Edge) {
	p := g.building()
	p.edges = append(p.edges, e)
}

// EndState finishes the state being built.
func (g *Graph) EndState(positions []Flags) {
	p := g.building()
	p.flags = append(p.flags, positions...)
	end := &p.ends[g.states%pageSize+1]
	end.edges, end.flags = uint32(len(p.edges)), uint32(len(p.flags))
	g.states, g.widest = g.states+1, max(g.widest, len(positions))
}

func (g *Graph) building() *page {
	if n := len(g.pages); int(g.states/pageSize) == n {
		p := &page{}
		if n > 0 {
			last := g.pages[n-1]
			p.edges, p.flags = last.edges[:0], make([]Flags, 0, len(last.flags)*17/16)
			last.edges = g.copyToSlab(last.edges)
		}
		g.pages = append(g.pages, p)
	}
	return g.pages[g.states/pageSize]
}

// copyToSlab uses slabs that grow with the graph, so that most edges are in huge pages.
func (g *Graph) copyToSlab(edges []Edge) (copied []Edge) {
	const largestSlab = 1 << 20
	n := len(edges)
	if len(g.slab) < n {
		g.slab = hugepage.Make[Edge](n * max(1, min(8*len(g.pages), largestSlab/n)))
	}
	copied, g.slab = append(g.slab[:0:n], edges...), g.slab[n:]
	return copied
}

// Workspace returns about how many bytes an analysis of the graph takes, or -1 if it is too large for one.
func (g *Graph) Workspace(starvation bool) int64 {
	if !starvation {
		return 48 * int64(g.states)
	}
	if nodes := int64(g.states) * int64(g.widest); nodes < 1<<32 {
		return 8*nodes + 48*int64(g.states)
	}
	return -1
}

func (g *Graph) edges(state uint32) []Edge {
	p, i := g.pages[state/pageSize], state%pageSize
	return p.edges[p.ends[i].edges:p.ends[i+1].edges]
}

func (g *Graph) flags(state uint32) []Flags {
	p, i := g.pages[state/pageSize], state%pageSize
	return p.flags[p.ends[i].flags:p.ends[i+1].flags]
}

// A Step is an edge of a path: a state, and the index of the edge among those of the state.
type Step struct{ State, Edge uint32 }

// A Lasso is an endless run, or one that ends if Cycle is empty. It begins with a shortest path to Start.
type Lasso struct {
	Start       uint32
	Path, Cycle []Step
	Victim      int // for starvation, its position where the cycle begins
}
