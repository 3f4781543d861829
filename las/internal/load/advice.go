package load

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/logical-action-systems/las-go/adt"
	"github.com/logical-action-systems/las-go/agenda"
	"github.com/logical-action-systems/las-go/prolog"
	"github.com/logical-action-systems/las-go/prolog/term"
	"github.com/logical-action-systems/las-go/prolog/text"
)

func spell(name term.Indicator) string {
	return fmt.Sprintf("%s/%d", text.Brief(name.Name), name.Arity)
}

// impure gives, for the Prolog predicates that have effects, what to do instead.
var impure = func() map[string]string {
	advice := map[string]string{}
	for names, instead := range map[string]string{
		"assert asserta assertz recorda recordz nb_setval b_setval flag": "make an assertion with the transition `-> Fact`",
		"retract retractall abolish erase":                               "delete an assertion with the transition `Fact ->`",
		"write writeln writeq write_canonical write_term print print_message format nl tab put_char portray_clause": "write with the " +
			"action print or format, between -> and <=; only transitions have effects among conditions",
		"read read_term read_line get_char peek_char read_line_to_string open close see tell": "read with the " +
			"action read_line, between -> and <=; only transitions have effects among conditions",
		"random random_between random_member random_permutation": "use the action random(Lo, Hi, X), or let member/2 choose",
	} {
		for _, name := range strings.Fields(names) {
			advice[name] = instead
		}
	}
	return advice
}()

func (c *checker) unknownPredicate(where context, n *text.Node, name term.Indicator) {
	place, known := where.at(n), c.predicates(where)
	ownAction := where.in.KnowsAction(name) && !where.in.BuiltinAction(name)
	switch instead := impure[name.Name.String()]; {
	case c.excuses(name):
	case instead != "" && !ownAction && !hasNamesake(known, name):
		c.errorf(place, "%s has an effect, and conditions must be pure; %s", spell(name), instead)
	case n.Is("=>", 2):
		c.errorf(where.source.At(n.At), "=> is not a comparison; write >= for greater than or equal")
	case n.Is("/", 2):
		c.errorf(where.source.At(n.At), "/ joins actions, not goals; an action rule is Action -> Actions <= Conditions")
	case where.bracketed:
		c.errorf(place, "undefined predicate %s; in brackets -> is an if-then, so write a transition without them", spell(name))
	case where.in.KnowsAction(name):
		c.errorf(place, "undefined predicate %s; there is an action of that name, and actions stand between -> and <=", spell(name))
	case c.program.PropertyScope().Knows(name):
		c.errorf(place, "undefined predicate %s; the built-in one can only be called in a property's own goal", spell(name))
	default:
		if t := c.findType(func(t *adt.Type) bool { return t.Scope().Knows(name) }); t != nil {
			c.errorf(place, "undefined predicate %s; the one in type %s is private to its objects", spell(name), spell(t.Indicator))
		} else {
			c.undefined(place, "predicate", name, func() []term.Indicator { return ownFirst(known) })
		}
	}
}

func (c *checker) unknownAction(where context, n *text.Node) {
	switch place, name := where.at(n), nameOf(n); {
	case c.excuses(name):
	case n.Is(";", 2), n.Is("|", 2), n.Is("->", 2):
		c.errorf(where.source.At(n.At), "actions are joined by a comma or by /; to choose between them, write several rules")
	case n.Is("true", 0):
		c.errorf(place, "undefined action true/0; a rule that does nothing is `Action -> .`")
	case impure[name.Name.String()] != "" && strings.HasPrefix(name.Name.String(), "write"), n.Is("nl", 0):
		c.errorf(place, "undefined action %s; print/1 writes a line, and format/2 any text", spell(name))
	case where.in.Scope().Knows(name):
		c.errorf(place, "undefined action %s; there is a predicate of that name, and goals stand after <=", spell(name))
	default:
		if t := c.findType(func(t *adt.Type) bool { return t.KnowsAction(name) }); t != nil {
			c.errorf(place, "undefined action %s; type %s has one, which from outside is called as Object:Action", spell(name), spell(t.Indicator))
		} else {
			c.undefinedOr(place, "action", name, where.in.ActionNames, "; if a Go program supplies it, add rules that model it")
		}
	}
}

func (c *checker) excuses(name term.Indicator) bool { return c.unsure || c.excused[name.Name.String()] }

// hasNamesake reports whether the program defines the name with one argument more or less.
func hasNamesake(known *prolog.Database, name term.Indicator) bool {
	return slices.ContainsFunc([]int{name.Arity - 1, name.Arity + 1}, func(arity int) bool {
		other := term.Indicator{Name: name.Name, Arity: arity}
		return known.Knows(other) && !library().Knows(other)
	})
}

// mostCompared bounds the time spent on advice for a vast program with a vast number of errors.
const mostCompared = 300_000

// undefined reports a name, with the nearest of the candidates. Earlier candidates win a tie.
func (c *checker) undefined(place text.Place, kind string, name term.Indicator, candidates func() []term.Indicator) {
	c.undefinedOr(place, kind, name, candidates, "")
}

// undefinedOr gives the advice if no candidate is near.
func (c *checker) undefinedOr(place text.Place, kind string, name term.Indicator, candidates func() []term.Indicator, advice string) {
	if c.excuses(name) {
		return
	}
	if c.compared < mostCompared {
		all := append(candidates(), c.lost...)
		c.compared += len(all)
		if other, ok := agenda.Nearest(name, all); ok {
			advice = "; did you mean " + spell(other) + "?"
		}
	}
	c.errorf(place, "undefined %s %s%s", kind, spell(name), advice)
}

// Undefined is the error for a name from the host that is none of the candidates.
func Undefined(kind string, name term.Indicator, candidates []term.Indicator) error {
	var c checker
	c.undefined(text.Place{}, kind, name, func() []term.Indicator { return candidates })
	return errors.New(c.errs[0].Message)
}

// ownFirst lists the predicates that a program may call, with those of the library last.
func ownFirst(known *prolog.Database) []term.Indicator {
	var own, builtIn []term.Indicator
	for _, name := range known.Indicators() {
		switch {
		case strings.HasPrefix(name.Name.String(), "$"):
		case library().Knows(name):
			builtIn = append(builtIn, name)
		default:
			own = append(own, name)
		}
	}
	return append(own, builtIn...)
}
