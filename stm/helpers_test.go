package stm_test

import (
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/logical-action-systems/las-go/agenda"
	"github.com/logical-action-systems/las-go/prolog/term"
	"github.com/logical-action-systems/las-go/stm"
)

func predicate(name string, arity, index int) *agenda.Predicate {
	return &agenda.Predicate{Indicator: term.Indicator{Name: term.NewAtom(name), Arity: arity}, Index: index}
}

func fact(p *agenda.Predicate, args ...term.Term) term.Frozen {
	f, err := term.Freeze(term.New(p.Name, args...))
	if err != nil {
		panic(err)
	}
	return f
}

func compound(name string, args ...term.Term) term.Term { return term.New(term.NewAtom(name), args...) }

func argument(a *agenda.Assertion, i int) term.Term {
	return term.Deref(a.Term.Thaw(nil)).(*term.Compound).Arg(i)
}

func list(n int, tail term.Term) term.Term {
	for range n {
		tail = term.New(term.Cons, term.Int(0), tail)
	}
	return tail
}

// offered returns all that a lookup hands out.
func offered(v agenda.View, p *agenda.Predicate, args ...term.Term) (all []*agenda.Assertion) {
	for batch, more := v.Lookup(p, args); len(batch) > 0; batch = more() {
		if all = append(all, batch...); more == nil {
			break
		}
	}
	return all
}

func unifies(f term.Frozen, args []term.Term) bool {
	var tr term.Trail
	defer tr.Undo(tr.Mark())
	_, own, _ := term.Callable(f.Thaw(nil))
	return slices.EqualFunc(own, args, tr.Unify)
}

func found(v agenda.View, p *agenda.Predicate, args ...term.Term) []*agenda.Assertion {
	return slices.DeleteFunc(offered(v, p, args...), func(a *agenda.Assertion) bool { return !unifies(a.Term, args) })
}

func termsOf(rows []*agenda.Assertion) (terms []term.Frozen) {
	for _, a := range rows {
		terms = append(terms, a.Term)
	}
	return terms
}

func sameTerms(a, b []term.Frozen) bool {
	return slices.EqualFunc(a, b, func(f, g term.Frozen) bool { return f.Compare(g) == 0 })
}

func pattern(p *agenda.Predicate, args ...term.Term) stm.Pattern {
	t := stm.NewPrivate()
	t.Lookup(p, args)
	return t.Looked()[0]
}

// A multiset is the naive model of one predicate: a sorted list that is never changed in place.
type multiset []term.Frozen

func (m multiset) with(f term.Frozen) multiset {
	at, _ := slices.BinarySearchFunc(m, f, term.Frozen.Compare)
	return slices.Concat(m[:at], multiset{f}, m[at:])
}

func (m multiset) without(f term.Frozen) multiset {
	at, ok := slices.BinarySearchFunc(m, f, term.Frozen.Compare)
	if !ok {
		panic(fmt.Sprint("the model lacks ", f))
	}
	return slices.Concat(m[:at], m[at+1:])
}

func (m multiset) matching(args []term.Term) multiset {
	return slices.DeleteFunc(slices.Clone(m), func(f term.Frozen) bool { return !unifies(f, args) })
}

// awkward holds atomic terms whose keys are easy to get wrong.
var awkward = func() []term.Term {
	long := strings.Repeat("x", 300)
	terms := []term.Term{
		term.Float(0), term.Float(math.Copysign(0, -1)), term.Float(1), term.Float(-1.5), term.Float(math.NaN()),
		term.Float(math.Inf(1)), term.Float(math.Inf(-1)), term.Float(1 << 53), term.Float(1 << 63),
		term.Float(math.MaxFloat64), term.Name{Kind: term.True, ID: 2}, term.Name{Kind: term.False, ID: 256},
	}
	for _, text := range []string{"", "a", "a\x00", "a\x00b", "a\x01", "a\x02", "ab", "é", long, long + "a", long + "b"} {
		terms = append(terms, term.NewAtom(text), term.String(text))
	}
	for _, bits := range []uint{53, 63, 100, 1024, 2000} {
		for _, offset := range []int64{-300, -1, 0, 1, 300} {
			n := new(big.Int).Lsh(big.NewInt(1), bits)
			n.Add(n, big.NewInt(offset))
			terms = append(terms, term.NewInteger(n), term.NewInteger(new(big.Int).Neg(n)))
		}
	}
	return terms
}()

// A generator makes random arguments. Each has its own taste, so that seeds differ in kind.
type generator struct {
	*rand.Rand
	numbers, awkward, compounds int
	variables                   [3]int // percentages, by argument
}

func newGenerator(seed uint64) *generator {
	r := rand.New(rand.NewPCG(seed, 0))
	pick := func(from ...int) int { return from[r.IntN(len(from))] }
	return &generator{r, pick(2, 10, 300), pick(0, 30, 90), pick(0, 30, 80), [3]int{pick(0, 0, 2, 30), pick(0, 2, 90), pick(0, 30)}}
}

func (g *generator) chance(percent int) bool { return g.IntN(100) < percent }

func (g *generator) term(depth, variables int, shared *term.Var) term.Term {
	switch {
	case depth > 0 && g.chance(g.compounds):
		if g.chance(3) {
			return list(70, g.term(0, variables, shared))
		}
		args := make([]term.Term, 1+g.IntN(2))
		for i := range args {
			args[i] = g.term(depth-1, variables, shared)
		}
		return compound([]string{"f", "g"}[g.IntN(2)], args...)
	case g.chance(variables):
		return []term.Term{shared, term.NewVar()}[g.IntN(2)]
	case g.chance(g.awkward):
		return awkward[g.IntN(len(awkward))]
	}
	return term.Int(g.IntN(g.numbers) - 1)
}

func (g *generator) fact(p *agenda.Predicate) term.Frozen {
	args, shared := make([]term.Term, p.Arity), term.NewVar()
	for i := range args {
		args[i] = g.term(2, g.variables[i], shared)
	}
	return fact(p, args...)
}

// query returns arguments that are like those of an assertion, with parts left out or behind bindings.
func (g *generator) query(p *agenda.Predicate, among multiset) []term.Term {
	like := g.fact(p)
	if len(among) > 0 && g.chance(80) {
		like = among[g.IntN(len(among))]
	}
	_, own, _ := term.Callable(like.Thaw(nil))
	args := make([]term.Term, len(own))
	for i := range args {
		if args[i] = g.blur(own[i], 2); g.chance(40) {
			args[i] = term.NewVar()
		}
	}
	return args
}

func (g *generator) blur(t term.Term, depth int) term.Term {
	switch t := term.Deref(t).(type) {
	case *term.Var:
		return g.term(0, 50, term.NewVar())
	case *term.Compound:
		if depth > 0 && g.chance(60) {
			args := make([]term.Term, t.Arity())
			for i := range args {
				v := term.NewVar()
				if args[i] = v; g.chance(75) {
					new(term.Trail).Bind(v, g.blur(t.Arg(i), depth-1))
				}
			}
			return term.New(t.Name(), args...)
		}
	}
	return t
}
