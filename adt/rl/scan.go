package rl

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/logical-action-systems/las-go/prolog/text"
)

// A token is a word, an operator or any other single character. Its text is "" at the end.
type token struct {
	text string
	at   int
	word bool
}

func (t token) is(spelling string) bool { return strings.EqualFold(t.text, spelling) }

func (t token) end() int { return t.at + len(t.text) }

// A scanner reads tokens. After an error it takes none, so that its user need check only once.
type scanner struct {
	source               *text.Source
	previous, next, then token
	err                  *text.Error
}

func newScanner(source *text.Source) *scanner {
	first := scan(source.Text, 0)
	return &scanner{source: source, next: first, then: scan(source.Text, first.end())}
}

func scan(s string, at int) token {
	rest := strings.TrimLeftFunc(s[at:], unicode.IsSpace)
	for strings.HasPrefix(rest, "%") {
		_, rest, _ = strings.Cut(rest, "\n")
		rest = strings.TrimLeftFunc(rest, unicode.IsSpace)
	}
	at = len(s) - len(rest)
	unsigned := rest
	if len(rest) > 1 && rest[0] == '-' && '0' <= rest[1] && rest[1] <= '9' {
		unsigned = rest[1:]
	}
	if n := len(rest) - len(strings.TrimLeftFunc(unsigned, inWord)); n > 0 {
		return token{rest[:n], at, true}
	}
	_, n := utf8.DecodeRuneInString(rest)
	if len(rest) > 1 && rest[1] == '=' && strings.Contains("*|:", rest[:1]) {
		n = 2
	}
	return token{rest[:n], at, false}
}

func inWord(r rune) bool { return r == '_' || unicode.In(r, unicode.L, unicode.N, unicode.M) }

func (s *scanner) take() token {
	s.previous, s.next, s.then = s.next, s.then, scan(s.source.Text, s.then.end())
	return s.previous
}

func (s *scanner) more() bool { return s.err == nil && s.next.text != "" }

func (s *scanner) accept(spelling string) bool {
	if s.err != nil || !s.next.is(spelling) {
		return false
	}
	s.take()
	return true
}

func (s *scanner) expect(spelling, expected string) {
	if !s.accept(spelling) {
		s.unexpected(expected)
	}
}

func (s *scanner) word(expected string) token {
	if s.err != nil || !s.next.word {
		s.unexpected(expected)
		return token{}
	}
	return s.take()
}

func (s *scanner) unexpected(expected string) {
	if s.next.text == "" {
		s.fail(s.previous.end(), "expected %s, but the text ends", expected)
	} else {
		s.fail(s.next.at, "expected %s, found %.40q", expected, s.next.text)
	}
}

func (s *scanner) fail(at int, format string, args ...any) {
	if s.err == nil {
		s.err = s.source.Errorf(at, format, args...)
	}
}

// ParseStimulus reads changes such as "a=1,b=2", with commas or spaces between them. The error is a [text.Errors].
func (p *Program) ParseStimulus(source *text.Source) (Values, error) {
	return parseValues(source, p.findChange)
}

// ParseState is [Program.ParseStimulus] for any slots, inputs or not.
func (p *Program) ParseState(source *text.Source) (Values, error) {
	return parseValues(source, p.find)
}

func parseValues(source *text.Source, find func(name, value string) (pair, error)) (Values, error) {
	s, values := newScanner(source), Values{}
	for s.more() {
		name := s.word("a slot, as in slot=value")
		s.expect("=", "= and a value")
		value := s.word("a value")
		if _, err := find(name.text, value.text); err != nil {
			s.fail(name.at, "%v", err)
		}
		if old, twice := values[name.text]; twice && old != value.text {
			s.fail(name.at, "%s is given two values", name.text)
		}
		values[name.text] = value.text
		s.accept(",")
	}
	if s.err != nil {
		return nil, text.Errors{s.err}
	}
	return values, nil
}
