// Package text reads and writes terms, and knows where in a file each one stood.
//
// The syntax is that of SWI-Prolog 9 without dicts and rationals; a [Syntax] chooses the operators
// and whether H.T is a list. Neither the reader nor the writer recurses on the Go stack.
package text

import (
	"fmt"
	"slices"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"
)

// A Source is a named text in UTF-8 whose lines end in a newline. [Decode] makes one from a file.
type Source struct {
	Name string
	Text string

	indexed    sync.Once
	lineStarts []int
}

// At returns the place of a byte offset in the text.
func (s *Source) At(offset int) Place { return Place{s, min(max(offset, 0), len(s.Text))} }

// Errorf returns an error at a byte offset in the text.
func (s *Source) Errorf(offset int, format string, args ...any) *Error {
	return s.At(offset).Errorf(format, args...)
}

// line returns the number of the line that holds offset, and where that line starts.
func (s *Source) line(offset int) (number, start int) {
	s.indexed.Do(func() {
		s.lineStarts = []int{0}
		for i := range len(s.Text) {
			if s.Text[i] == '\n' {
				s.lineStarts = append(s.lineStarts, i+1)
			}
		}
	})
	number, _ = slices.BinarySearch(s.lineStarts, offset+1)
	return number, s.lineStarts[number-1]
}

// A Place is a point in a [Source]. Places compare with ==, and the zero value means unknown.
type Place struct {
	source *Source
	offset int
}

// Known reports whether p is not the zero Place.
func (p Place) Known() bool { return p.source != nil }

// Source returns the text that p is in, or nil.
func (p Place) Source() *Source { return p.source }

// Offset returns the number of bytes before p in its source.
func (p Place) Offset() int { return p.offset }

// File returns the source's name, or "" if p is unknown.
func (p Place) File() string {
	if !p.Known() {
		return ""
	}
	return p.source.Name
}

// Line returns the line, counted from 1, or 0 if p is unknown.
func (p Place) Line() int {
	if !p.Known() {
		return 0
	}
	number, _ := p.source.line(p.offset)
	return number
}

// Column returns the column in characters, counted from 1, or 0 if p is unknown.
func (p Place) Column() int {
	if !p.Known() {
		return 0
	}
	_, start := p.source.line(p.offset)
	return utf8.RuneCountInString(p.source.Text[start:p.offset]) + 1
}

// String returns file:line:column, without the file if it has no name.
func (p Place) String() string {
	switch {
	case !p.Known():
		return "unknown place"
	case p.File() == "":
		return fmt.Sprintf("%d:%d", p.Line(), p.Column())
	}
	return fmt.Sprintf("%s:%d:%d", p.File(), p.Line(), p.Column())
}

// excerptReach is how many bytes of a line an excerpt shows on each side of its place.
const excerptReach = 100

// Excerpt returns two lines, with no newline after the second: the line of p, cut down if it is very
// long, and a caret under p. It returns "" if p is unknown.
func (p Place) Excerpt() string {
	if !p.Known() {
		return ""
	}
	_, start := p.source.line(p.offset)
	before := p.source.Text[start:p.offset]
	after, _, _ := strings.Cut(p.source.Text[p.offset:], "\n")
	if len(before) > excerptReach {
		before = "..." + strings.ToValidUTF8(before[len(before)-excerptReach/2:], "")
	}
	line := strings.Map(visible, before+shorten(after, excerptReach))
	return line + "\n" + blank(before) + "^"
}

// shorten cuts s to about size bytes and marks the cut.
func shorten(s string, size int) string {
	if len(s) <= size {
		return s
	}
	return strings.ToValidUTF8(s[:size], "") + "..."
}

// visible keeps control characters away from the terminal.
func visible(r rune) rune {
	if r != '\t' && unicode.IsControl(r) {
		return unicode.ReplacementChar
	}
	return r
}

// blank returns white space that is as wide on a terminal as s.
func blank(s string) string {
	var b strings.Builder
	for _, r := range s {
		switch {
		case r == '\t':
			b.WriteByte('\t')
		case unicode.In(r, unicode.Mn, unicode.Cf):
		case unicode.In(r, unicode.Han, unicode.Hiragana, unicode.Katakana, unicode.Hangul):
			b.WriteString("  ")
		default:
			b.WriteByte(' ')
		}
	}
	return b.String()
}
