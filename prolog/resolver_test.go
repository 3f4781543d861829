package prolog

import (
	"errors"
	"os"
	"testing"

	"github.com/logical-action-systems/las-go/prolog/term"
	"github.com/logical-action-systems/las-go/prolog/text"
)

func termOf(t testing.TB, source string) term.Term {
	t.Helper()
	parsed, _, err := text.ParseTerm(source)
	if err != nil {
		t.Fatal(err)
	}
	return parsed
}

func clausesOf(t testing.TB, source string) []term.Term {
	t.Helper()
	clauses, err := text.ParseClauses(source)
	if err != nil {
		t.Fatal(err)
	}
	return clauses
}

func databaseOf(t testing.TB, parent *Database, source string) *Database {
	t.Helper()
	d := NewDatabase(parent)
	addAll(t, d, clausesOf(t, source)...)
	return d
}

func addAll(t testing.TB, d *Database, clauses ...term.Term) {
	t.Helper()
	for _, clause := range clauses {
		if err := d.Add(clause); err != nil {
			t.Fatal(err)
		}
	}
}

func resolverFile(t testing.TB, name string) string {
	t.Helper()
	content, err := os.ReadFile("testdata/resolver/" + name)
	if err != nil {
		t.Fatal(err)
	}
	return string(content)
}

func compoundOf(name string, args ...term.Term) term.Term {
	return term.New(term.NewAtom(name), args...)
}

// outcomeOf runs a started machine to the end. It returns the list of what result gives at each
// solution, error(Formal), ball(Ball), or any other error's message.
func outcomeOf(m *Machine, result func() term.Term) term.Term {
	var solutions []term.Term
	for {
		found, err := m.Next()
		if thrown, ok := errors.AsType[*Error](err); ok {
			if parts, ok := term.Match(thrown.Ball, errorAtom, 2); ok {
				return compoundOf("error", parts[0])
			}
			return compoundOf("ball", thrown.Ball)
		}
		var solution term.Term
		if found {
			solution, err = term.Copy(result(), nil)
		}
		if err != nil {
			return term.String(err.Error())
		}
		if !found {
			return term.List(solutions...)
		}
		solutions = append(solutions, solution)
	}
}

// checkOutcome solves the goal in three ways: as a term, and compiled with its variables as
// arguments and as outputs.
func checkOutcome(t *testing.T, d *Database, goal, want term.Term) {
	t.Helper()
	m := NewMachine(Limits{})
	check := func(way string, result func() term.Term) {
		t.Helper()
		if got := outcomeOf(m, result); term.CompareVariants(got, want) != 0 {
			t.Errorf("%s, %s:\n got %s\nwant %s", text.Quoted(goal), way, text.Quoted(got), text.Quoted(want))
		}
	}
	m.StartGoal(d, goal)
	check("as a term", func() term.Term { return goal })

	variables := term.Variables(goal)
	var head []term.Term
	for _, v := range variables {
		head = append(head, v)
	}
	withArguments, err := d.Compile(head, goal, nil)
	if err != nil {
		t.Fatal(err)
	}
	m.Start(withArguments, head)
	check("with arguments", func() term.Term { return goal })

	withOutputs, _ := d.Compile(nil, goal, variables)
	m.Start(withOutputs, nil)
	check("with outputs", func() term.Term {
		values := map[*term.Var]term.Term{}
		for i, v := range variables {
			values[v] = m.Output(i)
		}
		solved, _ := term.Substitute(goal, func(v *term.Var) term.Term { return values[v] })
		return solved
	})
}

func TestResolverGivesTheReferenceAnswers(t *testing.T) {
	d := databaseOf(t, nil, resolverFile(t, "program.pl"))
	for _, answer := range clausesOf(t, resolverFile(t, "answers.pl")) {
		parts := answer.(*term.Compound).Args()
		checkOutcome(t, d, parts[0], parts[1])
	}
}

// checkSolutions takes clauses Template-Goal-Solutions.
func checkSolutions(t *testing.T, d *Database, cases string) {
	t.Helper()
	for _, c := range clausesOf(t, cases) {
		pair := c.(*term.Compound).Arg(0).(*term.Compound)
		all := term.NewVar()
		m := NewMachine(Limits{})
		goal := compoundOf("findall", pair.Arg(0), pair.Arg(1), all)
		want := term.List(c.(*term.Compound).Arg(1))
		compiled, err := d.Compile([]term.Term{all}, goal, nil)
		if err != nil {
			t.Fatal(err)
		}
		for _, start := range []func(){func() { m.StartGoal(d, goal) }, func() { m.Start(compiled, []term.Term{all}) }} {
			start()
			if got := outcomeOf(m, func() term.Term { return all }); term.CompareVariants(got, want) != 0 {
				t.Errorf("%s: got %s, want %s", text.Quoted(goal), text.Quoted(got), text.Quoted(want))
			}
		}
	}
}

func TestArithmeticBeyondTheReference(t *testing.T) {
	checkSolutions(t, NewDatabase(nil), `
		X - (X is max_integer + 1) - [9223372036854775808].
		X - (X is log(2, 8) + log2(4) + trunc(2.7) + succ(1)) - [9.0].
		X - (X is min_integer / -1) - [9223372036854775808].
		yes - (9007199254740993 > 9007199254740992.0, 10**400 < inf) - [yes].`)
}

func TestErrorsReadAsSentences(t *testing.T) {
	d := databaseOf(t, nil, `half(X, Y) :- Y is X / 2, true. lost :- nowhere(1).`)
	for goal, want := range map[string]string{
		"half(a, _)":       "type error: a/0 is not a number or an arithmetic function (in is/2, called by half/2)",
		"half(_, _)":       "instantiation error: a variable is unbound where a value is needed (in is/2, called by half/2)",
		"_ is 1 mod 0":     "evaluation error: division by zero (in is/2)",
		"lost":             "unknown predicate nowhere/1 (in lost/0)",
		"between(1, a, _)": "type error: expected an integer, found a (in between/3)",
		"_ is msb(0)":      "domain error: expected a value not less than one, found 0 (in is/2)",
		"call(1)":          "type error: expected a goal, found 1 (in call/1)",
		"throw(f('A'))":    "uncaught exception f('A')",
		"X = X + 1, X > 0": "cyclic term",
	} {
		m := NewMachine(Limits{})
		m.StartGoal(d, termOf(t, goal))
		if _, err := m.Next(); err == nil || err.Error() != want {
			t.Errorf("%s: got %v, want %s", goal, err, want)
		}
	}
}
