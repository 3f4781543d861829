package prolog

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/logical-action-systems/las-go/prolog/term"
	"github.com/logical-action-systems/las-go/prolog/text"
)

func indicatorOf(name string, arity int) term.Indicator {
	return term.Indicator{Name: term.NewAtom(name), Arity: arity}
}

func TestNamesResolveInTheirOwnScope(t *testing.T) {
	world := databaseOf(t, nil, `who(world). ask(X) :- who(X). apply(G) :- G. string(mine). once(over).`)
	object := databaseOf(t, world, `mine(X) :- who(X). who(object). tag(A, B, A-B).`)
	object.Qualify(term.NewAtom("world"), world)
	object.Declare(indicatorOf("empty", 0))
	checkSolutions(t, object, `
		X - mine(X) - [object].
		X - ask(X) - [world].
		X - apply(who(X)) - [world].
		X - (world:who(X)) - [world].
		X - (world:(who(X) ; X = 1)) - [world, 1].
		X - (Q = world, Q:who(X)) - [world].
		X - call(world:who, X) - [world].
		X - catch(who(X), _, true) - [object].
		X - (string(X) ; once(X)) - [mine, over].
		X - (string(X) -> true ; X = none) - [mine].
		X - catch(other:who(_), error(X, _), true) - [existence_error(scope, other)].
		x - empty - [].`)

	observer := NewDatabase(object)
	observer.Define(qualifiedGoal, func(m *Machine, args []term.Term) (bool, error) {
		return m.Unify(term.New(term.Colon, args...), termOf(t, "lamp:on(1)")), nil
	})
	checkSolutions(t, observer, `O/X - (O:on(X)) - [lamp/1]. X - call(lamp:on, X) - [1]. X - (world:who(X)) - [world].`)
}

func TestAddRefusesWhatIsNoClause(t *testing.T) {
	d := NewDatabase(nil)
	for clause, want := range map[string]string{
		"(a, b)":       "','/2 is built in and cannot be redefined",
		"call(_) :- a": "call/1 is built in and cannot be redefined",
		"1 :- a":       "type error: expected a goal, found 1",
		"a :- b ; 1":   "type error: expected a goal, found b;1",
		"_":            "instantiation error",
	} {
		if err := d.Add(termOf(t, clause)); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", clause, err, want)
		}
	}
	if d.Knows(indicatorOf("a", 0)) {
		t.Error("a refused clause left its predicate behind")
	}
}

func TestDatabaseDescribesItsPredicates(t *testing.T) {
	d := databaseOf(t, nil, `forall(a, b).`)
	for name, want := range map[term.Indicator][]int{
		indicatorOf("call", 3): {2, -1, -1}, indicatorOf("findall", 3): {-1, 0, -1}, indicatorOf(";", 2): {0, 0},
		indicatorOf("forall", 2): nil, indicatorOf("is", 2): nil,
	} {
		if got := d.MetaArguments(name); !slices.Equal(got, want) || !d.Knows(name) || !slices.Contains(d.Indicators(), name) {
			t.Errorf("%s: got %v, want %v", name, got, want)
		}
	}
}

func TestKeepAndStop(t *testing.T) {
	d := databaseOf(t, nil, `p(1, f(_)). p(2, g).`)
	x, y := term.NewVar(), term.NewVar()
	q, err := d.Compile([]term.Term{x}, compoundOf("p", x, y), []*term.Var{y, term.NewVar()})
	if err != nil {
		t.Fatal(err)
	}
	m := NewMachine(Limits{})
	arg := m.NewVar()
	for _, end := range []struct {
		do   func()
		want term.Term
	}{{m.Stop, arg}, {m.Keep, term.Int(1)}} {
		m.Start(q, []term.Term{arg})
		if found, err := m.Next(); !found {
			t.Fatal(err)
		}
		if got := term.List(m.Output(0), m.Output(1)); term.CompareVariants(got, termOf(t, "[f(_), _]")) != 0 {
			t.Errorf("outputs: %s", text.Quoted(got))
		}
		if bound := m.Bound(nil); !slices.Equal(bound, []*term.Var{arg}) {
			t.Errorf("bound: %v", bound)
		}
		end.do()
		m.Stop()
		if found, _ := m.Next(); found || term.Deref(arg) != end.want {
			t.Errorf("afterwards the argument is %s", text.Quoted(arg))
		}
	}
}

// A scriptedCursor binds its argument to 1, 2 and so on, and gives the answers in turn.
type scriptedCursor struct {
	answers []Answer
	given   int
}

func (c *scriptedCursor) Next(m *Machine, args []term.Term) (Answer, error) {
	if c.given++; !m.Unify(args[0], term.Int(c.given)) {
		return Exhausted, errors.New("the last binding was not undone")
	}
	return c.answers[c.given-1], nil
}

func TestPredicatesWrittenInGo(t *testing.T) {
	d := NewDatabase(nil)
	for name, answers := range map[string][]Answer{"last": {Found, Retry, Last}, "exhausted": {Retry, Found, Exhausted}} {
		d.DefineSearch(indicatorOf(name, 1), func(*Machine, []term.Term) (Cursor, error) { return &scriptedCursor{answers: answers}, nil })
	}
	d.Define(indicatorOf("toss", 1), func(_ *Machine, args []term.Term) (bool, error) { return false, Throw(args[0]) })
	d.Define(indicatorOf("broken", 0), func(*Machine, []term.Term) (bool, error) { return false, io.EOF })
	d.Define(indicatorOf("panics", 0), func(*Machine, []term.Term) (bool, error) { panic(io.EOF) })
	checkSolutions(t, d, `
		X - last(X) - [1, 3].
		X - exhausted(X) - [2].
		X - catch(toss(error(oops, _)), X, true) - [error(oops, context(toss/1, _))].`)
	m := NewMachine(Limits{})
	for _, goal := range []string{"_ = 1, catch(broken, _, true)", "_ = 1, catch(panics, _, true)"} {
		parsed := termOf(t, goal)
		m.StartGoal(d, parsed)
		if _, err := m.Next(); !errors.Is(err, io.EOF) || len(term.Variables(parsed)) != 2 {
			t.Errorf("%s: got %v, leaving %s", goal, err, text.Quoted(parsed))
		}
	}
}

func tableOf(rows int) string {
	var table strings.Builder
	for i := range rows {
		fmt.Fprintf(&table, "row(same, %d, at(x, %d), n%d).\n", i, i, i)
	}
	return table.String()
}

func TestNoChoiceStaysWhenOneClauseMatches(t *testing.T) {
	d := databaseOf(t, nil, resolverFile(t, "program.pl")+tableOf(1000)+"size(N, N, []). size(M, N, [_|T]) :- K is M + 1, size(K, N, T).")
	m := NewMachine(Limits{})
	for _, goal := range []string{
		"app([1, 2], [3], _)", "digit(1)", "size(0, _, [])", "size(0, _, [a, b])", "row(_, 7, _, _)", "row(same, _, _, n7)",
		"row(_, _, at(x, 7), _)", "between(1, 1, _)", "catch(digit(2), _, true)", "soft(1, _)",
	} {
		if mustProve(t, m, d, termOf(t, goal)); m.height != 0 {
			t.Errorf("%s leaves %d choices", goal, m.height)
		}
	}
}

func TestMachinesShareADatabase(t *testing.T) {
	d := databaseOf(t, nil, tableOf(1000))
	q, err := d.Compile(nil, termOf(t, "forall(row(_, I, A, N), (row(_, _, A, N), row(_, J, _, N), I =:= J))"), nil)
	if err != nil {
		t.Fatal(err)
	}
	var all sync.WaitGroup
	for range 8 {
		all.Go(func() {
			m := NewMachine(Limits{})
			m.Start(q, nil)
			if found, err := m.Next(); !found {
				t.Errorf("no solution: %v", err)
			}
		})
	}
	all.Wait()
}

// tinyQuery is like the test of an action rule: a head, a look-up and a comparison.
func tinyQuery(t testing.TB) func() {
	parts := termOf(t, "q(eat(P, N), (next(P, Q), N > 0, P \\== Q), Q)").(*term.Compound).Args()
	d := databaseOf(t, nil, "next(1, 2). next(2, 3). next(3, 1).")
	q, err := d.Compile(parts[:1], parts[1], term.Variables(parts[0]))
	if err != nil {
		t.Fatal(err)
	}
	m, args := NewMachine(Limits{}), []term.Term{termOf(t, "eat(2, 5)")}
	return func() {
		m.Start(q, args)
		if found, err := m.Next(); !found {
			t.Fatal(err)
		}
		m.Keep()
	}
}

func TestTinyQueryAllocatesOnlyItsVariable(t *testing.T) {
	if allocations := testing.AllocsPerRun(100, tinyQuery(t)); allocations > 1 {
		t.Errorf("%v allocations", allocations)
	}
}
