package prolog

import (
	"strings"
	"unicode"

	"github.com/logical-action-systems/las-go/prolog/term"
)

func defineCharacters(d definer) {
	d.builtin("char_code", 2, charCode)
	d.search("char_type", 2, charTypeSearch(asChars))
	d.search("code_type", 2, charTypeSearch(asCodes))
}

func charCode(m *Machine, args []term.Term) (bool, error) {
	if !unbound(args[0]) {
		r, err := characterArg(args[0])
		return err == nil && m.Unify(args[1], term.Int(r)), err
	}
	if _, err := intArg(args[1]); err != nil {
		return false, err
	}
	r, err := characterArg(args[1])
	return err == nil && m.Unify(args[0], asChars.character(r)), err
}

func isAlnum(r rune) bool { return unicode.IsLetter(r) || unicode.IsDigit(r) }
func isGraph(r rune) bool { return unicode.IsGraphic(r) && !unicode.IsSpace(r) }

func oneOf(set string) func(rune) bool {
	return func(r rune) bool { return strings.ContainsRune(set, r) }
}

// characterClass returns the test for a type without an argument, or nil.
func characterClass(name string) func(rune) bool {
	switch name {
	case "alpha":
		return unicode.IsLetter
	case "alnum":
		return isAlnum
	case "csym":
		return func(r rune) bool { return isAlnum(r) || r == '_' }
	case "csymf":
		return func(r rune) bool { return unicode.IsLetter(r) || r == '_' }
	case "digit":
		return unicode.IsDigit
	case "upper":
		return unicode.IsUpper
	case "lower":
		return unicode.IsLower
	case "space":
		return unicode.IsSpace
	case "cntrl":
		return unicode.IsControl
	case "graph":
		return isGraph
	case "print":
		return unicode.IsGraphic
	case "punct":
		return func(r rune) bool { return isGraph(r) && !isAlnum(r) }
	case "ascii":
		return func(r rune) bool { return r <= unicode.MaxASCII }
	case "white":
		return oneOf(" \t")
	case "end_of_line":
		return oneOf("\n\r")
	case "newline":
		return oneOf("\n")
	case "period":
		return oneOf(".!?")
	case "quote":
		return oneOf("'\"`")
	}
	return nil
}

// A characterType tests a character and gives the value of the type's argument, if it has one.
type characterType func(r rune) (value term.Term, ok bool)

func digitWeight(base rune) characterType {
	return func(r rune) (term.Term, bool) {
		if 'A' <= r && r <= 'F' {
			r += 'a' - 'A'
		}
		weight := strings.IndexRune("0123456789abcdef"[:base], r)
		return term.Int(max(weight, 0)), weight >= 0
	}
}

// otherCase is upper(Lower) or lower(Upper).
func otherCase(form textForm, is func(rune) bool, to func(rune) rune) characterType {
	return func(r rune) (term.Term, bool) {
		if !is(r) {
			return nil, false
		}
		return form.character(to(r)), true
	}
}

// convertedCase is to_lower(From) or to_upper(From): the character is From, converted.
func convertedCase(form textForm, from term.Term, to, back func(rune) rune) (characterType, error) {
	if unbound(from) {
		return otherCase(form, func(rune) bool { return true }, back), nil
	}
	source, err := characterArg(from)
	return func(r rune) (term.Term, bool) { return nil, r == to(source) }, err
}

func parseCharacterType(form textForm, spec term.Term) (characterType, error) {
	indicator, args, ok := term.Callable(spec)
	switch {
	case ok && len(args) == 0:
		if is := characterClass(indicator.Name.String()); is != nil {
			return func(r rune) (term.Term, bool) { return nil, is(r) }, nil
		}
	case len(args) == 1:
		switch indicator.Name.String() {
		case "digit":
			return digitWeight(10), nil
		case "xdigit":
			return digitWeight(16), nil
		case "upper":
			return otherCase(form, unicode.IsUpper, unicode.ToLower), nil
		case "lower":
			return otherCase(form, unicode.IsLower, unicode.ToUpper), nil
		case "to_lower":
			return convertedCase(form, args[0], unicode.ToLower, unicode.ToUpper)
		case "to_upper":
			return convertedCase(form, args[0], unicode.ToUpper, unicode.ToLower)
		}
	}
	return nil, wrongType("char_type", spec)
}

func charTypeSearch(form textForm) Search {
	return func(_ *Machine, args []term.Term) (Cursor, error) {
		test, err := parseCharacterType(form, args[1])
		next, last := rune(0), rune(unicode.MaxRune)
		enumerate := unbound(args[0])
		if err == nil && !enumerate {
			next, err = characterArg(args[0])
			last = next
		}
		return cursorFunc(func(m *Machine, args []term.Term) (Answer, error) {
			// Tries a block of characters at most, so that the limits see a long search.
			r := next
			value, ok := test(r)
			for !ok && r < min(last, next+textPerInference) {
				r++
				value, ok = test(r)
			}
			next = r + 1
			if ok && value != nil {
				ok = m.Unify(term.Deref(args[1]).(*term.Compound).Arg(0), value)
			}
			return candidate(ok && (!enumerate || m.Unify(args[0], form.character(r))), next <= last), nil
		}), err
	}
}
