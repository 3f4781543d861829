// Package liveness finds fair cycles in a state graph.
//
// Fairness is about single ready actions, so it is not enough to know what steps. Each state numbers its ready
// actions, its positions, and each edge says where the positions that did not step are in the next state. An
// action is followed along those moves, which stays exact for twins and for states that were renamed.
package liveness

import "unsafe"

// A Graph is built a state at a time, in the order of their numbers. That order must be breadth first.
type Graph struct {
	edges     []Edge
	edgeEnds  []uint32 // by state
	positions []Flags
	ends      []uint32 // of positions, by state
	moves     [][]int16
	moveByKey map[string]Move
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
	key := unsafe.String((*byte)(unsafe.Pointer(unsafe.SliceData(destinations))), 2*len(destinations))
	move, ok := g.moveByKey[key]
	if !ok {
		if g.moveByKey == nil {
			g.moveByKey = map[string]Move{}
		}
		move = Move(tabulated | len(g.moves))
		g.moves = append(g.moves, append([]int16(nil), destinations...))
		g.moveByKey[string([]byte(key))] = move
	}
	return move
}

// Follow returns where a position is after the move, or -1 if it has stepped or is gone.
func (g *Graph) Follow(m Move, position int) int {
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
func (g *Graph) AddEdge(e Edge) { g.edges = append(g.edges, e) }

// EndState finishes the state being built.
func (g *Graph) EndState(positions []Flags) {
	g.positions = append(g.positions, positions...)
	g.edgeEnds, g.ends = append(g.edgeEnds, uint32(len(g.edges))), append(g.ends, uint32(len(g.positions)))
}

// Full reports whether the graph is close to what its 32-bit indexes can hold.
func (g *Graph) Full() bool { return uint64(max(len(g.edges), len(g.positions))) > 3<<30 }

// Workspace returns about how many bytes an analysis of the graph takes.
func (g *Graph) Workspace(starvation bool) int64 {
	if starvation {
		return 24 * int64(len(g.positions))
	}
	return 40 * int64(len(g.ends))
}

func span(ends []uint32, i uint32) (from, to uint32) {
	if i > 0 {
		from = ends[i-1]
	}
	return from, ends[i]
}

func (g *Graph) flags(state uint32) []Flags {
	from, to := span(g.ends, state)
	return g.positions[from:to]
}

// A Step is an edge of a path: a state, and the index of the edge among those of the state.
type Step struct{ State, Edge uint32 }

// Edge returns the edge that a step takes.
func (g *Graph) Edge(s Step) Edge {
	from, _ := span(g.edgeEnds, s.State)
	return g.edges[from+s.Edge]
}

// A Lasso is an endless run, or one that ends if Cycle is empty. It begins with a shortest path to Start.
type Lasso struct {
	Start       uint32
	Path, Cycle []Step
	Victim      int // for starvation, its position where the cycle begins
}
