package prolog

import (
	"fmt"
	"strings"

	"github.com/logical-action-systems/las-go/prolog/term"
	"github.com/logical-action-systems/las-go/prolog/text"
)

// An Error is a ball that no catch/3 has caught. A builtin throws a ball by returning one.
type Error struct {
	Ball term.Term

	within   term.Indicator // the program's predicate at work, if any
	verbatim bool           // comes from throw/1, so its context is not to be filled in
}

var (
	errorAtom   = term.NewAtom("error")
	contextAtom = term.NewAtom("context")
)

// Throw returns the error by which a builtin throws the ball.
// If that is error(Formal, _), the machine fills in the context.
func Throw(ball term.Term) error { return &Error{Ball: ball} }

func throwFormal(formal term.Term) error { return Throw(term.New(errorAtom, formal, term.NewVar())) }

// isoError throws error(name(args...), _).
func isoError(name string, args ...term.Term) error {
	return throwFormal(term.New(term.NewAtom(name), args...))
}

func instantiationError() error { return isoError("instantiation_error") }

func typeError(expected string, culprit term.Term) error {
	return isoError("type_error", term.NewAtom(expected), culprit)
}

func domainError(domain string, culprit term.Term) error {
	return isoError("domain_error", term.NewAtom(domain), culprit)
}

func existenceError(kind string, culprit term.Term) error {
	return isoError("existence_error", term.NewAtom(kind), culprit)
}

func permissionError(action, kind string, culprit term.Term) error {
	return isoError("permission_error", term.NewAtom(action), term.NewAtom(kind), culprit)
}

// blaming returns the ball with the culprit as its context, if it has none yet.
func (e *Error) blaming(culprit *predicate) term.Term {
	parts, ok := term.Match(e.Ball, errorAtom, 2)
	if !ok || e.verbatim || culprit == nil || kindOf(parts[1]) != variableKind {
		return e.Ball
	}
	return term.New(errorAtom, parts[0], term.New(contextAtom, culprit.Term(), term.NewVar()))
}

// Error describes the ball in English and says where it was thrown.
func (e *Error) Error() string {
	message := "uncaught exception " + text.Brief(e.Ball)
	var places []string
	if parts, ok := term.Match(e.Ball, errorAtom, 2); ok {
		message = describeFormal(parts[0])
		if context, ok := term.Match(parts[1], contextAtom, 2); ok && term.Ground(context[0]) {
			places = append(places, describeIndicator(context[0]))
		}
	}
	if e.within != (term.Indicator{}) && (len(places) == 0 || places[0] != e.within.String()) {
		places = append(places, e.within.String())
	}
	if len(places) == 0 {
		return message
	}
	return message + " (in " + strings.Join(places, ", called by ") + ")"
}

func describeFormal(formal term.Term) string {
	name, args, ok := term.Callable(formal)
	if !ok {
		return "error: " + text.Brief(formal)
	}
	words := func(i int) string { return strings.ReplaceAll(strings.Trim(text.Brief(args[i]), "'"), "_", " ") }
	switch name.String() {
	case "instantiation_error/0":
		return "instantiation error: a variable is unbound where a value is needed"
	case "uninstantiation_error/1":
		return "expected an unbound variable, found " + text.Brief(args[0])
	case "type_error/2":
		if term.Equal(args[0], term.Nil) {
			return "type error: " + text.Brief(args[1]) + " is not a number or a single character"
		}
		if words(0) == "evaluable" {
			return "type error: " + describeIndicator(args[1]) + " is not a number or an arithmetic function"
		}
		return fmt.Sprintf("type error: expected %s, found %s", describeExpected(words(0)), text.Brief(args[1]))
	case "domain_error/2":
		return fmt.Sprintf("domain error: expected %s, found %s", describeExpected(words(0)), text.Brief(args[1]))
	case "existence_error/2":
		return fmt.Sprintf("unknown %s %s", strings.Replace(words(0), "procedure", "predicate", 1), describeIndicator(args[1]))
	case "permission_error/3":
		if words(1) == "static procedure" {
			return describeIndicator(args[2]) + " is built in and cannot be redefined"
		}
		return fmt.Sprintf("no permission to %s %s %s", words(0), words(1), text.Brief(args[2]))
	case "evaluation_error/1":
		return "evaluation error: " + strings.NewReplacer("zero divisor", "division by zero", "undefined", "the result is undefined").Replace(words(0))
	case "format/1":
		return "format error: " + text.Plain(args[0])
	case "format_argument_type/2":
		return fmt.Sprintf("format error: ~%s cannot write %s", text.Plain(args[0]), text.Brief(args[1]))
	case "representation_error/1", "resource_error/1", "syntax_error/1":
		return strings.ReplaceAll(name.Name.String(), "_", " ") + ": " + words(0)
	}
	return "error: " + text.Brief(formal)
}

func describeExpected(kind string) string {
	switch {
	case kind == "callable":
		return "a goal"
	case kind == "atomic" || kind == "compound":
		kind += " term"
	case strings.HasPrefix(kind, "not "):
		return "a value " + kind
	}
	if strings.IndexAny(kind, "aeiou") == 0 {
		return "an " + kind
	}
	return "a " + kind
}

// describeIndicator writes Name/Arity without the brackets that an operator would get.
func describeIndicator(t term.Term) string {
	if parts, ok := term.Match(t, term.Slash, 2); ok {
		return text.Brief(parts[0]) + "/" + text.Brief(parts[1])
	}
	return text.Brief(t)
}
