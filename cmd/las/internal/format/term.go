package format

import (
	"slices"

	"github.com/logical-action-systems/las-go/prolog/term"
	"github.com/logical-action-systems/las-go/prolog/text"
)

// A task is work on a term that is yet to be done. A stack of them stands in for recursion.
type task struct {
	node       *text.Node // lay this out; if nil, add the piece
	arithmetic bool       // the node is evaluated
	piece      piece      // the zero piece is the next token
}

var token task

func put(p piece) task { return task{piece: p} }

// term adds the pieces of a node, which may be nil.
func (f *formatter) term(n *text.Node) {
	if n != nil {
		f.run([]task{{node: n}})
	}
}

func (f *formatter) run(tasks []task) {
	for slices.Reverse(tasks); len(tasks) > 0; {
		top := tasks[len(tasks)-1]
		switch tasks = tasks[:len(tasks)-1]; {
		case top.node != nil:
			parts := f.node(top.node, top.arithmetic)
			slices.Reverse(parts)
			tasks = append(tasks, parts...)
		case top == token:
			f.take()
		default:
			f.add(top.piece)
		}
	}
}

// node takes the brackets that open around n, and returns the tasks for the rest.
func (f *formatter) node(n *text.Node, arithmetic bool) (tasks []task) {
	start := n.At
	if n.Form == text.Infix {
		start = n.Args[0].Start
	}
	inBranches := n.Bracketed && isBranching(n)
	brackets := 0
	for ; f.tokens.Peek().Start < start; brackets++ {
		if inBranches && brackets == 0 {
			f.add(aligned)
		}
		f.take()
	}
	if inBranches {
		return slices.Concat(f.branches(n), slices.Repeat([]task{token}, brackets), []task{put(end)})
	}
	switch n.Form {
	case text.Leaf:
		f.name(n)
	case text.Prefix:
		tasks = f.prefix(n, arithmetic)
	case text.Infix:
		tasks = f.chain(n, arithmetic, aligned)
	default:
		tasks = f.arguments(n, arithmetic)
	}
	return append(tasks, slices.Repeat([]task{token}, brackets)...)
}

// name takes an atom or a literal. [], {} and a negative number are two tokens.
func (f *formatter) name(n *text.Node) {
	first := f.tokens.Peek()
	if f.take(); first.Kind == text.Punctuation || first.Is("-") && isNumber(n) {
		f.take()
	}
}

func (f *formatter) prefix(n *text.Node, arithmetic bool) []task {
	f.take()
	// -(a, b) is not - (a, b), and -1 is not - 1.
	next, sign := f.tokens.Peek(), n.Is("-", 1) || n.Is("+", 1) || n.Is(`\`, 1) || n.Is("$", 1)
	if !sign || next.Is("(") || next.Kind == text.Literal {
		f.add(space)
	}
	return []task{{node: n.Args[0], arithmetic: arithmetic}}
}

func (f *formatter) arguments(n *text.Node, arithmetic bool) []task {
	if n.Form == text.Functional {
		f.name(n)
	}
	f.take()
	f.add(filled)
	var tasks []task
	for i, arg := range n.Args {
		if n.Form == text.OpenList && i == len(n.Args)-1 {
			tasks = append(tasks, put(space))
		}
		if i > 0 {
			tasks = append(tasks, token, put(gap))
		}
		tasks = append(tasks, task{node: arg, arithmetic: arithmetic})
	}
	return append(tasks, put(end), token)
}

// A link is an operand in a chain, with the node of the operator before it.
type link struct{ operator, operand *text.Node }

// links flattens n and the operators below it that belong, as far as brackets allow.
func links(n *text.Node, belongs func(*text.Node) bool) (all []link) {
	for stack := []link{{nil, n}}; len(stack) > 0; {
		top := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		if o := top.operand; o.Form == text.Infix && (o == n || !o.Bracketed && belongs(o)) {
			stack = append(stack, link{o, o.Args[1]}, link{top.operator, o.Args[0]})
		} else {
			all = append(all, top)
		}
	}
	return all
}

func isBranching(n *text.Node) bool {
	return n.Form == text.Infix && (n.Is(";", 2) || n.Is("|", 2) || n.Is("->", 2) || n.Is("*->", 2))
}

// branches lays out a bracketed if-then-else or disjunction. Broken, it has its operators in a column.
func (f *formatter) branches(n *text.Node) (tasks []task) {
	for _, l := range links(n, isBranching) {
		if l.operator != nil {
			tasks = append(tasks, put(gap), token, put(space))
		}
		tasks = append(tasks, put(padding), task{node: l.operand})
	}
	return append(tasks, put(tightGap))
}

// chain lays out the operands of operators of one priority. commas is the group for a conjunction.
func (f *formatter) chain(n *text.Node, arithmetic bool, commas piece) []task {
	if n.Form != text.Infix || n.Bracketed && commas == filled {
		return []task{{node: n}}
	}
	const comparison = 700
	priority := f.priority(n)
	all := links(n, func(other *text.Node) bool { return f.priority(other) == priority })
	group, before, after := filledHanging, []task{put(space)}, []task{put(gap)}
	switch {
	case n.Is(",", 2):
		group, before = commas, nil
	case isBranching(n):
		group, before, after = aligned, []task{put(gap)}, []task{put(space)}
	case f.isTight(all, arithmetic):
		before, after = nil, nil
	case priority == comparison:
		after = before
	}
	arithmetic = arithmetic || slices.ContainsFunc(all[1:], func(l link) bool { return evaluating[operatorName(l.operator)] })
	tasks := []task{put(group)}
	for _, l := range all {
		if l.operator != nil {
			tasks = append(append(append(tasks, before...), token), after...)
		}
		tasks = append(tasks, task{node: l.operand, arithmetic: arithmetic})
	}
	return append(tasks, put(end))
}

var evaluating = map[string]bool{
	"is": true, "<": true, ">": true, "=<": true, ">=": true, "=:=": true, `=\=`: true,
	"+": true, "*": true, "//": true, "mod": true,
}

// isTight reports whether a chain is written without spaces: H.T, O:Action, name/2, Key-Value, X^Goal
// and [X]>>Goal.
func (f *formatter) isTight(chain []link, arithmetic bool) bool {
	for i, l := range chain[1:] {
		left, right, name := chain[i].operand, l.operand, operatorName(l.operator)
		_, leftIsAtom := left.Term.(term.Atom)
		switch {
		case name == term.Cons.String():
		case f.isBareOperator(left):
			return false
		case name == ":":
		case arithmetic:
			return false
		case name == "^", name == ">>" && !isNumber(right):
		case name == "/" && leftIsAtom && isNumber(right):
		case name == "-" && !f.isSum(left) && !f.isSum(right) && (leftIsAtom || isNumber(left) || !isNumber(right)):
		default:
			return false
		}
	}
	return true
}

func (f *formatter) isSum(n *text.Node) bool {
	return n.Form == text.Infix && evaluating[operatorName(n)]
}

// isBareOperator reports whether n is an atom that could take what follows it for its operand.
func (f *formatter) isBareOperator(n *text.Node) bool {
	prefix, _, _ := f.terms.Ops.Lookup(operatorName(n))
	return n.Form == text.Leaf && !n.Bracketed && prefix.Priority > 0 && (f.source[n.Start] < 'a' || f.source[n.Start] > 'z')
}

func (f *formatter) priority(n *text.Node) int {
	_, infix, _ := f.terms.Ops.Lookup(operatorName(n))
	return infix.Priority
}

func operatorName(n *text.Node) string {
	if name, _, ok := term.Callable(n.Term); ok {
		return name.Name.String()
	}
	return ""
}

func isNumber(n *text.Node) bool {
	switch n.Term.(type) {
	case term.Int, term.Float, *term.BigInt:
		return true
	}
	return false
}
