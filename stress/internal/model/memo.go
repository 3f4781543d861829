package model

import (
	"slices"

	"github.com/logical-action-systems/las-go/agenda"
)

// A memo is a decision tree. What a step reads next depends only on the answers that it has had so far, so
// each inner node is a query, each edge an answer, and each leaf the result for all states with those answers.
type memo struct {
	result *Result // for a leaf
	query  queryID
	count  uint32
	edges  []memoEdge // an open-addressing table, at most half full; answers are hashes already
}

type memoEdge struct {
	answer uint64
	child  *memo
}

// slot returns the edge for an answer, or the empty one where it belongs.
func (n *memo) slot(answer uint64) *memoEdge {
	for i := answer; ; i++ {
		if e := &n.edges[i&uint64(len(n.edges)-1)]; e.answer == answer || e.child == nil {
			return e
		}
	}
}

func (n *memo) child(answer uint64) *memo { return n.slot(answer).child }

func (n *memo) addChild(answer uint64, child *memo) *memo {
	if n.count++; 2*int(n.count) > len(n.edges) {
		old := n.edges
		n.edges = make([]memoEdge, max(2, 2*len(old)))
		for _, e := range old {
			if e.child != nil {
				*n.slot(e.answer) = e
			}
		}
	}
	*n.slot(answer) = memoEdge{answer, child}
	return n
}

// A Result is what a ready action can do, or what a goal says, under some answers.
type Result struct {
	Outcomes []Outcome // none if the action waits
	Excused  bool
	Holds    bool // the goal
	Fails    bool // the goal raised an error, or one of the outcomes is a fault

	reads     []queryID
	footprint *footprint // if footprints are kept
}

// An Outcome is one way in which an action steps.
type Outcome struct {
	Choice int
	Fault  bool // then there is no next state
	rewrite

	rule *agenda.Rule
	// direct says that the rewritten state needs no renaming and no join opened or closed.
	direct bool
	// single says that the thread had one position, and is replaced by next or, if there is none, by nothing.
	single, hasNext bool
	next            ID
}

// A rewrite replaces some items by others.
type rewrite struct {
	remove, add []ID
	// from says, for each position of the added threads in turn, which position of the removed ones it was,
	// counted in the same way. It is -1 for a new one.
	from []int16

	sortedRemove, sortedAdd []ID
}

func (m *Model) newRewrite(remove []ID, add []*form, source func(tag uint64) int) rewrite {
	r := rewrite{remove: remove}
	for _, f := range add {
		r.add = append(r.add, m.intern(f))
		for _, n := range f.positions {
			r.from = append(r.from, int16(source(n.tag)))
		}
	}
	r.sortedRemove, r.sortedAdd = sorted(r.remove), sorted(r.add)
	return r
}

// key is equal for two rewrites of one thread that do the same. A fault has an empty rewrite.
func (r *rewrite) key() string {
	w := keyWriter{buf: make([]byte, 0, 32)}
	for _, ids := range [][]ID{r.sortedRemove, r.add} {
		w.number(uint64(len(ids)))
		for _, id := range ids {
			w.number(uint64(id))
		}
	}
	for _, position := range r.from {
		w.number(uint64(position + 1))
	}
	return string(w.buf)
}

func fromTag(tag uint64) int { return int(tag) - 1 }

func sorted(ids []ID) []ID {
	if slices.IsSorted(ids) {
		return ids
	}
	return slices.Sorted(slices.Values(ids))
}

// addAnswers adds a state's answers to sums, which is indexed by query.
func (m *Model) addAnswers(sums []uint64, state []ID) {
	for _, id := range state {
		for _, match := range m.items[id].matches {
			sums[match.query] += match.hash
		}
	}
}

// clearAnswers returns zeroes for all queries, given sums that hold the answers of state alone.
func (m *Model) clearAnswers(sums []uint64, state []ID) []uint64 {
	switch {
	case len(sums) < len(m.queries):
		return make([]uint64, len(m.queries)+len(m.queries)/4)
	case len(sums) <= 16*len(state):
		clear(sums)
	default:
		for _, id := range state {
			for _, match := range m.items[id].matches {
				sums[match.query] = 0
			}
		}
	}
	return sums
}

// remember adds the result that was found in a state, unless the tree has come to know it meanwhile.
func (m *Model) remember(root **memo, state []ID, result *Result) (added bool) {
	m.sums = m.clearAnswers(m.sums, nil)
	m.addAnswers(m.sums, state)
	defer m.clearAnswers(m.sums, state)
	var parent *memo
	unasked := result.reads
	for n := *root; n != nil; n = n.child(m.sums[n.query]) {
		if n.result != nil {
			return false
		}
		if parent = n; len(unasked) > 0 && unasked[0] == n.query {
			unasked = unasked[1:]
		}
	}
	path := &memo{result: result}
	for _, q := range slices.Backward(unasked) {
		path = (&memo{query: q}).addChild(m.sums[q], path)
	}
	if parent == nil {
		*root = path
	} else {
		parent.addChild(m.sums[parent.query], path)
	}
	return true
}
