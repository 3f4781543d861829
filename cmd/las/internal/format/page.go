package format

import (
	"slices"
	"strings"
	"unicode/utf8"
)

// A piece is text, a place where a line may break, or one end of a group. A group that fits the
// rest of its line is not broken.
type piece struct {
	kind  pieceKind
	text  string // for a gap, what it is when the line does not break there
	fills bool   // the group breaks only at the gaps where it must, and not at all of them
	hangs bool   // the group's lines are indented from the enclosing group's, and not aligned with its start
}

type pieceKind uint8

const (
	word pieceKind = iota + 1
	blank
	lineBreak
	pad // up to the next indent, in a group that is broken
	groupStart
	groupEnd
	inlineComment
	endOfLineComment
	ownLineComment
)

var (
	space         = piece{kind: blank, text: " "}
	gap           = piece{kind: lineBreak, text: " "}
	tightGap      = piece{kind: lineBreak}
	padding       = piece{kind: pad}
	aligned       = piece{kind: groupStart}
	hanging       = piece{kind: groupStart, hangs: true}
	filled        = piece{kind: groupStart, fills: true}
	filledHanging = piece{kind: groupStart, fills: true, hangs: true}
	end           = piece{kind: groupEnd}
)

func (p piece) endsLine() bool { return p.kind == endOfLineComment || p.kind == ownLineComment }

func (p piece) width() int {
	switch {
	case p.endsLine():
		return 0
	case p.kind == inlineComment:
		return width(p.text) + 1
	}
	return width(p.text)
}

func width(s string) int { return utf8.RuneCountInString(s) }

func fitsOneLine(pieces []piece, room int) bool {
	for _, p := range pieces {
		if room -= p.width(); room < 0 || p.endsLine() {
			return false
		}
	}
	return true
}

// measure returns the room that each group needs up to the first gap after it, and each gap up to the
// next one of its group. A group with a comment that ends a line has never enough.
func measure(pieces []piece) []int {
	type open struct {
		reach, nextGap int
		commented      bool
	}
	needs, stack := make([]int, len(pieces)), []open{{}}
	position, nextGap := 0, 0 // both count back from the end
	for i, p := range slices.Backward(pieces) {
		position += p.width()
		switch top := &stack[len(stack)-1]; p.kind {
		case groupEnd:
			stack = append(stack, open{reach: nextGap, nextGap: nextGap})
		case lineBreak:
			needs[i], top.nextGap, nextGap = position-top.nextGap, position, position
		case groupStart:
			if needs[i], stack = position-top.reach, stack[:len(stack)-1]; top.commented {
				needs[i], stack[len(stack)-1].commented = lineWidth+1, true
			}
		default:
			top.commented = top.commented || p.endsLine()
		}
	}
	return needs
}

// A page is the lines written so far.
type page struct {
	lines  []line
	column int
	closed bool // a comment has ended the last line
}

type line struct {
	code   []byte
	remark string // the comments after the code
}

// A group is one that the page is inside.
type group struct {
	piece
	indent, line int // line is where its latest part began
	broken       bool
}

// maxIndent leaves room on the lines of deeply nested terms.
const maxIndent = 60

// fit writes the pieces of one item.
func (p *page) fit(pieces []piece, indent int) {
	needs, groups := measure(pieces), []group{{indent: indent}}
	for i, next := range pieces {
		switch g := &groups[len(groups)-1]; next.kind {
		case groupStart:
			opened := p.open(next, g, needs[i])
			if i <= 1 && next == hanging { // the item and its head hang from the same margin
				opened.indent = indent + hangIndent
			}
			groups = append(groups, opened)
		case groupEnd:
			groups = groups[:len(groups)-1]
		case lineBreak:
			if p.closed || g.broken && (!g.fills || g.line < len(p.lines) || p.column+needs[i] > lineWidth) {
				p.newLine(g.indent)
			} else {
				p.write(next.text)
			}
			g.line = len(p.lines)
		case pad:
			if g.broken && !p.closed {
				p.write(strings.Repeat(" ", max(g.indent+hangIndent-p.column, 0)))
			}
		case blank:
			if !p.closed {
				p.write(next.text)
			}
		default:
			p.text(next, max(g.indent, indent+1))
		}
	}
}

func (p *page) open(start piece, outer *group, needs int) group {
	if p.closed {
		p.newLine(outer.indent)
	}
	g := group{piece: start, indent: p.column, line: len(p.lines), broken: p.column+needs > lineWidth}
	if start.hangs || g.indent > maxIndent {
		g.indent = min(outer.indent+hangIndent, maxIndent)
	}
	return g
}

func (p *page) text(next piece, indent int) {
	switch {
	case next.kind == endOfLineComment, next.kind == inlineComment && p.closed:
		p.remark(next.text)
	case next.kind == inlineComment:
		p.write(" " + next.text)
	case next.kind == ownLineComment, p.closed:
		p.newLine(indent)
		fallthrough
	default:
		p.write(next.text)
	}
	p.closed = p.closed || next.endsLine()
}

func (p *page) newLine(indent int) {
	p.lines, p.column, p.closed = append(p.lines, line{}), 0, false
	p.write(strings.Repeat(" ", indent))
}

func (p *page) write(s string) {
	last := &p.lines[len(p.lines)-1]
	last.code = append(last.code, s...)
	if at := strings.LastIndexByte(s, '\n'); at >= 0 {
		p.column, s = 0, s[at+1:]
	}
	p.column += width(s)
}

func (p *page) remark(comment string) {
	p.lines[len(p.lines)-1].remark += " " + comment
}

// String aligns the remarks of consecutive lines, as far as the width of a line allows.
func (p *page) String() string {
	var out strings.Builder
	for rest := p.lines; len(rest) > 0; {
		count, column := remarkColumn(rest)
		for _, l := range rest[:count] {
			code := string(l.code)
			out.WriteString(code + strings.Repeat(" ", column-width(code)) + l.remark + "\n")
		}
		rest = rest[count:]
	}
	return out.String()
}

// remarkColumn returns how many lines share the first one's column for remarks, and that column.
func remarkColumn(lines []line) (count, column int) {
	column, longest := utf8.RuneCount(lines[0].code), width(lines[0].remark)
	for count = 1; count < len(lines) && lines[0].remark != "" && lines[count].remark != ""; count++ {
		wider := max(column, utf8.RuneCount(lines[count].code))
		if longest = max(longest, width(lines[count].remark)); wider+longest > lineWidth {
			break
		}
		column = wider
	}
	return count, column
}
