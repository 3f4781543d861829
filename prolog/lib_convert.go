package prolog

import (
	"cmp"
	"maps"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/logical-action-systems/las-go/prolog/term"
	"github.com/logical-action-systems/las-go/prolog/text"
)

func defineConversions(d definer) {
	d.builtin("atom_codes", 2, conversion(asAtom, asCodes))
	d.builtin("atom_chars", 2, conversion(asAtom, asChars))
	d.builtin("atom_string", 2, conversion(asAtom, asString))
	d.builtin("string_codes", 2, conversion(asString, asCodes))
	d.builtin("string_chars", 2, conversion(asString, asChars))
	d.builtin("string_to_atom", 2, conversion(asString, asAtom))
	d.builtin("text_to_string", 2, mappedText(asString, func(s string) string { return s }))
	d.builtin("upcase_atom", 2, mappedText(asAtom, strings.ToUpper))
	d.builtin("downcase_atom", 2, mappedText(asAtom, strings.ToLower))
	d.builtin("string_upper", 2, mappedText(asString, strings.ToUpper))
	d.builtin("string_lower", 2, mappedText(asString, strings.ToLower))
	d.builtin("atom_length", 2, textLength)
	d.builtin("string_length", 2, textLength)
	d.builtin("normalize_space", 2, func(m *Machine, args []term.Term) (bool, error) {
		s, err := anyText(m, args[1])
		if err != nil {
			return false, err
		}
		return unifySink(m, args[0], strings.Join(strings.Fields(s), " "))
	})

	d.builtin("number_codes", 2, numberText(asCodes))
	d.builtin("number_chars", 2, numberText(asChars))
	d.builtin("number_string", 2, numberText(asString))
	d.builtin("atom_number", 2, atomNumber)
	d.builtin("name", 2, nameCodes)

	d.builtin("term_to_atom", 2, termText(asAtom))
	d.builtin("term_string", 2, termText(asString))
	d.builtin("atom_to_term", 3, atomToTerm)
}

// conversion relates one text in two forms.
func conversion(left, right textForm) Builtin {
	return func(m *Machine, args []term.Term) (bool, error) {
		var s string
		var err error
		switch {
		case unbound(args[0]):
			if s, err = anyText(m, args[1]); err != nil {
				return false, err
			}
			return left.unify(m, args[0], s)
		case left == asAtom && right.isList():
			s, err = atomicText(m, args[0], "atom")
		default:
			s, err = anyText(m, args[0])
		}
		if err != nil {
			return false, err
		}
		return right.match(m, args[1], s)
	}
}

func mappedText(form textForm, change func(string) string) Builtin {
	return func(m *Machine, args []term.Term) (bool, error) {
		s, err := anyText(m, args[0])
		if err != nil {
			return false, err
		}
		return form.match(m, args[1], change(s))
	}
}

func textLength(m *Machine, args []term.Term) (bool, error) {
	s, err := anyText(m, args[0])
	if err == nil && !unbound(args[1]) {
		_, err = intArg(args[1])
	}
	return err == nil && m.Unify(args[1], term.Int(utf8.RuneCountInString(s))), err
}

func isNumeric(t term.Term) bool { return kindOf(t)&(integerKind|floatKind) != 0 }

// parseNumber returns the number that all of s spells, with or without a sign, or else nil.
func parseNumber(m *Machine, s string) (term.Term, error) {
	digits := strings.TrimLeft(s, "+-")
	if len(s)-len(digits) > 1 || digits == "" || digits[0] < '0' || digits[0] > '9' {
		return nil, nil
	}
	s = strings.TrimPrefix(s, "+")
	if err := charge(m, len(s), len(s)); err != nil {
		return nil, err
	}
	reader := text.NewReader(&text.Source{Text: s}, text.LAS())
	// Stopping at the second token keeps the reader from building anything but the number.
	node, failure := reader.Term(func(t text.Token) bool { return t.Start > 1 })
	if failure != nil || node.End != len(s) || !isNumeric(node.Term) {
		return nil, nil
	}
	return node.Term, nil
}

// numberText relates a number and its text. The text decides if both are given.
func numberText(form textForm) Builtin {
	return func(m *Machine, args []term.Term) (bool, error) {
		if !unbound(args[0]) && !term.Ground(args[1]) {
			return unifyNumberText(m, args[0], args[1], form)
		}
		s, err := anyText(m, args[1])
		if err != nil {
			return false, err
		}
		if form.isList() {
			s = strings.TrimLeft(s, " \t\r\n")
		}
		number, err := parseNumber(m, s)
		if number == nil && err == nil && form.isList() {
			err = isoError("syntax_error", term.NewAtom("illegal_number"))
		}
		return number != nil && m.Unify(args[0], number), err
	}
}

func unifyNumberText(m *Machine, number, t term.Term, form textForm) (bool, error) {
	if !isNumeric(number) {
		return false, wrongType("number", number)
	}
	s, err := atomicText(m, number, "number")
	if err != nil {
		return false, err
	}
	return form.unify(m, t, s)
}

func atomNumber(m *Machine, args []term.Term) (bool, error) {
	switch {
	case unbound(args[0]):
		return unifyNumberText(m, args[1], args[0], asAtom)
	case isNumeric(args[0]):
		return false, typeError("atom", args[0])
	}
	s, err := atomicText(m, args[0], "atom")
	if err != nil {
		return false, err
	}
	number, err := parseNumber(m, s)
	return number != nil && m.Unify(args[1], number), err
}

func nameCodes(m *Machine, args []term.Term) (bool, error) {
	if unbound(args[0]) {
		s, err := anyText(m, args[1])
		if err != nil {
			return false, err
		}
		if number, err := parseNumber(m, s); number != nil || err != nil {
			return err == nil && m.Unify(args[0], number), err
		}
	}
	return conversion(asAtom, asCodes)(m, args)
}

// termText relates a term and its text. The text decides if it is given.
func termText(form textForm) Builtin {
	return func(m *Machine, args []term.Term) (bool, error) {
		if !unbound(args[1]) {
			t, _, err := parseText(m, args[1])
			return err == nil && m.Unify(args[0], t), err
		}
		s, err := writtenText(m, args[0], text.Options{Quoted: true})
		if err != nil {
			return false, err
		}
		return form.unify(m, args[1], s)
	}
}

func parseText(m *Machine, source term.Term) (term.Term, map[string]*term.Var, error) {
	s, err := anyText(m, source)
	if err == nil {
		err = chargeEach(m, len(s), listCellBytes)
	}
	if err != nil {
		return nil, nil, err
	}
	t, vars, err := text.ParseTerm(s)
	if err != nil {
		return nil, nil, isoError("syntax_error", term.NewAtom(err.Error()))
	}
	return t, vars, nil
}

func atomToTerm(m *Machine, args []term.Term) (bool, error) {
	t, vars, err := parseText(m, args[0])
	if err != nil {
		return false, err
	}
	var bindings []term.Term
	byFirstUse := func(a, b string) int { return cmp.Compare(vars[a].ID(), vars[b].ID()) }
	for _, name := range slices.SortedFunc(maps.Keys(vars), byFirstUse) {
		bindings = append(bindings, term.New(term.NewAtom("="), term.NewAtom(name), vars[name]))
	}
	return m.Unify(args[1], t) && m.Unify(args[2], term.List(bindings...)), nil
}
