package naive

import "slices"

// A vertex is a state, with those of its edges that the run being sought may take.
type vertex struct {
	*state
	arcs []arc
}

type arc struct {
	to   *vertex
	stay map[uint64]uint64
}

// A position is a ready action at a vertex.
type position struct {
	vertex *vertex
	id     uint64
}

// hasFairRun reports whether an endless fair run can stay among the vertices.
//
// Such a run ends up in one strongly connected component. An action is doomed there if no path inside
// relieves it: by stepping or dropping it or, under weak fairness, by making it unable to step. A fair
// run comes only finitely often to a vertex where a doomed action is able to step, so those vertices
// are struck out. If there are none, relieving the actions one after another, oldest first, is fair.
func hasFairRun(vertices []*vertex, strong bool) bool {
	for _, component := range cyclicComponents(vertices) {
		relieved := relievable(component, strong)
		rest := slices.DeleteFunc(slices.Clone(component), func(v *vertex) bool {
			return slices.ContainsFunc(v.ready, func(id uint64) bool { return v.able[id] && !relieved[position{v, id}] })
		})
		if len(rest) == len(component) || hasFairRun(rest, strong) {
			return true
		}
	}
	return false
}

func relievable(component []*vertex, strong bool) map[position]bool {
	inside := setOf(component)
	before := map[position][]position{}
	var relieved []position
	for _, v := range component {
		for _, id := range v.ready {
			here := position{v, id}
			if !strong && !v.able[id] {
				relieved = append(relieved, here)
			}
			for _, a := range v.arcs {
				if next, stays := a.stay[id]; inside[a.to] && stays {
					before[position{a.to, next}] = append(before[position{a.to, next}], here)
				} else if inside[a.to] {
					relieved = append(relieved, here)
				}
			}
		}
	}
	all := map[position]bool{}
	for _, p := range relieved {
		flood(p, before, all, nil)
	}
	return all
}

// cyclicComponents returns the strongly connected components that hold a cycle, by Kosaraju's method.
func cyclicComponents(vertices []*vertex) (components [][]*vertex) {
	inside := setOf(vertices)
	after, before := map[*vertex][]*vertex{}, map[*vertex][]*vertex{}
	for _, v := range vertices {
		for _, a := range v.arcs {
			if inside[a.to] {
				after[v], before[a.to] = append(after[v], a.to), append(before[a.to], v)
			}
		}
	}
	var finished []*vertex
	seen := map[*vertex]bool{}
	for _, v := range vertices {
		finished = flood(v, after, seen, finished)
	}
	clear(seen)
	for _, v := range slices.Backward(finished) {
		if component := flood(v, before, seen, nil); len(component) > 1 || len(component) == 1 && slices.Contains(after[v], v) {
			components = append(components, component)
		}
	}
	return components
}

// flood marks all that can be reached and is not yet seen, and appends each to found after its successors.
func flood[T comparable](from T, next map[T][]T, seen map[T]bool, found []T) []T {
	if seen[from] {
		return found
	}
	seen[from] = true
	for _, to := range next[from] {
		found = flood(to, next, seen, found)
	}
	return append(found, from)
}

func setOf(vertices []*vertex) map[*vertex]bool {
	set := map[*vertex]bool{}
	for _, v := range vertices {
		set[v] = true
	}
	return set
}
