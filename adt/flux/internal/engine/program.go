// Package engine loads FLUX programs and runs them: their clauses, the predicates that they change, their
// output and their actions.
package engine

import (
	_ "embed"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"sync"

	"github.com/logical-action-systems/las-go/adt/flux/internal/solver"
	"github.com/logical-action-systems/las-go/prolog"
	"github.com/logical-action-systems/las-go/prolog/term"
	"github.com/logical-action-systems/las-go/prolog/text"
)

// A Program is a loaded file. It is immutable.
type Program struct {
	Syntax   text.Syntax // with the operators that the file declares
	Warnings text.Errors

	scope    *prolog.Database
	declared []term.Indicator       // the dynamic predicates
	initial  []term.Term            // their clauses
	mentions map[mention]text.Place // the first of each
	routes   *router
}

// A mention is a use of a name in the body of a clause.
type mention struct {
	name         term.Indicator
	inConstraint bool
}

// A Mode says who carries out a program's actions.
type Mode int

// The modes.
const (
	Alone    Mode = iota // its own perform/2
	InObject             // the caller of [Search.Next]
)

var (
	neckAtom      = term.NewAtom(":-")
	domainAtom    = term.NewAtom("::")
	performName   = indicator("perform", 2)
	executeName   = indicator("execute", 3)
	updateName    = indicator("state_update", 4)
	handlesName   = indicator("$handles", 2)
	actionPlaceIn = map[term.Indicator]int{performName: 0, updateName: 1}
)

func indicator(name string, arity int) term.Indicator {
	return term.Indicator{Name: term.NewAtom(name), Arity: arity}
}

// The operators of ECLiPSe's finite domains. Those of constraints that the solver lacks are here too,
// so that such a constraint gets its own error rather than one of syntax.
var operators = text.Prolog().Ops.
	With(1000, text.FY, "local", "export").
	With(900, text.FY, "not").
	With(790, text.YFX, "#<=>", "#<==>").
	With(780, text.YFX, "#=>", "#==>", "#<==").
	With(770, text.YFX, `#\/`).
	With(760, text.YFX, `#/\`).
	With(750, text.FY, `#\+`, `#\`).
	With(700, text.XFX, strings.Fields(`:: #:: #= #\= #< #> #=< #<= #>= ## in ins`)...).
	With(600, text.XFX, "..")

var kernel = sync.OnceValue(func() *prolog.Database {
	d := prolog.NewDatabase(nil)
	solver.Define(d)
	defineDatabase(d)
	defineOutput(d)
	defineActions(d)
	return d
})

//go:embed prelude.pl
var preludeSource string

// What perform/2 means in each mode.
var performSources = [...]string{
	Alone: `'$perform'(Action, Sensed) :- '$require'(perform, Action), perform(Action, Sensed), '$pause'.`,
	InObject: `'$perform'(Action, Sensed) :- '$ask'(Action, Sensed).
		perform(Action, Sensed) :- '$act'(Action, Sensed).`,
}

// A clause is one as it was read.
type clause struct {
	head, body term.Term
	name       term.Indicator
	place      text.Place
}

func split(whole term.Term) clause {
	c := clause{head: whole, body: term.True}
	if parts, ok := term.Match(whole, neckAtom, 2); ok {
		c.head, c.body = parts[0], parts[1]
	}
	c.name, _, _ = term.Callable(c.head)
	return c
}

type loader struct {
	*Program
	source  *text.Source
	reader  *text.Reader
	clauses []clause
	errs    text.Errors
}

// Load reads a program with the limits of a syntax. The error is a [text.Errors].
func Load(source *text.Source, limits text.Syntax, mode Mode) (*Program, error) {
	limits.Ops, limits.DotLists = operators, false
	// The prelude reaches the library's findall/3 through link, and the goal in it comes back.
	link := prolog.NewDatabase(kernel())
	l := loader{source: source, reader: text.NewReader(source, limits), Program: &Program{
		Syntax: limits, scope: prolog.NewDatabase(link), mentions: map[mention]text.Place{},
	}}
	link.Qualify(term.NewAtom("kernel"), link)
	link.Qualify(term.NewAtom("program"), l.scope)
	l.read()
	if mode == InObject {
		l.clauses = slices.DeleteFunc(l.clauses, func(c clause) bool { return c.name == performName })
		l.declared = slices.DeleteFunc(l.declared, func(name term.Indicator) bool { return name == performName })
	}
	l.compile()
	l.addPrelude(mode)
	if len(l.errs) > 0 {
		return nil, append(l.errs, l.Warnings...).Err()
	}
	return l.Program, nil
}

func (l *loader) read() {
	for {
		read, err := l.reader.Next()
		switch syntax, wrong := errors.AsType[*text.Error](err); {
		case err == io.EOF:
			return
		case wrong:
			l.errs = append(l.errs, syntax)
		case read.Is(":-", 1) || read.Is("?-", 1):
			for _, n := range read.Args[0].Split(",") {
				l.directive(n)
			}
		case read.Is("-->", 2) || read.Is("=>", 2):
			l.errorf(read.Node, "a FLUX program has only facts and rules with :-")
		default:
			l.take(read.Node)
		}
	}
}

func (l *loader) errorf(n *text.Node, format string, args ...any) {
	l.errs = append(l.errs, l.source.Errorf(n.Start, format, args...))
}

func (l *loader) take(n *text.Node) {
	c := split(n.Term)
	c.place = l.source.At(n.Start)
	l.clauses = append(l.clauses, c)
	if !n.Is(":-", 2) {
		return
	}
	constraintEnd := 0
	for part := range n.Args[1].All() {
		name, _, ok := term.Callable(part.Term)
		if !ok {
			continue
		}
		if name.Name == domainAtom || strings.HasPrefix(name.Name.String(), "#") {
			constraintEnd = max(constraintEnd, part.End)
		}
		if m := (mention{name, part.At < constraintEnd}); !l.mentions[m].Known() {
			l.mentions[m] = l.source.At(part.At)
		}
	}
}

func (l *loader) compile() {
	l.routes = newRouter(l.clauses, l.declared)
	l.scope.SetFallback(dynamicAtom)
	l.scope.Declare(handlesName)
	for _, name := range l.declared {
		if l.scope.Knows(name) { // the library's predicate of this name would be called
			head := mostGeneral(name)
			l.note(l.mentions[mention{name: name}], l.scope.Add(term.New(neckAtom, head, term.New(dynamicAtom, head))))
		}
	}
	sites := 0
	for _, c := range l.clauses {
		whole := term.New(neckAtom, c.head, l.routes.mark(c.body, &sites, +1))
		if slices.Contains(l.declared, c.name) {
			l.note(c.place, checkClause(c))
			l.initial = append(l.initial, term.New(neckAtom, c.head, c.body))
			continue
		}
		l.note(c.place, l.scope.Add(whole))
		if at, ok := actionPlaceIn[c.name]; ok {
			_, args, _ := term.Callable(c.head)
			l.note(c.place, l.scope.Add(term.New(handlesName.Name, c.name.Name, args[at])))
		}
	}
}

func (l *loader) note(place text.Place, err error) {
	if err != nil {
		l.errs = append(l.errs, place.Errorf("%v", err))
	}
}

func mostGeneral(name term.Indicator) term.Term {
	args := make([]term.Term, name.Arity)
	for i := range args {
		args[i] = term.NewVar()
	}
	return term.New(name.Name, args...)
}

func (l *loader) addPrelude(mode Mode) {
	reader := text.NewReader(&text.Source{Text: preludeSource + performSources[mode]}, text.Prolog())
	for read, err := reader.Next(); err != io.EOF; read, err = reader.Next() {
		if err == nil && !l.routes.own[split(read.Term).name] {
			err = l.scope.Add(read.Term)
		}
		if err != nil {
			panic(fmt.Sprintf("flux: the embedded prelude is broken: %v", err))
		}
	}
}

// Defines reports whether the program has a predicate of its own.
func (p *Program) Defines(name term.Indicator) bool { return p.routes.own[name] }
