package syntax

import (
	"slices"
	"strings"

	"github.com/logical-action-systems/las-go/prolog/term"
	"github.com/logical-action-systems/las-go/prolog/text"
)

// Parse reads a source whose terms are in the given syntax, which is [text.LAS] with any limits.
// The error is a [text.Errors]. The file is returned all the same, with [Broken] items where it
// did not read.
func Parse(source *text.Source, terms text.Syntax) (*File, error) {
	p := parser{Reader: text.NewReader(source, terms), file: &File{Source: source}}
	for p.Peek().Kind != text.EndOfText {
		if p.atForeignComment() {
			p.skipForeignComment()
		} else if mark := sectionMark(p.Peek()); mark != 0 {
			p.section(mark)
		} else {
			p.add(p.item())
		}
	}
	p.abandonType("the file ends")
	p.file.Comments = p.Comments()
	return p.file, p.errs.Err()
}

type parser struct {
	*text.Reader
	file *File
	open *Item // the type being read
	errs text.Errors

	strayArrow int // the offset of a -> in this item that is laid out as an initial agenda, or 0
}

func (p *parser) errorf(offset int, format string, args ...any) *text.Error {
	return p.file.Source.Errorf(offset, format, args...)
}

func (p *parser) report(offset int, format string, args ...any) {
	p.errs = append(p.errs, p.errorf(offset, format, args...))
}

func (p *parser) add(item *Item) {
	switch {
	case item.Kind == Type:
		p.abandonType("another type begins")
		p.file.Items, p.open = append(p.file.Items, item), item
	case p.open == nil:
		p.file.Items = append(p.file.Items, item)
	case p.open.Hash == 0:
		p.open.External = append(p.open.External, item)
	default:
		p.open.Internal = append(p.open.Internal, item)
	}
}

// sectionMark returns the # or * that t begins with, if t is nothing but those and a full stop.
func sectionMark(t text.Token) byte {
	if t.Kind != text.Word || t.Functor {
		return 0
	}
	switch strings.TrimSuffix(t.Text, ".") {
	case "#", "#*", "*":
		return t.Text[0]
	}
	return 0
}

// atForeignComment reports whether the next item starts as a comment does in other languages.
func (p *parser) atForeignComment() bool {
	t := p.Peek()
	return t.Kind == text.Word && !t.Functor && (strings.HasPrefix(t.Text, "//") || t.Is("--") || t.Is("#") && p.open == nil && p.restOfLine() != "#")
}

func (p *parser) restOfLine() string {
	line, _, _ := strings.Cut(p.file.Source.Text[p.Peek().Start:], "\n")
	return strings.TrimSpace(line)
}

func (p *parser) skipForeignComment() {
	p.report(p.Peek().Start, "a comment begins with %%, or stands between /* and */")
	p.Seek(p.Peek().Start + len(p.restOfLine()))
}

func (p *parser) section(mark byte) {
	at := p.Peek().Start
	if p.Seek(at + 1); p.Peek().Kind == text.FullStop {
		p.Take()
	}
	switch {
	case p.open == nil:
		p.report(at, "%c belongs in a type, which begins with `type name.`", mark)
	case mark == '#' && p.open.Hash != 0:
		p.report(at, "%s already has its #; a type ends with *", p.openName())
	case mark == '#':
		p.open.Hash = at
	default:
		if p.open.Hash == 0 {
			p.report(at, "%s has no #; put one after its external action rules, even if nothing follows it", p.openName())
		}
		p.open.Star, p.open = at, nil
	}
}

func (p *parser) abandonType(reason string) {
	if p.open == nil {
		return
	}
	missing := "*"
	if p.open.Hash == 0 {
		missing = "# and no *"
	}
	p.report(p.open.Start, "%s has no %s before %s; a type is its external action rules, #, everything internal, and *",
		p.openName(), missing, reason)
	p.open = nil
}

func (p *parser) openName() string {
	if p.open.Head != nil {
		if name, _, ok := term.Callable(p.open.Head.Term); ok {
			return "type " + text.Brief(name.Name)
		}
	}
	return "this type"
}

// term reads up to any of the stop words, or a * that is laid out as the end of a type.
func (p *parser) term(stops ...string) (*text.Node, *text.Error) {
	return p.Term(func(t text.Token) bool {
		if t.Is("->") && p.StartsClause(t) {
			p.strayArrow = t.Start
		}
		return slices.ContainsFunc(stops, t.Is) || p.open != nil && t.Is("*") && p.StartsClause(t)
	})
}

// accept takes the next token if it is one of these.
func (p *parser) accept(words ...string) bool {
	found := slices.ContainsFunc(words, p.Peek().Is)
	if found {
		p.Take()
	}
	return found
}

func (p *parser) atFullStop() bool { return p.Peek().Kind == text.FullStop }
