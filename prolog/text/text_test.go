package text_test

import (
	"errors"
	"io"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/logical-action-systems/las-go/prolog/term"
	"github.com/logical-action-systems/las-go/prolog/text"
)

func parse(t *testing.T, source string) term.Term {
	t.Helper()
	read, _, err := text.ParseTerm(source)
	if err != nil {
		t.Fatalf("%.80s: %v", source, err)
	}
	return read
}

func reader(source string, syntax text.Syntax) *text.Reader {
	return text.NewReader(&text.Source{Name: "f", Text: source}, syntax)
}

func TestAgreesWithSWIProlog(t *testing.T) {
	data, err := os.ReadFile("testdata/swi.txt")
	if err != nil {
		t.Fatal(err)
	}
	for _, line := range strings.Split(strings.TrimSpace(string(data)), "\n")[1:] {
		source, want, _ := strings.Cut(line, "\t")
		got := "error"
		if clause, err := reader(source, text.Prolog()).Only(); err == nil {
			got, _ = text.Write(clause.Term, text.Options{Quoted: true, NumberVars: true, Ops: text.Prolog().Ops})
		}
		if got != want {
			t.Errorf("%s gives %s, want %s", source, got, want)
		}
	}
}

func TestLASSyntax(t *testing.T) {
	for source, want := range map[string]string{
		"H.T":                    "[_|_]",
		"A.B.[3]":                "[_,_,3]",
		"1.a.(b).-1.[]":          "[1,a,b,-1]",
		"- a.b":                  "-([a|b])",
		"f(x).T = 1.5.T":         "=([f(x)|_A],[1.5|_A])",
		"a:x / b:y, c":           "','(/(:(a,x),:(b,y)),c)",
		"not a = b, c":           "','(not(=(a,b)),c)",
		"[not, table / chair]":   "[not,/(table,chair)]",
		`X = \+ a, b`:            `','(=(_,\+(a)),b)`,
		"größe(Δ,\u00a0नमस्ते)":  "größe(_,नमस्ते)",
		"-9223372036854775808":   "-9223372036854775808",
		"'a\\\n  b\\c \n c'. %x": "abc",
	} {
		if got, _ := text.Write(parse(t, source), text.Options{Quoted: true, IgnoreOps: true, Letters: true}); got != want {
			t.Errorf("%s reads as %s, want %s", source, got, want)
		}
	}
}

func TestOwnOperators(t *testing.T) {
	syntax := text.Prolog()
	syntax.Ops = syntax.Ops.With(550, text.XFX, "..").With(700, text.XFX, "::").With(150, text.YF, "!").With(0, text.YFX, "mod")
	clause, err := reader("X :: 1..5! ! + 2", syntax).Only()
	if err != nil {
		t.Fatal(err)
	}
	if got := text.Brief(clause.Term); got != "::(_,..(1,!(!(5))+2))" {
		t.Errorf("read %s", got)
	}
	if got, _ := text.Write(clause.Term, text.Options{Ops: syntax.Ops, VarNames: map[*term.Var]string{clause.Vars["X"]: "X"}}); got != "X::1..5!!+2" {
		t.Errorf("wrote %s", got)
	}
	if _, err := reader("1 mod 2", syntax).Only(); err == nil {
		t.Error("mod is still an operator")
	}
	parse(t, "1 mod 2")
}

func TestPositions(t *testing.T) {
	const source = "% one\np(X, [a|T]) :- (- X + 1), /* two */ {b}.\n"
	r := reader(source, text.LAS())
	clause, err := r.Next()
	if err != nil {
		t.Fatal(err)
	}
	var got []string
	for n := range clause.All() {
		got = append(got, source[n.At:n.At+1]+" in "+source[n.Start:n.End])
	}
	for _, c := range r.Comments() {
		got = append(got, source[c.Start:c.End])
	}
	want := []string{": in p(X, [a|T]) :- (- X + 1), /* two */ {b}", "p in p(X, [a|T])", "X in X", "[ in [a|T]", "a in a", "T in T",
		", in (- X + 1), /* two */ {b}", "+ in (- X + 1)", "- in - X", "X in X", "1 in 1", "{ in {b}", "b in b", "% one", "/* two */"}
	if !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
	if _, err := r.Next(); err != io.EOF {
		t.Errorf("after the last clause: %v", err)
	}
}

func TestErrors(t *testing.T) {
	for source, want := range map[string][]string{
		"a :- b\nc :- d e.\nf.":     {"1:7: missing full stop", "2:8: expected an operator or a full stop, but found e"},
		"a :- b\n  c.":              {"1:7: missing comma or full stop"},
		"a":                         {"1:2: missing full stop"},
		"f(a, [b).\ng(c.\nh(,).":    {"1:8: expected an operator, a comma or ]", "2:2: this ( is never closed", "3:3: expected a term"},
		"p('a).\nq('b').\nr(]).":    {"1:3: this quote is never closed", "3:3: expected a term"},
		"p(‘a’).\np(“a”).\np('a’).": {"1:3: ‘ is a curly quote", "2:3: “ is a curly quote", "3:3: this quote ends in the curly quote"},
		"é → b.\na :- 1 ≤ 2.":       {"1:3: → is a typeset arrow; write ->", "2:8: ≤ is a typeset character; write =<"},
		"a :- (1 <= 2).":            {"1:9: <= is not a comparison; write =<"},
		"a :- 1 != 2.":              {`1:8: != is not an operator; write \=`},
		"a :- f (x).":               {"1:8: expected an operator or a full stop, but found (; arguments must follow"},
		`p("c:\dir").`:              {"1:6: unknown escape"},
		"p(1e999). a = b = c.":      {"1:3: this number is too large", "1:17: operator priority clash"},
		"a. /* b.":                  {"1:4: this comment is never closed"},
	} {
		_, err := text.ParseClauses(source)
		var got text.Errors
		errors.As(err, &got)
		if !slices.EqualFunc(got, want, func(e *text.Error, start string) bool { return strings.HasPrefix(e.Error(), start) }) {
			t.Errorf("%q gives\n%v\nwant %q", source, err, want)
		}
	}
}

func TestExcerpt(t *testing.T) {
	source := &text.Source{Name: "f", Text: "one\n\t日本 x\x1b\n" + strings.Repeat("é", 5000) + "!" + strings.Repeat("é", 5000)}
	if got := source.Errorf(strings.Index(source.Text, "x"), "here").Report(); got != "f:2:5: here\n\t日本 x\ufffd\n\t     ^" {
		t.Errorf("got %q", got)
	}
	line, caret, _ := strings.Cut(source.At(strings.Index(source.Text, "!")).Excerpt(), "\n")
	if len(line) > 200 || []rune(line)[len(caret)-1] != '!' {
		t.Errorf("got\n%s\n%s", line, caret)
	}
}

func TestLongIsNotDeep(t *testing.T) {
	const n = 50_000
	syntax := text.LAS()
	syntax.MaxNesting, syntax.MaxDigits = 3, 30
	for _, link := range []string{"a,", "a/", "a.", "- ", "a;"} {
		source := "f([(" + strings.Repeat(link, n) + "z)," + strings.Repeat("1,", n) + "2])"
		clause, err := reader(source, syntax).Only()
		if err != nil {
			t.Fatalf("a chain of %q: %v", link, err)
		}
		if !term.Equal(parse(t, text.Quoted(clause.Term)), clause.Term) {
			t.Errorf("a chain of %q does not read back", link)
		}
	}
	for _, source := range []string{"f([({a})])", strings.Repeat("9", 31)} {
		if _, err := reader(source, syntax).Only(); err == nil || !strings.Contains(err.Message, "limit of 3") {
			t.Errorf("%s: %v", source, err)
		}
	}
}

func TestWritingIsBounded(t *testing.T) {
	f := term.NewAtom("f")
	var trail term.Trail
	for _, shape := range []string{"f(X, X)", "[a|X]", "X + 1", "- X", "{[X]}"} {
		cyclic, vars, _ := text.ParseTerm(shape)
		trail.Bind(vars["X"], cyclic)
		if _, err := text.Write(term.New(f, cyclic), text.Options{Letters: true}); !errors.Is(err, term.ErrCyclic) {
			t.Errorf("X = %s: %v", shape, err)
		}
	}
	var shared term.Term = term.NewVar()
	for range 100 {
		shared = term.New(f, shared, shared)
	}
	if _, err := text.Write(shared, text.Options{MaxSize: 1000}); !errors.Is(err, text.ErrTooLong) {
		t.Errorf("a shared term: %v", err)
	}
	if brief := text.Brief(shared); len(brief) != 203 || !strings.HasSuffix(brief, "...") {
		t.Errorf("a shared term in brief: %s", brief)
	}
}

func TestVariableNames(t *testing.T) {
	read := parse(t, "p(O:get(X)/O:put(Y), not q(Y))")
	if got := text.Brief(read); got != "p(_A:get(_)/_A:put(_B),not q(_B))" {
		t.Errorf("Brief gives %s", got)
	}
	if got := text.Plain(read); got != "p(_G1:get(_G2)/_G1:put(_G3),not(q(_G3)))" {
		t.Errorf("Plain gives %s", got)
	}
}

func randomTerm(rng *rand.Rand, depth int) term.Term {
	names := strings.Fields(`a B - + * ^ ** = is mod , ; -> :- : / [|] [] {} | . \+ not dynamic $ ! é 0 ' → /*`)
	name := term.NewAtom(names[rng.IntN(len(names))])
	if depth == 0 || rng.IntN(4) == 0 {
		return []term.Term{name, name, term.Int(rng.IntN(5) - 2), term.Float(rng.NormFloat64() * 1e-3), term.String("\"\n")}[rng.IntN(5)]
	}
	args := make([]term.Term, 1+rng.IntN(5)/2)
	for i := range args {
		args[i] = randomTerm(rng, depth-1)
	}
	return term.New(name, args...)
}

func checkReadsBack(t *testing.T, original term.Term) {
	t.Helper()
	written, _ := text.Write(original, text.Options{Quoted: true})
	if back := parse(t, written); term.CompareVariants(back, original) != 0 {
		canonical, _ := text.Write(original, text.Options{Quoted: true, IgnoreOps: true})
		t.Errorf("%s is written %s, which reads as another term", canonical, written)
	}
}

func TestWrittenTermsReadBack(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for i := 0; i < 20_000 && !t.Failed(); i++ {
		checkReadsBack(t, randomTerm(rng, 3))
	}
}

func FuzzRead(f *testing.F) {
	for _, seed := range []string{"p(X, [a|T]) :- \\+ q(- 1, 0'a), {H.T}.", "'a\\x41\\'. \"b\". `c`. 16'ff. 1.5e3. /* c */ % d", "\xff\xfea\x00.\x00"} {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		source, _, err := text.Decode("f", data)
		if err != nil {
			return
		}
		clauses, err := text.ParseClauses(source.Text)
		if err != nil && !strings.Contains(err.Error(), "^") {
			t.Errorf("an error without a caret: %v", err)
		}
		for _, clause := range clauses {
			checkReadsBack(t, clause)
		}
	})
}
