package stm_test

import (
	"runtime"
	"testing"
	"time"

	"github.com/logical-action-systems/las-go/agenda"
	"github.com/logical-action-systems/las-go/prolog/term"
	"github.com/logical-action-systems/las-go/stm"
)

const turnLength = 1000

// inTurns runs step b.N times, with a commit after every turn.
func inTurns(b *testing.B, txn *stm.Txn, step func(n int)) time.Duration {
	start := time.Now()
	for n := range b.N {
		txn.Attempt()
		if step(n); n%turnLength == 0 {
			txn.Commit()
		}
	}
	return time.Since(start)
}

func bothKinds(b *testing.B, run func(*testing.B, *stm.Txn)) {
	b.Run("shared", func(b *testing.B) { run(b, stm.NewStore().Begin()) })
	b.Run("private", func(b *testing.B) { run(b, stm.NewPrivate()) })
}

// BenchmarkStep makes three lookups, two removals and two additions.
func BenchmarkStep(b *testing.B) {
	fork, count := predicate("fork", 1, 0), predicate("count", 1, 1)
	bothKinds(b, func(b *testing.B, txn *stm.Txn) {
		var forks, counts [5]term.Frozen
		for i := range forks {
			forks[i], counts[i] = fact(fork, term.Int(i)), fact(count, term.Int(i))
			txn.Add(fork, forks[i])
		}
		txn.Add(count, counts[0])
		key, free := []term.Term{nil}, []term.Term{term.NewVar()}
		b.ReportAllocs()
		inTurns(b, txn, func(n int) {
			key[0] = term.Int(n % 5)
			txn.Lookup(fork, key)
			someForks, _ := txn.Lookup(fork, key)
			someCounts, _ := txn.Lookup(count, free)
			txn.Remove(someForks[n%5])
			txn.Remove(someCounts[0])
			txn.Add(fork, forks[n%5])
			txn.Add(count, counts[n%5])
		})
	})
}

// BenchmarkCommit is a turn of one step.
func BenchmarkCommit(b *testing.B) {
	bothKinds(b, func(b *testing.B, txn *stm.Txn) {
		facts := []term.Frozen{fact(kv, term.Nil, term.True), fact(kv, term.Nil, term.False)}
		txn.Add(kv, facts[1])
		args := []term.Term{term.Nil, term.NewVar()}
		b.ReportAllocs()
		for n := range b.N {
			txn.Attempt()
			first, _ := txn.Lookup(kv, args)
			txn.Remove(first[0])
			txn.Add(kv, facts[n%2])
			txn.Commit()
		}
	})
}

// BenchmarkMillion reports what a step costs among a million assertions, as a multiple of its cost
// among a thousand. A scan would make that about 1000.
func BenchmarkMillion(b *testing.B) {
	const few, many = 1000, 1_000_000
	small, large := filled(few).Begin(), filled(many).Begin()
	free := term.NewVar()
	key := func(n, size int) term.Term { return term.Int(100 + n*7919%size) }
	renew := func(txn *stm.Txn, a *agenda.Assertion, k, v term.Term) {
		txn.Remove(a)
		txn.Add(kv, fact(kv, k, v))
	}
	for _, c := range []struct {
		name string
		step func(txn *stm.Txn, n, size int)
	}{
		{"first argument", func(txn *stm.Txn, n, size int) { offered(txn, kv, key(n, size), free) }},
		{"second argument", func(txn *stm.Txn, n, size int) { offered(txn, kv, free, key(n, size)) }},
		{"update", func(txn *stm.Txn, n, size int) {
			renew(txn, offered(txn, kv, key(n, size), free)[0], key(n, size), term.Int(n))
		}},
		{"first to last", func(txn *stm.Txn, n, size int) {
			first, _ := txn.Lookup(kv, []term.Term{free, free})
			renew(txn, first[0], argument(first[0], 0).(term.Int)+term.Int(size), term.Int(n))
		}},
	} {
		c.step(small, 0, few) // builds any index
		c.step(large, 0, many)
		b.Run(c.name, func(b *testing.B) {
			base := inTurns(b, small, func(n int) { c.step(small, n, few) })
			b.ResetTimer()
			cost := inTurns(b, large, func(n int) { c.step(large, n, many) })
			b.ReportMetric(float64(cost)/float64(base), "×thousand")
		})
	}
}

func BenchmarkAddMillionShuffled(b *testing.B) {
	var facts []term.Frozen
	for _, n := range newGenerator(0).Perm(1_000_000) {
		facts = append(facts, fact(kv, term.Int(n), term.Nil))
	}
	for b.Loop() {
		txn := stm.NewStore().Begin()
		for _, f := range facts {
			txn.Add(kv, f)
		}
		txn.Commit()
	}
}

// BenchmarkLongList replaces an assertion that holds a million items with one that holds one more.
func BenchmarkLongList(b *testing.B) {
	free := []term.Term{term.NewVar(), term.NewVar()}
	for name, tail := range map[string]term.Term{"ground": term.Nil, "open": term.NewVar()} {
		long := fact(kv, list(1_000_000, tail), tail)
		b.Run(name, func(b *testing.B) {
			txn := stm.NewStore().Begin()
			txn.Add(kv, long)
			inTurns(b, txn, func(int) {
				first, _ := txn.Lookup(kv, free)
				a := first[0]
				args := term.Deref(a.Term.Thaw(nil)).(*term.Compound).Args()
				txn.Remove(a)
				txn.Add(kv, fact(kv, list(1, args[0]), args[1]))
			})
		})
	}
}

func BenchmarkPrivateSize(b *testing.B) {
	flag := predicate("flag", 0, 1)
	heap := func() float64 {
		var stats runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&stats)
		return float64(stats.HeapAlloc)
	}
	for b.Loop() {
		objects, before := make([]*stm.Txn, 100_000), heap()
		for i := range objects {
			txn := stm.NewPrivate()
			txn.Add(kv, fact(kv, term.Int(i), term.Nil))
			txn.Add(kv, fact(kv, term.Nil, term.Int(i)))
			txn.Add(flag, fact(flag))
			offered(txn, flag)
			txn.Commit()
			objects[i] = txn
		}
		b.ReportMetric((heap()-before)/float64(len(objects)), "B/object")
		runtime.KeepAlive(objects)
	}
}

// BenchmarkWake is Changed, Next and Park, and for a lock also the change that takes it again.
func BenchmarkWake(b *testing.B) {
	free := term.NewVar()
	for name, n := range map[string]int{"5": 5, "100000": 100_000} {
		for kind, keys := range map[string]int{"keys": n, "lock": 1} {
			b.Run(kind+"/"+name, func(b *testing.B) {
				w, tickets := crowd(n, func(i int) stm.Pattern { return pattern(kv, term.Int(i%keys), free) })
				release, take := changeOf(true, kv, term.Int(0), term.Nil), changeOf(false, kv, term.Int(0), term.Nil)
				b.ReportAllocs()
				for b.Loop() {
					w.Changed(release)
					i, _ := w.Next()
					if keys == 1 {
						w.Changed(take)
					}
					tickets[i].Age += uint64(n)
					w.Park(&tickets[i], tickets[i].Patterns())
				}
			})
		}
	}
}
