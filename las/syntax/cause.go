package syntax

import (
	"maps"
	"slices"
	"strings"
	"unicode"

	"github.com/logical-action-systems/las-go/prolog/text"
)

// likelierCause looks over an item that did not read, for a slip that came before the place of the error.
func (p *parser) likelierCause(item *Item, err *text.Error) *text.Error {
	source, failed := p.file.Source.Text, err.Place.Offset()
	tokens := text.NewReader(&text.Source{Text: source[item.Start:max(item.Start, p.Peek().End)]}, text.LAS())
	first, rest := tokens.Take(), source[item.Start:]
	vague := strings.HasPrefix(err.Message, "expected an operator")
	switch {
	case strings.HasPrefix(rest, `{\rtf`):
		p.Seek(len(source))
		return p.errorf(item.Start, "this file is in Rich Text Format; save it as plain text")
	case strings.HasPrefix(rest, "```"):
		return p.errorf(item.Start, "``` is Markdown's fence, and no part of the program; delete this line")
	case item.Kind == Type && item.Head != nil && (vague || strings.HasPrefix(err.Message, "missing comma")):
		at := item.Head.End
		if item.Head.Form == text.Infix {
			at = item.Head.At
		}
		return p.errorf(at, "missing full stop after the type's heading; a type is `type name.`, its external action rules, #, everything internal, and *")
	case vague && p.open != nil && p.open.Hash != 0 && !strings.Contains(source[p.open.Hash:failed], "\n"):
		return p.errorf(p.open.Hash, "# ends a type's external action rules; a comment begins with %%")
	case vague && !first.Functor && failed == item.Start+tokens.Peek().Start:
		if keyword := nearestKeyword(first.Text); keyword != "" {
			if keywords[keyword] == Type {
				item.Kind = Type // so that its # and * are no further errors
			}
			return p.errorf(item.Start, "%s is not a keyword; did you mean %s?", first.Text, keyword)
		}
	case p.Peek().Is("->") || p.Peek().Is("<=") || p.Peek().Is("<-") || p.Peek().Is(":-"):
		if cause := p.runOn(item.Start, first, tokens); cause != nil {
			return cause
		}
	}
	return err
}

func nearestKeyword(word string) string {
	switch {
	case keywords[word] != Broken || !strings.ContainsFunc(word, unicode.IsLetter):
		return ""
	case word == "import", word == "use", word == "require":
		return "include"
	}
	return text.Nearest(word, slices.Sorted(maps.Keys(keywords)))
}

// runOn finds where an item should have ended, if it ran on into the head of the next rule.
// The offsets of the tokens count from start.
func (p *parser) runOn(start int, previous text.Token, tokens *text.Reader) (cause *text.Error) {
	depth := 0
	for t := tokens.Take(); t.Kind != text.EndOfText; previous, t = t, tokens.Take() {
		switch {
		case t.Is("("), t.Is("["), t.Is("{"):
			depth++
		case t.Is(")"), t.Is("]"), t.Is("}"):
			depth--
		case depth > 0 || tokens.Peek().Kind == text.EndOfText:
		case t.Is(".") && tokens.Peek().Kind == text.Word:
			cause = p.errorf(start+t.Start, "put a space after this full stop; without one, the dot makes a list")
		case t.Kind != text.Word || !p.StartsClause(text.Token{Start: start + t.Start}):
		case previous.Is(","):
			cause = p.errorf(start+previous.Start, "missing full stop: a new rule starts after this comma")
		case previous.Is("->"):
			cause = p.errorf(start+previous.End, "missing full stop; one is needed after an arrow too, as in `Action -> .`")
		}
	}
	return cause
}

// warnOfSwallowedFact is for a rule that ends in a deletion and lacks its full stop, and so creates the next fact.
func (p *parser) warnOfSwallowedFact(item *Item) {
	if len(item.Conditions) == 0 {
		return
	}
	last := item.Conditions[len(item.Conditions)-1]
	if last.Delete != nil && last.Create != nil && p.StartsClause(text.Token{Start: last.Create.Start}) {
		p.file.Warnings = append(p.file.Warnings, p.errorf(last.Create.Start,
			"warning: the transition above creates this; is a full stop missing after its arrow? If not, indent it"))
	}
}
