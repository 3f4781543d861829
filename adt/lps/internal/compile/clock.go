package compile

import (
	"math"

	"github.com/logical-action-systems/las-go/adt/lps/internal/plan"
	"github.com/logical-action-systems/las-go/prolog/term"
	"github.com/logical-action-systems/las-go/prolog/text"
)

// readsClock reports whether a clause could tell a run from the same run begun later. It cannot if its
// times are variables, perhaps plus a number, and occur nowhere else but in comparisons of their distances.
func (f *file) readsClock(cl clause) bool {
	if cl.head.Is("observe", 1) || cl.head.Is("observe", 2) {
		return true
	}
	written, changes, times := map[*text.Node]bool{}, map[*text.Node]bool{}, clock{}
	for n := range cl.whole.All() {
		if isChange(n) {
			changes[n.Args[0]] = true
		}
		if n.Is("from", 2) {
			changes[n.Args[1]] = true
		}
		lit := f.literal(n)
		for _, time := range []*text.Node{lit.at, lit.from, lit.to} {
			if time != nil && !changes[n] {
				written[time] = true
				for _, v := range term.Variables(time.Term) {
					times[v] = true
				}
			}
		}
	}
	for stack := []*text.Node{cl.whole}; len(stack) > 0; {
		n := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		switch v, _ := n.Term.(*term.Var); {
		case written[n]:
			if times.drift(n.Term, maxDepth) != 1 || len(term.Variables(n.Term)) != 1 {
				return true
			}
		case plan.IsComparison(nameOf(n)) && !n.Is("is", 2):
			if times.drift(n.Args[0].Term, maxDepth) != times.drift(n.Args[1].Term, maxDepth) {
				return true
			}
		case times[v]:
			return true
		default:
			stack = append(stack, n.Args...)
		}
	}
	return false
}

// A clock is the variables of a clause that are times.
type clock map[*term.Var]bool

// drift returns how much an expression grows when all times grow by 1, or NaN if that depends.
func (c clock) drift(t term.Term, depth int) float64 {
	if v, ok := t.(*term.Var); ok && c[v] {
		return 1
	}
	name, args, _ := term.Callable(t)
	if len(args) == 0 {
		return 0
	}
	if depth == 0 || len(args) > 2 {
		return math.NaN()
	}
	var left float64
	right := c.drift(args[len(args)-1], depth-1)
	if len(args) == 2 {
		left = c.drift(args[0], depth-1)
	}
	switch op := name.Name.String(); {
	case op == "+":
		return left + right
	case op == "-":
		return left - right
	case left == right && (left == 0 || op == "max" || op == "min"):
		return left
	}
	return math.NaN()
}
