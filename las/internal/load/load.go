// Package load turns .las files into a program, or into all that is wrong with them.
//
// It reads the files into one list of items, sorts those into scopes, declares what is state, adds
// the clauses and then the rules, and last checks that every name that is used means something.
package load

import (
	"errors"

	"github.com/logical-action-systems/las-go/adt"
	"github.com/logical-action-systems/las-go/las/syntax"
	"github.com/logical-action-systems/las-go/prolog/term"
	"github.com/logical-action-systems/las-go/prolog/text"
)

// A Config says how to load. A limit of 0 means its default.
type Config struct {
	Set         []string // facts that replace those of their predicates
	Lose        string   // the node whose loss the program explores
	Uses        []string // files for built-in kinds of object that the program's text does not name
	Actions     []HostAction
	Predicates  []HostPredicate
	MaxFileSize int64
	MaxNesting  int
	MaxDigits   int
}

func (c Config) syntax() text.Syntax {
	terms := text.LAS()
	terms.MaxNesting, terms.MaxDigits = c.MaxNesting, c.MaxDigits
	return terms
}

// A Result is a program that loaded.
type Result struct {
	Program  *adt.Program
	Warnings text.Errors
	config   Config
	files    *remembered
}

// An item is a piece of a program, and the text that its offsets refer to.
type item struct {
	*syntax.Item
	source *text.Source
}

func (it item) place() text.Place { return it.source.At(it.Start) }

func (it item) at(n *text.Node) text.Place { return it.source.At(n.Start) }

// A scope is the world or a type, with its items.
type scope struct {
	*adt.Type
	items    []item
	external map[*syntax.Item]bool
	state    map[term.Indicator]text.Place // what first made each predicate state
	given    map[term.Indicator]bool       // the predicates that have clauses, or assertions made
}

func newScope(t *adt.Type) *scope {
	return &scope{Type: t, external: map[*syntax.Item]bool{}, state: map[term.Indicator]text.Place{}, given: map[term.Indicator]bool{}}
}

type loader struct {
	Config
	checker
	world   *scope
	scopes  []*scope               // the world first
	refused map[*syntax.Item]error // see compiled
}

// File loads a program. The error is a [text.Errors], unless the file itself cannot be read.
func File(files Files, name string, config Config) (*Result, error) {
	l := &loader{Config: config, checker: checker{program: adt.NewProgram()}, refused: map[*syntax.Item]error{}}
	kept := &remembered{Files: files, identities: map[string]string{}}
	r := reading{loader: l, files: kept, seen: map[string]bool{}}
	if err := r.read(name); err != nil {
		return nil, err
	}
	l.sortIntoScopes(r.items)
	l.each(l.declareState)
	l.applySet()
	l.allowLoss()
	l.declareHost()
	l.each(l.addClause)
	r.loadKinds(name)
	l.each(l.addOther)
	l.each(l.checkNames)
	l.suspectHostNames()
	if len(l.errs) > 0 {
		return nil, append(l.errs, l.warnings...).Err() // a warning may be the cause of an error
	}
	l.program.AddSettings(config.Set)
	l.program.Finish()
	kept.sources = l.program.Sources()
	return &Result{Program: l.program, Warnings: l.warnings, config: config, files: kept}, nil
}

// Vary loads the program again with another Set and Lose, from the text that it had. It reads no file.
func (r *Result) Vary(set []string, lose string) (*Result, error) {
	config := r.config
	config.Set, config.Lose = set, lose
	return File(r.files, r.files.sources[0].Name, config)
}

func (l *loader) each(visit func(*scope, item)) {
	for _, s := range l.scopes {
		for _, it := range s.items {
			visit(s, it)
		}
	}
}

// ParseGoal reads and checks a goal for the world.
func (r *Result) ParseGoal(goal string) (text.Clause, error) {
	return r.ParseGoalIn(r.Program.World(), goal)
}

// ParseGoalIn reads and checks a goal for an object of the type.
func (r *Result) ParseGoalIn(in *adt.Type, goal string) (text.Clause, error) {
	source := &text.Source{Name: "goal", Text: goal}
	reader := text.NewReader(source, r.config.syntax())
	if prompt := reader.Peek(); prompt.Is("<-") || prompt.Is("?-") {
		reader.Take()
	}
	clause, err := reader.Only()
	if err != nil {
		return text.Clause{}, text.Errors{err}
	}
	c := checker{program: r.Program}
	c.goal(context{source: source, in: in}, clause.Node)
	return clause, c.errs.Err()
}

// findings are the errors and warnings so far.
type findings struct {
	errs, warnings text.Errors
}

func (f *findings) errorf(place text.Place, format string, args ...any) {
	f.errs = append(f.errs, place.Errorf(format, args...))
}

// note records an error, if there is one, at the place given unless it has places of its own.
func (f *findings) note(place text.Place, err error) {
	if placed, ok := errors.AsType[text.Errors](err); ok {
		f.errs = append(f.errs, placed...)
	} else if err != nil {
		f.errorf(place, "%v", err)
	}
}
