package prolog_test

import (
	"errors"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/logical-action-systems/las-go/prolog"
	"github.com/logical-action-systems/las-go/prolog/term"
	"github.com/logical-action-systems/las-go/prolog/text"
)

// knownDifferences gives the answer that we may give in place of SWI-Prolog 9.0.4's, and the reason.
var knownDifferences = map[string]struct{ answer, reason string }{
	`X is succ(3).`:                       {`X = 4`, "a function that the reference lacks"},
	`X is log(2, 8).`:                     {`X = 3.0`, "a function that the reference lacks"},
	`X is log2(8).`:                       {`X = 3.0`, "a function that the reference lacks"},
	`X is max_integer, Y is min_integer.`: {`X = 9223372036854775807, Y = -9223372036854775808`, "constants that the reference lacks"},
	`X is -9223372036854775808 / -1.`:     {`X = 9223372036854775808`, "the reference takes a hardware trap"},
	`atom_chars([], L).`:                  {`L = ['[', ']']`, "[] is the atom '[]'"},
	`atom_number('4 2', N).`:              {`false`, "a space does not group digits"},
	`format(atom(X), "a\tb~12|c", []).`:   {`X = 'a\tb   c'`, "a tab reaches column 8, not 7"},
	`call([X, Y]>>true, 1).`:              {`error(domain_error(lambda_parameters, [_, _]>>true))`, "there are no modules"},

	`aggregate_all(max(X * 2, X), n(X), M).`:  {`X = _, M = max(6, 3)`, "the measure is evaluated, as in max/1"},
	`aggregate_all(max(N, A), age(N, A), M).`: {`error(type_error(evaluable, bob/0))`, "the measure is evaluated, as in max/1"},

	`_X = f(_X), _Y = f(f(_Y)), _X =@= _Y.`:                                {`stopped("cyclic term")`, "a cyclic term cannot be copied"},
	`_L = [a|_L], catch(length(_L, _), error(type_error(T, _), _), true).`: {`stopped("cyclic term")`, "a cyclic ball cannot be copied"},
}

// mostAnswers is the bound in testdata/swi/record.pl.
const mostAnswers = 12

func TestAnswersAgreeWithSWIProlog(t *testing.T) {
	d := libraryTestProgram(t, readTestFile(t, "testdata/swi/program.pl"))
	files, _ := filepath.Glob("testdata/swi/*.txt")
	goals, differences := 0, 0
	for _, file := range files {
		for _, record := range regexp.MustCompile(`(?m)^([^%\s].*)\n((?: .*\n)+)`).FindAllStringSubmatch(readTestFile(t, file), -1) {
			goal, want := record[1], record[2]
			difference, differs := knownDifferences[goal]
			if differs {
				differences++
			}
			if !differs || !sameAnswers(t, recordAnswers(d, goal), difference.answer) {
				expectAnswers(t, d, goal, want)
			}
			goals++
		}
	}
	if goals < 1000 || differences != len(knownDifferences) {
		t.Errorf("met %d goals and %d of the %d differences", goals, differences, len(knownDifferences))
	}
}

func readTestFile(t testing.TB, path string) string {
	t.Helper()
	content, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(content)
}

func libraryTestProgram(t testing.TB, source string) *prolog.Database {
	t.Helper()
	d := prolog.NewDatabase(nil)
	clauses, err := text.ParseClauses(source)
	for i := 0; i < len(clauses) && err == nil; i++ {
		err = d.Add(clauses[i])
	}
	if err != nil {
		t.Fatal(err)
	}
	return d
}

// expectAnswers takes the answers a line each, as record.pl writes them.
func expectAnswers(t *testing.T, d *prolog.Database, goal, want string) {
	t.Helper()
	if got := recordAnswers(d, goal); !sameAnswers(t, got, want) {
		t.Errorf("%s\n got: %s\nwant: %s", goal, text.Brief(term.List(got...)), strings.TrimSpace(want))
	}
}

func sameAnswers(t *testing.T, got []term.Term, want string) bool {
	return slices.EqualFunc(got, parseAnswers(t, want), func(a, b term.Term) bool { return term.CompareVariants(a, b) == 0 })
}

func parseAnswers(t *testing.T, lines string) (answers []term.Term) {
	for line := range strings.Lines(lines) {
		answer, vars, err := text.ParseTerm(line)
		if err != nil {
			t.Errorf("answer %s: %v", line, err)
			continue
		}
		// Bind X to 'X', and leave _1 a variable.
		var trail term.Trail
		for name, v := range vars {
			if name[0] != '_' {
				trail.Bind(v, term.NewAtom(name))
			}
		}
		answers = append(answers, answer)
	}
	return answers
}

func recordAnswers(d *prolog.Database, source string) (answers []term.Term) {
	goal, vars, err := text.ParseTerm(source)
	if err != nil {
		return []term.Term{errorAnswer(err)}
	}
	shown := shownBindings(vars)
	m := prolog.NewMachine(prolog.Limits{})
	defer m.Stop()
	for m.StartGoal(d, goal); len(answers) < mostAnswers; {
		found, err := m.Next()
		var answer term.Term
		if found {
			answer, err = term.Copy(shown, nil)
		}
		switch {
		case err != nil:
			return append(answers, errorAnswer(err))
		case !found && answers == nil:
			return []term.Term{term.False}
		case !found:
			return answers
		}
		answers = append(answers, answer)
	}
	return answers
}

// shownBindings returns ('X' = X, 'Y' = Y, ...) in the order of first occurrence, or true.
func shownBindings(vars map[string]*term.Var) term.Term {
	var names []string
	for name := range vars {
		if name[0] != '_' {
			names = append(names, name)
		}
	}
	slices.SortFunc(names, func(a, b string) int { return term.Compare(vars[b], vars[a]) })
	var shown term.Term = term.True
	for i, name := range names {
		binding := term.New(term.NewAtom("="), term.NewAtom(name), vars[name])
		if i > 0 {
			binding = term.New(term.Comma, binding, shown)
		}
		shown = binding
	}
	return shown
}

func errorAnswer(err error) term.Term {
	thrown, ok := errors.AsType[*prolog.Error](err)
	if !ok {
		return term.New(term.NewAtom("stopped"), term.String(err.Error()))
	}
	if parts, ok := term.Match(thrown.Ball, term.NewAtom("error"), 2); ok {
		return term.New(term.NewAtom("error"), parts[0])
	}
	return term.New(term.NewAtom("thrown"), thrown.Ball)
}
