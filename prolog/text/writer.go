package text

import (
	"strings"
	"unicode/utf8"

	"github.com/logical-action-systems/las-go/prolog/term"
)

// A writer works through a stack of tasks, which stands in for recursion.
type writer struct {
	Options
	nameVar     func(*term.Var) string
	out         []byte
	tasks       []task
	afterPrefix string // the prefix operator just written, if any
	err         error
}

type taskKind uint8

const (
	writeArgument  taskKind = iota // t, at priority n
	writeOperand                   // the same, but an operator as an atom needs brackets
	writeArguments                 // those of t from the nth, and the closing bracket
	writeTail                      // the rest t of a list, and the closing bracket
	writeInfix                     // the name of t
	writePostfix                   // the name of t
	writeByte                      // n
)

type task struct {
	kind taskKind
	n    int
	t    term.Term
	path path
}

// A path finds cycles as Brent's algorithm does: it keeps the ancestor at the last power of two.
type path struct {
	depth    int
	landmark *term.Compound
}

func (w *writer) enter(p path, c *term.Compound) path {
	if c == p.landmark {
		w.err = term.ErrCyclic
	}
	if p.depth++; p.depth&(p.depth-1) == 0 {
		p.landmark = c
	}
	return p
}

func (w *writer) push(kind taskKind, n int, t term.Term, p path) {
	w.tasks = append(w.tasks, task{kind, n, t, p})
}

func (w *writer) write(t term.Term) error {
	w.term(task{kind: writeArgument, n: w.Priority, t: t})
	for len(w.tasks) > 0 && w.err == nil {
		next := w.tasks[len(w.tasks)-1]
		w.tasks = w.tasks[:len(w.tasks)-1]
		switch next.kind {
		case writeArgument, writeOperand:
			w.term(next)
		case writeArguments:
			w.arguments(next.t.(*term.Compound), next.n, next.path)
		case writeTail:
			w.tail(next.t, next.path)
		case writeInfix:
			w.infix(next.t.(*term.Compound).Name())
		case writePostfix:
			w.atom(next.t.(*term.Compound).Name())
		case writeByte:
			w.raw(string(rune(next.n)))
		}
	}
	return w.err
}

func (w *writer) raw(s string) {
	if w.err != nil {
		return
	}
	if room := w.MaxSize - len(w.out); len(s) > room {
		s, w.err = strings.ToValidUTF8(s[:room], ""), ErrTooLong
	}
	w.out, w.afterPrefix = append(w.out, s...), ""
}

// token writes s, after a space if it would otherwise join what came before. It reports the space.
func (w *writer) token(s string) (spaced bool) {
	last, _ := utf8.DecodeLastRune(w.out)
	first := firstRune(s)
	spaced = isAlphanumeric(last) && isAlphanumeric(first) || isSymbol(last) && isSymbol(first) ||
		first == '\'' && (last == '\'' || isDigit(last)) ||
		w.afterPrefix != "" && (first == '(' || first == '{') || w.afterPrefix == "-" && isDigit(first)
	if spaced {
		w.raw(" ")
	}
	w.raw(s)
	return spaced
}

func (w *writer) atom(a term.Atom) (spaced bool) {
	if w.Quoted && needsQuotes(a.String()) {
		return w.token(quote(w.clip(a.String()), '\''))
	}
	return w.token(a.String())
}

func (w *writer) readsAsOperator(name string) bool {
	return w.Ops.has(name) || w.Quoted && w.Ops == writtenOps && lasOps.has(name)
}

// clip spares the work of quoting text that cannot fit.
func (w *writer) clip(s string) string { return s[:min(len(s), w.MaxSize)] }

func (w *writer) term(job task) {
	switch t := term.Deref(job.t).(type) {
	case term.Atom:
		if (job.kind == writeOperand || job.n < argPriority) && w.readsAsOperator(t.String()) {
			w.openBracket()
		}
		w.atom(t)
	case *term.Compound:
		if p := w.enter(job.path, t); w.err == nil {
			w.compound(t, job.n, p)
		}
	case *term.Var:
		if name, ok := w.VarNames[t]; ok {
			w.token(name)
		} else {
			w.token(w.nameVar(t))
		}
	case term.String:
		if w.Quoted {
			w.token(quote(w.clip(string(t)), '"'))
		} else {
			w.token(string(t))
		}
	case *term.BigInt:
		// A digit holds less than four bits, and the digits of a vast number are slow to find.
		if t.Value().BitLen()/4 > max(w.MaxSize, 1<<14) {
			w.err = ErrTooLong
		} else {
			w.token(t.Value().String())
		}
	default:
		w.token(simpleText(t))
	}
}

// openBracket also arranges for the bracket to be closed, after the tasks pushed from now on.
func (w *writer) openBracket() {
	w.token("(")
	w.push(writeByte, ')', nil, path{})
}

var numberedVar = term.NewAtom("$VAR")

func (w *writer) compound(c *term.Compound, priority int, p path) {
	if w.NumberVars && c.Is(numberedVar, 1) {
		if n, ok := c.Arg(0).(term.Int); ok && n >= 0 {
			w.token(letterName(int(n)))
			return
		}
	}
	switch {
	case c.Is(term.Cons, 2):
		w.token("[")
		w.item(c, p)
	case c.Is(braces, 1):
		w.token("{")
		w.push(writeByte, '}', nil, p)
		w.push(writeArgument, maxPriority, c.Arg(0), p)
	case w.IgnoreOps || !w.operation(c, priority, p):
		w.atom(c.Name())
		w.raw("(")
		w.arguments(c, 0, p)
	}
}

// operation writes c if its name is an operator of its arity.
func (w *writer) operation(c *term.Compound, priority int, p path) bool {
	prefix, infix, postfix := w.Ops.Lookup(c.Name().String())
	var op Op
	switch c.Arity() {
	case 1:
		if op = prefix; op.Priority == 0 {
			op = postfix
		}
	case 2:
		op = infix
	}
	if op.Priority == 0 {
		return false
	}
	if op.Priority > priority {
		w.openBracket()
	}
	switch op.Type {
	case FY, FX:
		w.atom(c.Name())
		w.afterPrefix = c.Name().String()
		w.push(writeOperand, op.Right(), c.Arg(0), p)
		return true
	case XF, YF:
		w.push(writePostfix, 0, c, p)
	default:
		w.push(writeOperand, op.Right(), c.Arg(1), p)
		w.push(writeInfix, 0, c, p)
	}
	w.push(writeOperand, op.Left(), c.Arg(0), p)
	return true
}

func (w *writer) infix(name term.Atom) {
	switch {
	case name == term.Comma:
		w.comma()
	case name.String() == "|":
		w.raw("|")
	case w.atom(name):
		w.raw(" ")
	}
}

func (w *writer) comma() {
	if w.raw(","); w.Spaced {
		w.raw(" ")
	}
}

func (w *writer) arguments(c *term.Compound, from int, p path) {
	if from == c.Arity() {
		w.raw(")")
		return
	}
	if from > 0 {
		w.comma()
	}
	w.push(writeArguments, from+1, c, p)
	w.push(writeArgument, argPriority, c.Arg(from), p)
}

func (w *writer) item(cell *term.Compound, p path) {
	w.push(writeTail, 0, cell.Arg(1), p)
	w.push(writeArgument, argPriority, cell.Arg(0), p)
}

func (w *writer) tail(t term.Term, p path) {
	if cell, ok := t.(*term.Compound); ok && cell.Is(term.Cons, 2) {
		w.comma()
		w.item(cell, w.enter(p, cell))
	} else if t == term.Term(term.Nil) {
		w.raw("]")
	} else {
		w.raw("|")
		w.push(writeByte, ']', nil, p)
		w.push(writeArgument, argPriority, t, p)
	}
}
