package text

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"unicode"

	"github.com/logical-action-systems/las-go/prolog/term"
)

func needsQuotes(name string) bool {
	switch first := firstRune(name); {
	case startsName(first):
		return span(name, isAlphanumeric) < len(name)
	case isSymbol(first):
		return span(name, isSymbol) < len(name) || name == "." || strings.HasPrefix(name, "/*") || strings.HasPrefix(name, "./*")
	}
	return name != "[]" && name != "{}" && name != "!" && name != ";"
}

func quote(s string, mark rune) string {
	var b strings.Builder
	b.WriteRune(mark)
	for _, r := range s {
		switch {
		case r == mark || r == '\\' || '\a' <= r && r <= '\r':
			b.WriteByte('\\')
			b.WriteByte(escapeLetters[strings.IndexRune(escapedChars, r)])
		case unicode.IsPrint(r):
			b.WriteRune(r)
		default:
			fmt.Fprintf(&b, `\x%X\`, r)
		}
	}
	b.WriteRune(mark)
	return b.String()
}

// simpleText spells the terms that no option affects.
func simpleText(t term.Term) string {
	switch t := t.(type) {
	case term.Int:
		return strconv.FormatInt(int64(t), 10)
	case term.Float:
		return floatText(float64(t))
	}
	return fmt.Sprint(t)
}

// floatText returns the shortest text that reads back as f, and has a dot.
func floatText(f float64) string {
	switch size := math.Abs(f); {
	case math.IsNaN(f):
		return "1.5NaN"
	case math.IsInf(f, 0):
		return floatText(math.Copysign(1, f)) + "Inf"
	case size == 0 || 1e-4 <= size && size < 1e15:
		return withDot(strconv.FormatFloat(f, 'f', -1, 64))
	}
	digits, exponent, _ := strings.Cut(strconv.FormatFloat(f, 'e', -1, 64), "e")
	return withDot(digits) + "e" + exponent[:1] + strings.TrimLeft(exponent[1:], "0")
}

func withDot(digits string) string {
	if strings.Contains(digits, ".") {
		return digits
	}
	return digits + ".0"
}
