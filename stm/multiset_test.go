package stm_test

import (
	"fmt"
	"slices"
	"sync"
	"testing"

	"github.com/logical-action-systems/las-go/agenda"
	"github.com/logical-action-systems/las-go/prolog/term"
	"github.com/logical-action-systems/las-go/stm"
)

var predicates = [...]*agenda.Predicate{predicate("p", 3, 0), predicate("q", 1, 1), predicate("flag", 0, 5)}

type state [len(predicates)]multiset

// A trial does the same things to a transaction and to the model.
type trial struct {
	*testing.T
	*generator
	store              *stm.Store // nil if txn is private
	txn                *stm.Txn
	current, committed state
	snapshots          map[*stm.Snapshot]state
}

func TestAgainstNaiveMultiset(t *testing.T) {
	for seed := range uint64(16) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			tr := &trial{T: t, generator: newGenerator(seed), txn: stm.NewPrivate(), snapshots: map[*stm.Snapshot]state{}}
			if seed%2 == 0 {
				tr.store = stm.NewStore()
				tr.txn = tr.store.Begin()
			}
			for _, size := range []int{5, 40, 500, 0, 100, 3} {
				for range 40 {
					tr.act(size)
				}
			}
			var readers sync.WaitGroup
			for snapshot, want := range tr.snapshots {
				for reader := range uint64(2) {
					readers.Go(func() { checkSnapshot(t, newGenerator(seed+reader), snapshot, want) })
				}
			}
			readers.Wait()
		})
	}
}

// act does something that tends to bring a predicate to the given size.
func (tr *trial) act(size int) {
	i := []int{0, 0, 0, 1, 2}[tr.IntN(5)]
	p, m := predicates[i], &tr.current[i]
	for range tr.IntN(3 + max(size-len(*m), 0)/2) {
		f := tr.fact(p)
		if a := tr.txn.Add(p, f); tr.chance(5) {
			tr.txn.Remove(a)
		} else {
			*m = m.with(f)
		}
	}
	for range tr.IntN(3) {
		args := tr.query(p, *m)
		rows := found(tr.txn, p, args...)
		if want := m.matching(args); !sameTerms(termsOf(rows), want) {
			tr.Fatalf("found %d of %v, want %d, or their order is wrong", len(rows), p.Indicator, len(want))
		}
		for _, a := range rows {
			if len(*m) <= size && !tr.chance(10) {
				continue
			}
			if tr.txn.Remove(a); tr.chance(20) {
				tr.txn.Add(p, a.Term)
			} else {
				*m = m.without(a.Term)
			}
		}
	}
	switch n := tr.IntN(100); {
	case n < 25:
		tr.commit()
	case n < 35:
		tr.txn.Rollback()
		tr.current = tr.committed
	case n < 38:
		tr.snapshots[tr.txn.Snapshot()] = tr.current
	case n < 40 && tr.store != nil:
		tr.snapshots[tr.store.Snapshot()] = tr.committed
	}
}

func (tr *trial) commit() {
	changes, ok := tr.txn.Commit()
	if !ok || tr.txn.Used() {
		tr.Fatal("a lone transaction did not commit")
	}
	replayed := tr.committed
	if tr.committed = tr.current; tr.store == nil {
		return
	}
	for _, c := range changes {
		if m := &replayed[slices.Index(predicates[:], c.Assertion.Predicate)]; c.Added {
			*m = m.with(c.Assertion.Term)
		} else {
			*m = m.without(c.Assertion.Term)
		}
	}
	for i := range replayed {
		if !sameTerms(replayed[i], tr.current[i]) {
			tr.Fatalf("the changes to %v do not lead to the new state", predicates[i].Indicator)
		}
	}
	if tr.chance(30) {
		tr.txn = tr.store.Begin()
	}
}

func checkSnapshot(t *testing.T, g *generator, s *stm.Snapshot, want state) {
	for i, p := range predicates {
		if s.Len(p) != len(want[i]) || !sameTerms(termsOf(slices.Collect(s.All(p))), want[i]) {
			t.Errorf("a snapshot has %d of %v, want %d, or their order is wrong", s.Len(p), p.Indicator, len(want[i]))
		}
		for range 2 {
			if args := g.query(p, want[i]); !sameTerms(termsOf(found(s, p, args...)), want[i].matching(args)) {
				t.Errorf("a lookup of %v in a snapshot is wrong", p.Indicator)
			}
		}
	}
}

// Each term is added often enough to end some pages, so every pair of keys is compared.
func TestOrderOfAwkwardTerms(t *testing.T) {
	p, g, txn := predicate("p", 2, 0), newGenerator(1), stm.NewPrivate()
	var want []term.Frozen
	for _, n := range g.Perm(70 * len(awkward)) {
		want = append(want, fact(p, awkward[n%len(awkward)], term.Int(n)))
		txn.Add(p, want[len(want)-1])
	}
	slices.SortFunc(want, term.Frozen.Compare)
	if !sameTerms(termsOf(offered(txn, p, term.NewVar(), term.NewVar())), want) {
		t.Error("not in the standard order")
	}
	for _, key := range awkward {
		if n := len(offered(txn, p, key, term.NewVar())); n != 70 {
			t.Errorf("%v: %d offered, want 70", key, n)
		}
	}
}

func TestKeyedLookupsDoNotScan(t *testing.T) {
	type args = []term.Term
	x := func() term.Term { return term.NewVar() }
	bound := func(value term.Term) term.Term {
		v := term.NewVar()
		new(term.Trail).Bind(v, value)
		return v
	}
	key := func(parts ...term.Term) term.Term { return compound("key", parts...) }
	for name, shapes := range map[string]func(n term.Term) (row, query args){
		"first":             func(n term.Term) (args, args) { return args{n, term.Nil}, args{n, x()} },
		"last":              func(n term.Term) (args, args) { return args{term.Nil, n}, args{x(), n} },
		"inner":             func(n term.Term) (args, args) { return args{key(n, n), n}, args{key(n, x()), x()} },
		"unsealed":          func(n term.Term) (args, args) { return args{n, key(key(n))}, args{x(), key(key(bound(n)))} },
		"open elsewhere":    func(n term.Term) (args, args) { return args{x(), n}, args{x(), n} },
		"open where probed": func(n term.Term) (args, args) { return args{n, x()}, args{n, term.Nil} },
		"open inside":       func(n term.Term) (args, args) { return args{key(x(), n), x()}, args{key(n, n), n} },
		"large":             func(n term.Term) (args, args) { return args{list(70, x()), n}, args{x(), n} },
	} {
		p, store := predicate("p", 2, 0), stm.NewStore()
		txn := store.Begin()
		for n := range 500 {
			row, _ := shapes(term.Int(n))
			txn.Add(p, fact(p, row...))
		}
		txn.Add(p, fact(p, x(), x()))
		txn.Commit()
		for _, view := range []agenda.View{txn, store.Snapshot()} {
			for n := range 500 {
				if _, query := shapes(term.Int(n)); len(offered(view, p, query...)) != 2 {
					t.Fatalf("%s: %d offered for key %d, want its own and the open one", name, len(offered(view, p, query...)), n)
				}
			}
		}
	}
}

func TestIndexesOutliveTheirReader(t *testing.T) {
	private := stm.NewPrivate()
	for a := range filled(5000).Snapshot().All(kv) {
		private.Add(kv, a.Term)
	}
	store, other := filled(5000), filled(5000)
	for name, view := range map[string]func() agenda.View{
		"a private snapshot": func() agenda.View { return private.Snapshot() },
		"a snapshot":         func() agenda.View { return store.Snapshot() },
		"a transaction":      func() agenda.View { return other.Begin() },
	} {
		look := func() { offered(view(), kv, term.NewVar(), term.Int(200)) }
		// To build the index takes several allocations for each of a hundred pages.
		if look(); testing.AllocsPerRun(3, look) > 200 {
			t.Errorf("%s builds the index again", name)
		}
	}
}

func TestEqualAssertionsComeInShortBatches(t *testing.T) {
	p, txn := predicate("token", 0, 0), stm.NewStore().Begin()
	for range 5000 {
		txn.Add(p, fact(p))
	}
	for n := range 5000 {
		first, _ := txn.Lookup(p, nil)
		if len(first) == 0 || len(first) > 64 {
			t.Fatalf("a batch of %d after taking %d", len(first), n)
		}
		if txn.Remove(first[0]); n%100 == 0 {
			txn.Commit()
		}
	}
	if left := offered(txn, p); len(left) != 0 {
		t.Errorf("%d left", len(left))
	}
}

func TestAssertionsWithOneKey(t *testing.T) {
	txn, long := stm.NewStore().Begin(), list(100, term.Nil)
	for _, n := range newGenerator(0).Perm(200) {
		txn.Add(kv, fact(kv, long, term.Int(n)))
	}
	for n := range 200 {
		first, _ := txn.Lookup(kv, []term.Term{long, term.NewVar()})
		if got := argument(first[0], 1); got != term.Int(n) {
			t.Fatalf("the first is %v, want %d", got, n)
		}
		if txn.Remove(first[0]); n%50 == 0 {
			txn.Commit()
		}
	}
}

func TestLooked(t *testing.T) {
	p, q := predicate("p", 1, 0), predicate("q", 1, 1)
	for _, txn := range []*stm.Txn{stm.NewPrivate(), stm.NewStore().Begin()} {
		offered(txn, p, term.Int(0))
		txn.Attempt()
		for range 3 {
			offered(txn, q, term.Int(1))
		}
		txn.Commit()
		want := []stm.Pattern{pattern(q, term.Int(1))}
		if !slices.Equal(txn.Looked(), want) {
			t.Errorf("looked at %v, want %v", txn.Looked(), want)
		}
		for n := range 20_000 {
			offered(txn, p, term.Int(n))
		}
		if want = append(want, pattern(p, term.NewVar())); !slices.Equal(txn.Looked(), want) {
			t.Errorf("%d patterns, want one for q(1) and one for all of p", len(txn.Looked()))
		}
	}
}
