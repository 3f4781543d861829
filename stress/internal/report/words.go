// Package report lays out text for people.
package report

import (
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"
)

// Number writes a count with its thousands set apart.
func Number[N int | int64](n N) string {
	digits := strconv.FormatInt(int64(n), 10)
	for i := len(digits) - 3; i > 0; i -= 3 {
		digits = digits[:i] + "," + digits[i:]
	}
	return digits
}

// Count writes a number and its noun.
func Count[N int | int64](n N, one, many string) string {
	if n == 1 {
		return "1 " + one
	}
	return Number(n) + " " + many
}

// A List keeps the first few of many items, and counts the rest.
type List struct {
	Most, Total int
	items       []string
}

// Add adds an item, whose text is asked for only if it will be shown.
func (l *List) Add(item func() string) {
	if l.Total++; len(l.items) < l.Most {
		l.items = append(l.items, item())
	}
}

func (l *List) all() []string {
	if more := l.Total - len(l.items); more > 0 {
		return append(slices.Clip(l.items), "and "+Number(more)+" more")
	}
	return l.items
}

// String returns the items in one line.
func (l *List) String() string { return strings.Join(l.all(), ", ") }

const lineWidth = 100

// Lines returns the items after a label, in lines that each end with a newline, or "" if there are none.
func (l *List) Lines(label string) string {
	if l.Total == 0 {
		return ""
	}
	items := l.all()
	done, line := "", label+items[0]
	for _, item := range items[1:] {
		if width(line)+width(item)+2 < lineWidth {
			line += ", " + item
		} else {
			done, line = done+line+",\n", "      "+item
		}
	}
	return done + line + "\n"
}

func width(s string) int { return utf8.RuneCountInString(s) }

// Clip cuts a text down to so many characters.
func Clip(s string, most int) string {
	if width(s) <= most {
		return s
	}
	return string([]rune(s)[:most-3]) + "..."
}

// Table returns indented lines with aligned columns. align has an r for each column that is set flush
// right. A row of one cell runs across the table.
func Table(align string, rows [][]string) string {
	widths := make([]int, len(align))
	for _, row := range rows {
		for i, cell := range row {
			if len(row) > 1 {
				widths[i] = max(widths[i], width(cell))
			}
		}
	}
	var out strings.Builder
	for _, row := range rows {
		line := ""
		for i, cell := range row {
			padding := strings.Repeat(" ", max(widths[i]-width(cell), 0))
			if align[i] == 'r' {
				line += "  " + padding + cell
			} else {
				line += "  " + cell + padding
			}
		}
		out.WriteString(strings.TrimRight(line, " ") + "\n")
	}
	return out.String()
}
