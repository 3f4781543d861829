package syntax_test

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/logical-action-systems/las-go/las/syntax"
	"github.com/logical-action-systems/las-go/prolog/text"
)

var kinds = strings.Fields("broken fact rule action agenda initially state idle include type always never reachable progress")

// outline shows how items were divided, with each part as it was written.
func outline(source string, items []*syntax.Item) string {
	part := func(label string, n *text.Node) string {
		if n == nil {
			return ""
		}
		return " " + label + "{" + source[n.Start:n.End] + "}"
	}
	var all []string
	for _, item := range items {
		s := kinds[item.Kind] + part("", item.Head) + part("body", item.Body) + part("then", item.Then)
		for _, c := range item.Conditions {
			s += part("?", c.Goal) + part("-", c.Delete) + part("+", c.Create)
		}
		if item.Kind == syntax.Type {
			s += fmt.Sprintf(" [%s # %s]", outline(source, item.External), outline(source, item.Internal))
		}
		all = append(all, s)
	}
	return strings.Join(all, "; ")
}

func TestItems(t *testing.T) {
	for source, want := range map[string]string{
		"a. b <- c -> d ; e. f :- g.":                   "fact {a}; rule {b} body{c -> d ; e}; rule {f} body{g}",
		"a -> . b ->. c -> <= d. -> .":                  "action {a}; action {b}; action {c} ?{d}; agenda",
		"a -> b / c, d <= e, f.":                        "action {a} body{b / c, d} ?{e} ?{f}",
		"a <= b -> , -> c, d(_)-> e, f ->.":             "action {a} -{b} +{c} -{d(_)} +{e} -{f}",
		`a <= not b, \+c, (d -> e ; f).`:                `action {a} ?{not b} ?{\+c} ?{(d -> e ; f)}`,
		"a <= b, c ; d.":                                "action {a} ?{b, c ; d}",
		"a <= table -> , world:b -> table.":             "action {a} -{table} -{world:b} +{table}",
		"state(ok). idle -> b. type <= c.":              "fact {state(ok)}; action {idle} body{b}; action {type} ?{c}",
		"never. always <- b. idle _.":                   "fact {never}; rule {always} body{b}; idle {_}",
		`state p/1, q/0. include "f".`:                  `state {p/1, q/0}; include {"f"}`,
		"initially a(X) <- b(X). initially c.":          "initially {a(X)} body{b(X)}; initially {c}",
		"progress n <- a, b ~> c, d.":                   "progress {n} body{a, b} then{c, d}",
		"type t(P).\na -> P:b.\n#\nc.\n-> a.\n*\n-> d.": "type {t(P)} [action {a} body{P:b} # fact {c}; agenda body{a}]; agenda body{d}",
		"type t. #* type u. #. *. a.":                   "type {t} [ # ]; type {u} [ # ]; fact {a}",
	} {
		file, err := syntax.Parse(&text.Source{Text: source}, text.LAS())
		if got := outline(source, file.Items); err != nil || got != want {
			t.Errorf("%q gives\n%s\nwant\n%s\n%v", source, got, want, err)
		}
	}
}

func TestErrors(t *testing.T) {
	for source, want := range map[string][]string{
		"a -> b\n-> a.\nc <= d\ne -> .":    {"1:7: missing full stop", "3:7: missing full stop"},
		"type t.\na -> b\n#\nc -> d\n*\n":  {"2:7: missing full stop", "4:7: missing full stop"},
		"type t.\na -> .\n*":               {"3:1: type t has no #"},
		"type t.\n#\ntype u.":              {"1:1: type t has no * before another type", "3:1: type u has no # and no * before the file ends"},
		"type t.\n#\n#\n*\n*":              {"3:1: type t already has its #", "5:1: * belongs in a type"},
		"type t(.\n#\n*":                   {"1:8: expected a term"},
		":- dynamic a/1.\n?- a.":           {"1:1: a .las file has no directives; declare assertions", "2:1: a .las file holds no queries"},
		"a -> b <- c.\na --> b.":           {"1:8: the conditions of an action rule follow <=", "2:3: --> makes no rule"},
		"a <= b -> c ; d.":                 {"1:13: ; cannot stand beside a transition"},
		"a <= b ; c -> d.":                 {"1:8: ; cannot stand beside a transition"},
		"a <= b -> c -> d.\na <= -> .":     {"1:13: a transition has one ->", "2:9: expected a term"},
		"a(X) <= X <= 3.":                  {"1:11: <= is not a comparison; write =<"},
		"# it's a note\n// so is this\na.": {"1:1: a comment begins with %", "2:1: a comment begins with %"},
		"-> a <= b.":                       {"1:6: an initial agenda has no conditions"},
		"always a.\nprogress a <- b.":      {"1:9: expected <- and a goal", "2:16: expected ~>"},
	} {
		_, err := syntax.Parse(&text.Source{Text: source}, text.LAS())
		var got text.Errors
		errors.As(err, &got)
		if !slices.EqualFunc(got, want, func(e *text.Error, start string) bool { return strings.HasPrefix(e.Error(), start) }) {
			t.Errorf("%q gives\n%v\nwant %q", source, err, want)
		}
	}
}
