package text

import (
	"math"
	"math/big"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/logical-action-systems/las-go/prolog/term"
)

func (s *scanner) literal(start, end int, value term.Term) Token {
	t := s.token(Literal, start, end-start)
	t.value = value
	return t
}

func digitValue(r rune) int {
	switch {
	case isDigit(r):
		return int(r - '0')
	case 'a' <= r|0x20 && r|0x20 <= 'z':
		return int(r|0x20-'a') + 10
	}
	return math.MaxInt
}

func countDigits(s string, base int) int {
	return span(s, func(r rune) bool { return digitValue(r) < base })
}

func (s *scanner) number(at int) Token {
	rest := s.text[at:]
	if strings.HasPrefix(rest, "0'") {
		return s.characterCode(at)
	}
	if len(rest) > 2 && rest[0] == '0' {
		if i := strings.IndexByte("box", rest[1]); i >= 0 {
			if base := [...]int{2, 8, 16}[i]; digitValue(rune(rest[2])) < base {
				return s.integer(at, at+2, base)
			}
		}
	}
	whole := countDigits(rest, 10)
	if digits, ok := strings.CutPrefix(rest[whole:], "'"); ok {
		if base, _ := strconv.Atoi(rest[:whole]); 2 <= base && base <= 36 && digitValue(firstRune(digits)) < base {
			return s.integer(at, at+whole+1, base)
		}
	}
	if length := floatLength(rest, whole); length > whole {
		return s.float(at, at+length)
	}
	return s.integer(at, at, 10)
}

// integer reads digits, which may be in groups: 1_000_000.
func (s *scanner) integer(start, first, base int) Token {
	end := first + countDigits(s.text[first:], base)
	for strings.HasPrefix(s.text[end:], "_") && digitValue(firstRune(s.text[end+1:])) < base {
		end += 1 + countDigits(s.text[end+1:], base)
	}
	digits := strings.ReplaceAll(s.text[first:end], "_", "")
	if len(digits) > s.syntax.MaxDigits {
		return invalid(start, end, "this integer has %d digits, over the limit of %d", len(digits), s.syntax.MaxDigits)
	}
	if n, err := strconv.ParseInt(digits, base, 64); err == nil {
		return s.literal(start, end, term.Int(n))
	}
	n, _ := new(big.Int).SetString(digits, base)
	return s.literal(start, end, term.NewInteger(n))
}

// floatLength adds the fraction and the exponent, if any, to the length of the whole part.
func floatLength(s string, length int) int {
	if fraction, ok := strings.CutPrefix(s[length:], "."); ok && isDigit(firstRune(fraction)) {
		length += 1 + countDigits(fraction, 10)
	}
	if rest := s[length:]; len(rest) > 1 && rest[0]|0x20 == 'e' {
		marks := 1
		if rest[1] == '+' || rest[1] == '-' {
			marks++
		}
		if digits := countDigits(rest[marks:], 10); digits > 0 {
			length += marks + digits
		}
	}
	return length
}

func (s *scanner) float(start, end int) Token {
	switch rest := s.text[start:]; {
	case strings.HasPrefix(rest, "1.0Inf"):
		return s.literal(start, end+3, term.Float(math.Inf(1)))
	case strings.HasPrefix(rest, "1.5NaN"):
		return s.literal(start, end+3, term.Float(math.NaN()))
	}
	f, err := strconv.ParseFloat(s.text[start:end], 64)
	if err != nil {
		return invalid(start, end, "this number is too large for a float")
	}
	return s.literal(start, end, term.Float(f))
}

func (s *scanner) characterCode(at int) Token {
	rest := s.text[at+2:]
	r, size := utf8.DecodeRuneInString(rest)
	switch {
	case strings.HasPrefix(rest, "''"):
		size = 2
	case r == '\\':
		r, size = unescape(rest)
	}
	if rest == "" || r < 0 {
		return invalid(at, at+2+size, "a character must follow 0'")
	}
	return s.literal(at, at+2+size, term.Int(r))
}

// What unescape returns in place of a character.
const (
	noCharacter = -1 - iota
	badEscape
)

// The escapes of one letter, and what they stand for.
const (
	escapeLetters = "abfnrtves\\'\"`"
	escapedChars  = "\a\b\f\n\r\t\v\x1b \\'\"`"
)

// unescape reads the escape sequence at the start of s.
func unescape(s string) (r rune, size int) {
	if len(s) < 2 {
		return badEscape, len(s)
	}
	if i := strings.IndexByte(escapeLetters, s[1]); i >= 0 {
		return rune(escapedChars[i]), 2
	}
	switch c := s[1]; {
	case c == '\n':
		return noCharacter, 2 + span(s[2:], func(r rune) bool { return r != '\n' && isLayout(r) })
	case c == 'c':
		return noCharacter, 2 + span(s[2:], isLayout)
	case c == 'u' && len(s) >= 6 && countDigits(s[2:6], 16) == 4:
		return codePoint(s[2:6], 16), 6
	case c == 'U' && len(s) >= 10 && countDigits(s[2:10], 16) == 8:
		return codePoint(s[2:10], 16), 10
	case c == 'x':
		return numericEscape(s, 2, 16)
	case isDigit(rune(c)):
		return numericEscape(s, 1, 8)
	}
	return badEscape, 1
}

func numericEscape(s string, first, base int) (r rune, size int) {
	size = first + countDigits(s[first:], base)
	r = codePoint(s[first:size], base)
	if strings.HasPrefix(s[size:], `\`) {
		size++
	}
	return r, size
}

func codePoint(digits string, base int) rune {
	n, err := strconv.ParseInt(digits, base, 32)
	if err != nil || !utf8.ValidRune(rune(n)) {
		return badEscape
	}
	return rune(n)
}

func (s *scanner) quoted(start int) Token {
	quote, bad := s.text[start], -1
	var content strings.Builder
	for at := start + 1; at < len(s.text); {
		switch c := s.text[at]; {
		case c == '\\':
			r, size := unescape(s.text[at:])
			if r >= 0 {
				content.WriteRune(r)
			} else if r == badEscape && bad < 0 {
				bad = at
			}
			at += size
		case c != quote:
			content.WriteByte(c)
			at++
		case at+1 < len(s.text) && s.text[at+1] == quote:
			content.WriteByte(c)
			at += 2
		case bad >= 0:
			return invalid(bad, at+1, `unknown escape sequence; write \\ for a backslash`)
		default:
			return s.quotedToken(start, at+1, content.String())
		}
	}
	return s.unclosedQuote(start)
}

func (s *scanner) quotedToken(start, end int, content string) Token {
	switch s.text[start] {
	case '\'':
		return Token{Kind: QuotedWord, Text: content, Start: start, End: end}
	case '"':
		return s.literal(start, end, term.String(content))
	}
	var codes []term.Term
	for _, r := range content {
		codes = append(codes, term.Int(r))
	}
	return s.literal(start, end, term.List(codes...))
}

// unclosedQuote takes in the quote alone, so that the full stop of its clause is still seen.
func (s *scanner) unclosedQuote(start int) Token {
	for _, r := range s.text[start : start+lineLength(s.text[start:])] {
		if straightQuote(r) == s.text[start] {
			return invalid(start, start+1, "this quote ends in the curly quote %c; write the straight quote %c", r, s.text[start])
		}
	}
	return invalid(start, start+1, "this quote is never closed")
}
