package text

import (
	"iter"

	"github.com/logical-action-systems/las-go/prolog/term"
)

// A Form is the way a term was written.
type Form uint8

// The forms, and what a [Node] of each has as its Args.
const (
	Leaf       Form = iota // an atom, a literal or a variable; none
	Functional             // f(a, b); the arguments
	Prefix                 // - a; the operand
	Infix                  // a + b, and H.T; the two operands
	Postfix                // the operand
	List                   // [a, b]; the items
	OpenList               // [a, b|T]; the items, then the tail
	Braces                 // {a}; the term inside
)

// A Node is a term as it was written. Chains of operators make trees of any depth, so walk them
// with [Node.All] or a stack.
type Node struct {
	Term       term.Term
	Args       []*Node
	Start, End int // byte offsets, taking in any brackets around the term
	At         int // the offset of the name, operator or literal itself
	Form       Form
	Bracketed  bool
}

// All visits the node and those below it, parents first and left to right.
func (n *Node) All() iter.Seq[*Node] {
	return func(yield func(*Node) bool) {
		for stack := []*Node{n}; len(stack) > 0; {
			top := stack[len(stack)-1]
			if stack = stack[:len(stack)-1]; !yield(top) {
				return
			}
			for i := len(top.Args) - 1; i >= 0; i-- {
				stack = append(stack, top.Args[i])
			}
		}
	}
}

// Is reports whether the node is an atom or a compound with this name and arity, and not a list.
func (n *Node) Is(name string, arity int) bool {
	indicator, _, ok := term.Callable(n.Term)
	return ok && indicator.Name != term.Cons && indicator.Arity == arity && indicator.Name.String() == name
}

// Split returns the operands of a chain of one binary operator, left to right. Brackets do not stop it.
func (n *Node) Split(operator string) []*Node {
	var operands []*Node
	for stack := []*Node{n}; len(stack) > 0; {
		top := stack[len(stack)-1]
		if stack = stack[:len(stack)-1]; top.Is(operator, 2) {
			stack = append(stack, top.Args[1], top.Args[0])
		} else {
			operands = append(operands, top)
		}
	}
	return operands
}

// compoundNode spans its arguments and the token that names it.
func compoundNode(form Form, name term.Atom, at Token, args ...*Node) *Node {
	c := term.Alloc(name, len(args))
	for i, arg := range args {
		c.Args()[i] = arg.Term
	}
	return &Node{
		Term: c.Seal(), Args: args, Form: form, At: at.Start,
		Start: min(at.Start, args[0].Start), End: max(at.End, args[len(args)-1].End),
	}
}

func listNode(form Form, start int, args []*Node) *Node {
	items, list := args, term.Term(term.Nil)
	if form == OpenList {
		items, list = args[:len(args)-1], args[len(args)-1].Term
	}
	for i := len(items) - 1; i >= 0; i-- {
		list = term.New(term.Cons, items[i].Term, list)
	}
	return &Node{Term: list, Args: args, Form: form, Start: start, At: start}
}
