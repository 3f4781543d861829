package text

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

func isLayout(r rune) bool { return unicode.IsSpace(r) || r == '\u200b' || r == '\ufeff' }

func isDigit(r rune) bool { return '0' <= r && r <= '9' }

func startsVariable(r rune) bool { return r == '_' || unicode.IsUpper(r) || unicode.IsTitle(r) }

func startsName(r rune) bool { return unicode.IsLetter(r) && !startsVariable(r) }

func isAlphanumeric(r rune) bool {
	if r < utf8.RuneSelf {
		return r == '_' || isDigit(r) || 'a' <= r|0x20 && r|0x20 <= 'z'
	}
	// Persian and the Indic scripts spell words with the two joiners.
	return unicode.In(r, unicode.L, unicode.M, unicode.Nd) || r == '\u200c' || r == '\u200d'
}

func isSymbol(r rune) bool {
	if r < utf8.RuneSelf {
		return strings.IndexByte(`+-*/\^<>=~:.?@#&$`, byte(r)) >= 0
	}
	return unicode.IsSymbol(r) && r != utf8.RuneError && typeset[r] == ""
}

// typeset gives the plain spelling of what word processors and papers put in its place.
var typeset = map[rune]string{
	'→': "->", '⟶': "->", '➔': "->", '➝': "->", '←': "<-", '⟵': "<-", '⇐': "<=", '⟸': "<=",
	'⇒': "->", '⟹': "->", '⇝': "~>", '↝': "~>", '⤳': "~>", '≤': "=<", '≥': ">=", '≠': `\=`,
	'−': "-", '–': "-", '—': "-", '‐': "-", '‑': "-", '×': "*", '¬': "not", '…': "...",
	'，': ",", '。': ".", '（': "(", '）': ")",
	'\uf0e0': "->", '\uf0e8': "->", '\uf0df': "<-", '\uf0e7': "<=", // Wingdings, which Word puts for a typed arrow
}

// straightQuote returns the quote that a curly one stands for, or 0.
func straightQuote(r rune) byte {
	switch r {
	case '‘', '’', '‚':
		return '\''
	case '“', '”', '„', '«', '»':
		return '"'
	}
	return 0
}

// span returns the length in bytes of the longest prefix of s whose characters all belong.
func span(s string, belongs func(rune) bool) int {
	for i, r := range s {
		if !belongs(r) {
			return i
		}
	}
	return len(s)
}

// firstRune returns utf8.RuneError, which is in no class, for the empty string.
func firstRune(s string) rune {
	r, _ := utf8.DecodeRuneInString(s)
	return r
}
