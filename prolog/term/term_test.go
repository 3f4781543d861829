package term

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"runtime/debug"
	"slices"
	"strings"
	"testing"
)

var atomF, atomG = NewAtom("f"), NewAtom("g")

// loosely builds a compound without sealing it, as the resolver does.
func loosely(name Atom, args ...Term) Term {
	c := Alloc(name, len(args))
	copy(c.Args(), args)
	return c
}

// ascending is in the standard order.
var ascending = []Term{
	Float(math.NaN()), Float(math.Inf(-1)), NewInteger(new(big.Int).Lsh(big.NewInt(-1), 70)), Int(-1),
	Float(math.Copysign(0, -1)), Float(0), Int(0), Float(0.5), Float(1 << 53), Int(1 << 53), Int(1<<53 + 1),
	NewInteger(new(big.Int).Lsh(big.NewInt(1), 70)), String("a"), Nil, NewAtom("A"), NewAtom("a"), NewAtom("b"), Name{atomG, 1}, Name{atomF, 2},
}

type maker struct {
	*rand.Rand
	vars []*Var
}

func newMaker(seed uint64) maker {
	return maker{rand.New(rand.NewPCG(seed, 0)), []*Var{NewVar(), NewVar(), NewVar()}}
}

func (m maker) term(depth int) Term {
	switch n := m.IntN(10); {
	case n < 3:
		return m.vars[m.IntN(len(m.vars))]
	case n < 4 || depth == 0:
		return ascending[m.IntN(1+m.IntN(len(ascending)))]
	}
	args := make([]Term, 1+m.IntN(2))
	for i := range args {
		args[i] = m.term(depth - 1)
	}
	return []func(Atom, ...Term) Term{New, loosely}[m.IntN(2)]([]Atom{atomF, atomF, atomG}[m.IntN(3)], args...)
}

// spell writes a term with its variables numbered by first occurrence.
func spell(t Term) string {
	var out strings.Builder
	numbers := map[*Var]int{}
	var write func(Term)
	write = func(t Term) {
		switch t := Deref(t).(type) {
		case *Var:
			numbers[t] = cmp.Or(numbers[t], len(numbers)+1)
			fmt.Fprintf(&out, "_%d ", numbers[t])
		case *Compound:
			out.WriteString(t.Name().String() + "(")
			for _, arg := range t.Args() {
				write(arg)
			}
			out.WriteString(")")
		default:
			fmt.Fprintf(&out, "%T:%[1]v ", t)
		}
	}
	write(t)
	return out.String()
}

func naiveCompare(a, b Term) int {
	place := func(t Term) int {
		switch t.(type) {
		case *Var:
			return -1
		case *Compound:
			return len(ascending)
		}
		return slices.IndexFunc(ascending, func(u Term) bool { return spell(u) == spell(t) })
	}
	a, b = Deref(a), Deref(b)
	if order := cmp.Compare(place(a), place(b)); order != 0 {
		return order
	}
	switch x := a.(type) {
	case *Var:
		return cmp.Compare(x.ID(), b.(*Var).ID())
	case *Compound:
		y := b.(*Compound)
		return cmp.Or(cmp.Compare(x.Arity(), y.Arity()), cmp.Compare(x.Name().String(), y.Name().String()),
			slices.CompareFunc(x.Args(), y.Args(), naiveCompare))
	}
	return 0
}

// naiveUnify panics with ErrCyclic where it would make a cycle.
func naiveUnify(tr *Trail, a, b Term) bool {
	a, b = Deref(a), Deref(b)
	if _, ok := b.(*Var); ok {
		a, b = b, a
	}
	switch x := a.(type) {
	case *Var:
		if a != b {
			if slices.Contains(Variables(b), x) {
				panic(ErrCyclic)
			}
			tr.Bind(x, b)
		}
		return true
	case *Compound:
		args, ok := Match(b, x.Name(), x.Arity())
		return ok && slices.EqualFunc(x.Args(), args, func(a, b Term) bool { return naiveUnify(tr, a, b) })
	}
	return naiveCompare(a, b) == 0
}

func TestOrderAndEquality(t *testing.T) {
	for i, a := range ascending {
		for j, b := range ascending {
			if Compare(a, b) != cmp.Compare(i, j) || Equal(a, b) != (i == j) {
				t.Errorf("%s against %s", spell(a), spell(b))
			}
		}
	}
	m := newMaker(1)
	for range 5000 {
		a, b := m.term(2), m.term(2)
		want := naiveCompare(a, b)
		if Compare(a, b) != want || Equal(a, b) != (want == 0) {
			t.Fatalf("%s against %s: want %d", spell(a), spell(b), want)
		}
		x, _ := Copy(a, nil)
		y, _ := Copy(b, nil)
		if spell(x) != spell(a) || Linked(x, a) || Ground(x) != (Hash(x) != 0) || want == 0 && Hash(x) != Hash(y) {
			t.Fatalf("%s is copied as %s", spell(a), spell(x))
		}
		if order := CompareVariants(x, y); (order == 0) != (spell(x) == spell(y)) || order != -CompareVariants(y, x) {
			t.Fatalf("variants %s and %s: got %d", spell(x), spell(y), order)
		}
	}
}

func TestUnifyAndUndo(t *testing.T) {
	m := newMaker(2)
	var tr Trail
	for range 5000 {
		m.vars[0] = tr.NewVar()
		a, b := m.term(3), m.term(3)
		both := loosely(atomF, a, b)
		before := spell(both)
		outcome := func(unify func(*Trail, Term, Term) bool) (result string) {
			defer tr.Undo(tr.Mark())
			defer func() { result = cmp.Or(result, fmt.Sprint(recover())) }()
			if !unify(&tr, a, b) {
				return "false"
			}
			return spell(both)
		}
		if want := outcome(naiveUnify); want != ErrCyclic.Error() {
			if got := outcome((*Trail).Unify); got != want || spell(both) != before {
				t.Fatalf("%s: got %s, want %s, and undone it is %s", before, got, want, spell(both))
			}
		}
	}
}

func TestCutKeepsWhatOlderMarksNeed(t *testing.T) {
	var tr Trail
	old := []*Var{tr.NewVar(), NewVar()}
	start := tr.Mark()
	for i := range 10 * shortTrail {
		v := tr.NewVar()
		tr.Mark()
		if tr.Bind(v, Nil); i < len(old) {
			tr.Bind(old[i], v)
		}
		tr.Cut(start)
	}
	if got := tr.Older(nil, start); !slices.Equal(got, old) || len(tr.bound) > 2*shortTrail {
		t.Errorf("%d records, %d of them old", len(tr.bound), len(got))
	}
	if tr.Undo(start); len(Variables(List(old[0], old[1]))) != 2 {
		t.Error("a binding was not undone")
	}
}

func TestCyclicTerms(t *testing.T) {
	for _, length := range []int{1, 2, 3, 100, 10_000} {
		var tr Trail
		ring := func(turns int) Term {
			tail := NewVar()
			list := ListWithTail(slices.Repeat([]Term{Nil}, turns*length), tail)
			tr.Bind(tail, list)
			return New(Cons, Nil, list)
		}
		a, b := ring(1), ring(2)
		if !Equal(a, b) || Compare(a, b) != 0 || !tr.Unify(a, b) || !Ground(a) {
			t.Errorf("rings of %d differ", length)
		}
		if _, tail := Items(a); tail == Term(Nil) {
			t.Errorf("a ring of %d ends", length)
		}
		_, copyErr := Copy(a, nil)
		_, settleErr := Settle(a)
		_, freezeErr := Freeze(a)
		for _, err := range []error{copyErr, settleErr, freezeErr} {
			if !errors.Is(err, ErrCyclic) {
				t.Errorf("a ring of %d: got %v", length, err)
			}
		}
	}
}

// checkWalks puts a large term with one variable through everything that walks terms.
func checkWalks(t *testing.T, large Term) {
	defer debug.SetMaxStack(debug.SetMaxStack(1 << 20))
	copied, err := Copy(large, nil)
	if err != nil {
		t.Fatal(err)
	}
	frozen, err := Freeze(large)
	if err != nil {
		t.Fatal(err)
	}
	for _, other := range []Term{copied, frozen.Thaw(nil)} {
		if len(Variables(other)) != 1 || CompareVariants(large, other) != 0 || Equal(large, other) {
			t.Error("the copy is not a fresh variant")
		}
		if !new(Trail).Unify(large, other) || !Equal(large, other) {
			t.Error("the copy does not unify")
		}
	}
}

func TestLargeTerms(t *testing.T) {
	nest := func(depth int, wrap func(Term) Term) Term {
		var nested Term = NewVar()
		for range depth {
			nested = wrap(nested)
		}
		return nested
	}
	const length = 50_000
	t.Run("list", func(t *testing.T) { checkWalks(t, nest(length, func(t Term) Term { return New(Cons, Nil, t) })) })
	t.Run("left", func(t *testing.T) { checkWalks(t, nest(length, func(t Term) Term { return New(atomF, t, Nil) })) })
	t.Run("wide", func(t *testing.T) { checkWalks(t, New(atomF, slices.Repeat([]Term{NewVar()}, length)...)) })
	t.Run("shared", func(t *testing.T) { checkWalks(t, nest(200, func(t Term) Term { return New(atomF, t, t) })) })
	t.Run("shared and wide", func(t *testing.T) {
		checkWalks(t, nest(31, func(t Term) Term { return New(atomF, append(slices.Repeat([]Term{Nil}, 64), t, t)...) }))
	})
}

func TestSettleDoesNotWalkTwice(t *testing.T) {
	var tr Trail
	bound, free := NewVar(), NewVar()
	mark := tr.Mark()
	tr.Bind(bound, Nil)
	once, _ := Settle(loosely(atomF, bound, free))
	tr.Undo(mark)
	twice, _ := Settle(loosely(atomG, once))
	if !Equal(once, New(atomF, Nil, free)) || twice.(*Compound).Arg(0) != once {
		t.Errorf("got %s and then %s", spell(once), spell(twice))
	}
}
