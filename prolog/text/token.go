package text

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/logical-action-systems/las-go/prolog/term"
)

// A TokenKind is the class of a [Token].
type TokenKind uint8

// The kinds of token.
const (
	EndOfText   TokenKind = iota
	FullStop              // the end of a clause
	Word                  // an atom without quotes: letters, symbols, ! or ;
	QuotedWord            // an atom in quotes
	Variable              // a variable's name
	Literal               // a number, a string or back-quoted codes
	Punctuation           // a bracket, a comma, a bar or the dot of H.T
	Invalid               // text that is no token
)

// A Token is the smallest piece of syntax.
type Token struct {
	Kind       TokenKind
	Text       string // an atom's name; for Invalid, what is wrong; otherwise the text as written
	Start, End int    // byte offsets
	Functor    bool   // an opening bracket follows at once
	value      term.Term
}

// Is reports whether the token is this punctuation, or this atom written without quotes.
func (t Token) Is(text string) bool {
	return (t.Kind == Word || t.Kind == Punctuation) && t.Text == text
}

// A Comment is the extent of a comment, with its % or /* */ and without a final newline.
type Comment struct{ Start, End int }

// A scanner finds the token at any offset, so going back needs no state.
type scanner struct {
	syntax   Syntax
	text     string
	comments []Comment
}

func invalid(start, end int, format string, args ...any) Token {
	return Token{Kind: Invalid, Text: fmt.Sprintf(format, args...), Start: start, End: end}
}

func (s *scanner) token(kind TokenKind, start, length int) Token {
	return Token{Kind: kind, Text: s.text[start : start+length], Start: start, End: start + length}
}

// scan returns the first token at or after an offset.
func (s *scanner) scan(at int) Token {
	at = s.skipLayout(at)
	t := s.scanHere(at)
	t.Functor = strings.HasPrefix(s.text[t.End:], "(")
	return t
}

// skipLayout stops at a comment that is never closed.
func (s *scanner) skipLayout(at int) int {
	for {
		at += span(s.text[at:], isLayout)
		rest, length := s.text[at:], 0
		switch {
		case strings.HasPrefix(rest, "%"), at == 0 && strings.HasPrefix(rest, "#!"):
			length = lineLength(rest)
		case strings.HasPrefix(rest, "/*") && strings.Contains(rest[2:], "*/"):
			length = strings.Index(rest[2:], "*/") + 4
		default:
			return at
		}
		if n := len(s.comments); n == 0 || s.comments[n-1].Start < at {
			s.comments = append(s.comments, Comment{at, at + length})
		}
		at += length
	}
}

func lineLength(s string) int {
	line, _, _ := strings.Cut(s, "\n")
	return len(line)
}

func (s *scanner) scanHere(at int) Token {
	rest := s.text[at:]
	r, size := utf8.DecodeRuneInString(rest)
	switch {
	case rest == "":
		return s.token(EndOfText, at, 0)
	case isDigit(r):
		return s.number(at)
	case startsVariable(r):
		return s.token(Variable, at, span(rest, isAlphanumeric))
	case startsName(r):
		return s.token(Word, at, span(rest, isAlphanumeric))
	case strings.ContainsRune("()[]{},|", r):
		return s.token(Punctuation, at, 1)
	case r == '!' || r == ';':
		return s.token(Word, at, 1)
	case r == '\'' || r == '"' || r == '`':
		return s.quoted(at)
	case strings.HasPrefix(rest, "/*"):
		return invalid(at, len(s.text), "this comment is never closed with */")
	case isSymbol(r):
		return s.symbols(at)
	}
	if advice := typesetAdvice(s.text[:at], rest); advice != "" {
		return invalid(at, at+size, "%s", advice)
	}
	return invalid(at, at+size, "%s", strayAdvice(r))
}

func (s *scanner) symbols(at int) Token {
	rest := s.text[at:]
	if isFullStop(rest) {
		return s.token(FullStop, at, 1)
	}
	if s.syntax.DotLists {
		after := rest[1:]
		if rest[0] == '.' && !isSymbol(firstRune(after)) || strings.HasPrefix(rest, ".-") && isDigit(firstRune(after[1:])) {
			return s.token(Punctuation, at, 1)
		}
		// A rule may end in an arrow, and then the space before its full stop is easily left out.
		if strings.HasPrefix(rest, "->") && isFullStop(rest[2:]) {
			return s.token(Word, at, 2)
		}
	}
	return s.token(Word, at, span(rest, isSymbol))
}

func isFullStop(s string) bool {
	after, ok := strings.CutPrefix(s, ".")
	return ok && (after == "" || after[0] == '%' || isLayout(firstRune(after)) || strings.HasPrefix(after, "/*"))
}
