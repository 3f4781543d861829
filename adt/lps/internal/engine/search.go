package engine

import (
	"cmp"
	"slices"

	"github.com/logical-action-systems/las-go/adt/lps/internal/plan"
	"github.com/logical-action-systems/las-go/prolog/term"
)

// A goal is the consequent of one firing of a rule. It is met when any one of its threads ends.
type goal struct {
	rule     int
	reserves []*thread // points from which to try again when no thread is left, the latest last

	met     bool
	waiting int // threads put off to the next cycle
}

// A thread is one way to meet a goal.
type thread struct {
	goal   *goal
	plan   term.Term
	inside []int // the conditions of if-then-else that it is trying
	awaits int   // the condition whose else it is, or 0

	key      term.Term // nil until it has first had to wait
	deadline int64     // set if it passes from one cycle to the next
}

func (t *thread) then(steps term.Term) *thread {
	return &thread{goal: t.goal, plan: steps, inside: t.inside, awaits: t.awaits}
}

// A search chooses the actions of one cycle: the first set, in the order of the threads, that keeps
// every goal alive and breaks no constraint. It backtracks within the cycle, and never further.
type search struct {
	*Engine
	todo    *task
	choices []choice
	undo    []func()

	waiting   []*thread
	survivors int          // threads that have ended or are waiting
	checks    []plan.Step  // what the threads have assumed of the cycle's events
	held      map[int]bool // the conditions that have held
	condition int          // the last number given to one

	careful  bool // judge invariants after each action
	retries  int
	unmet    *goal
	violated *plan.Law
}

// A task fails by returning false.
type task struct {
	do   func() bool
	next *task
}

// A choice is what to do instead, if a later task fails.
type choice struct {
	todo *task
	undo int
}

// maxRetries bounds how often a search comes back from a goal or an invariant that fails. There may be
// exponentially many sets of actions.
const maxRetries = 20_000

func (s *search) push(do func() bool) { s.todo = &task{do, s.todo} }

// orElse leaves a choice to do this instead of whatever is pushed next.
func (s *search) orElse(do func() bool) {
	s.choices = append(s.choices, choice{&task{do, s.todo}, len(s.undo)})
}

func (s *search) rollBack(to int) {
	for _, undo := range slices.Backward(s.undo[to:]) {
		undo()
	}
	s.undo = s.undo[:to]
}

func assign[T any](s *search, place *T, value T) {
	old := *place
	*place, s.undo = value, append(s.undo, func() { *place = old })
}

// run reports whether it has found the actions. If not, it has changed nothing.
func (s *search) run(threads []*thread) bool {
	s.held = map[int]bool{}
	s.push(s.judge)
	seen := map[*goal]bool{}
	for _, t := range slices.Backward(threads) {
		if !seen[t.goal] {
			seen[t.goal] = true
			s.push(func() bool { return s.alive(t.goal) })
		}
		s.condition = max(s.condition, t.awaits, slices.Max(append([]int{0}, t.inside...)))
		s.attempt(func() bool { return s.resume(t) })
	}
	for s.todo != nil {
		next := s.todo
		if s.todo = next.next; next.do() {
			continue
		}
		if len(s.choices) == 0 || s.err != nil || s.retries > maxRetries {
			s.rollBack(0)
			return false
		}
		last := s.choices[len(s.choices)-1]
		s.choices, s.todo = s.choices[:len(s.choices)-1], last.todo
		s.rollBack(last.undo)
	}
	return true
}

// attempt pushes work that may fail without harm. Work that chose no action is not tried in other ways.
func (s *search) attempt(do func() bool) {
	s.push(func() bool {
		choices, events := len(s.choices), s.events.size()
		s.orElse(func() bool { return true })
		s.push(func() bool {
			if s.events.size() == events {
				s.choices = s.choices[:choices]
			}
			return true
		})
		return do()
	})
}

// fork goes on in all of the ways, in order, until the goal is met. It fails if all of them do.
func (s *search) fork(t *thread, plans []term.Term, alsoLater bool) bool {
	if len(plans) == 1 && !alsoLater {
		return s.proceed(t.then(plans[0]))
	}
	before := s.survivors
	s.push(func() bool { return s.survivors > before })
	for _, steps := range slices.Backward(plans) {
		s.attempt(func() bool { return s.step(t.then(steps)) })
	}
	if alsoLater {
		s.attempt(func() bool { return s.wait(t) })
	}
	return true
}

func (s *search) proceed(t *thread) bool {
	s.push(func() bool { return s.step(t) })
	return true
}

func (s *search) resume(t *thread) bool { return s.now <= t.deadline && s.step(t) }

// alive fails if a goal has lost all its threads, and has none in reserve.
func (s *search) alive(g *goal) bool {
	if g.met || g.waiting > 0 {
		return true
	}
	if n := len(g.reserves); n > 0 {
		t := g.reserves[n-1]
		assign(s, &g.reserves, g.reserves[:n-1])
		s.push(func() bool { return s.alive(g) })
		s.attempt(func() bool { return s.resume(t) })
		return true
	}
	s.unmet = cmp.Or(s.unmet, g)
	s.retries++
	return false
}

// judge is the last task.
func (s *search) judge() bool {
	s.retries++
	for _, check := range s.checks {
		if len(s.answers(check, check.Args[0], term.Nil)) == 0 {
			return false
		}
	}
	return s.keepsInvariants()
}

func (s *search) keepsInvariants() bool {
	law := s.Engine.violated()
	s.violated = cmp.Or(s.violated, law)
	return law == nil && s.err == nil
}

// choose searches for the cycle's actions. If that takes too long, it searches again with the goal that
// failed put first, and with each action judged by the invariants at once.
func (e *Engine) choose() (s *search, found bool) {
	threads := slices.Clone(e.threads)
	// An else must see what became of its condition, and an inner condition is part of an outer one.
	slices.SortStableFunc(threads, func(a, b *thread) int { return cmp.Compare(uint(-a.awaits), uint(-b.awaits)) })
	promoted := map[*goal]bool{}
	for careful := false; ; careful = true {
		s = &search{Engine: e, careful: careful}
		if found = s.run(threads); found || e.err != nil || s.retries <= maxRetries || promoted[s.unmet] {
			return s, found
		}
		promoted[s.unmet] = true
		others := func(t *thread) bool { return t.goal != s.unmet }
		own := func(t *thread) bool { return t.goal == s.unmet }
		threads = append(slices.DeleteFunc(slices.Clone(threads), others), slices.DeleteFunc(threads, own)...)
	}
}

// remaining returns the threads for the next cycle, last first, without those that repeat another and
// without the goals that do.
func (s *search) remaining() []*thread {
	threads := slices.DeleteFunc(s.waiting, func(t *thread) bool { return t.goal.met })
	slices.Reverse(threads)
	keys := map[*goal][]term.Term{}
	for _, t := range threads {
		keys[t.goal] = append(keys[t.goal], t.key)
	}
	goals, kept := set{}, map[*goal]set{}
	return slices.DeleteFunc(threads, func(t *thread) bool {
		g := t.goal
		if all, first := keys[g]; first {
			delete(keys, g)
			slices.SortFunc(all, term.Compare)
			g.waiting = 0
			g.reserves = slices.DeleteFunc(g.reserves, func(t *thread) bool { return t.deadline <= s.now })
			all = slices.CompactFunc(all, term.Equal)
			for _, reserve := range g.reserves {
				all = append(all, term.List(reserve.key))
			}
			if goals.add(term.List(all...)) {
				kept[g] = set{}
			}
		}
		return kept[g] == nil || !kept[g].add(t.key)
	})
}
