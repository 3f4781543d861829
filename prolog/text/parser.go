package text

import (
	"math/big"

	"github.com/logical-action-systems/las-go/prolog/term"
)

// A parser reads one term by operator precedence. Its stacks stand in for recursion.
type parser struct {
	*Reader
	stop     func(Token) bool
	brackets []bracket
	waiting  []operator
	operand  *Node // the term just read; nil while one is expected
	priority int   // of operand
	complete bool  // whether a term has just been read, here or by the last parse
}

// An operator waits for its right operand.
type operator struct {
	Op
	token Token
	left  *Node // nil for a prefix operator
}

// A bracket is open. Its form is Leaf if it only groups.
type bracket struct {
	form  Form
	name  Token
	open  int // its offset
	floor int // how many operators wait outside it
	args  []*Node
}

func (b bracket) closer() string {
	switch b.form {
	case List, OpenList:
		return "]"
	case Braces:
		return "}"
	}
	return ")"
}

var (
	dotOp  = Op{1, XFY}
	braces = term.NewAtom("{}")
)

func (p *parser) parse(stop func(Token) bool) (*Node, *Error) {
	p.stop, p.brackets, p.waiting, p.operand = stop, p.brackets[:0], p.waiting[:0], nil
	for {
		var err *Error
		p.complete = p.operand != nil
		if !p.complete {
			err = p.readOperand()
		} else if op, form := p.operatorAhead(); op.Priority > 0 {
			err = p.readOperator(op, form)
		} else if err = p.reduce(maxPriority + 1); err == nil {
			if len(p.brackets) == 0 {
				return p.operand, nil
			}
			err = p.continueBracket()
		}
		if err != nil {
			return nil, err
		}
	}
}

func (p *parser) stopsAt(t Token) bool { return len(p.brackets) == 0 && p.stop != nil && p.stop(t) }

func (p *parser) leaf(t term.Term, start int) {
	p.operand, p.priority = &Node{Term: t, Start: start, At: start, End: p.last}, 0
}

func (p *parser) readOperand() *Error {
	switch t := p.next; {
	case p.stopsAt(t) && !t.Functor:
	case t.Kind == Literal:
		p.leaf(p.Take().value, t.Start)
		return nil
	case t.Kind == Variable:
		p.leaf(p.variable(p.Take().Text), t.Start)
		return nil
	case t.Kind == Word, t.Kind == QuotedWord:
		return p.readName(p.Take())
	case t.Is("("):
		return p.open(Leaf, p.Take())
	case t.Is("["):
		return p.openOrEmpty(List, "]")
	case t.Is("{"):
		return p.openOrEmpty(Braces, "}")
	}
	return p.Unexpected("a term")
}

func (p *parser) openOrEmpty(form Form, closer string) *Error {
	opener := p.Take()
	if !p.next.Is(closer) {
		return p.open(form, opener)
	}
	name := p.Take()
	name.Text, name.Start = opener.Text+closer, opener.Start
	return p.readName(name)
}

// open follows the taking of a bracket.
func (p *parser) open(form Form, name Token) *Error {
	if len(p.brackets) >= p.syntax.MaxNesting {
		return p.source.Errorf(p.last-1, "brackets are nested deeper than the limit of %d", p.syntax.MaxNesting)
	}
	p.brackets = append(p.brackets, bracket{form: form, name: name, open: p.last - 1, floor: len(p.waiting)})
	return nil
}

func (p *parser) readName(name Token) *Error {
	prefix, _, _ := p.syntax.Ops.Lookup(name.Text)
	switch {
	case name.Functor:
		p.Take()
		return p.open(Functional, name)
	case name.Is("-") && p.next.Kind == Literal && p.next.Start == name.End && isDigit(rune(p.next.Text[0])):
		p.leaf(negate(p.Take().value), name.Start)
	case name.Kind == Word && prefix.Priority > 0 && p.operandAhead():
		p.waiting = append(p.waiting, operator{Op: p.fitted(prefix), token: name})
	default:
		p.leaf(term.NewAtom(name.Text), name.Start)
	}
	return nil
}

// fitted lowers a prefix operator to the priority that its position allows, as in X = \+ a,
// or f(dynamic a, b).
func (p *parser) fitted(prefix Op) Op {
	if len(p.waiting) > p.floor() {
		if room := p.waiting[len(p.waiting)-1].Right(); room < prefix.Priority {
			return Op{room, FY}
		}
	}
	return prefix
}

func negate(number term.Term) term.Term {
	switch n := number.(type) {
	case term.Int:
		return -n
	case term.Float:
		return -n
	}
	return term.NewInteger(new(big.Int).Neg(number.(*term.BigInt).Value()))
}

// operandAhead tells a prefix operator from the atom of the same name.
func (p *parser) operandAhead() bool {
	switch t := p.next; {
	case p.stopsAt(t), t.Kind == FullStop, t.Kind == EndOfText:
		return false
	case t.Kind == Punctuation:
		return t.Is("(") || t.Is("[") || t.Is("{")
	case t.Kind == Word && !t.Functor:
		prefix, infix, _ := p.syntax.Ops.Lookup(t.Text)
		return infix.Priority == 0 || prefix.Priority > 0 || endsTerm(p.scan(t.End))
	}
	return true
}

func endsTerm(t Token) bool {
	return t.Kind == FullStop || t.Kind == EndOfText || t.Kind == Punctuation && !t.Is("(") && !t.Is("[") && !t.Is("{")
}

// operatorAhead returns the infix or postfix operator that the next token is, if any.
func (p *parser) operatorAhead() (Op, Form) {
	t := p.next
	switch {
	case p.stopsAt(t), p.separates(t):
		return Op{}, Leaf
	case t.Kind == Punctuation && t.Text == ".":
		return dotOp, Infix
	case t.Kind != Word && t.Kind != QuotedWord && t.Kind != Punctuation:
		return Op{}, Leaf
	}
	_, infix, postfix := p.syntax.Ops.Lookup(t.Text)
	if postfix.Priority > 0 && (infix.Priority == 0 || endsTerm(p.scan(t.End))) {
		return postfix, Postfix
	}
	return infix, Infix
}

// separates reports whether t ends an argument or a list's item.
func (p *parser) separates(t Token) bool {
	if t.Kind != Punctuation || len(p.brackets) == 0 {
		return false
	}
	form := p.brackets[len(p.brackets)-1].form
	inList := form == List || form == OpenList
	return t.Text == "," && (inList || form == Functional) || t.Text == "|" && inList
}

func (p *parser) readOperator(op Op, form Form) *Error {
	if err := p.reduce(op.Priority); err != nil {
		return err
	}
	if p.priority > op.Left() {
		return p.clash(p.next)
	}
	t := p.Take()
	if form == Postfix {
		p.operand, p.priority = compoundNode(Postfix, term.NewAtom(t.Text), t, p.operand), op.Priority
	} else {
		p.waiting, p.operand = append(p.waiting, operator{op, t, p.operand}), nil
	}
	return nil
}

func (p *parser) clash(t Token) *Error {
	if p.longQuote >= 0 {
		return p.runawayQuote()
	}
	return p.source.Errorf(t.Start, "operator priority clash at %s; add brackets, or a missing comma or full stop", t.Text)
}

func (p *parser) floor() int {
	if len(p.brackets) == 0 {
		return 0
	}
	return p.brackets[len(p.brackets)-1].floor
}

// reduce completes the waiting operators whose right operand cannot hold one of this priority.
func (p *parser) reduce(priority int) *Error {
	for floor := p.floor(); len(p.waiting) > floor; {
		op := p.waiting[len(p.waiting)-1]
		if op.Right() >= priority {
			break
		}
		if p.priority > op.Right() {
			return p.clash(op.token)
		}
		p.waiting, p.priority = p.waiting[:len(p.waiting)-1], op.Priority
		switch {
		case op.left == nil:
			p.operand = compoundNode(Prefix, term.NewAtom(op.token.Text), op.token, p.operand)
		case op.token.Kind == Punctuation && op.token.Text == ".":
			p.operand = compoundNode(Infix, term.Cons, op.token, op.left, p.operand)
		default:
			p.operand = compoundNode(Infix, term.NewAtom(op.token.Text), op.token, op.left, p.operand)
		}
	}
	return nil
}

// continueBracket takes the separator or the closing bracket after a complete operand.
func (p *parser) continueBracket() *Error {
	b := &p.brackets[len(p.brackets)-1]
	switch t := p.next; {
	case t.Is(b.closer()):
		p.Take()
		p.operand, p.priority = b.close(p.operand), 0
		p.operand.End = p.last
		p.brackets = p.brackets[:len(p.brackets)-1]
	case !p.separates(t) || b.form == OpenList:
		return p.unclosed(*b)
	case b.form == Functional && len(b.args)+1 >= term.MaxArity:
		return p.source.Errorf(b.open, "more arguments than the limit of %d", term.MaxArity)
	default:
		if p.Take().Is("|") {
			b.form = OpenList
		}
		b.args, p.operand = append(b.args, p.operand), nil
	}
	return nil
}

func (b *bracket) close(last *Node) *Node {
	switch b.form {
	case Functional:
		return compoundNode(Functional, term.NewAtom(b.name.Text), b.name, append(b.args, last)...)
	case Braces:
		return compoundNode(Braces, braces, b.name, last)
	case List, OpenList:
		return listNode(b.form, b.open, append(b.args, last))
	}
	last.Start, last.Bracketed = b.open, true
	return last
}
