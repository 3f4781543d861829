package prolog_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/logical-action-systems/las-go/prolog"
	"github.com/logical-action-systems/las-go/prolog/term"
	"github.com/logical-action-systems/las-go/prolog/text"
)

func proveInLibrary(t testing.TB, d *prolog.Database, limits prolog.Limits, source string) (bool, error) {
	t.Helper()
	goal, _, err := text.ParseTerm(source)
	if err != nil {
		t.Fatalf("%s: %v", source, err)
	}
	m := prolog.NewMachine(limits)
	defer m.Stop()
	m.StartGoal(d, goal)
	return m.Next()
}

func expectProofs(t *testing.T, d *prolog.Database, limits prolog.Limits, goals ...string) {
	t.Helper()
	for _, goal := range goals {
		if ok, err := proveInLibrary(t, d, limits, goal); !ok {
			t.Errorf("%s failed: %v", goal, err)
		}
	}
}

func TestLibraryBeyondTheReference(t *testing.T) {
	d := prolog.NewDatabase(nil)
	for goal, want := range map[string]string{
		`text_concat(a, 1, X)`:                      `X = a1`,
		`text_concat("a", b, X)`:                    `X = "ab"`,
		`text_concat([a], b, X)`:                    `X = [a, b]`,
		`text_concat(X, [98], ab)`:                  `X = [97]`,
		`text_concat(X, Y, "a")`:                    `X = "", Y = "a"` + "\n" + `X = "a", Y = ""`,
		`term_to_atom(f(_X, _, _X), A)`:             `A = 'f(_G1,_G2,_G1)'`,
		`maplist(Y/[_X]>>(_X = Y), [1, 1])`:         `Y = 1`,
		`compound_name_arguments(_, f, [])`:         `error(type_error(compound, f))`,
		`functor(_, f, 100000000)`:                  `error(representation_error(max_arity))`,
		`format(user_output, "a", [])`:              `error(domain_error(output_sink, user_output))`,
		`nth0(100000000000000000000, [a], _)`:       `false`,
		`sub_atom(a, 9223372036854775807, 1, 1, _)`: `false`,
		`_L = [a, b|_L], nth0(1001, _L, X)`:         `X = b`,
		`length(_L, 3), msort(_L, _S), _S == _L`:    `true`,
	} {
		expectAnswers(t, d, goal, want)
	}
}

func TestProgramDefinitionsDoNotDisturbTheLibrary(t *testing.T) {
	d := libraryTestProgram(t, `member(mine, _). append(_, _, mine). must_be(_, _) :- fail.
		foldl(_, _, _, mine). sort(_, mine). arg(_, _, mine). get_assoc(_, _, mine). length(_, mine).`)
	expectProofs(t, d, prolog.Limits{},
		`member(X, [a]), X == mine`,
		`maplist(member, [X], [[a]]), X == mine`,
		`setof(X, (X = b ; X = a), [a, b])`,
		`append([[a], [b]], [a, b])`,
		`max_member(2, [1, 2])`,
		`aggregate_all(r(count, set(X)), distinct(X, (X = 1 ; X = 1)), r(1, [1]))`,
		`must_be(_, _) ; is_of_type(list(atom), [a])`,
	)
}

func TestLibraryOnLongLists(t *testing.T) {
	expectProofs(t, prolog.NewDatabase(nil), prolog.Limits{},
		`N = 1000000, numlist(1, N, L), length(L, N), memberchk(N, L), nth1(N, L, N), nth1(I, L, N), I == N, msort(L, L)`)
	for _, goal := range []string{
		`reverse(L, R), last(R, 1), sort(R, L), append(L, R, B), list_to_set(B, L), sum_list(L, _), max_list(L, N)`,
		`length(Vs, N), copy_term(Vs, Ws), Vs =@= Ws, subsumes_term(Vs, L), term_variables(Ws, Ws), numbervars(Vs, 0, N)`,
		`T =.. [f|L], functor(T, f, N), arg(N, T, N), acyclic_term(T), term_to_atom(T, A), term_to_atom(U, A), U == T`,
		`atomic_list_concat(L, ',', A), split_string(A, ",", "", P), length(P, N), atom_chars(A, Cs), atom_chars(A2, Cs), A == A2`,
		`foldl([X, D, [D, X]]>>true, L, [], Deep), flatten(Deep, L)`,
		`findall(K, bagof(X, (member(X, L), K is X // 2), _), Ks), last(Ks, Last), Last =:= N // 2`,
		`pairs_keys_values(P, L, L), list_to_assoc(P, A), put_assoc(0, A, 0, B), assoc_to_keys(B, [0|L])`,
		`aggregate_all(count, distinct(K, (member(X, L), K is X mod 100)), 100)`,
	} {
		expectProofs(t, prolog.NewDatabase(nil), prolog.Limits{}, "N = 30000, numlist(1, N, L), "+goal)
	}
}

// A choice point left at each turn would keep that turn's frames, and so meet the memory limit.
func TestLibraryLeavesNoNeedlessChoice(t *testing.T) {
	for _, goal := range []string{
		`member(b, [a, b])`, `memberchk(f(_), [f(a), f(b)])`, `length(_, 2)`, `length([a], _)`,
		`append([a], [b], _)`, `nth0(0, [a, b], _)`, `nth1(_, [a, b], b)`, `nth1(1, [a, b], _, _)`,
		`last([a, b], _)`, `reverse([a, b], _)`, `select(b, [a, b], _)`, `msort([b, a], _)`,
		`arg(1, f(a, b), _)`, `atom_concat(a, _, ab)`, `sub_atom(abc, 0, 1, _, _)`, `char_type(a, alpha)`,
		`maplist(succ, [1], _)`, `foldl(plus, [1], 0, _)`, `include(atom, [a, 1], _)`, `delete([a], a, _)`,
		`setof(X, member(X, [b, a]), _)`, `aggregate_all(count, true, _)`, `aggregate_all(max(1), true, _)`,
		`predsort(compare, [b, a], _)`, `ord_union([a], [b], _)`, `flatten([[a]], _)`, `must_be(list, [])`,
		`list_to_assoc([a-1, b-2], A), put_assoc(c, A, 3, B), del_assoc(a, B, _, C), get_assoc(b, C, _)`,
	} {
		d := libraryTestProgram(t, fmt.Sprintf("loop(0) :- !. loop(N) :- %s, M is N - 1, loop(M).", goal))
		if ok, err := proveInLibrary(t, d, prolog.Limits{Memory: 64 << 10}, "loop(2000)"); !ok {
			t.Errorf("%s: %v", goal, err)
		}
	}
}

func TestLibraryMeetsTheLimits(t *testing.T) {
	d := libraryTestProgram(t, `
		twice(Join, A) :- call(Join, A, A, B), twice(Join, B).
		shared(0, a) :- !.
		shared(N, f(T, T)) :- M is N - 1, shared(M, T).`)
	for _, goal := range []string{
		`length(_, 10000000000)`, `length(_, 100000000000000000000)`, `length(_, _), fail`,
		`numlist(1, 10000000000, _)`, `numlist(-9223372036854775808, 9223372036854775807, _)`,
		`functor(_, f, 10000000)`, `nth0(10000000000, _, a)`, `nth0(10000000000, _, a, _)`,
		`member(a, _), fail`, `append(_, _, _), fail`, `permutation(_, _), fail`, `repeat, fail`,
		`twice(atom_concat, a)`, `twice(string_concat, a)`, `twice(append, [a])`,
		`format(atom(_), "~1000000000c", [97])`, `format(atom(_), "~t~99999999999999999999|", [])`,
		`format(atom(_), "~1000000000f", [1.0])`, `format(atom(_), "~1000000000d", [1])`, `format(atom(_), "~*n", [9223372036854775807])`,
		`shared(99, T), format(atom(_), "~w", [T])`, `shared(99, T), term_to_atom(T, _)`,
		`numlist(1, 9999, L), format(atom(S), "~9999c", [97]), atomic_list_concat(L, S, _)`,
		`format(atom(A), "~1000000c", [97]), atom_chars(A, _)`,
		`format(atom(A), "~99999c", [97]), sub_atom(A, _, _, _, _), fail`,
		`L = [a|L], member(b, L)`, `L = [a|L], nth0(10000000000, L, _)`, `L = [a|L], last(L, _)`,
		`L = [a|L], reverse(L, _)`, `L = [L], flatten(L, _)`, `G = a^G, bagof(_, G, _)`,
	} {
		_, err := proveInLibrary(t, d, prolog.Limits{Inferences: 200_000, Memory: 4 << 20}, goal)
		if _, ok := errors.AsType[*prolog.LimitError](err); !ok {
			t.Errorf("%s: got %v, want a limit error", goal, err)
		}
	}
}

// Whatever its arguments, a predicate ends with an answer, a ball, a limit or a cyclic term.
func TestLibraryTakesAnyArguments(t *testing.T) {
	samples := strings.Fields(`_ X X 0 1 -1 2.5 9223372036854775807 -100000000000000000000 a '' "é~w" [] [a,X] [1,2]
		[a-1] [a|_] [a|b] f(X) atom(_) t [X]>>true true @< Ring Knot`)
	d := prolog.NewDatabase(nil)
	random := rand.New(rand.NewPCG(1, 2))
	for _, p := range d.Indicators() {
		for range 40 * min(p.Arity, 3) {
			args := make([]string, p.Arity)
			for i := range args {
				args[i] = "(" + samples[random.IntN(len(samples))] + ")"
			}
			goal := fmt.Sprintf("Ring = [a|Ring], Knot = f(Knot), %s(%s), fail", text.Quoted(p.Name), strings.Join(args, ", "))
			if _, err := proveInLibrary(t, d, prolog.Limits{Inferences: 200, Memory: 1 << 20}, goal); err != nil &&
				strings.HasPrefix(err.Error(), "panic") {
				t.Errorf("%s: %v", goal, err)
			}
		}
	}
}

func TestAssocAndOrdsetsAgreeWithLists(t *testing.T) {
	d := libraryTestProgram(t, `
		edit(put(K, V), A-L, B-M) :- put_assoc(K, A, V, B), delete(L, K-_, Rest), keysort([K-V|Rest], M).
		edit(del(K), A-L, B-M) :-
			( selectchk(K-V, L, M) -> del_assoc(K, A, V, B) ; \+ get_assoc(K, A, _), B-M = A-L ).
		checked(Edit, Old, A-L) :- edit(Edit, Old, A-L), !, assoc_to_list(A, L), list_to_assoc(L, Same), A == Same.
		agree(Ordered, Plain, Xs, Ys) :- call(Ordered, Xs, Ys, Set), call(Plain, Xs, Ys, List), sort(List, Set).`)
	random := rand.New(rand.NewPCG(3, 4))
	some := func(pattern ...string) string {
		items := make([]string, random.IntN(40))
		for i := range items {
			items[i] = fmt.Sprintf(pattern[random.IntN(len(pattern))], random.IntN(20), i)
		}
		return "[" + strings.Join(items, ",") + "]"
	}
	for range 50 {
		expectProofs(t, d, prolog.Limits{},
			"foldl(checked, "+some("put(%d,%d)", "put(k(%d),%d)", "del(%[1]d)", "del(k(%[1]d))")+", t-[], _)",
			"sort("+some("%[1]d")+", X), sort("+some("%[1]d")+`, Y), agree(ord_union, union, X, Y),
				agree(ord_subtract, subtract, X, Y), agree(ord_intersection, intersection, X, Y)`)
	}
}

func TestFormat(t *testing.T) {
	for source, want := range map[string]string{
		`"~w and ~q~n" - ['A', 'A']`: "A and 'A'\n",
		`'~a' - alone`:               "alone",
		`"~w ~w" - [X, [_|X]]`:       "_G1 [_G2|_G1]",
		`"~w ~w" - [a]`:              "error: not enough arguments",
		`"~10000000000c" - [97]`:     "error: limit",
	} {
		call, _, _ := text.ParseTerm(source)
		parts, _ := term.Match(call, term.Minus, 2)
		got, err := prolog.Format(parts[0], parts[1])
		if message, fails := strings.CutPrefix(want, "error: "); fails != (err != nil) ||
			fails && !strings.Contains(err.Error(), message) || !fails && got != want {
			t.Errorf("%s: got %q, %v; want %q", source, got, err, want)
		}
	}
}

func TestLibraryManual(t *testing.T) {
	manual, d := readTestFile(t, "../docs/library.md"), prolog.NewDatabase(nil)
	_, table, _ := strings.Cut(manual, "## Predicates")
	table, _, _ = strings.Cut(table, "## ")
	listed := map[term.Indicator]bool{}
	for _, entry := range regexp.MustCompile("`([^` ]+)/([0-9,]+)`").FindAllStringSubmatch(table, -1) {
		for arity := range strings.SplitSeq(entry[2], ",") {
			n, _ := strconv.Atoi(arity)
			p := term.Indicator{Name: term.NewAtom(entry[1]), Arity: n}
			if listed[p] = true; !d.Knows(p) {
				t.Errorf("%v is in the manual but not in the library", p)
			}
		}
	}
	for _, p := range d.Indicators() {
		if !listed[p] && !strings.HasPrefix(p.Name.String(), "$") {
			t.Errorf("%v is not in the manual", p)
		}
	}
	examples := regexp.MustCompile(`(?m)^\?- (.*)\.\n(\w+) = (.*)$`).FindAllStringSubmatch(manual, -1)
	if len(examples) != strings.Count(manual, "\n?- ") {
		t.Error("an example has no answer")
	}
	for _, example := range examples {
		expectProofs(t, d, prolog.Limits{}, fmt.Sprintf("%s, %s == (%s)", example[1], example[2], example[3]))
	}
}
