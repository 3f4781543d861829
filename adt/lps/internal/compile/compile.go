// Package compile turns the text of LPS agents into a [plan.Program], or into all that is wrong with it.
//
// It reads every file, settles what each name stands for, adds the Prolog clauses, and then translates
// the rest. So the order of declarations and uses does not matter.
package compile

import (
	"errors"
	"hash/crc32"
	"io"
	"slices"

	"github.com/logical-action-systems/las-go/adt/lps/internal/plan"
	"github.com/logical-action-systems/las-go/prolog"
	"github.com/logical-action-systems/las-go/prolog/term"
	"github.com/logical-action-systems/las-go/prolog/text"
)

// Syntax returns that of Prolog with the operators of LPS.
func Syntax() text.Syntax {
	syntax := text.Prolog()
	syntax.Ops = syntax.Ops.
		With(1200, text.XFX, "then").
		With(1190, text.XFX, "if").
		With(1185, text.FX, "if").
		With(1100, text.XFY, "else").
		With(1050, text.XFX, "initiates", "terminates", "updates").
		With(1050, text.FX, "false", "observe", "initially", "fluents", "events", "actions", "prolog_events", "unserializable").
		With(1050, text.XFY, "::").
		With(999, text.FX, "initiate", "terminate", "update").
		With(997, text.XFX, "in").
		With(995, text.XFX, "at", "from", "during").
		With(994, text.XFX, "to").
		With(900, text.FY, "not").
		With(700, text.XFX, "<=")
	return syntax
}

type compiler struct {
	*plan.Program
	errs    text.Errors
	trail   term.Trail
	effects [3][]plan.Law // those that end, start and update
	updates []sharedLaw
}

// A file is an agent being compiled.
type file struct {
	*compiler
	*plan.Agent
	source  *text.Source
	clauses []clause
	depth   int // of the formula being read
}

// A clause has a nil body if it is a fact.
type clause struct{ whole, head, body *text.Node }

// Load compiles the agents. The predicates of [plan] that the engine defines are in base.
func Load(base *prolog.Database, syntax text.Syntax, sources []*text.Source) (*plan.Program, error) {
	c := &compiler{Program: &plan.Program{Observations: map[int64][]plan.Law{}}}
	var files []*file
	for _, source := range sources {
		agent := &plan.Agent{Name: source.Name, Start: source.At(0), Scope: prolog.NewDatabase(base), Kinds: builtinKinds()}
		f := &file{compiler: c, Agent: agent, source: source}
		f.read(syntax)
		f.declare()
		files, c.Agents = append(files, f), append(c.Agents, agent)
	}
	for _, f := range files {
		f.borrowNames(c.Agents)
		f.inferKinds()
		f.addProlog()
	}
	for _, f := range files {
		for _, cl := range f.clauses {
			c.ReadsClock = c.ReadsClock || f.readsClock(cl)
			c.Checksum = crc32.Update(c.Checksum, crc32.IEEETable, []byte(text.Quoted(cl.whole.Term)))
			f.translate(cl)
		}
	}
	c.Effects = slices.Concat(c.effects[:]...)
	c.addRecognisers()
	return c.Program, c.errs.Err()
}

func (f *file) read(syntax text.Syntax) {
	reader := text.NewReader(f.source, syntax)
	for {
		next, err := reader.Next()
		if err == io.EOF || err == nil && next.Is("end_of_file", 0) {
			return
		}
		if wrong, ok := errors.AsType[*text.Error](err); ok {
			f.errs = append(f.errs, wrong)
			continue
		}
		cl := clause{whole: next.Node, head: next.Node}
		if next.Is(":-", 2) || next.Is("if", 2) {
			cl.head, cl.body = next.Args[0], next.Args[1]
		}
		switch {
		case next.Is(":-", 1), next.Is("?-", 1):
			for _, directive := range next.Args[0].Split(",") {
				syntax.Ops = f.obey(directive, syntax.Ops)
			}
			reader.SetOps(syntax.Ops)
		case cl.head.Is("d", 2), cl.head.Is("display", 2), f.refuse(cl.head, unsupportedClauses):
		default:
			f.clauses = append(f.clauses, cl)
		}
	}
}

// obey carries out a directive, and returns the operators for what follows.
func (f *file) obey(n *text.Node, ops *text.Ops) *text.Ops {
	switch {
	case n.Is("expects_dialect", 1) && n.Args[0].Is("lps", 0), n.Is("discontiguous", 1), n.Is("style_check", 1):
	case (n.Is("use_module", 1) || n.Is("use_module", 2)) && n.Args[0].Is("library", 1):
	case n.Is("dynamic", 1):
		for _, name := range f.declared(n.Args[0]) {
			f.Scope.Declare(name)
		}
	case n.Is("op", 3):
		return f.defineOperators(n, ops)
	default:
		f.errorf(n, "the directive %s is not supported", nameOf(n))
	}
	return ops
}

var operatorTypes = map[string]text.OpType{
	"xfx": text.XFX, "xfy": text.XFY, "yfx": text.YFX, "fy": text.FY, "fx": text.FX, "xf": text.XF, "yf": text.YF,
}

func (f *file) defineOperators(n *text.Node, ops *text.Ops) *text.Ops {
	priority, isInt := n.Args[0].Term.(term.Int)
	kind, known := operatorTypes[text.Plain(n.Args[1].Term)]
	if !isInt || !known || priority < 0 || priority > 1200 {
		f.errorf(n, "op/3 takes a priority from 0 to 1200, a type such as xfx, and a name")
		return ops
	}
	for _, name := range listed(n.Args[2]) {
		ops = ops.With(int(priority), kind, text.Plain(name.Term))
	}
	return ops
}

// listed returns the items of a list, or of a series with commas.
func listed(n *text.Node) []*text.Node {
	if n.Form == text.List || n.Term == term.Term(term.Nil) {
		return n.Args
	}
	return n.Split(",")
}

func nameOf(n *text.Node) term.Indicator {
	name, _, ok := term.Callable(n.Term)
	if !ok {
		return term.Indicator{Name: term.NewAtom(text.Brief(n.Term))}
	}
	return name
}

func (f *file) errorf(n *text.Node, format string, args ...any) {
	f.errs = append(f.errs, f.source.Errorf(n.Start, format, args...))
}

func (f *file) note(n *text.Node, err error) {
	if err != nil {
		f.errorf(n, "%v", err)
	}
}

func (f *file) siteOf(n *text.Node) plan.Site {
	return plan.Site{Place: f.source.At(n.Start), Agent: f.Agent}
}

func (c *compiler) addSite(site plan.Site) int {
	c.Sites = append(c.Sites, site)
	return len(c.Sites) - 1
}

func (f *file) step(name term.Atom, n *text.Node, args ...term.Term) term.Term {
	return plan.New(name, f.addSite(f.siteOf(n)), args...)
}

func build(name string, args ...term.Term) term.Term { return term.New(term.NewAtom(name), args...) }

func and(goals ...term.Term) term.Term {
	var all term.Term = term.True
	for i, goal := range slices.Backward(goals) {
		if i < len(goals)-1 {
			goal = term.New(term.Comma, goal, all)
		}
		all = goal
	}
	return all
}

func isVar(t term.Term) bool {
	_, ok := term.Deref(t).(*term.Var)
	return ok
}

func occurs(v, in term.Term) bool {
	unbound, ok := term.Deref(v).(*term.Var)
	return ok && slices.Contains(term.Variables(in), unbound)
}
