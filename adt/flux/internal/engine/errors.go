package engine

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/logical-action-systems/las-go/prolog"
	"github.com/logical-action-systems/las-go/prolog/term"
	"github.com/logical-action-systems/las-go/prolog/text"
)

// An explained error says in FLUX's terms what a ball means.
type explained struct {
	message string
	cause   error
}

func (e *explained) Error() string { return e.message }
func (e *explained) Unwrap() error { return e.cause }

// Constraints of ECLiPSe, of SWI-Prolog and of later versions of FLUX, besides those that start with #.
var foreignConstraints = strings.Fields(`in ins indomain label labeling labelling alldifferent alldistinct all_different
	all_distinct element atmost occurrences dom mindomain maxdomain is_domain minimize min_max sum
	all_holds all_not_holds if_then_holds if_then_or_holds xor_holds freeze when suspend`)

const supported = `:: #= #\= #< #> #=< #>= #/\ #\/ with + - *, not_holds, not_holds_all, or_holds and duplicate_free`

func (d *Database) explain(err error) error {
	thrown, ok := errors.AsType[*prolog.Error](err)
	if !ok {
		return err
	}
	parts, ok := term.Match(thrown.Ball, term.NewAtom("error"), 2)
	if !ok {
		return err
	}
	name, args, ok := term.Callable(parts[0])
	if !ok {
		return err
	}
	var message string
	switch name.String() {
	case "inconsistent_knowledge/2":
		message = fmt.Sprintf("inconsistent knowledge: no state_update/4 for the action %s agrees with what was known and with the sensed %s",
			text.Brief(args[0]), text.Brief(args[1]))
	case "no_clause/2":
		message = fmt.Sprintf("missing state_update/4: no clause takes the action %s", text.Brief(args[1]))
		if term.Equal(args[0], performName.Name) {
			message = fmt.Sprintf("missing perform/2: no clause takes the action %s; %s", text.Brief(args[1]), performAdvice)
		}
	case "unsupported_constraint/1":
		message = d.program.unsupported(mention{indicatorIn(args[0]), true})
	case "existence_error/2":
		if text.Brief(args[0]) == "procedure" {
			message = d.program.unknown(indicatorIn(args[1]))
		}
	case "permission_error/3":
		if text.Brief(args[1]) == "static_procedure" {
			message = fmt.Sprintf("%s cannot be changed or read by clause/2; declare it with :- dynamic %[1]s", text.Brief(args[2]))
		}
	}
	if message == "" {
		return err
	}
	return &explained{message, err}
}

const performAdvice = "define it, or run the program as an object, flux(File, Environment)"

// indicatorIn reads Name/Arity, and makes do with whatever else a program may have thrown.
func indicatorIn(t term.Term) term.Indicator {
	if parts, ok := term.Match(t, term.Slash, 2); ok {
		if arity, ok := term.Deref(parts[1]).(term.Int); ok {
			return indicator(text.Plain(parts[0]), int(arity))
		}
	}
	return indicator(text.Brief(t), 0)
}

// at puts before a message the place where the program first mentions the name.
func (p *Program) at(name term.Indicator, message string) string {
	return p.mentions[mention{name: name}].Errorf("%s", message).Error()
}

func (p *Program) unsupported(m mention) string {
	return p.mentions[m].Errorf("unsupported constraint: %s; there are %s", m.name, supported).Error()
}

func (p *Program) unknown(name term.Indicator) string {
	switch spelling := name.Name.String(); {
	case strings.HasPrefix(spelling, "#") || slices.Contains(foreignConstraints, spelling):
		return p.unsupported(mention{name, spelling[0] == '#'})
	case name == performName:
		return p.at(name, "missing perform/2; "+performAdvice)
	case name == updateName:
		return p.at(name, "missing state_update/4")
	}
	message := "unknown predicate " + name.String()
	var names []string
	for _, known := range append(p.scope.Indicators(), p.declared...) {
		if known.Name == name.Name {
			return p.at(name, fmt.Sprintf("%s; did you mean %s?", message, known))
		}
		if known.Arity == name.Arity && !strings.HasPrefix(known.Name.String(), "$") {
			names = append(names, known.Name.String())
		}
	}
	if nearest := text.Nearest(name.Name.String(), names); nearest != "" {
		message += fmt.Sprintf("; did you mean %s/%d?", nearest, name.Arity)
	}
	return p.at(name, message)
}

// Refusal says which constraint on a state was the last one posted, if it was inconsistent. It is the
// likely reason for a search to have failed. Otherwise it returns "".
func (s *Search) Refusal() string {
	if refused := s.solver.Refusal(); refused != nil {
		return "inconsistent knowledge: " + text.Brief(refused) + " contradicts what was known"
	}
	return ""
}
