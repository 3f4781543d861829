package prolog_test

import (
	"errors"
	"slices"
	"testing"

	"github.com/logical-action-systems/las-go/prolog"
	"github.com/logical-action-systems/las-go/prolog/term"
	"github.com/logical-action-systems/las-go/prolog/text"
)

// An oddOnly lets its variable be an odd integer, and throws anything that is no integer.
type oddOnly struct{ v *term.Var }

func (c *oddOnly) Wake(*prolog.Machine) (bool, error) {
	switch value := term.Deref(c.v).(type) {
	case *term.Var:
		return true, nil
	case term.Int:
		return value%2 == 1, nil
	default:
		return false, prolog.Throw(value)
	}
}

func defineHookTest(d *prolog.Database, name string, builtin prolog.Builtin) {
	d.Define(term.Indicator{Name: term.NewAtom(name), Arity: 1}, builtin)
}

// startHookTest starts a goal, and returns the machine and the goal's variable X.
func startHookTest(t *testing.T, d *prolog.Database, goal string) (*prolog.Machine, term.Term) {
	t.Helper()
	parsed, vars, err := text.ParseTerm(goal)
	if err != nil {
		t.Fatal(err)
	}
	m := prolog.NewMachine(prolog.Limits{})
	m.EnableConstraints()
	m.StartGoal(d, parsed)
	return m, vars["X"]
}

func TestConstraintsWakeBeforeTheSearchGoesOn(t *testing.T) {
	d := libraryTestProgram(t, `
		first(2) :- !.
		first(3).
		test(X, Y) :- X = 2, ( X > 1 -> Y = wrong ; Y = wrong ).
		test(_, right).
		otherwise(double(N, M)) :- M is 2 * N.`)
	d.SetFallback(term.NewAtom("otherwise"))
	defineHookTest(d, "odd", func(m *prolog.Machine, args []term.Term) (bool, error) {
		c := &oddOnly{}
		c.v = m.Trail().NewAttributed(c)
		return m.Unify(args[0], c.v), nil
	})
	for goal, want := range map[string]string{
		`odd(X), first(X)`:                        "3",
		`odd(Y), test(Y, X)`:                      "right",
		`odd(X), between(2, 9, X)`:                "3",
		`odd(X), memberchk(X, [2, 4, 5])`:         "5",
		`odd(X), memberchk(f(X), [f(2), f(7)])`:   "7",
		`odd(Y), Y \= 2, \+ Y \= 1, X = ok`:       "ok",
		`odd(Y), findall(Y, between(1, 5, Y), X)`: "[1,3,5]",
		`odd(Y), catch(Y = a, X, true)`:           "a",
		`odd(Y), subsumes_term(_, Y), X = ok`:     "ok",
		`call(double(4), X)`:                      "8",
	} {
		m, x := startHookTest(t, d, goal)
		if found, err := m.Next(); !found || text.Quoted(x) != want {
			t.Errorf("%s: X = %s (%v), want %s", goal, text.Quoted(x), err, want)
		}
	}
}

func TestUndoActionsRunLatestFirst(t *testing.T) {
	var undone []string
	d, owner := prolog.NewDatabase(nil), term.NewVar()
	defineHookTest(d, "change", func(m *prolog.Machine, args []term.Term) (bool, error) {
		name := text.Plain(args[0])
		m.Trail().OnUndo(owner, func() { undone = append(undone, name) })
		return true, nil
	})
	m, _ := startHookTest(t, d, `change(a), ( once((change(b) ; true)), change(c), fail ; change(d) )`)
	if m.Next(); !slices.Equal(undone, []string{"c", "b"}) {
		t.Errorf("backtracking undid %v", undone)
	}
	if m.Stop(); !slices.Equal(undone, []string{"c", "b", "d", "a"}) {
		t.Errorf("stopping undid %v", undone)
	}
}

func TestASuspendedSearchGoesOn(t *testing.T) {
	var input term.Term
	d := prolog.NewDatabase(nil)
	defineHookTest(d, "receive", func(m *prolog.Machine, args []term.Term) (bool, error) {
		given := input
		if input = nil; given == nil {
			return false, prolog.ErrSuspended
		}
		return m.Unify(args[0], given), nil
	})
	m, x := startHookTest(t, d, `catch(findall(A-B, (member(A, [a, b]), receive(B)), X), _, fail)`)
	for i := range 2 {
		if _, err := m.Next(); !errors.Is(err, prolog.ErrSuspended) {
			t.Fatalf("got %v, want a suspension", err)
		}
		input = term.Int(i)
	}
	if found, err := m.Next(); !found || text.Quoted(x) != "[a-0,b-1]" {
		t.Errorf("X = %s (%v)", text.Quoted(x), err)
	}
}

func TestFormatErrorsAreInWords(t *testing.T) {
	for template, want := range map[string]string{
		"~w~w": "format error: not enough arguments (in format/3)",
		"~s":   "format error: ~s cannot write f(1) (in format/3)",
	} {
		_, err := prolog.Format(term.String(template), term.New(term.NewAtom("f"), term.Int(1)))
		if err == nil || err.Error() != want {
			t.Errorf("%s: got %v, want %s", template, err, want)
		}
	}
}
