package format

import (
	"slices"

	"github.com/logical-action-systems/las-go/las/syntax"
	"github.com/logical-action-systems/las-go/prolog/text"
)

// item turns an item, or the heading of a type, into pieces.
func (f *formatter) item(item *syntax.Item, indent int) {
	f.tokens.Seek(item.Start)
	f.pieces, f.previous = f.pieces[:0], text.Token{}
	f.add(hanging)
	switch item.Kind {
	case syntax.Agenda:
		f.take()
		f.add(space)
		f.term(item.Body)
	case syntax.ActionRule:
		f.actionRule(item, indent)
	case syntax.Fact, syntax.WorldRule:
		f.clause(item)
	default:
		f.take()
		f.add(space)
		f.clause(item)
	}
	f.take()
	f.add(end)
}

func (f *formatter) clause(item *syntax.Item) {
	if item.Kind == syntax.State || item.Kind == syntax.Idle {
		f.run(f.chain(item.Head, false, filled))
		return
	}
	f.term(item.Head)
	if item.Body == nil {
		return
	}
	f.arrow(gap)
	f.add(aligned)
	f.term(item.Body)
	if item.Then != nil {
		f.arrow(gap)
		f.term(item.Then)
	}
	f.add(end)
}

func (f *formatter) actionRule(item *syntax.Item, indent int) {
	f.add(hanging)
	f.term(item.Head)
	if item.Body != nil {
		f.arrow(gap)
		f.term(item.Body)
	} else if f.tokens.Peek().Is("->") {
		f.arrow(space)
	}
	f.add(end)
	if !f.tokens.Peek().Is("<=") {
		return
	}
	// After actions on lines of their own, a <= at the end of a line would be easy to miss.
	if item.Body != nil && !fitsOneLine(f.pieces, lineWidth-indent-len(" <=")) {
		f.add(gap)
		f.take()
		f.add(space)
	} else if len(item.Conditions) > 0 {
		f.arrow(gap)
	} else {
		f.arrow(space)
	}
	f.add(aligned)
	for i, c := range item.Conditions {
		if i > 0 {
			f.take()
			f.add(gap)
		}
		f.condition(c)
	}
	f.add(end)
}

func (f *formatter) condition(c syntax.Condition) {
	switch {
	case c.Goal != nil:
		f.term(c.Goal)
	case c.Delete == nil:
		f.take()
		f.add(space)
		f.term(c.Create)
	case c.Create == nil:
		f.term(c.Delete)
		f.arrow(space)
	default:
		f.add(hanging)
		f.term(c.Delete)
		f.arrow(gap)
		f.term(c.Create)
		f.add(end)
	}
}

func (f *formatter) arrow(after piece) {
	f.add(space)
	f.take()
	f.add(after)
}

func (f *formatter) add(p piece) { f.pieces = append(f.pieces, p) }

// take adds the next token as it was written, and the comments before it.
func (f *formatter) take() {
	t := f.tokens.Take()
	// Comments follow the previous token and the groups that end with it.
	at, spaced := len(f.pieces), false
	for ; at > 1 && f.pieces[at-1].kind != word && f.pieces[at-1].kind != groupEnd; at-- {
		spaced = spaced || f.pieces[at-1].text == " "
	}
	var comments []piece
	for ; len(f.comments) > 0 && f.comments[0].Start < t.Start; f.comments = f.comments[1:] {
		comments = append(comments, f.comment(f.comments[0]))
	}
	f.pieces = slices.Insert(f.pieces, at, comments...)
	if !spaced && f.wouldJoin(f.previous, t) {
		f.add(space)
	}
	f.add(piece{kind: word, text: f.source[t.Start:t.End]})
	f.previous = t
}

// wouldJoin reports whether two tokens read as something else with nothing between them.
func (f *formatter) wouldJoin(left, right text.Token) bool {
	bracketOrComma := func(t text.Token) bool { return t.Kind == text.Punctuation && t.Text != "." }
	if left.End == 0 || bracketOrComma(left) || bracketOrComma(right) {
		return false
	}
	if left.Kind == text.Literal && right.Is(".") {
		return left.End < right.Start && isDigit(f.source[right.End]) // 1 .5 is a list
	}
	joined := f.source[left.Start:left.End] + f.source[right.Start:right.End]
	first := text.NewReader(&text.Source{Text: joined}, f.terms).Peek()
	return first.Start != 0 || first.End != left.End-left.Start
}

func isDigit(c byte) bool { return '0' <= c && c <= '9' }
