// Package sat decides whether clauses can all be satisfied, by conflict-driven clause learning.
//
// It is incremental: clauses may be added between questions, and what one question teaches serves the next.
package sat

import (
	"container/heap"
	"context"
	"slices"
)

// A Literal is a variable or its negation.
type Literal int32

// Positive returns the literal that says that the nth variable is true.
func Positive(n int) Literal { return Literal(2 * n) }

// Not returns the opposite literal.
func (l Literal) Not() Literal { return l ^ 1 }

func (l Literal) variable() int { return int(l >> 1) }

// A clause is watched through its first two literals. If it implied one, that is the first.
type clause []Literal

type variable struct {
	level  int
	reason clause // nil for a decision
	latest bool   // its last value, which a decision tries first
	seen   bool   // during learn
}

// A Solver holds clauses. The zero value has none, and no variables.
type Solver struct {
	variables []variable
	holds     []bool     // by literal
	watchers  [][]clause // by literal
	order     order

	given, learned []clause
	impossible     bool

	trail      []Literal
	decisions  []int // where in the trail each level starts
	propagated int
}

// NewVariable adds a variable. They are numbered from 0.
func (s *Solver) NewVariable() Literal {
	s.variables = append(s.variables, variable{})
	s.holds, s.watchers = append(s.holds, false, false), append(s.watchers, nil, nil)
	s.order.add()
	return Positive(len(s.variables) - 1)
}

// Add requires that one of the literals holds. It discards the last solution.
func (s *Solver) Add(literals ...Literal) {
	s.undoTo(0)
	c := slices.Compact(slices.Sorted(slices.Values(literals)))
	if slices.ContainsFunc(c, s.Holds) {
		return
	}
	switch c = slices.DeleteFunc(c, s.fails); len(c) {
	case 0:
		s.impossible = true
	case 1:
		s.assign(c[0], nil)
		s.impossible = s.impossible || s.propagate() != nil
	default:
		s.given = append(s.given, c)
		s.watch(c)
	}
}

// Focus has the next search start with these variables. It changes no answer.
func (s *Solver) Focus(variables []int) {
	s.order.age(growthPerFocus)
	for _, n := range variables {
		s.order.bump(n)
	}
}

// Holds reports whether the literal is true in the solution just found.
func (s *Solver) Holds(l Literal) bool { return s.holds[l] }

func (s *Solver) fails(l Literal) bool { return s.holds[l.Not()] }

const (
	firstRestart = 100    // conflicts
	mostLearned  = 20_000 // clauses kept over a restart
)

// Solve looks for a solution in which the goal holds. The error is the context's.
func (s *Solver) Solve(ctx context.Context, goal Literal) (bool, error) {
	s.undoTo(0)
	for patience, conflicts := firstRestart, 0; !s.impossible; {
		if err := ctx.Err(); err != nil {
			return false, err
		}
		switch conflict := s.propagate(); {
		case conflict != nil && len(s.decisions) == 0:
			s.impossible = true
		case conflict != nil:
			s.learn(conflict)
			conflicts++
		case conflicts >= patience:
			patience, conflicts = patience+patience/8, 0
			s.restart()
		case s.fails(goal):
			return false, nil
		case !s.Holds(goal):
			s.decide(goal)
		case !s.decideAny():
			return true, nil
		}
	}
	return false, nil
}

func (s *Solver) watch(c clause) {
	s.watchers[c[0]], s.watchers[c[1]] = append(s.watchers[c[0]], c), append(s.watchers[c[1]], c)
}

func (s *Solver) assign(l Literal, reason clause) {
	s.holds[l], s.trail = true, append(s.trail, l)
	s.variables[l.variable()] = variable{level: len(s.decisions), reason: reason, latest: l == Positive(l.variable())}
}

func (s *Solver) decide(l Literal) {
	s.decisions = append(s.decisions, len(s.trail))
	s.assign(l, nil)
}

// decideAny gives a value to the most active variable that has none, if there is one.
func (s *Solver) decideAny() bool {
	for s.order.Len() > 0 && len(s.trail) < len(s.variables) {
		n := heap.Pop(&s.order).(int)
		if l := Positive(n); !s.Holds(l) && !s.fails(l) {
			if !s.variables[n].latest {
				l = l.Not()
			}
			s.decide(l)
			return true
		}
	}
	return false
}

func (s *Solver) undoTo(level int) {
	if level >= len(s.decisions) {
		return
	}
	start := s.decisions[level]
	for _, l := range s.trail[start:] {
		s.holds[l] = false
		s.order.restore(l.variable())
	}
	s.trail, s.decisions, s.propagated = s.trail[:start], s.decisions[:level], start
}

// propagate assigns what the clauses imply, and returns a clause that has become false, or nil.
func (s *Solver) propagate() clause {
	for ; s.propagated < len(s.trail); s.propagated++ {
		failed := s.trail[s.propagated].Not()
		watchers := s.watchers[failed]
		kept := watchers[:0]
		for i, c := range watchers {
			if c[0] == failed {
				c[0], c[1] = c[1], c[0]
			}
			if !s.Holds(c[0]) && s.moveWatch(c) {
				continue
			}
			if s.fails(c[0]) {
				s.watchers[failed] = append(kept, watchers[i:]...)
				return c
			}
			if kept = append(kept, c); !s.Holds(c[0]) {
				s.assign(c[0], c)
			}
		}
		s.watchers[failed] = kept
	}
	return nil
}

// moveWatch replaces the clause's second literal by one that is not false, if it has one.
func (s *Solver) moveWatch(c clause) bool {
	for i := 2; i < len(c); i++ {
		if !s.fails(c[i]) {
			c[1], c[i] = c[i], c[1]
			s.watchers[c[1]] = append(s.watchers[c[1]], c)
			return true
		}
	}
	return false
}

// learn resolves the conflict until it has one literal of the last level, keeps it, and jumps back.
func (s *Solver) learn(conflict clause) {
	lesson, open := clause{0}, 0
	for at := len(s.trail) - 1; ; at-- {
		for _, l := range conflict {
			if v := &s.variables[l.variable()]; !v.seen && v.level > 0 {
				v.seen = true
				s.order.bump(l.variable())
				if v.level == len(s.decisions) {
					open++
				} else {
					lesson = append(lesson, l)
				}
			}
		}
		for !s.variables[s.trail[at].variable()].seen {
			at--
		}
		v := &s.variables[s.trail[at].variable()]
		if v.seen, open = false, open-1; open == 0 {
			lesson[0] = s.trail[at].Not()
			break
		}
		conflict = v.reason[1:]
	}
	level := 0
	for i := 1; i < len(lesson); i++ {
		v := &s.variables[lesson[i].variable()]
		if v.seen = false; v.level > level {
			level, lesson[1], lesson[i] = v.level, lesson[i], lesson[1]
		}
	}
	s.undoTo(level)
	if len(lesson) > 1 {
		s.learned = append(s.learned, lesson)
		s.watch(lesson)
	}
	s.assign(lesson[0], lesson)
	s.order.age(growthPerConflict)
}

// restart undoes all decisions and, to bound memory, may forget the longer half of what was learned.
func (s *Solver) restart() {
	s.undoTo(0)
	if len(s.learned) <= mostLearned {
		return
	}
	slices.SortStableFunc(s.learned, func(a, b clause) int { return len(a) - len(b) })
	s.learned = slices.Clone(s.learned[:mostLearned/2])
	clear(s.watchers)
	for _, c := range slices.Concat(s.given, s.learned) {
		s.watch(c)
	}
}
