package liveness

import (
	"context"
	"slices"
)

func (g *Graph) newAnalysis(ctx context.Context, strong bool, nodes int) *analysis {
	return &analysis{Graph: g, ctx: ctx, strong: strong, region: make([]uint32, nodes), number: make([]uint32, nodes), labels: 1}
}

// Starvation returns a fair run on which an action that is not excused never steps, or nil.
// The answer means nothing if ctx has ended.
func (g *Graph) Starvation(ctx context.Context, strong bool) *Lasso {
	a := g.newAnalysis(ctx, strong, len(g.positions))
	a.stateOf = make([]uint32, len(g.positions))
	a.rank = a.state
	for state := range uint32(len(g.ends)) {
		for node, end := span(g.ends, state); node < end; node++ {
			a.stateOf[node] = state
			if flags := g.positions[node]; flags&Excused == 0 && (!strong || flags&Enabled == 0) {
				a.region[node] = 1
			}
		}
	}
	// A fair run leaves out only an action that has to wait at least now and then.
	for node, flags := range g.positions {
		if a.found && a.stateOf[node] >= a.rank(a.best) || a.cancelled() {
			break
		}
		if flags == 0 {
			a.examine(uint32(node))
		}
	}
	if !a.found {
		return nil
	}
	return &Lasso{Start: a.state(a.best), Cycle: a.cycle(a.best), Victim: a.victim(a.best)}
}

// A Claim is P ~> Q, as it stands in each state.
type Claim struct {
	Promised, Kept func(state uint32) bool
	Depth          func(state uint32) int
}

// Progress returns a fair run on which the claim is promised and never kept, or nil.
// The answer means nothing if ctx has ended.
func (g *Graph) Progress(ctx context.Context, strong bool, claim Claim) *Lasso {
	a := g.newAnalysis(ctx, strong, len(g.ends))
	order, via := a.owing(claim)
	ranks := make([]uint32, len(g.ends))
	for rank, state := range order {
		ranks[state] = uint32(rank)
	}
	a.rank = func(node uint32) uint32 { return ranks[node] }
	lasso := &Lasso{Victim: -1}
	ends := false
	for _, state := range order {
		if a.found && ranks[state] >= ranks[a.best] || a.cancelled() {
			break
		}
		if ends = !slices.ContainsFunc(g.flags(state), func(f Flags) bool { return f&Enabled != 0 }); ends {
			lasso.Start = state
			break
		}
		a.examine(state)
	}
	if !ends {
		if !a.found {
			return nil
		}
		lasso.Start, lasso.Cycle = a.best, a.cycle(a.best)
	}
	for step := via[lasso.Start]; step.Edge != promisedHere; step = via[lasso.Start] {
		lasso.Start, lasso.Path = step.State, append(lasso.Path, step)
	}
	slices.Reverse(lasso.Path)
	return lasso
}

const promisedHere = ^uint32(0)

// owing puts into the first region the states that can be reached with the promise made and not kept.
// It lists them by the length of the shortest such run, and gives the last step of that run.
func (a *analysis) owing(claim Claim) (order []uint32, via []Step) {
	via = make([]Step, len(a.ends))
	add := func(state uint32, last Step) {
		if a.region[state] == 0 && !claim.Kept(state) {
			a.region[state], via[state], order = 1, last, append(order, state)
		}
	}
	source, done := uint32(0), 0
	for depth := 0; done < len(order) || int(source) < len(a.ends); depth++ {
		for ; int(source) < len(a.ends) && claim.Depth(source) <= depth; source++ {
			if claim.Promised(source) {
				add(source, Step{Edge: promisedHere})
			}
		}
		for level := len(order); done < level; done++ {
			first, end := span(a.edgeEnds, order[done])
			for k, e := range a.edges[first:end] {
				add(e.To, Step{order[done], uint32(k)})
			}
		}
	}
	return order, via
}
