package syntax_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/logical-action-systems/las-go/las/syntax"
	"github.com/logical-action-systems/las-go/prolog/text"
)

// Each slip gets one message, at its cause.
func TestSlips(t *testing.T) {
	for source, want := range map[string]string{
		"a -> b(c).d -> .":               "1:10: put a space after this full stop",
		"a ->\nb -> .":                   "1:5: missing full stop",
		"a <= p ->\nb -> .":              "1:10: missing full stop",
		"a <= p ->\nfact.":               "2:1: warning: the transition above creates this",
		"a -> b,\nb -> .":                "1:7: missing full stop: a new rule starts",
		"p <- q,\nq <- r.":               "1:7: missing full stop: a new rule starts",
		"p(Y) <- Y is 5 % 2.\nq.":        "1:15: missing full stop; % begins a comment",
		"p\nor(a).":                      "1:2: missing full stop",
		"p([a,]).":                       "1:6: nothing follows the comma",
		"p('it's').":                     "1:7: the quote before this ends the name",
		"p(it’s).":                       "1:5: ’ is a curly quote",
		"go() -> .":                      "1:4: a name without arguments",
		"Go(X) -> .":                     "1:3: Go is a variable",
		"2nd.":                           "1:2: a name cannot start with a digit",
		"p(a)).":                         "1:5: this ) closes nothing",
		"p(a)..":                         "1:5: one full stop is enough",
		"p(.5).":                         "1:3: a number needs a digit",
		"a - > b.":                       "1:7: the arrow -> before this has a space",
		"a –> b.":                        "1:3: –> is a typeset arrow",
		"a <— b.":                        "1:4: <— is a typeset arrow",
		"a ➜ b.":                         "1:3: ➜ is a typeset arrow",
		"a \uf0e0 b.":                    "1:3: \uf0e0 is a typeset arrow; write ->",
		"a ＜＝ b.":                        "1:3: ＜＝ is in full-width characters; write <=",
		"p <- a and b.":                  "1:8: and is not an operator; write a comma",
		"p <- a || b.":                   "1:9: || is not an operator",
		"p <- !q.":                       "1:7: ! is the cut",
		"p <- if a then b.":              "1:9: an if-then-else is written",
		"p(X) <- X=-1.":                  "1:10: =- reads as one name",
		"a<=->b.":                        "1:2: <=-> reads as one name",
		"a -> b, // why\n  c.":           "1:12: a comment begins with %",
		"-- why\na.":                     "1:1: a comment begins with %",
		"type t\n  a -> .\n#\n*":         "1:7: missing full stop after the type's heading",
		"type t:\n  a -> .\n#\n*":        "1:7: missing full stop after the type's heading",
		"type t.\n# its own\n  s.\n*":    "2:1: # ends a type's external action rules",
		"Type t.\n  a -> .\n#\n*":        "1:1: Type is not a keyword; did you mean type?",
		"allways safe <- true.":          "1:1: allways is not a keyword; did you mean always?",
		"pre\u00adfix.":                  "1:4: here is the invisible character U+00AD",
		"\x1b[1ma.":                      "1:1: this is a terminal's colour code",
		"{\\rtf1\\ansi a. \\par b. \\x}": "1:1: this file is in Rich Text Format",
	} {
		file, err := syntax.Parse(&text.Source{Text: source}, text.LAS())
		got := file.Warnings
		if errors.As(err, &got); len(got) != 1 || !strings.HasPrefix(got[0].Error(), want) {
			t.Errorf("%q gives\n%v\nwant %s", source, got, want)
		}
	}
}
