package liveness

import (
	"context"
	"slices"

	"github.com/logical-action-systems/las-go/stress/internal/hugepage"
)

// Starvation returns a fair run on which an action that is not excused never steps, or nil.
// The answer means nothing if ctx has ended.
func (g *Graph) Starvation(ctx context.Context, strong bool) *Lasso {
	return g.nearFirst(ctx, strong, uint32(max(g.widest, 1)), (*analysis).starvation)
}

// nearFirst analyses ever more of the first states. A cycle among those is found sooner, and has a shorter lead-in.
func (g *Graph) nearFirst(ctx context.Context, strong bool, stride uint32, analyse func(*analysis) *Lasso) *Lasso {
	const growth = 3 // bits: eight times as many each round
	const least = 1 << 12
	shift := 0
	for g.states>>(shift+growth) >= least {
		shift += growth
	}
	for ; shift >= 0 && ctx.Err() == nil; shift -= growth {
		a := &analysis{Graph: g, ctx: ctx, strong: strong, states: g.states >> shift, stride: stride, labels: 1}
		a.cells = hugepage.Make[cell](int(a.states * max(stride, 1)))
		if lasso := analyse(a); lasso != nil {
			return lasso
		}
	}
	return nil
}

func (a *analysis) starvation() *Lasso {
	a.rank = func(node uint32) uint32 { return node }
	for state := range a.states {
		for position, flags := range a.flags(state) {
			if flags&Excused == 0 && (!a.strong || flags&Enabled == 0) {
				a.cells[state*a.stride+uint32(position)].region = 1
			}
		}
	}
	// A fair run leaves out only an action that has to wait at least now and then.
	for state := uint32(0); state < a.states && !a.found && !a.cancelled(); state++ {
		for position, flags := range a.flags(state) {
			if flags == 0 && !a.found {
				a.examine(state*a.stride + uint32(position))
			}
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
	return g.nearFirst(ctx, strong, 0, func(a *analysis) *Lasso { return a.progress(claim) })
}

func (a *analysis) progress(claim Claim) *Lasso {
	order, via := a.owing(claim)
	ranks := make([]uint32, a.states)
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
		if ends = !slices.ContainsFunc(a.flags(state), func(f Flags) bool { return f&Enabled != 0 }); ends {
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
	via = make([]Step, a.states)
	add := func(state uint32, last Step) {
		if a.cells[state].region == 0 && !claim.Kept(state) {
			a.cells[state].region, via[state], order = 1, last, append(order, state)
		}
	}
	source, done := uint32(0), 0
	for depth := 0; done < len(order) || source < a.states; depth++ {
		for ; source < a.states && claim.Depth(source) <= depth; source++ {
			if claim.Promised(source) {
				add(source, Step{Edge: promisedHere})
			}
		}
		for level := len(order); done < level; done++ {
			for _, arc := range a.leaving(order[done]) {
				add(arc.to, Step{order[done], arc.edge})
			}
		}
	}
	return order, via
}
