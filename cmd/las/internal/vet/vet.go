// Package vet finds likely mistakes in programs that load.
package vet

import (
	"slices"
	"strings"

	"github.com/logical-action-systems/las-go/adt"
	"github.com/logical-action-systems/las-go/las/syntax"
	"github.com/logical-action-systems/las-go/prolog/term"
	"github.com/logical-action-systems/las-go/prolog/text"
)

// ignoreMark, in a comment in or just above an item, says that the item is as it was meant.
const ignoreMark = "vet:ignore"

// An item is a piece of the program, with where it stands.
type item struct {
	*syntax.Item
	file       *syntax.File
	scope      *adt.Type
	parameters map[string]*term.Var // of its type
	external   bool
	ignored    bool
}

// A symbol is a predicate or an action of one scope.
type symbol struct {
	scope *adt.Type
	term.Indicator
}

func (it *item) head() symbol { return symbol{it.scope, nameOf(it.Head)} }

type analysis struct {
	program  *adt.Program
	main     *syntax.File
	included func(*syntax.File, *syntax.Item) *syntax.File
	items    []*item
	scopes   []*adt.Type
	clauses  map[symbol][]*item
	actions  map[symbol][]*item
	tables   map[symbol]bool // what isTable has found
	findings text.Errors
}

// Program returns the findings for a program that was loaded from main. included gives the file that
// an include item reads, or nil if that has been read before.
func Program(program *adt.Program, main *syntax.File, included func(*syntax.File, *syntax.Item) *syntax.File) text.Errors {
	a := &analysis{
		program: program, main: main, included: included, scopes: []*adt.Type{program.World()},
		clauses: map[symbol][]*item{}, actions: map[symbol][]*item{}, tables: map[symbol]bool{},
	}
	a.addFile(main)
	for _, it := range a.items {
		a.singletons(it)
		a.bracketedTransitions(it)
	}
	a.shadowed(a.actions)
	a.shadowed(a.clauses)
	u := a.findUses()
	u.assertions()
	u.unusedActions()
	return a.findings
}

func (a *analysis) addFile(file *syntax.File) {
	marked := markedLines(file)
	add := func(it item) {
		it.file = file
		for line := file.Source.At(it.Start).Line(); len(marked) > 0 && line <= file.Source.At(it.End).Line(); line++ {
			it.ignored = it.ignored || marked[line]
		}
		switch a.items = append(a.items, &it); it.Kind {
		case syntax.Fact, syntax.WorldRule:
			a.clauses[it.head()] = append(a.clauses[it.head()], &it)
		case syntax.ActionRule:
			a.actions[it.head()] = append(a.actions[it.head()], &it)
		}
	}
	for _, top := range file.Items {
		if top.Kind == syntax.Include {
			if other := a.included(file, top); other != nil {
				a.addFile(other)
			}
			continue
		}
		if top.Kind != syntax.Type {
			add(item{Item: top, scope: a.program.World(), external: true})
			continue
		}
		scope := a.program.Type(nameOf(top.Head))
		a.scopes = append(a.scopes, scope)
		for i, member := range slices.Concat(top.External, top.Internal) {
			add(item{Item: member, scope: scope, parameters: top.Vars, external: i < len(top.External)})
		}
	}
}

// markedLines returns the lines that an ignoreMark is about: its own or, if it is alone there, the next.
func markedLines(file *syntax.File) map[int]bool {
	marked, source := map[int]bool{}, file.Source
	for _, c := range file.Comments {
		if strings.Contains(source.Text[c.Start:c.End], ignoreMark) {
			before := source.Text[strings.LastIndexByte(source.Text[:c.Start], '\n')+1 : c.Start]
			if strings.TrimSpace(before) == "" {
				marked[source.At(c.End).Line()+1] = true
			} else {
				marked[source.At(c.Start).Line()] = true
			}
		}
	}
	return marked
}

func (a *analysis) report(it *item, offset int, format string, args ...any) {
	if !it.ignored {
		a.findings = append(a.findings, it.file.Source.Errorf(offset, format, args...))
	}
}

// predicate returns the predicate that a name means in a scope.
func (a *analysis) predicate(scope *adt.Type, name term.Indicator) symbol {
	if own := (symbol{scope, name}); scope.State(name) != nil || len(a.clauses[own]) > 0 {
		return own
	}
	return symbol{a.program.World(), name}
}

// unqualified takes any world: off a goal, or a side of a transition.
func (a *analysis) unqualified(scope *adt.Type, n *text.Node) (*adt.Type, *text.Node) {
	if n.Is(":", 2) && n.Args[0].Term == term.Term(adt.WorldName) {
		return a.program.World(), n.Args[1]
	}
	return scope, n
}

func (s symbol) isState() bool { return s.scope.State(s.Indicator) != nil }

func (s symbol) String() string { return text.Brief(s.Name) + "/" + text.Plain(term.Int(s.Arity)) }

func nameOf(n *text.Node) term.Indicator {
	name, _, _ := term.Callable(n.Term)
	return name
}

func isVariable(n *text.Node) bool {
	_, ok := n.Term.(*term.Var)
	return ok
}
