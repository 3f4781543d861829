package text

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/width"
)

// foreignOperators are the spellings that other languages, and mathematics, lead people to try.
var foreignOperators = map[string]string{
	"<>": `\= or =\=`, "/=": `\= or =\=`, "=/=": `\= or =\=`, "~=": `\= or =\=`, "===": "== or =:=",
	"&&": "a comma", "&": "a comma", "and": "a comma", "∧": "a comma", "or": "a semicolon", "∨": "a semicolon",
	"⩽": "=<", "≦": "=<", "⩾": ">=", "≧": ">=", "∗": "*", "÷": "/", "∕": "/", "∈": "member(X, List)",
}

// slip names the likely cause of an unexpected token, or returns "".
func (r *Reader) slip() string {
	t, before, rest := r.next, r.text[:r.last], r.text[r.next.Start:]
	adjacent, afterTerm := t.Start == r.last, r.parser.complete
	last, _ := utf8.DecodeLastRuneInString(before)
	switch {
	case t.Is("<="):
		return "<= is not a comparison; write =< for less than or equal"
	case t.Kind == Word && afterTerm && foreignOperators[t.Text] != "" && (!r.StartsClause(t) || !startsName(firstRune(t.Text))):
		return fmt.Sprintf("%s is not an operator; write %s", t.Text, foreignOperators[t.Text])
	case strings.HasPrefix(rest, "!="):
		return `!= is not an operator; write \= or =\=`
	case t.Is("|") && adjacent && last == '|':
		return "|| is not an operator; write a semicolon between goals, or / between actions"
	case t.Is(")") && last == '(':
		return "a name without arguments takes no brackets"
	case t.Is(".") && !afterTerm && isDigit(firstRune(rest[1:])):
		return "a number needs a digit before its point, as in 0.5"
	case last == ',' && !afterTerm && (t.Kind == FullStop || t.Is(")") || t.Is("]")):
		return "nothing follows the comma before this; leave the comma out"
	case !afterTerm:
		return ""
	case t.Is(".."):
		return "one full stop is enough; for a range, write between(Low, High, X)"
	case len(r.parser.brackets) == 0 && (t.Is(")") || t.Is("]") || t.Is("}")):
		return fmt.Sprintf("this %s closes nothing", t.Text)
	case t.Kind == Word && !r.StartsClause(t) && r.gluedOperators(t.Text) != "":
		return r.gluedOperators(t.Text)
	case t.Kind == Word && isSymbol(firstRune(t.Text)):
		return symbolAdvice(t.Text)
	case t.Kind == Punctuation && !t.Is("("), t.Kind == FullStop, t.Kind == EndOfText, r.startsLine(t):
		return ""
	}
	return afterWordAdvice(before, t, adjacent)
}

// afterWordAdvice is for a term that follows another on its line.
func afterWordAdvice(before string, t Token, adjacent bool) string {
	word := before[len(strings.TrimRightFunc(before, isAlphanumeric)):]
	switch {
	case adjacent && t.Is("(") && startsVariable(firstRune(word)):
		return word + " is a variable, and takes no arguments; a name starts with a small letter"
	case adjacent && strings.HasSuffix(before, "!"):
		return "! is the cut; for negation, write not"
	case adjacent && strings.HasSuffix(before, "'") && t.Kind == Word:
		return `the quote before this ends the name; inside quotes, write \' for an apostrophe`
	case adjacent && isDigit(firstRune(word)) && t.Kind == Word:
		return "a name cannot start with a digit, unless it is in quotes"
	case word == "if":
		return "an if-then-else is written (Condition -> Then ; Else)"
	case strings.HasSuffix(strings.TrimRight(before[:len(before)-len(word)], " "), "//"):
		return "a comment begins with %, or stands between /* and */"
	}
	for _, arrow := range []string{"- >", "< =", "< -"} {
		if strings.HasSuffix(before, arrow) {
			return fmt.Sprintf("the arrow %c%c before this has a space in it", arrow[0], arrow[2])
		}
	}
	return ""
}

// gluedOperators explains symbols such as =- in X=-1, which read as one name.
func (r *Reader) gluedOperators(symbols string) string {
	known := func(s string) bool { return r.syntax.Ops.has(s) || s == "<=" || s == "<-" || s == "~>" }
	const longest = 8
	for at := len(symbols) - 1; at > 0 && len(symbols) <= longest && isSymbol(firstRune(symbols)) && !known(symbols); at-- {
		if left, right := symbols[:at], symbols[at:]; known(left) && (right == "->" || right == "<=" || right == "-" || right == `\+`) {
			return fmt.Sprintf("%s reads as one name; put a space between %s and %s", symbols, left, right)
		}
	}
	return ""
}

// symbolAdvice is for symbols that are good in a name, but stand where an operator should.
func symbolAdvice(symbols string) string {
	for _, r := range symbols {
		if 0x2190 <= r && r <= 0x21ff || 0x2794 <= r && r <= 0x27bf || 0x27f0 <= r && r <= 0x297f || 0x2b00 <= r && r <= 0x2b95 {
			return fmt.Sprintf("%c is a typeset arrow; write ->, <= or <-", r)
		}
	}
	if narrow := width.Narrow.String(symbols); narrow != symbols {
		return fmt.Sprintf("%s is in full-width characters; write %s", symbols, narrow)
	}
	return ""
}

// typesetAdvice gives the plain spelling of the character that rest starts with, or returns "".
func typesetAdvice(before, rest string) string {
	r, size := utf8.DecodeRuneInString(rest)
	switch plain := typeset[r]; {
	case straightQuote(r) != 0:
		return fmt.Sprintf("%c is a curly quote; write the straight quote %c", r, straightQuote(r))
	case plain == "-" && strings.HasPrefix(rest[size:], ">"):
		return fmt.Sprintf("%c> is a typeset arrow; write -> with a plain hyphen", r)
	case plain == "-" && strings.HasSuffix(before, "<"):
		return fmt.Sprintf("<%c is a typeset arrow; write <- with a plain hyphen", r)
	case r == '≤':
		return "≤ is a typeset character; write =< to compare, or <= before a rule's conditions"
	case strings.HasSuffix(plain, ">") || strings.HasPrefix(plain, "<"):
		return fmt.Sprintf("%c is a typeset arrow; write %s", r, plain)
	case plain != "":
		return fmt.Sprintf("%c is a typeset character; write %s", r, plain)
	}
	return symbolAdvice(string(r))
}

// strayAdvice is for a character that is in no token.
func strayAdvice(r rune) string {
	switch {
	case r == '\x1b':
		return "this is a terminal's colour code (U+001B); save the text without colours"
	case r == utf8.RuneError:
		return "a character was lost here (U+FFFD), when the file changed its encoding; type it again"
	case unicode.In(r, unicode.Cf, unicode.Cc):
		return fmt.Sprintf("here is the invisible character %U; delete it", r)
	case unicode.IsPrint(r):
		return fmt.Sprintf("the character %c (%[1]U) can only stand in quotes or in a comment", r)
	}
	return fmt.Sprintf("the character %U can only stand in quotes or in a comment", r)
}
