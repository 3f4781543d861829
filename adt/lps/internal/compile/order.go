package compile

import (
	"math"
	"slices"

	"github.com/logical-action-systems/las-go/adt/lps/internal/plan"
	"github.com/logical-action-systems/las-go/prolog/term"
)

// Steps are taken in the order in which they are written, except where their times say otherwise.

// maxOrdered bounds the work on one sequence. A longer one is taken as written.
const maxOrdered = 100

// An ordering holds what a sequence's constraints say of the distances between its times.
type ordering struct {
	steps []plan.Step
	index map[*term.Var]int
	most  [][]float64 // most[a][b] bounds time a minus time b from above
}

var symbolic = plan.Valuer(func(term.Term) (float64, bool) { return 0, false })

func (f *file) newOrdering(steps []term.Term) *ordering {
	o := &ordering{index: map[*term.Var]int{}}
	for _, t := range steps {
		o.steps = append(o.steps, plan.StepOf(t))
	}
	if len(steps) > maxOrdered {
		return o
	}
	var bounds []plan.Bound
	for _, s := range o.steps {
		if start, end := s.Times(); start != nil {
			relation := build("=:=", end, build("+", start, term.Int(1)))
			if s.Name == plan.Test || f.isComposite(s) {
				relation = build("=<", start, end)
			}
			bounds = append(bounds, symbolic.Bounds(relation)...)
			o.include(term.Variables(term.List(start, end)))
		}
	}
	for _, s := range o.steps {
		if s.Name == plan.Compare {
			bounds = append(bounds, symbolic.Bounds(s.Args[0])...)
		}
	}
	o.solve(bounds)
	return o
}

func (f *file) isComposite(s plan.Step) bool {
	return s.Name == plan.Event && f.KindOf(s.Args[0])&plan.Composite != 0
}

func (o *ordering) include(times []*term.Var) {
	for _, v := range times {
		if _, known := o.index[v]; !known {
			o.index[v] = len(o.index)
		}
	}
}

func (o *ordering) solve(bounds []plan.Bound) {
	n := len(o.index)
	for a := range n {
		o.most = append(o.most, slices.Repeat([]float64{math.Inf(1)}, n))
		o.most[a][a] = 0
	}
	for _, bound := range bounds {
		a, b := -1, -1
		for v, factor := range bound.Factors {
			if i, isTime := o.index[v]; isTime && factor == 1 {
				a = i
			} else if isTime && factor == -1 {
				b = i
			}
		}
		limit := math.Floor(-bound.Constant)
		if bound.Strict {
			limit = math.Ceil(-bound.Constant) - 1
		}
		if len(bound.Factors) > 2 { // a window whose width is known only later
			limit = math.MaxInt32
		}
		if a >= 0 && b >= 0 {
			o.most[a][b] = min(o.most[a][b], limit)
		}
	}
	for via := range n {
		for a := range n {
			for b := range n {
				o.most[a][b] = min(o.most[a][b], o.most[a][via]+o.most[via][b])
			}
		}
	}
}

// gap bounds from above how much later than step b step a is taken. An event is matched at its end,
// and done at its start.
func (o *ordering) gap(a, b plan.Step, matching bool) float64 {
	var times [2]int
	var offset float64
	for i, s := range []plan.Step{a, b} {
		at, end := s.Times()
		if matching {
			at = end
		}
		if at == nil {
			return math.Inf(1)
		}
		sum, ok := symbolic.Linear(at)
		if !ok || len(sum.Factors) != 1 || o.most == nil {
			return math.Inf(1)
		}
		for v := range sum.Factors {
			times[i] = o.index[v]
		}
		offset += float64(1-2*i) * sum.Constant
	}
	return o.most[times[0]][times[1]] + offset
}

// sort moves each step in front of those that it must precede, unless it needs their bindings.
func (o *ordering) sort(f *file, matching bool) {
	for j := 1; j < len(o.steps) && o.most != nil; j++ {
		s := o.steps[j]
		for i, earlier := range o.steps[:j] {
			before := o.gap(s, earlier, matching) < 0 || !matching && o.gap(s, earlier, matching) == 0 && o.gap(earlier, s, matching) > 0
			if before && (matching && f.generates(s) || !o.needs(s, i, j)) {
				o.steps = slices.Insert(slices.Delete(o.steps, j, j+1), i, s)
				break
			}
		}
	}
}

// generates reports whether a step finds values for its variables as well as it tests them.
func (f *file) generates(s plan.Step) bool {
	_, stored := term.Match(s.Args[0], plan.State, 2)
	return s.Name == plan.Test && stored || s.Name == plan.Event && !f.isComposite(s)
}

// needs reports whether one of the steps from i up to j is the first to mention a variable of s that is no time.
func (o *ordering) needs(s plan.Step, i, j int) bool {
	return slices.ContainsFunc(term.Variables(s.Args[0]), func(v *term.Var) bool {
		_, isTime := o.index[v]
		first := slices.IndexFunc(o.steps, func(s plan.Step) bool { return occurs(v, s.Term) })
		return !isTime && i <= first && first < j
	})
}

func terms(steps []plan.Step) []term.Term {
	all := make([]term.Term, len(steps))
	for i, s := range steps {
		all[i] = s.Term
	}
	return all
}

// forMatching arranges a sequence for an antecedent. Steps that the constraints allow in either order
// become one.
func (f *file) forMatching(steps []term.Term) (arranged []term.Term) {
	o := f.newOrdering(steps)
	o.sort(f, true)
	for i := 0; i < len(o.steps); {
		last := i
		for at := i; at <= last && o.most != nil; at++ {
			for j := last + 1; j < len(o.steps); j++ {
				if a, b := o.steps[at], o.steps[j]; f.generates(a) && f.generates(b) && o.eitherOrder(a, b) {
					last = j
				}
			}
		}
		var free, others []term.Term
		for _, s := range o.steps[i : last+1] {
			if last > i && f.generates(s) {
				free = append(free, s.Term)
			} else {
				others = append(others, s.Term)
			}
		}
		if len(free) > 0 {
			arranged = append(arranged, plan.New(plan.AnyOrder, o.steps[i].Site, term.List(free...)))
		}
		arranged, i = append(arranged, others...), last+1
	}
	return arranged
}

// eitherOrder reports whether the constraints say how far b may come before a, which is written first.
func (o *ordering) eitherOrder(a, b plan.Step) bool {
	late := o.gap(a, b, true)
	return late > 0 && (!math.IsInf(late, 1) || o.gap(b, a, true) <= 0)
}

// forActing arranges a sequence for a consequent. A composite event runs side by side with the events
// after it that have the same start.
func (f *file) forActing(steps []term.Term) (arranged []term.Term) {
	o := f.newOrdering(steps)
	o.sort(f, false)
	for rest := o.steps; len(rest) > 0; {
		first, n := rest[0], 1
		for f.isComposite(first) && n < len(rest) && rest[n].Name == plan.Event && term.Equal(rest[n].Args[1], first.Args[1]) {
			n++
		}
		step := first.Term
		if n > 1 {
			branches := terms(rest[:n])
			for i, branch := range branches {
				branches[i] = term.List(branch)
			}
			step = plan.New(plan.Together, first.Site, first.Args[1], term.List(branches...))
		}
		arranged, rest = append(arranged, step), rest[n:]
	}
	return arranged
}
