package las_test

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/logical-action-systems/las-go/las"
)

func wantErrors(t *testing.T, source string, err error, want ...string) {
	t.Helper()
	got, _ := errors.AsType[las.Errors](err)
	if err != nil && got == nil || !slices.EqualFunc(got, want, func(e *las.Error, start string) bool { return strings.HasPrefix(e.Error(), start) }) {
		t.Errorf("%s\ngives\n%v\nwant %q", source, err, want)
	}
}

// Each program has the errors that its messages start with, and no others.
var programs = map[string][]string{
	// Names.
	"go -> finsh.\nfinish -> .": {"1:7: undefined action finsh/0; did you mean finish/0?"},
	"go -> go(1).":              {"1:7: undefined action go/1; did you mean go/0?"},
	"go <= zzzzzz.":             {"1:7: undefined predicate zzzzzz/0"},
	"item(1).\np <- findall(X, (true, \\+ itme(X)), _).":               {"2:27: undefined predicate itme/1; did you mean item/1?"},
	"ok(_, _).\np <- call(ok, 1), call(ok(1), 2).":                     {"2:11: undefined predicate ok/1; did you mean ok/2?"},
	"p <- setof(X, Y^q(X, Y), _), maplist(r, []).":                     {"1:17: undefined predicate q/2", "1:38: undefined predicate r/1"},
	"-> each(p(X), (a(X) / try(b, _))).":                               {"1:9: undefined predicate p/1", "1:16: undefined action a/1", "1:27: undefined action b/0"},
	"type queue. # *\n-> create(_, qeue).":                             {"2:14: undefined type qeue/0; did you mean queue/0?"},
	"-> create(_, interpreter(p, _)).":                                 {"1:26: undefined predicate p/0"},
	"serve -> .\nidle srve.":                                           {"2:6: undefined action srve/0; did you mean serve/0?"},
	"a -> .\np <- a.\nb -> p.":                                         {"2:6: undefined predicate a/0; there is an action", "3:6: undefined action p/0; there is a predicate"},
	"type t. a -> . # p. *\nb -> a <= p.":                              {"2:6: undefined action a/0; type t/0 has one", "2:11: undefined predicate p/0; the one in type t/0 is private"},
	"type t. a -> world:a <= world:p. # p. *":                          {"1:20: undefined action a/0", "1:31: undefined predicate p/0"},
	"a(O, A) -> O:unknown, O:A, A, try(O:other, _).":                   nil,
	"each(a, b) -> . print(_) -> . append(_, _, _).\n-> each(a, b).":   nil,
	"call(_) -> . create(a, b). write(_).\ngo -> call(1) <= write(x).": nil,

	"q(_).\np <- maplist([X]>>r(X), []), maplist([_]>>q, [], []).": {"2:19: undefined predicate r/1"},

	// Conditions.
	"a.\ngo <= (a -> b).":                          {"2:13: undefined predicate b/0; in brackets -> is an if-then"},
	"go <= a, c\n-> go.":                           {"1:7: undefined predicate a/0", "2:1: warning: this -> continues the item above"},
	"a <= assertz(b).\np <- retract(b), write(x).": {"1:6: assertz/1 has an effect", "2:6: retract/1 has an effect", "2:18: write/1 has an effect"},
	"a(X) <= X > 0 -> b.":                          {"1:9: >/2 cannot be an assertion; -> among conditions is a transition"},
	"a(X) <= var(X) -> b.":                         {"1:9: var/1 is built in, and no assertion of it is ever made"},
	"a <= last(1, 2) -> last(2, 3).":               nil,
	"a <= not b -> c.":                             {"1:6: not/1 cannot be an assertion"},
	"a(X) <= X -> , -> 3, (b, c) -> .":             {"1:9: a variable cannot be an assertion", "1:19: 3 cannot be an assertion", "1:22: each side of a transition is one"},
	"a(O) <= O:b -> , O:c.":                        {"1:9: a transition changes the object's own", "1:18: only a property can look into"},
	"a <= (1 => 2).":                               {"1:9: => is not a comparison"},
	"p <- 3.\na <= \"s\".\n-> a, 4.\nq <- p.":      {"1:6: 3 cannot be a goal", `2:6: "s" cannot be a goal`, "3:7: 4 cannot be an action"},

	// Definitions.
	"a <= p -> .\np <- true.":           {"2:1: p/0 is state (see 1:6), so it can have no rules"},
	"true. (a ; b) <- c.\nstate (!)/0.": {"1:1: true/0 is a control construct", "1:7: ;/2 is a control construct", "1:18: undefined predicate c/0", "2:7: !/0 is a control construct"},
	"abort -> .\nkill(_) -> .":          {"1:1: abort/0 is part of the language", "2:1: kill/1 is part of the language"},
	"a, b.\nX -> a.\nc.d.":              {"1:2: a comma cannot stand in a fact", "2:1: a variable cannot be an action", "3:2: a list cannot be a fact"},
	"state p.\nq <- p.":                 {"1:7: state takes names with their arities"},

	// Types.
	"type t(a, X, X). # *":               {"1:8: a type's parameters must be distinct", "1:14: a type's parameters must be distinct"},
	"type t. # *\ntype t. # *":           {"2:6: type t/0 is already defined, at 1:6"},
	"type world. # *":                    {"1:6: world is the root object"},
	"type t.\np.\n#\nnever n <- p.\n*":   {"2:1: only external action rules stand before", "4:1: a property cannot stand in a type"},
	"type t.\na -> b.\nb -> .\np.\n*":    {"5:1: type t has no #"},
	"a -> b.\ntype t.\n#\nb -> .\n-> a.": {"2:1: type t has no *"},

	// Properties.
	"type t. a <= p -> . # *\nnever n <- object(O, t), O:p, ready(a).": nil,
	"type t. a <= p -> . # *\nnever n <- object(O, u), O:q, ready(b).": {"2:22: undefined type u/0", "2:28: undefined predicate q/0", "2:37: undefined action b/0"},
	"p(_).\nprogress n <- p(X) ~> p(X).":                               {"2:25: the two sides of ~> cannot share the variable X"},
	"always n <- true.\nalways n <- true.\nnever N <- true.":           {"2:1: always n is already declared", "3:7: a property's name cannot hold a variable"},
	"p <- ready(_).": {"1:6: undefined predicate ready/1; the built-in one can only be called in a property"},

	// A syntax error hides no other error, and causes none.
	"a -> (.\nb -> a, c.": {"1:7: expected a term", "2:9: undefined action c/0"},
}

func TestLoadErrors(t *testing.T) {
	for source, want := range programs {
		_, err := las.LoadString("", source)
		wantErrors(t, source, err, want...)
	}
}

func TestSetErrors(t *testing.T) {
	const source = "seats(5). twice(X) <- X = 2. state sold/1. type t. # cash(0). *"
	for fact, want := range map[string][]string{
		"seats(7)": nil, "seats(7).": nil, "sold(1)": nil,
		"saets(7)":    {"--set:1:1: undefined predicate saets/1; did you mean seats/1?"},
		"seats(7, 8)": {"--set:1:1: undefined predicate seats/2; did you mean seats/1?"},
		"length(a,b)": {"--set:1:1: undefined predicate length/2"},
		"seats=7":     {"--set:1:1: write a fact, such as seats(7)"},
		"twice(4)":    {"--set:1:1: twice/1 has only rules"},
		"cash(1)":     {"--set:1:1: cash/1 belongs to type t/0"},
		"seats(":      {"--set:1:7: expected a term"},
		"7":           {"--set:1:1: 7 cannot be a fact"},
	} {
		_, err := las.LoadString("", source, las.Set(fact))
		wantErrors(t, fact, err, want...)
	}
}

func TestIncludes(t *testing.T) {
	files := fstest.MapFS{}
	for name, source := range map[string]string{
		"main.las":     `include "lib/a.las". include 'lib/b.las'. -> hello.`,
		"lib/a.las":    `include "../lib/./b.las".`,
		"lib/b.las":    "type once. # * hello -> .",
		"missing.las":  "include \"lib/none.las\".\n-> hello.",
		"ring.las":     `include "lib/ring.las".`,
		"lib/ring.las": `include "../ring.las".`,
		"broken.las":   `include "lib/bad.las". include 3.`,
		"lib/bad.las":  "a(.",
	} {
		files[name] = &fstest.MapFile{Data: []byte(source)}
	}
	t.Chdir(t.TempDir())
	if err := os.CopyFS(".", files); err != nil {
		t.Fatal(err)
	}
	for name, want := range map[string][]string{
		"main.las":    nil,
		"missing.las": {"missing.las:1:9: cannot read lib/none.las"},
		"ring.las":    {"lib/ring.las:1:9: circular include: ring.las includes lib/ring.las includes ring.las"},
		"broken.las":  {"broken.las:1:32: include takes a file's name", "lib/bad.las:1:3: expected a term"},
	} {
		_, err := las.LoadFS(files, name)
		wantErrors(t, name, err, want...)
		if _, err = las.Load(name); filepath.Separator == '/' {
			wantErrors(t, name, err, want...)
		}
	}
	if _, err := las.Load("none.las"); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("a missing file gives %v", err)
	}
	_, err := las.LoadString("s", `include "main.las".`)
	wantErrors(t, "a string", err, "s:1:9: cannot read main.las")
}

func TestWarnings(t *testing.T) {
	program, err := las.LoadString("f", "% caf\xe9\nstate a/0.\ninitially b <- a.")
	if err != nil {
		t.Fatal(err)
	}
	wantErrors(t, "warnings", program.Warnings(), "f:1:6: warning: the file is not UTF-8", "f:3:16: warning: a/0 is state")
}

func TestLongItems(t *testing.T) {
	const n = 20_000
	source := "p <- " + strings.Repeat("true, ", n) + "true.\na <= " + strings.Repeat("p, ", n) + "p.\n-> " + strings.Repeat("a / ", n) + "a."
	if _, err := las.LoadString("f", source, las.WithTextLimits(las.TextLimits{Nesting: 1})); err != nil {
		t.Error(err)
	}
}

// Any text either loads, or gets errors that all have a place.
func FuzzLoad(f *testing.F) {
	for source := range programs {
		f.Add(source)
	}
	f.Fuzz(func(t *testing.T, source string) {
		_, err := las.LoadString("f", source)
		errs, _ := errors.AsType[las.Errors](err)
		if err != nil && len(errs) == 0 || slices.ContainsFunc(errs, func(e *las.Error) bool { return !e.Place.Known() }) {
			t.Errorf("an error without a place: %v", err)
		}
	})
}
