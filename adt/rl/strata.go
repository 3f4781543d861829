package rl

import "slices"

// A Link is one step of a cycle: a rule tests a change that the next rule assigns.
type Link struct {
	Rule    string `json:"rule"`
	Slot    string `json:"slot"`
	Value   string `json:"value"`
	Negated bool   `json:"negated"`
}

// stratify puts each rule into the lowest stratum it can have, or finds a cycle through negation.
func (p *Program) stratify() (strata [][]string, cycle []Link) {
	d := p.dependencies(func(verdict) bool { return true })
	components, of := d.components()
	level := make([]int, len(components))
	for c, members := range components {
		for _, node := range members {
			for _, next := range d.graph[node] {
				level[c] = max(level[c], level[of[next]])
			}
			if node >= len(p.rules) {
				continue
			}
			for _, l := range p.rules[node].when {
				switch change := d.node[l.pair]; {
				case !l.changes || !l.negated || len(d.graph[change]) == 0:
				case of[change] == c:
					return nil, p.cycle(d, node, change)
				default:
					level[c] = max(level[c], level[of[change]]+1)
				}
			}
		}
	}
	strata = [][]string{}
	for i, r := range p.rules {
		for len(strata) <= level[of[i]] {
			strata = append(strata, nil)
		}
		strata[level[of[i]]] = append(strata[level[of[i]]], r.name())
	}
	return strata, nil
}

// cycle returns a shortest cycle that starts with a rule's negated test of a change.
func (p *Program) cycle(d dependencies, first, change int) (links []Link) {
	path := append([]int{first}, d.path(change, first)...) // rules and changes by turns
	for i := 0; i+1 < len(path); i += 2 {
		r, tested := p.rules[path[i]], d.changes[path[i+1]]
		slot, negated := p.slots[tested.slot], slices.Contains(r.when, literal{tested, true, true})
		links = append(links, Link{r.name(), slot.name, slot.values[tested.value], negated})
	}
	return links
}
