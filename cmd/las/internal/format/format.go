// Package format lays out .las files. The layout depends on the tokens, the comments and the blank
// lines between items, and on nothing else.
//
// Each item becomes a list of pieces (item.go, term.go), and a page fits those into lines (page.go).
package format

import (
	"errors"
	"slices"
	"strings"
	"unicode"

	"github.com/logical-action-systems/las-go/las/syntax"
	"github.com/logical-action-systems/las-go/prolog/term"
	"github.com/logical-action-systems/las-go/prolog/text"
)

const (
	lineWidth    = 100
	memberIndent = 2
	hangIndent   = 4
)

// Source returns the text in the canonical layout. The warnings are those of reading the source,
// which the new layout may no longer give.
func Source(source *text.Source, terms text.Syntax) (result string, warnings text.Errors, err error) {
	file, err := syntax.Parse(source, terms)
	if err != nil {
		return "", nil, err
	}
	f := formatter{source: source.Text, terms: terms, tokens: text.NewReader(source, terms), comments: file.Comments}
	f.items(file.Items, 0)
	f.commentsBefore(len(f.source), 0)
	result = f.page.String()

	again, err := syntax.Parse(&text.Source{Text: result}, terms)
	if err != nil || len(again.Comments) != len(file.Comments) || !slices.EqualFunc(file.Items, again.Items, sameItem) {
		return "", nil, errors.New("the usual layout would change its meaning; put brackets around operators that stand as atoms")
	}
	return result, file.Warnings, nil
}

func sameItem(a, b *syntax.Item) bool {
	return a.Kind == b.Kind && term.CompareVariants(termsOf(a), termsOf(b)) == 0 &&
		slices.EqualFunc(a.External, b.External, sameItem) && slices.EqualFunc(a.Internal, b.Internal, sameItem)
}

func termsOf(item *syntax.Item) term.Term {
	var terms []term.Term
	for _, n := range item.Nodes() {
		terms = append(terms, n.Term)
	}
	return term.List(terms...)
}

type formatter struct {
	source   string
	terms    text.Syntax
	tokens   *text.Reader
	comments []text.Comment // those not yet placed
	page     page

	pieces   []piece    // of the present item
	previous text.Token // the last one among the pieces
}

func (f *formatter) items(items []*syntax.Item, indent int) {
	for _, item := range items {
		f.commentsBefore(item.Start, indent)
		f.startLine(item.Start, indent)
		f.item(item, indent)
		f.page.fit(f.pieces, indent)
		if item.Kind == syntax.Type {
			f.section(item.External, item.Hash)
			f.section(item.Internal, item.Star)
		}
	}
}

// section writes a type's members, and the # or * after them.
func (f *formatter) section(members []*syntax.Item, mark int) {
	f.items(members, memberIndent)
	f.commentsBefore(mark, memberIndent)
	f.startLine(mark, 0)
	f.page.write(f.source[mark : mark+1])
}

// commentsBefore writes comments that stand between items.
func (f *formatter) commentsBefore(offset, indent int) {
	for ; len(f.comments) > 0 && f.comments[0].Start < offset; f.comments = f.comments[1:] {
		c := f.comment(f.comments[0])
		if c.kind == ownLineComment {
			f.startLine(f.comments[0].Start, indent)
			f.page.write(c.text)
		} else {
			f.page.remark(c.text)
		}
	}
}

func (f *formatter) comment(c text.Comment) piece {
	written := strings.TrimRightFunc(f.source[c.Start:c.End], unicode.IsSpace)
	switch {
	case f.newlinesBefore(c.Start) > 0:
		return piece{kind: ownLineComment, text: written}
	case strings.HasPrefix(written, "%"):
		return piece{kind: endOfLineComment, text: written}
	}
	return piece{kind: inlineComment, text: written}
}

// startLine begins the line for what stands at offset, after a blank one if the source has any there.
func (f *formatter) startLine(offset, indent int) {
	if f.newlinesBefore(offset) > 1 && len(f.page.lines) > 0 {
		f.page.newLine(0)
	}
	f.page.newLine(indent)
}

// newlinesBefore counts the newlines in the white space before offset. The start of the text is one.
func (f *formatter) newlinesBefore(offset int) int {
	before := strings.TrimRightFunc(f.source[:offset], func(r rune) bool { return unicode.IsSpace(r) || r == '\u200b' || r == '\ufeff' })
	if before == "" {
		return 1
	}
	return strings.Count(f.source[len(before):offset], "\n")
}
