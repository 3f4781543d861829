package term

import (
	"errors"
	"testing"
)

// somePart walks a random way into t.
func (m maker) somePart(t Term, steps int) Term {
	for range steps {
		c, ok := Deref(t).(*Compound)
		if !ok {
			break
		}
		t = c.Args()[max(m.IntN(c.Arity()), min(m.IntN(4), c.Arity()-1))]
	}
	return t
}

// Each round thaws earlier versions, binds some of their variables, and freezes a mix of their parts.
// No version may ever differ from what a plain copy was at the time.
func TestFrozenTermsSurviveThawingAndFreezing(t *testing.T) {
	type version struct {
		frozen Frozen
		want   Term
	}
	shared, cyclic := 0, 0
	for seed := range uint64(60) {
		m := newMaker(seed)
		items := make([]Term, 40)
		for i := range items {
			m.vars = append(m.vars[1:], NewVar())
			items[i] = m.term(2)
		}
		first, _ := Freeze(ListWithTail(items, NewVar()))
		versions := []version{{first, ListWithTail(items, NewVar())}}
		for range 40 {
			var tr Trail
			a, b := versions[len(versions)-1].frozen.Thaw(&tr), versions[m.IntN(len(versions))].frozen.Thaw(&tr)
			part := func() Term {
				return []Term{m.somePart(a, m.IntN(6)), m.somePart(a, 99), m.somePart(b, 99), m.term(1), tr.NewVar()}[m.IntN(5)]
			}
			mark := tr.Mark()
			for range m.IntN(4) {
				if v, ok := Deref(m.somePart(a, 99)).(*Var); ok {
					tr.Unify(v, part())
				}
			}
			mixed := loosely(atomF, part(), m.somePart(a, m.IntN(3)))
			frozen, err := Freeze(mixed)
			want, wantErr := Copy(mixed, nil)
			tr.Undo(mark)
			switch {
			case !errors.Is(err, wantErr):
				t.Fatalf("seed %d: got %v, want %v", seed, err, wantErr)
			case err != nil:
				cyclic++
			case frozen.Large() && frozen.open.size < 2000:
				versions = append(versions, version{frozen, want})
				shared += min(frozen.open.added, 1)
			}
		}
		for i, v := range versions {
			plain, _ := Freeze(v.want)
			if CompareVariants(v.frozen.Thaw(nil), v.want) != 0 || v.frozen.Compare(plain) != 0 {
				t.Fatalf("seed %d, version %d:\n got %s\nwant %s", seed, i, spell(v.frozen.Thaw(nil)), spell(v.want))
			}
		}
	}
	if shared < 100 || cyclic < 5 {
		t.Errorf("only %d versions shared pieces and %d were cyclic", shared, cyclic)
	}
}

func TestSmallFrozenTerms(t *testing.T) {
	m := newMaker(3)
	for range 2000 {
		original := m.term(3)
		frozen, err := Freeze(original)
		_, ground := frozen.Ground()
		a, b := frozen.Thaw(nil), frozen.Thaw(new(Trail))
		if err != nil || spell(a) != spell(original) || Linked(a, b) || Linked(a, original) || ground != Ground(original) {
			t.Fatalf("%s thaws as %s (%v)", spell(original), spell(a), err)
		}
	}
}

// queueAllocations fills and drains a frozen difference list, and returns the allocations for each item.
func queueAllocations(t *testing.T, length int) float64 {
	return testing.AllocsPerRun(1, func() {
		end := NewVar()
		queue, _ := Freeze(New(Minus, end, end))
		for i := range 2 * length {
			var tr Trail
			parts, rest := queue.Thaw(&tr).(*Compound).Args(), tr.NewVar()
			front, back, changed := parts[0], Term(rest), parts[1]
			if i >= length {
				front, back, changed = rest, parts[1], parts[0]
			}
			if !tr.Unify(changed, New(Cons, Int(i%length), rest)) {
				t.Fatalf("item %d is out of place", i%length)
			}
			queue, _ = Freeze(New(Minus, front, back))
		}
	}) / float64(length)
}

func TestQueueCostsTheSameAtAnyLength(t *testing.T) {
	if short, long := queueAllocations(t, 1000), queueAllocations(t, 16_000); long > 1.5*short {
		t.Errorf("an item takes %.0f allocations in a short queue and %.0f in a long one", short, long)
	}
}
