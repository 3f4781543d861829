package engine

import (
	"fmt"
	"math"
	"slices"
	"sync"

	"github.com/logical-action-systems/las-go/adt/lps/internal/plan"
	"github.com/logical-action-systems/las-go/prolog"
	"github.com/logical-action-systems/las-go/prolog/term"
	"github.com/logical-action-systems/las-go/prolog/text"
)

const never = math.MaxInt64

var (
	arithmetic = sync.OnceValue(func() *prolog.Database { return prolog.NewDatabase(nil) })
	plus       = term.NewAtom("+")
)

// stamp returns a time as a term. A relative one is +(+N), which arithmetic takes for N and
// [Engine.Save] can find.
func (e *Engine) stamp(at int64) term.Term {
	if e.relative {
		return term.New(plus, term.New(plus, term.Int(at)))
	}
	return term.Int(at)
}

func stamped(t term.Term) (at int64, ok bool) {
	for range 2 {
		args, ok := term.Match(t, plus, 1)
		if !ok {
			return 0, false
		}
		t = args[0]
	}
	n, ok := term.Deref(t).(term.Int)
	return int64(n), ok
}

// calculate solves an arithmetic goal on a machine of its own, since goals need it too. Stop it afterwards.
func (e *Engine) calculate(goal term.Term) (bool, error) {
	if e.calculator == nil {
		e.calculator = prolog.NewMachine(e.Limits)
	}
	e.calculator.StartGoal(arithmetic(), goal)
	return e.calculator.Next()
}

// refuted reports whether a comparison is false already. An error shows when its step is taken.
func (e *Engine) refuted(comparison term.Term) bool {
	if !term.Ground(comparison) {
		return false
	}
	holds, err := e.calculate(comparison)
	e.calculator.Stop()
	return !holds && err == nil
}

// value evaluates a ground expression.
func (e *Engine) value(t term.Term) (float64, bool) {
	if !term.Ground(t) {
		return 0, false
	}
	result := term.NewVar()
	_, _ = e.calculate(term.New(is, result, t)) // an error shows when the step is taken
	defer e.calculator.Stop()
	switch n := term.Deref(result).(type) {
	case term.Int:
		return float64(n), true
	case term.Float:
		return float64(n), true
	}
	return 0, false
}

// when returns the value of a time, if it has one yet.
func (e *Engine) when(time term.Term) (at int64, known bool) {
	switch t := term.Deref(time).(type) {
	case term.Int:
		return int64(t), true
	case *term.Var:
		return 0, false
	}
	sum, ok := plan.Valuer(e.value).Linear(time)
	return int64(sum.Constant), ok && len(sum.Factors) == 0 && sum.Constant == float64(int64(sum.Constant))
}

// bind makes a time equal to at, if it can be. T+2 is solved for T.
func (e *Engine) bind(trail *term.Trail, time term.Term, at int64) bool {
	if v, unbound := term.Deref(time).(*term.Var); unbound {
		return trail.Unify(v, e.stamp(at))
	}
	if value, known := e.when(time); known {
		return value == at
	}
	if sum, ok := plan.Valuer(e.value).Linear(time); ok && len(sum.Factors) == 1 {
		for v, factor := range sum.Factors {
			if factor == 1 {
				return trail.Unify(v, e.stamp(at-int64(sum.Constant)))
			}
		}
	}
	e.fail(e.place, fmt.Errorf("%s is not the number of a cycle", text.Brief(time)))
	return false
}

func occurs(v *term.Var, in term.Term) bool { return slices.Contains(term.Variables(in), v) }

// A horizon finds the last cycle in which a plan can still be taken further.
type horizon struct {
	*Engine
	use         term.Int
	last        int64
	times       []*term.Var // that will be bound to now or later
	comparisons []term.Term
}

// deadline returns never for a plan that can wait for ever. stated says that a comparison limits it.
// What follows the condition of an if-then-else does not count against the condition.
func (e *Engine) deadline(steps term.Term, use term.Int) (last int64, stated bool) {
	h := horizon{Engine: e, use: use, last: never}
	for plans := []term.Term{steps}; len(plans) > 0; plans = plans[1:] {
		for s, rest := plan.Split(plans[0]); s.Term != nil && s.Name != commit; s, rest = plan.Split(rest) {
			switch s.Name {
			case plan.Compare:
				h.comparisons = append(h.comparisons, s.Args[0])
			case plan.Together:
				plans = append(plans, plan.Items(s.Args[1])...)
			case plan.AnyOrder:
				plans = append(plans, s.Args[0])
			case plan.Either:
				h.alternatives(s)
			default:
				h.step(s)
			}
		}
	}
	limit := h.limit()
	return min(h.last, limit), limit != never
}

// alternatives allows for the alternative that can wait longest.
func (h *horizon) alternatives(s plan.Step) {
	var latest int64 = math.MinInt64
	for _, alternative := range plan.Items(s.Args[0]) {
		last, _ := h.deadline(alternative, h.use)
		latest = max(latest, last)
	}
	h.last = min(h.last, latest)
}

func (h *horizon) step(s plan.Step) {
	start, end := s.Times()
	switch {
	case s.Name == finish:
		h.time(s.Args[1], 0)
	case start == nil:
	case s.Name == plan.Test, s.Name == plan.Event && h.kindOf(s)&plan.Composite != 0 && h.use == plan.Acting:
		h.time(start, 0)
		h.time(end, 0)
	case h.use == plan.Matching:
		h.time(start, 1)
		h.time(end, 0)
	default:
		h.time(start, 0)
		h.time(end, -1)
	}
}

// time notes a time of a step that is taken slack cycles after it.
func (h *horizon) time(t term.Term, slack int64) {
	if v, unbound := term.Deref(t).(*term.Var); unbound {
		h.times = append(h.times, v)
	} else if at, known := h.when(t); known && at < never {
		h.last = min(h.last, at+slack)
	}
}

// limit returns the least upper bound that the comparisons put on any of the times.
func (h *horizon) limit() int64 {
	if len(h.comparisons) == 0 {
		return never
	}
	computed := map[term.Term]float64{}
	value := plan.Valuer(func(t term.Term) (float64, bool) {
		if n, known := computed[t]; known {
			return n, true
		}
		return h.value(t)
	})
	limit := math.Inf(1)
	for _, comparison := range h.comparisons {
		if h.refuted(comparison) {
			return math.MinInt64
		}
		for _, bound := range value.Bounds(comparison) {
			for v, factor := range bound.Factors {
				if most := -bound.Constant / factor; len(bound.Factors) == 1 && factor > 0 && slices.Contains(h.times, v) {
					if bound.Strict {
						most = math.Ceil(most) - 1
					}
					limit = min(limit, math.Floor(most))
				}
			}
		}
		if sides, ok := term.Match(comparison, is, 2); ok {
			if sum, ok := value.Linear(sides[1]); ok && len(sum.Factors) == 0 {
				computed[term.Deref(sides[0])] = sum.Constant
			}
		}
	}
	if !(limit < 1<<62) {
		return never
	}
	if h.use == plan.Matching { // the limit may be on an event's start, and it is matched at its end
		limit++
	}
	return int64(max(limit, -1<<62))
}
