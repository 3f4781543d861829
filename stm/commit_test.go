package stm_test

import (
	"math/rand/v2"
	"runtime"
	"sync"
	"sync/atomic"
	"testing"
	"weak"

	"github.com/anishathalye/porcupine"

	"github.com/logical-action-systems/las-go/prolog/term"
	"github.com/logical-action-systems/las-go/stm"
)

var kv = predicate("kv", 2, 0)

// filled returns a store of kv(N, N) for N from 100, which with enough of them is paged.
func filled(n int) *stm.Store {
	store := stm.NewStore()
	txn := store.Begin()
	for i := range n {
		txn.Add(kv, fact(kv, term.Int(100+i), term.Int(100+i)))
	}
	txn.Commit()
	return store
}

func TestConflicts(t *testing.T) {
	type action = func(*stm.Txn)
	free, n := term.NewVar(), func(n int) term.Term { return term.Int(n) }
	look := func(k, v term.Term) action { return func(t *stm.Txn) { offered(t, kv, k, v) } }
	add := func(k, v term.Term) action { return func(t *stm.Txn) { t.Add(kv, fact(kv, k, v)) } }
	take := func(t *stm.Txn) { t.Remove(found(t, kv, n(100), free)[0]) }
	restore := func(t *stm.Txn) { take(t); add(n(100), n(100))(t) }
	takeUnseen := func(t *stm.Txn) { t.Remove(found(t.Snapshot(), kv, n(100), free)[0]) }
	lookAtMany := func(t *stm.Txn) {
		for i := range 9000 {
			look(n(-i), free)(t)
		}
	}
	for _, c := range []struct {
		name         string
		mine, theirs action
		ok           bool
	}{
		{"absence", look(n(1), free), add(n(1), n(2)), false},
		{"absence by the second argument", look(free, n(2)), add(n(1), n(2)), false},
		{"an open assertion", look(n(1), n(2)), add(free, n(2)), false},
		{"presence", look(n(100), free), take, false},
		{"both take", take, take, false},
		{"both take, unseen", takeUnseen, take, false},
		{"taken while put back", restore, take, false},
		{"coarsened reads", lookAtMany, add(n(-5), n(0)), false},
		{"another key", look(n(1), free), add(n(2), n(1)), true},
		{"another inner key", look(compound("k", n(1), free), free), add(compound("k", n(2), n(1)), n(1)), true},
		{"both add", add(n(1), n(1)), add(n(1), n(1)), true},
		{"put back", take, restore, true},
	} {
		for _, size := range []int{2, 200} {
			store := filled(size)
			mine, theirs := store.Begin(), store.Begin()
			c.mine(mine)
			c.theirs(theirs)
			theirs.Commit()
			before := store.Snapshot().Len(kv)
			valid := mine.Valid()
			changes, ok := mine.Commit()
			if valid != c.ok || ok != c.ok {
				t.Errorf("%s among %d: valid %v, committed %v, want %v", c.name, size, valid, ok, c.ok)
			}
			if after := len(offered(mine, kv, free, term.NewVar())); (after != before) != (len(changes) > 0) {
				t.Errorf("%s among %d: %d changes led from %d assertions to %d", c.name, size, len(changes), before, after)
			}
		}
	}
}

func TestIdleTransactionKeepsNoLog(t *testing.T) {
	store := filled(100)
	idle, busy := store.Begin(), store.Begin()
	offered(idle, kv, term.Int(100), term.NewVar())
	idle.Commit()
	passing := weak.Make(busy.Add(kv, fact(kv, term.Nil, term.Nil)))
	busy.Commit()
	busy.Remove(passing.Value())
	busy.Commit()
	busy.Add(kv, fact(kv, term.True, term.True))
	busy.Commit()
	if runtime.GC(); passing.Value() != nil {
		t.Error("an assertion that was removed two commits ago is still held")
	}
	runtime.KeepAlive([]*stm.Txn{idle, busy})
}

// A move reads two cells, each empty (0) or one assertion, and writes the first. It is also its own record.
type move struct {
	cells, saw [2]int
	write      int
}

const cells = 4

var sequential = porcupine.Model{
	Init: func() any { return [cells]int{} },
	Step: func(state, input, _ any) (bool, any) {
		s, m := state.([cells]int), input.(move)
		ok := s[m.cells[0]] == m.saw[0] && s[m.cells[1]] == m.saw[1]
		s[m.cells[0]] = m.write
		return ok, s
	},
}

func (m *move) try(txn *stm.Txn) {
	for i, cell := range m.cells {
		m.saw[i] = 0
		for _, a := range found(txn, kv, term.NewVar(), term.Int(cell)) {
			if m.saw[i] += int(argument(a, 0).(term.Int)); i == 0 {
				txn.Remove(a)
			}
		}
		runtime.Gosched()
	}
	if m.write != 0 {
		txn.Add(kv, fact(kv, term.Int(m.write), term.Int(m.cells[0])))
	}
}

func history(store *stm.Store, commit func(*stm.Txn) bool) []porcupine.Operation {
	const writers, moves = 8, 100
	var clock atomic.Int64
	var done sync.WaitGroup
	operations := make([]porcupine.Operation, writers*moves)
	for writer := range writers {
		done.Go(func() {
			r, txn := rand.New(rand.NewPCG(uint64(writer), 0)), store.Begin()
			for i := range moves {
				m := move{cells: [2]int(r.Perm(cells)), write: r.IntN(2) * (1 + r.IntN(5))}
				var call int64
				for ok := false; !ok; ok = commit(txn) {
					call = clock.Add(1)
					m.try(txn)
				}
				operations[writer*moves+i] = porcupine.Operation{ClientId: writer, Input: m, Call: call, Return: clock.Add(1)}
			}
		})
	}
	done.Wait()
	return operations
}

func TestSerialisable(t *testing.T) {
	checked := func(txn *stm.Txn) bool { _, ok := txn.Commit(); return ok }
	unchecked := func(txn *stm.Txn) bool { txn.CommitUnchecked(); return true }
	for _, others := range []int{0, 30, 300} {
		if !porcupine.CheckOperations(sequential, history(filled(others), checked)) {
			t.Errorf("among %d other assertions: no order of the commits explains what they read", others)
		}
		if porcupine.CheckOperations(sequential, history(filled(others), unchecked)) {
			t.Errorf("among %d other assertions: the test does not notice that validation is off", others)
		}
	}
}
