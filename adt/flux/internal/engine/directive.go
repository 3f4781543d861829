package engine

import (
	"path"
	"slices"
	"strings"

	"github.com/logical-action-systems/las-go/prolog/term"
	"github.com/logical-action-systems/las-go/prolog/text"
)

var (
	// These mean nothing here, and do no harm.
	harmless = strings.Fields("module export local discontiguous multifile meta_predicate mode pragma set_flag set_prolog_flag " +
		"style_check nodbgcomp dbgcomp lib chr chr2pl")
	loaders = strings.Fields("use_module ensure_loaded consult compile include")
	// The files of the FLUX kernel, and the libraries that it uses.
	builtIn = strings.Fields("flux fluent fd ic clpfd chr ech lists")

	operatorTypes = map[string]text.OpType{
		"xfx": text.XFX, "xfy": text.XFY, "yfx": text.YFX, "fy": text.FY, "fx": text.FX, "xf": text.XF, "yf": text.YF,
	}
)

// itemsIn takes a list or a conjunction apart.
func itemsIn(n *text.Node) []*text.Node {
	if n.Form == text.List {
		return n.Args
	}
	return n.Split(",")
}

func (l *loader) directive(n *text.Node) {
	switch name, _, _ := term.Callable(n.Term); {
	case name == term.Indicator{}:
		l.errorf(n, "%s cannot be a directive", text.Brief(n.Term))
	case n.Is("dynamic", 1):
		for _, item := range itemsIn(n.Args[0]) {
			l.declare(item)
		}
	case n.Is("op", 3):
		l.operator(n)
	case (n.Is("local", 1) || n.Is("export", 1)) && n.Args[0].Is("op", 3):
		l.operator(n.Args[0])
	case n.Is("assert", 1) || n.Is("assertz", 1):
		l.take(n.Args[0])
		l.makeDynamic(split(n.Args[0].Term).name, n)
	case n.Is("setval", 2):
		l.clauses = append(l.clauses, split(term.New(valueName.Name, n.Args[0].Term, n.Args[1].Term)))
		l.makeDynamic(valueName, n)
	case n.Form == text.List:
		l.files(n)
	case name.Arity > 0 && slices.Contains(loaders, name.Name.String()):
		l.files(n.Args[0])
	case n.Is("main", 0), n.Is("initialization", name.Arity) && name.Arity > 0 && n.Args[0].Is("main", 0):
	case !slices.Contains(harmless, name.Name.String()):
		l.warnf(n, "the directive %s is not run", name)
	}
}

var valueName = indicator("$value", 2)

func (l *loader) warnf(n *text.Node, format string, args ...any) {
	l.Warnings = append(l.Warnings, l.source.Errorf(n.Start, "warning: "+format, args...))
}

func (l *loader) files(names *text.Node) {
	for _, n := range itemsIn(names) {
		file := path.Base(text.Plain(n.Term))
		if !n.Is("library", 1) && !slices.Contains(builtIn, strings.TrimSuffix(file, path.Ext(file))) {
			l.warnf(n, "%s is not loaded; a FLUX program is one file", text.Brief(n.Term))
		}
	}
}

// More arguments than this are a slip of the pen.
const mostArguments = 1024

func (l *loader) declare(n *text.Node) {
	if n.Is("/", 2) {
		name, isAtom := n.Args[0].Term.(term.Atom)
		if arity, ok := n.Args[1].Term.(term.Int); ok && isAtom && 0 <= arity && arity <= mostArguments {
			l.makeDynamic(term.Indicator{Name: name, Arity: int(arity)}, n)
			return
		}
	}
	l.errorf(n, "dynamic takes Name/Arity, not %s", text.Brief(n.Term))
}

func (l *loader) makeDynamic(name term.Indicator, n *text.Node) {
	if name != (term.Indicator{}) && !slices.Contains(l.declared, name) {
		l.declared, l.mentions[mention{name: name}] = append(l.declared, name), l.source.At(n.Start)
	}
}

func (l *loader) operator(n *text.Node) {
	priority, isInteger := n.Args[0].Term.(term.Int)
	kind, isType := operatorTypes[text.Plain(n.Args[1].Term)]
	if !isInteger || !isType || priority < 0 || priority > 1200 {
		l.errorf(n, "op takes a priority from 0 to 1200, a type such as xfx, and names")
		return
	}
	for _, item := range itemsIn(n.Args[2]) {
		if name, ok := item.Term.(term.Atom); ok && name != term.Comma {
			l.Syntax.Ops = l.Syntax.Ops.With(int(priority), kind, name.String())
		} else {
			l.errorf(item, "%s cannot be an operator", text.Brief(item.Term))
		}
	}
	l.reader.SetOps(l.Syntax.Ops)
}
