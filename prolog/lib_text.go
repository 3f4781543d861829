package prolog

import (
	"iter"
	"math"
	"strings"
	"unicode/utf8"

	"github.com/logical-action-systems/las-go/prolog/term"
	"github.com/logical-action-systems/las-go/prolog/text"
)

// atomicText returns the text of an atomic term. kind names what is wanted, for the error.
func atomicText(m *Machine, t term.Term, kind string) (s string, err error) {
	switch t := term.Deref(t).(type) {
	case *term.Var, *term.Compound:
		return "", wrongType(kind, t)
	case term.Atom:
		s = t.String()
	case term.String:
		s = string(t)
	default:
		return writtenText(m, t, text.Options{})
	}
	return s, charge(m, len(s)/textPerInference, 0)
}

// anyText returns the text of an atomic term, or of a list of characters or codes.
func anyText(m *Machine, t term.Term) (string, error) {
	if _, isCell := term.Match(t, term.Cons, 2); !isCell && term.Deref(t) != term.Nil {
		return atomicText(m, t, "text")
	}
	items, err := listArg(m, t)
	var s []byte
	for i := 0; i < len(items) && err == nil; i++ {
		var r rune
		r, err = characterArg(items[i])
		s = utf8.AppendRune(s, r)
	}
	return string(s), err
}

// characterArg takes a character or a code.
func characterArg(t term.Term) (rune, error) {
	var s string
	switch t := term.Deref(t).(type) {
	case term.Int:
		if t < 0 || t > math.MaxInt32 || !utf8.ValidRune(rune(t)) {
			return 0, typeError("character_code", t)
		}
		return rune(t), nil
	case term.Atom:
		s = t.String()
	case term.String:
		s = string(t)
	}
	if r, size := utf8.DecodeRuneInString(s); size > 0 && size == len(s) {
		return r, nil
	}
	return 0, wrongType("character", t)
}

// writtenText writes a term. A small term that shares its parts can have a vast text, so the room
// for it is charged in growing portions, each before it is used.
func writtenText(m *Machine, t term.Term, options text.Options) (string, error) {
	for options.MaxSize = 1 << 16; ; options.MaxSize *= 4 {
		s, err := text.Write(t, options)
		switch err {
		case nil:
			return s, charge(m, len(s)/8, len(s))
		case text.ErrTooLong:
			err = charge(m, options.MaxSize/2, 16*options.MaxSize)
		}
		if err != nil {
			return "", err
		}
	}
}

// A textForm is one of the ways a term can hold text.
type textForm uint8

const (
	asAtom textForm = iota
	asString
	asCodes
	asChars
)

func (form textForm) isList() bool { return form >= asCodes }

// make returns s in this form. A list ends in tail.
func (form textForm) make(m *Machine, s string, tail term.Term) (term.Term, error) {
	switch form {
	case asAtom:
		return term.NewAtom(s), chargeText(m, len(s)+listCellBytes)
	case asString:
		return term.String(s), chargeText(m, len(s)+argumentBytes)
	}
	if err := chargeEach(m, len(s), listCellBytes); err != nil {
		return nil, err
	}
	for s != "" {
		r, size := utf8.DecodeLastRuneInString(s)
		s, tail = s[:len(s)-size], term.New(term.Cons, form.character(r), tail)
	}
	return tail, nil
}

func (form textForm) character(r rune) term.Term {
	if form == asCodes {
		return term.Int(r)
	}
	return term.NewAtom(string(r))
}

// unify unifies t with s in this form.
func (form textForm) unify(m *Machine, t term.Term, s string) (bool, error) {
	made, err := form.make(m, s, term.Nil)
	return err == nil && m.Unify(t, made), err
}

// match is unify, but also accepts a t that holds the same text in another form.
func (form textForm) match(m *Machine, t term.Term, s string) (bool, error) {
	if !unbound(t) {
		if given, err := anyText(m, t); err == nil && given == s {
			return true, nil
		}
	}
	return form.unify(m, t, s)
}

// unifyEach unifies t with the list of the texts in this form.
func (form textForm) unifyEach(m *Machine, t term.Term, texts iter.Seq[string]) (bool, error) {
	var items []term.Term
	for s := range texts {
		item, err := form.make(m, s, term.Nil)
		if err == nil {
			err = charge(m, 1, listCellBytes)
		}
		if err != nil {
			return false, err
		}
		items = append(items, item)
	}
	return m.Unify(t, term.List(items...)), nil
}

// unifySink unifies the text with a sink: atom(A), string(S), codes(Cs), chars(Cs), or one of the
// last two with a tail.
func unifySink(m *Machine, sink term.Term, s string) (bool, error) {
	indicator, args, _ := term.Callable(sink)
	for form, name := range [...]string{asAtom: "atom", asString: "string", asCodes: "codes", asChars: "chars"} {
		switch form := textForm(form); {
		case len(args) == 0 || indicator.Name.String() != name:
		case len(args) == 1:
			return form.unify(m, args[0], s)
		case len(args) == 2 && form.isList():
			list, err := form.make(m, s, args[1])
			return err == nil && m.Unify(args[0], list), err
		}
	}
	if unbound(sink) {
		return false, instantiationError()
	}
	return false, domainError("output_sink", sink)
}

// joinTexts is strings.Join, paid for in advance, with room to intern the result and to work on it.
func joinTexts(m *Machine, parts []string, separator string) (string, error) {
	size := len(parts) * len(separator)
	for _, part := range parts {
		size += len(part)
	}
	if err := chargeText(m, 4*size); err != nil {
		return "", err
	}
	return strings.Join(parts, separator), nil
}
