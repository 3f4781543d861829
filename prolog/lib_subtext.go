package prolog

import (
	"iter"
	"math"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/logical-action-systems/las-go/prolog/term"
)

func defineSubtexts(d definer) {
	d.search("atom_concat", 3, concatSearch(asAtom))
	d.search("string_concat", 3, concatSearch(asString))
	d.search("text_concat", 3, textConcatSearch)
	d.builtin("atomic_list_concat", 2, func(m *Machine, args []term.Term) (bool, error) {
		return unifyJoined(m, args[0], "", args[1], asAtom)
	})
	d.builtin("atomics_to_string", 2, func(m *Machine, args []term.Term) (bool, error) {
		return unifyJoined(m, args[0], "", args[1], asString)
	})
	d.builtin("atomic_list_concat", 3, joinOrSplit)
	d.builtin("split_string", 4, splitString)
	d.search("sub_atom", 5, subtextSearch(asAtom))
	d.search("sub_string", 5, subtextSearch(asString))
	d.builtin("string_code", 3, stringCode)
}

func concatSearch(form textForm) Search {
	return func(m *Machine, args []term.Term) (Cursor, error) {
		return concatenation(m, args, form, func(m *Machine, t term.Term) (string, error) { return atomicText(m, t, "atomic") })
	}
}

// textConcatSearch gives a string if any argument is one, or else a list if any is one, or else an atom.
func textConcatSearch(m *Machine, args []term.Term) (Cursor, error) {
	form := asAtom
	for _, arg := range args {
		if _, ok := term.Deref(arg).(term.String); ok {
			form = asString
		} else if cell, ok := term.Match(arg, term.Cons, 2); ok && form == asAtom {
			if form = asChars; isNumeric(cell[0]) {
				form = asCodes
			}
		}
	}
	return concatenation(m, args, form, anyText)
}

func concatenation(m *Machine, args []term.Term, form textForm, read func(*Machine, term.Term) (string, error)) (Cursor, error) {
	var texts [3]string
	var known [3]bool
	for i, arg := range args {
		if known[i] = !unbound(arg); known[i] {
			var err error
			if texts[i], err = read(m, arg); err != nil {
				return nil, err
			}
		}
	}
	front, back, whole := texts[0], texts[1], texts[2]
	var target int
	var result string
	var fits bool
	switch {
	case known[0] && known[1]:
		var err error
		if result, err = joinTexts(m, texts[:2], ""); err != nil {
			return nil, err
		}
		target, fits = 2, !known[2] || result == whole
	case !known[2]:
		return nil, instantiationError()
	case known[0]:
		target = 1
		result, fits = strings.CutPrefix(whole, front)
	case known[1]:
		result, fits = strings.CutSuffix(whole, back)
	default:
		return everySplit(whole, form), nil
	}
	return soleAnswer(func(m *Machine, args []term.Term) (bool, error) {
		if !fits || known[target] {
			return fits, nil
		}
		return form.unify(m, args[target], result)
	}), nil
}

func everySplit(whole string, form textForm) Cursor {
	next := 0
	return cursorFunc(func(m *Machine, args []term.Term) (Answer, error) {
		front, back := whole[:next], whole[next:]
		_, size := utf8.DecodeRuneInString(back)
		next += size
		ok, err := form.unify(m, args[0], front)
		if ok {
			ok, err = form.unify(m, args[1], back)
		}
		return candidate(ok, size > 0), err
	})
}

func unifyJoined(m *Machine, list term.Term, separator string, result term.Term, form textForm) (bool, error) {
	items, err := listArg(m, list)
	parts := make([]string, len(items))
	for i := 0; i < len(items) && err == nil; i++ {
		parts[i], err = atomicText(m, items[i], "text")
	}
	if err != nil {
		return false, err
	}
	joined, err := joinTexts(m, parts, separator)
	if err != nil {
		return false, err
	}
	return form.unify(m, result, joined)
}

func joinOrSplit(m *Machine, args []term.Term) (bool, error) {
	separator, err := atomicText(m, args[1], "text")
	switch {
	case err != nil:
		return false, err
	case unbound(args[2]) || term.Ground(args[0]):
		return unifyJoined(m, args[0], separator, args[2], asAtom)
	case separator == "":
		return false, domainError("non_empty_atom", args[1])
	}
	whole, err := atomicText(m, args[2], "text")
	if err != nil {
		return false, err
	}
	return asAtom.unifyEach(m, args[0], strings.SplitSeq(whole, separator))
}

func splitString(m *Machine, args []term.Term) (bool, error) {
	var texts [3]string
	for i := range texts {
		var err error
		if texts[i], err = anyText(m, args[i]); err != nil {
			return false, err
		}
	}
	return asString.unifyEach(m, args[3], paddedFields(texts[0], runeSet(texts[1]), runeSet(texts[2])))
}

func runeSet(s string) func(rune) bool {
	runes := []rune(s)
	slices.Sort(runes)
	return func(r rune) bool {
		_, found := slices.BinarySearch(runes, r)
		return found
	}
}

// paddedFields skips padding before it looks for a separator, so separators that are also padding run together.
func paddedFields(s string, isSeparator, isPad func(rune) bool) iter.Seq[string] {
	return func(yield func(string) bool) {
		for rest := strings.TrimRightFunc(s, isPad); ; {
			rest = strings.TrimLeftFunc(rest, isPad)
			end := strings.IndexFunc(rest, isSeparator)
			if end < 0 {
				yield(rest)
				return
			}
			if !yield(strings.TrimRightFunc(rest[:end], isPad)) {
				return
			}
			_, size := utf8.DecodeRuneInString(rest[end:])
			rest = rest[end+size:]
		}
	}
}

func stringCode(m *Machine, args []term.Term) (bool, error) {
	index, err := naturalArg(args[0])
	if err != nil {
		return false, err
	}
	s, err := anyText(m, args[1])
	if err != nil || index == 0 {
		return false, err
	}
	r, size := utf8.DecodeRuneInString(s[runeOffset(s, index-1):])
	return size > 0 && m.Unify(args[2], term.Int(r)), nil
}

// runeOffset returns where character n of s starts, or len(s) if there is none.
func runeOffset(s string, n int) int {
	for offset := range s {
		if n--; n < 0 {
			return offset
		}
	}
	return len(s)
}

// A subtextCursor goes through the parts of a text, by start and then by length, in characters.
type subtextCursor struct {
	form              textForm
	rest              string // the text from start on
	size              int    // of the whole text
	start, lastStart  int
	length            int // of the next part
	fixedLength, tail int // the length and what comes after, as given, or unknown
	part              string
	partKnown         bool
}

func subtextSearch(form textForm) Search {
	return func(m *Machine, args []term.Term) (Cursor, error) {
		whole, err := atomicText(m, args[0], "atom")
		var given [3]int
		for i := 0; i < len(given) && err == nil; i++ {
			given[i], err = optionalNatural(args[1+i])
			given[i] = min(given[i], math.MaxInt/4)
		}
		c := &subtextCursor{form: form, size: utf8.RuneCountInString(whole), fixedLength: given[1], tail: given[2]}
		if c.partKnown = !unbound(args[4]); c.partKnown && err == nil {
			c.part, err = atomicText(m, args[4], "atom")
			c.fixedLength = utf8.RuneCountInString(c.part)
		}
		c.lastStart = c.size - max(c.fixedLength, 0) - max(c.tail, 0)
		switch {
		case given[0] != unknown:
			c.start, c.lastStart = given[0], min(given[0], c.lastStart)
		case c.fixedLength != unknown && c.tail != unknown:
			c.start = max(c.lastStart, 0)
		}
		if c.size == len(whole) {
			c.rest = whole[min(c.start, c.size):]
		} else {
			c.rest = whole[runeOffset(whole, c.start):]
		}
		return c, err
	}
}

func (c *subtextCursor) Next(m *Machine, args []term.Term) (Answer, error) {
	if c.partKnown && c.start < c.lastStart {
		found := strings.Index(c.rest, c.part)
		if found < 0 {
			return Exhausted, nil
		}
		c.start, c.rest = c.start+utf8.RuneCountInString(c.rest[:found]), c.rest[found:]
	}
	if c.start > c.lastStart {
		return Exhausted, nil
	}
	start, length, rest := c.take()
	ok := m.Unify(args[1], term.Int(start)) && m.Unify(args[2], term.Int(length)) &&
		m.Unify(args[3], term.Int(c.size-start-length))
	var err error
	if c.partKnown {
		ok, err = ok && strings.HasPrefix(rest, c.part), charge(m, length/textPerInference, 0)
	} else if ok {
		ok, err = c.form.unify(m, args[4], rest[:runeOffset(rest, length)])
	}
	return candidate(ok, c.start <= c.lastStart), err
}

// take returns the next part, as the text from its start on, and moves past it.
func (c *subtextCursor) take() (start, length int, rest string) {
	start, length, rest = c.start, c.length, c.rest
	switch {
	case c.fixedLength != unknown:
		length = c.fixedLength
	case c.tail != unknown:
		length = c.size - start - c.tail
	case start+length < c.size:
		c.length++
		return start, length, rest
	}
	c.start, c.length, c.rest = start+1, 0, rest[runeOffset(rest, 1):]
	return start, length, rest
}
