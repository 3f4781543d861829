package text

import (
	"regexp"
	"strings"
)

// Unexpected returns an error for the next token, which is not what was expected. It names the
// likely cause where there is one.
func (r *Reader) Unexpected(expected string) *Error {
	t := r.next
	switch {
	case r.longQuote >= 0:
		return r.runawayQuote()
	case t.Kind == Invalid:
		return r.source.Errorf(t.Start, "%s", t.Text)
	case r.slip() != "":
		return r.source.Errorf(t.Start, "%s", r.slip())
	case r.parser.complete && len(r.parser.brackets) == 0:
		if err := r.missingFullStop(); err != nil {
			return err
		}
	}
	if t.Kind == EndOfText {
		return r.source.Errorf(r.last, "expected %s, but the text ends", expected)
	}
	found := strings.Map(visible, shorten(r.text[t.Start:t.End], 30))
	switch {
	case t.Kind == FullStop:
		found = "the full stop"
	case t.Is(","):
		found = "a comma"
	case t.Is("(") && r.parser.complete:
		found = "(; arguments must follow an atom, with no space between"
	}
	return r.source.Errorf(t.Start, "expected %s, but found %s", expected, found)
}

// runawayQuote blames a quotation of several lines in a clause that does not read: most likely its
// closing quote is missing, and it ran on to the next one.
func (r *Reader) runawayQuote() *Error {
	t := r.unclosedQuote(r.longQuote)
	r.Seek(t.End)
	return r.source.Errorf(t.Start, "%s", t.Text)
}

// remainder matches a comment that looks like the rest of X % 2.
var remainder = regexp.MustCompile(`^ *% *(\d+|[A-Z]\w*) *([.,)=<>+*-])`)

// missingFullStop returns an error if the next token looks like the start of another clause.
func (r *Reader) missingFullStop() *Error {
	hint := ""
	if remainder.MatchString(r.text[r.last:r.next.Start]) {
		hint = "; % begins a comment, and a remainder is written with mod"
	}
	switch {
	case r.next.Kind == EndOfText, r.StartsClause(r.next):
		r.resume = r.last
		return r.source.Errorf(r.last, "missing full stop%s", hint)
	case r.startsLine(r.next):
		return r.source.Errorf(r.last, "missing comma or full stop%s", hint)
	}
	return nil
}

// StartsClause reports whether t is laid out as a later clause would be: first on its line, and
// indented no further than the clause being read.
func (r *Reader) StartsClause(t Token) bool {
	return t.Start > r.start && r.startsLine(t) && r.indent(t.Start) <= r.indent(r.start)
}

func (r *Reader) startsLine(t Token) bool {
	before := strings.TrimRightFunc(r.text[:t.Start], func(c rune) bool { return c != '\n' && isLayout(c) })
	return strings.HasSuffix(before, "\n")
}

func (r *Reader) indent(offset int) int { return r.source.At(offset).Column() }

// unclosed explains why the innermost bracket cannot go on with the next token.
func (r *Reader) unclosed(b bracket) *Error {
	t := r.next
	if r.longQuote < 0 && (t.Kind == FullStop || t.Kind == EndOfText) {
		return r.source.Errorf(b.open, "this %c is never closed", r.text[b.open])
	}
	if b.form == Functional || b.form == List {
		return r.Unexpected("an operator, a comma or " + b.closer())
	}
	return r.Unexpected("an operator or " + b.closer())
}
