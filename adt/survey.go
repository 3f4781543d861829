package adt

// Whether a waiting action is excused may depend on callers on other nodes. So when all nodes are at rest, each
// lists what its calls to other nodes depend on, the main node works out which are excused, and each then judges
// its own agendas. No turn may be under way meanwhile.

// A Dependency says of a call to another node that it is excused, or which call from another node it is made for.
type Dependency struct {
	Call    uint64
	Excused bool
	Serves  uint64
	node    int // that sent the call that it serves
}

// Dependencies lists the calls to other nodes that are excused or may be.
func (s *System) Dependencies() (all []Dependency) {
	s.Excuse(nil)
	excuses := s.Excuses()
	for number, call := range s.network.outgoing {
		if call.branch != nil && excuses.Excused(call.branch) {
			all = append(all, Dependency{Call: number, Excused: true})
			continue
		}
		for call != nil && !call.cameIn() {
			call = call.parent
		}
		if call != nil && !call.unheard {
			all = append(all, Dependency{Call: number, Serves: call.crossing.from.call, node: call.crossing.from.node})
		}
	}
	return all
}

// Excuse says which of the calls from the main node are excused.
func (s *System) Excuse(calls []uint64) {
	for _, call := range s.network.incoming {
		call.crossing.excused = false
	}
	for _, number := range calls {
		if call := s.network.incoming[origin{0, number}]; call != nil {
			call.crossing.excused = true
		}
	}
}

// ShareExcuses takes the dependencies of each other node. It excuses the calls to this, the main node, and returns
// for each node what to give its [System.Excuse].
func (s *System) ShareExcuses(byNode [][]Dependency) [][]uint64 {
	n := s.network
	dependents, excused := map[origin][]origin{}, []origin(nil)
	for node, dependencies := range append([][]Dependency{s.Dependencies()}, byNode[1:]...) {
		for _, d := range dependencies {
			if call := (origin{node, d.Call}); d.Excused {
				excused = append(excused, call)
			} else {
				served := origin{d.node, d.Serves}
				dependents[served] = append(dependents[served], call)
			}
		}
	}
	shares := make([][]uint64, len(n.Nodes))
	for len(excused) > 0 {
		key := excused[len(excused)-1]
		excused = append(excused[:len(excused)-1], dependents[key]...)
		delete(dependents, key)
		if call := n.incoming[key]; call != nil {
			call.crossing.excused = true
		} else if call := n.outgoing[key.call]; call != nil && key.node == 0 {
			shares[call.crossing.to] = append(shares[call.crossing.to], key.call)
		}
	}
	return shares
}
