package prolog

import (
	"embed"
	"fmt"
	"io/fs"

	"github.com/logical-action-systems/las-go/prolog/term"
	"github.com/logical-action-systems/las-go/prolog/text"
)

// The part of the library that is written in Prolog. Names that start with $ are its private helpers.
//
//go:embed library/*.pl
var librarySource embed.FS

func defineLibrary(d *Database) {
	for _, define := range []func(definer){
		defineTerms, defineVariables, defineLists, defineSorting, defineIntegers, defineSolutions,
		defineTreaps, defineConversions, defineSubtexts, defineCharacters, defineFormat,
	} {
		define(definer{d})
	}
	if err := addLibrarySource(d); err != nil {
		panic(fmt.Sprintf("prolog: the embedded library is broken: %v", err))
	}
	declareLibraryGoals(d)
}

func addLibrarySource(d *Database) error {
	return fs.WalkDir(librarySource, ".", func(path string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		source, err := librarySource.ReadFile(path)
		if err != nil {
			return err
		}
		clauses, err := text.ParseClauses(string(source))
		for i := 0; i < len(clauses) && err == nil; i++ {
			err = d.Add(clauses[i])
		}
		return err
	})
}

// declareLibraryGoals says which arguments are goals, and how many more arguments each is called with.
func declareLibraryGoals(d *Database) {
	for _, p := range []struct {
		name               string
		arity, goal, extra int
	}{
		{"maplist", 2, 0, 1}, {"maplist", 3, 0, 2}, {"maplist", 4, 0, 3}, {"maplist", 5, 0, 4},
		{"foldl", 4, 0, 3}, {"foldl", 5, 0, 4}, {"foldl", 6, 0, 5}, {"scanl", 4, 0, 3},
		{"include", 3, 0, 1}, {"exclude", 3, 0, 1}, {"partition", 4, 0, 1}, {"partition", 5, 0, 2},
		{"convlist", 3, 0, 2}, {"predsort", 3, 0, 3}, {"max_member", 3, 0, 2}, {"min_member", 3, 0, 2},
		{"map_list_to_pairs", 3, 0, 2}, {"map_assoc", 2, 0, 1}, {"map_assoc", 3, 0, 2},
		{"bagof", 3, 1, 0}, {"setof", 3, 1, 0},
		{"aggregate", 3, 1, 0}, {"aggregate_all", 3, 1, 0}, {"aggregate_all", 4, 2, 0},
		{"call_nth", 2, 0, 0}, {"limit", 2, 1, 0}, {"offset", 2, 1, 0},
		{"distinct", 1, 0, 0}, {"distinct", 2, 1, 0}, {"order_by", 2, 1, 0},
	} {
		extras := make([]int, p.arity)
		for i := range extras {
			extras[i] = -1
		}
		extras[p.goal] = p.extra
		d.declareMeta(term.Indicator{Name: term.NewAtom(p.name), Arity: p.arity}, extras...)
	}
}

// A definer adds the predicates that are written in Go.
type definer struct{ *Database }

func (d definer) builtin(name string, arity int, b Builtin) {
	d.Define(term.Indicator{Name: term.NewAtom(name), Arity: arity}, b)
}

func (d definer) search(name string, arity int, s Search) {
	d.DefineSearch(term.Indicator{Name: term.NewAtom(name), Arity: arity}, s)
}

// A cursorFunc is a [Cursor] whose state is in its closure.
type cursorFunc func(m *Machine, args []term.Term) (Answer, error)

func (next cursorFunc) Next(m *Machine, args []term.Term) (Answer, error) { return next(m, args) }

// A soleAnswer is the [Cursor] of a search that is called in a mode with at most one solution.
type soleAnswer Builtin

func (solve soleAnswer) Next(m *Machine, args []term.Term) (Answer, error) {
	ok, err := solve(m, args)
	return candidate(ok, false), err
}

// candidate is a cursor's answer when it has tried one candidate.
func candidate(matched, moreToTry bool) Answer {
	switch {
	case matched && moreToTry:
		return Found
	case matched:
		return Last
	case moreToTry:
		return Retry
	}
	return Exhausted
}

func negated(test Builtin) Builtin {
	return func(m *Machine, args []term.Term) (bool, error) {
		ok, err := test(m, args)
		return !ok && err == nil, err
	}
}
