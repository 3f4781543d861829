package text

import (
	"cmp"
	"io"
	"strings"

	"github.com/logical-action-systems/las-go/prolog/term"
)

// A Reader reads the clauses of a source. [Reader.Next] reads Prolog clauses. A language whose clauses
// are not single terms calls Begin, then Peek, Take and Term as its grammar directs, and at last End or,
// after an error, Recover.
type Reader struct {
	scanner
	source *Source
	next   Token // the token that Peek returns
	last   int   // the end of the token before it

	start     int // where the clause began
	vars      map[string]*term.Var
	longQuote int // the offset of the clause's first quotation of several lines, or -1
	resume    int // where Recover goes on, or -1 for after the next full stop

	parser parser
}

// NewReader returns a reader at the start of source.
func NewReader(source *Source, syntax Syntax) *Reader {
	syntax.Ops = cmp.Or(syntax.Ops, prologOps)
	syntax.MaxNesting = cmp.Or(syntax.MaxNesting, DefaultMaxNesting)
	syntax.MaxDigits = cmp.Or(syntax.MaxDigits, DefaultMaxDigits)
	r := &Reader{scanner: scanner{syntax: syntax, text: source.Text}, source: source}
	r.parser.Reader = r
	r.Seek(0)
	r.Begin()
	return r
}

// A Clause is a term that ended in a full stop.
type Clause struct {
	*Node
	Vars map[string]*term.Var // by name; _ has none
}

// Next reads a clause. The error is [io.EOF] at the end of the text, and otherwise an [*Error],
// after which reading can go on.
func (r *Reader) Next() (Clause, error) {
	if r.next.Kind == EndOfText {
		return Clause{}, io.EOF
	}
	r.Begin()
	node, err := r.Term(nil)
	if err == nil {
		err = r.End()
	}
	if err != nil {
		r.Recover()
		return Clause{}, err
	}
	return Clause{node, r.vars}, nil
}

// SetOps changes the operators for the clauses that follow.
func (r *Reader) SetOps(ops *Ops) { r.syntax.Ops = ops }

// Comments returns the comments passed so far, in order.
func (r *Reader) Comments() []Comment { return r.comments }

// Begin starts a clause, with variables of its own.
func (r *Reader) Begin() { r.start, r.vars, r.longQuote, r.resume = r.next.Start, nil, -1, -1 }

// Vars returns the named variables of the clause so far.
func (r *Reader) Vars() map[string]*term.Var { return r.vars }

// Peek returns the next token.
func (r *Reader) Peek() Token { return r.next }

// Take returns the next token and moves past it.
func (r *Reader) Take() Token {
	t := r.next
	quotation := t.Kind == QuotedWord || t.Kind == Literal && !isDigit(rune(t.Text[0]))
	if quotation && r.longQuote < 0 && strings.Contains(r.text[t.Start:t.End], "\n") {
		r.longQuote = t.Start
	}
	r.Seek(t.End)
	return t
}

// Seek goes on from a byte offset.
func (r *Reader) Seek(offset int) { r.last, r.next = offset, r.scan(offset) }

// Term reads the longest term that it can. Outside brackets it also ends before any token that stop
// accepts; stop may be nil.
func (r *Reader) Term(stop func(Token) bool) (*Node, *Error) { return r.parser.parse(stop) }

// End takes the full stop that ends a clause.
func (r *Reader) End() *Error {
	if r.next.Kind != FullStop {
		return r.Unexpected("an operator or a full stop")
	}
	r.Take()
	return nil
}

// Recover skips the rest of a clause that had an error.
func (r *Reader) Recover() {
	if r.resume >= 0 {
		r.Seek(r.resume)
		return
	}
	for kind := Invalid; kind != FullStop && kind != EndOfText; {
		kind = r.Take().Kind
	}
}

func (r *Reader) variable(name string) *term.Var {
	v := r.vars[name]
	if v != nil {
		return v
	}
	if v = term.NewVar(); name != "_" {
		if r.vars == nil {
			r.vars = map[string]*term.Var{}
		}
		r.vars[name] = v
	}
	return v
}

// Only reads a text that holds one term, with or without a full stop.
func (r *Reader) Only() (Clause, *Error) {
	node, err := r.Term(nil)
	if err == nil && r.next.Kind != EndOfText {
		err = r.End()
	}
	if err == nil && r.next.Kind != EndOfText {
		err = r.source.Errorf(r.next.Start, "only one term is expected, but more follows the full stop")
	}
	return Clause{node, r.vars}, err
}

// ParseTerm reads one term in the syntax of [LAS], with or without a full stop, and returns its
// named variables too. The error is an [*Error].
func ParseTerm(text string) (term.Term, map[string]*term.Var, error) {
	clause, err := NewReader(&Source{Text: text}, LAS()).Only()
	if err != nil {
		return nil, nil, err
	}
	return clause.Term, clause.Vars, nil
}

// ParseClauses reads Prolog clauses in the syntax of [LAS]. The error is an [Errors].
func ParseClauses(text string) ([]term.Term, error) {
	var clauses []term.Term
	var errs Errors
	for r := NewReader(&Source{Text: text}, LAS()); ; {
		switch clause, err := r.Next(); err := err.(type) {
		case nil:
			clauses = append(clauses, clause.Term)
		case *Error:
			errs = append(errs, err)
		default:
			return clauses, errs.Err()
		}
	}
}
