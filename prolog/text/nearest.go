package text

import (
	"strings"
	"unicode/utf8"
)

// Nearest returns the first of the candidates that name is most likely a misspelling of, or "" if
// none is close.
func Nearest(name string, candidates []string) string {
	const longest = 100 // comparing takes quadratic time
	written := []rune(strings.ToLower(name))
	if len(written) > longest {
		return ""
	}
	best, bound := "", min((len(written)+2)/3, len(written)-1)
	for _, candidate := range candidates {
		if extra := utf8.RuneCountInString(candidate) - len(written); max(extra, -extra) > bound {
			continue
		}
		if d := editDistance(written, []rune(strings.ToLower(candidate))); d <= bound {
			best, bound = candidate, d-1
		}
	}
	return best
}

// editDistance counts insertions, deletions, replacements and swaps of neighbours.
func editDistance(a, b []rune) int {
	older, old, row := make([]int, len(b)+1), make([]int, len(b)+1), make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range a {
		older, old, row = old, row, older
		row[0] = i + 1
		for j := range b {
			row[j+1] = 1 + min(old[j], old[j+1], row[j])
			if a[i] == b[j] {
				row[j+1] = old[j]
			} else if i > 0 && j > 0 && a[i] == b[j-1] && a[i-1] == b[j] {
				row[j+1] = min(row[j+1], older[j-1]+1)
			}
		}
	}
	return row[len(b)]
}
