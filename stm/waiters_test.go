package stm_test

import (
	"slices"
	"testing"

	"github.com/logical-action-systems/las-go/agenda"
	"github.com/logical-action-systems/las-go/prolog/term"
	"github.com/logical-action-systems/las-go/stm"
)

// A sleeper remembers what its queries found when it was parked.
type sleeper struct {
	ticket  stm.Ticket[*sleeper]
	queries []query
	matched bool // a change since it was parked concerned it
	alone   stm.Waiters[*sleeper]
	twin    stm.Ticket[*sleeper] // parked alone, to tell what concerns it
}

type query struct {
	predicate int
	args      []term.Term
	saw       multiset
}

func TestWaitersAgainstNaiveModel(t *testing.T) {
	// Two scopes' predicates share an index.
	predicates := []*agenda.Predicate{predicate("p", 2, 0), predicate("q", 1, 0), predicate("flag", 0, 3)}
	for seed := range uint64(40) {
		g, state := newGenerator(seed), make([]multiset, len(predicates))
		var w stm.Waiters[*sleeper]
		sleepers := make([]*sleeper, 20)
		for i := range sleepers {
			s := &sleeper{}
			s.ticket.Value, s.ticket.Age, sleepers[i] = s, uint64(i), s
		}
		park := func(s *sleeper) {
			if len(s.queries) == 0 || g.chance(50) {
				s.queries = make([]query, 1+g.IntN(3))
				for j := range s.queries {
					i := g.IntN(len(predicates))
					s.queries[j] = query{predicate: i, args: g.query(predicates[i], state[i])}
				}
			}
			var patterns []stm.Pattern
			for j, q := range s.queries {
				s.queries[j].saw = state[q.predicate].matching(q.args)
				patterns = append(patterns, pattern(predicates[q.predicate], q.args...))
			}
			w.Park(&s.ticket, patterns)
			s.alone.Park(&s.twin, patterns)
			s.matched = false
		}
		change := func() {
			i := g.IntN(len(predicates))
			c := stm.Change{Assertion: &agenda.Assertion{Predicate: predicates[i], Term: g.fact(predicates[i])}}
			if c.Added = g.IntN(6) >= len(state[i]); c.Added {
				state[i] = state[i].with(c.Assertion.Term)
			} else {
				c.Assertion.Term = state[i][g.IntN(len(state[i]))]
				state[i] = state[i].without(c.Assertion.Term)
			}
			concerned := false
			for _, s := range sleepers {
				if s.ticket.Parked() && s.alone.Concerns(c) {
					s.matched, concerned = true, true
				}
			}
			if w.Concerns(c) != concerned || w.Changed(c) != w.Due() {
				t.Fatalf("seed %d: Concerns or Changed gave the wrong answer", seed)
			}
		}
		stale := func(s *sleeper) bool {
			return s.ticket.Parked() && slices.ContainsFunc(s.queries, func(q query) bool {
				return !sameTerms(q.saw, state[q.predicate].matching(q.args))
			})
		}
		for range 600 {
			switch n := g.IntN(100); {
			case n < 40:
				park(sleepers[g.IntN(len(sleepers))])
			case n < 45:
				w.Unpark(&sleepers[g.IntN(len(sleepers))].ticket)
			case n < 80:
				change()
			default:
				oldest := slices.IndexFunc(sleepers, stale)
				s, ok := w.Next()
				if oldest >= 0 && (!ok || s.ticket.Age > uint64(oldest)) {
					t.Fatalf("seed %d: waiter %d was passed over", seed, oldest)
				}
				if ok && (!s.matched || s.ticket.Parked()) {
					t.Fatalf("seed %d: waiter %d was woken for nothing, or left parked", seed, s.ticket.Age)
				}
			}
		}
	}
}

func crowd(n int, patternFor func(i int) stm.Pattern) (*stm.Waiters[int], []stm.Ticket[int]) {
	w, tickets := &stm.Waiters[int]{}, make([]stm.Ticket[int], n)
	for _, i := range newGenerator(0).Perm(n) {
		tickets[i].Value, tickets[i].Age = i, uint64(i)
		w.Park(&tickets[i], []stm.Pattern{patternFor(i)})
	}
	return w, tickets
}

func changeOf(added bool, p *agenda.Predicate, args ...term.Term) stm.Change {
	return stm.Change{Assertion: &agenda.Assertion{Predicate: p, Term: fact(p, args...)}, Added: added}
}

func TestOnlyTheMatchingKeyWakes(t *testing.T) {
	w, _ := crowd(1000, func(i int) stm.Pattern { return pattern(kv, term.NewVar(), compound("k", term.Int(i), term.NewVar())) })
	w.Changed(changeOf(true, kv, term.Nil, compound("k", term.Int(7), term.Nil)))
	if i, ok := w.Next(); !ok || i != 7 || w.Due() {
		t.Errorf("woke %d (%v), and more: %v; want 7 alone", i, ok, w.Due())
	}
}

func TestNoHerdAtAPool(t *testing.T) {
	free := predicate("free", 1, 0)
	w, _ := crowd(1000, func(int) stm.Pattern { return pattern(free, term.NewVar()) })
	for n := range 100 {
		w.Changed(changeOf(true, free, term.Int(n)))
	}
	for n := range 100 {
		if got, ok := w.Next(); !ok || got != n {
			t.Fatalf("woke %d (%v), want %d", got, ok, n)
		}
		w.Changed(changeOf(false, free, term.Int(n)))
	}
	if w.Due() {
		t.Error("waiters are due though the pool is empty again")
	}
}

func TestNoHerdAtALock(t *testing.T) {
	busy := predicate("busy", 0, 0)
	for _, released := range []bool{true, false} { // a token that is put back, and a flag that is taken away
		w, _ := crowd(1000, func(int) stm.Pattern { return pattern(busy) })
		for want := range 1000 {
			w.Changed(changeOf(released, busy))
			if got, ok := w.Next(); !ok || got != want {
				t.Fatalf("woke %d (%v), want %d", got, ok, want)
			}
			if w.Changed(changeOf(!released, busy)) {
				t.Fatal("waiters are due though the lock was taken again")
			}
		}
	}
}

func TestTicketsThatStayDue(t *testing.T) {
	p := predicate("p", 1, 0)
	added := stm.Change{Assertion: &agenda.Assertion{Predicate: p, Term: fact(p, term.Int(1))}, Added: true}
	var w stm.Waiters[int]
	tickets := make([]stm.Ticket[int], 4)
	for i := range tickets {
		tickets[i].Value, tickets[i].Age = i, uint64(i)
		w.Park(&tickets[i], []stm.Pattern{pattern(p, term.Int(i))})
	}
	if !tickets[1].Concerns(added) || tickets[2].Concerns(added) {
		t.Error("p(1) should concern the waiter for p(1) alone")
	}
	w.Wake(&tickets[3])
	w.Changed(added)
	tickets[1].StayDue()
	tickets[2].StayDue() // it is not due
	w.Changed(stm.Change{Assertion: added.Assertion})
	w.Wake(&tickets[0])
	var woken []int
	for i, ok := w.Next(); ok; i, ok = w.Next() {
		woken = append(woken, i)
	}
	if want := []int{0, 1, 3}; !slices.Equal(woken, want) {
		t.Errorf("woke %v, want %v", woken, want)
	}
}
