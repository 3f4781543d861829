package agenda

import (
	"slices"

	"github.com/logical-action-systems/las-go/prolog/term"
)

// A template builds a term of a rule from the values of the rule's variables. It is postfix code.
type template []instruction

type instruction struct {
	constant term.Term // if not nil, push it
	name     term.Atom // else if arity > 0, replace that many terms by a compound
	arity    int
	output   int // else push this output
}

// A numbering gives each variable that a rule's templates use the number of a query output.
type numbering struct {
	vars    []*term.Var
	numbers map[*term.Var]int
}

func (n *numbering) of(v *term.Var) int {
	number, ok := n.numbers[v]
	if !ok {
		if n.numbers == nil {
			n.numbers = map[*term.Var]int{}
		}
		number = len(n.vars)
		n.numbers[v], n.vars = number, append(n.vars, v)
	}
	return number
}

func compileTemplate(t term.Term, outputs *numbering) template {
	// Visiting a node and then its arguments from the right gives postfix order backwards.
	var code template
	for stack := []term.Term{t}; len(stack) > 0; {
		next := term.Deref(stack[len(stack)-1])
		stack = stack[:len(stack)-1]
		if v, ok := next.(*term.Var); ok {
			code = append(code, instruction{output: outputs.of(v)})
		} else if c, ok := next.(*term.Compound); ok && !c.Sealed() {
			code = append(code, instruction{name: c.Name(), arity: c.Arity()})
			stack = append(stack, c.Args()...)
		} else {
			code = append(code, instruction{constant: next})
		}
	}
	slices.Reverse(code)
	return code
}

// build runs a template on the outputs of the machine's solution. With settle it makes a term fit to
// stay in an agenda.
func (s *Stepper) build(code template, settle bool) (term.Term, error) {
	stack := s.stack[:0]
	for i := range code {
		switch in := &code[i]; {
		case in.constant != nil:
			stack = append(stack, in.constant)
		case in.arity > 0:
			c, first := term.Alloc(in.name, in.arity), len(stack)-in.arity
			for i, args := 0, c.Args(); i < len(args); i++ {
				args[i], stack[first+i] = stack[first+i], nil
			}
			stack = append(stack[:first], c.Seal())
		default:
			value := term.Deref(s.values[in.output])
			if c, ok := value.(*term.Compound); ok && settle && !c.Sealed() {
				var err error
				if value, err = term.Settle(c); err != nil {
					return nil, err
				}
				s.values[in.output] = value
			}
			stack = append(stack, value)
		}
	}
	built := stack[0]
	stack[0], s.stack = nil, stack
	return built, nil
}
