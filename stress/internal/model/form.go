package model

import (
	"slices"
	"strings"

	"github.com/logical-action-systems/las-go/adt"
	"github.com/logical-action-systems/las-go/agenda"
	"github.com/logical-action-systems/las-go/prolog/term"
)

// A form is the contents of an item: an assertion if it has a predicate, a thread if it has a thread,
// and otherwise the existence of an object. Its contents do not change once its key is written.
type form struct {
	object term.Term // the name of the object that it is, or is in

	predicate   *agenda.Predicate
	term        term.Frozen // the assertion, or the object's type
	interpreter *adt.InterpreterImage
	fate        adt.Fate

	thread    *thread
	positions []*node // the thread's ready actions that are not sent calls, in canonical order

	key      string
	hash     uint64 // of key
	interned ID     // 1 + its item, once that is known; only installing a lesson uses it
	hasNames bool   // fresh ones
}

func (f *form) keyed(w *keyWriter) *form {
	f.key, f.hash, f.hasNames = string(w.buf), hashKey(w.buf), w.names
	return f
}

func (f *form) tooLarge() bool { return len(f.key) > maxKey }

func assertionForm(object term.Term, p *agenda.Predicate, assertion term.Frozen) *form {
	var w keyWriter
	w.buf = append(make([]byte, 0, 48), 'A')
	w.term(object)
	w.term(assertion.Thaw(nil))
	return (&form{object: object, predicate: p, term: assertion}).keyed(&w)
}

func objectForm(name term.Term, typ term.Frozen, fate adt.Fate, in *adt.InterpreterImage) *form {
	w := keyWriter{buf: []byte{'O', byte(fate)}}
	w.term(name)
	w.term(typ.Thaw(nil))
	if in != nil {
		w.number(uint64(in.Given))
		w.term(in.Creator)
		w.term(in.CreatorType.Thaw(nil))
		var seen []string
		for _, a := range in.Assertions {
			var each keyWriter
			each.flag(a.Predicate.World)
			each.term(a.Term.Thaw(nil))
			seen, w.names = append(seen, string(each.buf)), w.names || each.names
		}
		slices.Sort(seen)
		w.text('I', strings.Join(seen, ""))
	}
	return (&form{object: name, term: typ, fate: fate, interpreter: in}).keyed(&w)
}

// A leafMap replaces atomic terms. It must return a variable as it is.
type leafMap func(term.Term) term.Term

func (with leafMap) term(t term.Term) term.Term {
	// No term of a state is cyclic.
	mapped, _ := term.MapLeaves(t, with)
	return mapped
}

func (with leafMap) terms(terms []term.Term) []term.Term {
	mapped := slices.Clone(terms)
	for i, t := range mapped {
		mapped[i] = with.term(t)
	}
	return mapped
}

func (with leafMap) frozen(f term.Frozen) term.Frozen {
	mapped, _ := term.Freeze(with.term(f.Thaw(nil)))
	return mapped
}

// mapped returns the form with its atomic terms replaced. The tag of each position is its number in f, from 1.
func (f *form) mapped(with leafMap) *form {
	object := with.term(f.object)
	switch {
	case f.predicate != nil:
		// The name of a predicate without arguments is no value.
		if f.predicate.Arity == 0 {
			return assertionForm(object, f.predicate, f.term)
		}
		return assertionForm(object, f.predicate, with.frozen(f.term))
	case f.thread != nil:
		t := &thread{unheard: f.thread.unheard, under: with.terms(f.thread.under), nodes: copyNodes(f.thread.nodes, with, 0)}
		return threadForm(object, t)
	case f.interpreter == nil:
		return objectForm(object, with.frozen(f.term), f.fate, nil)
	}
	in := adt.InterpreterImage{Creator: with.term(f.interpreter.Creator), CreatorType: with.frozen(f.interpreter.CreatorType), Given: f.interpreter.Given}
	for _, a := range f.interpreter.Assertions {
		in.Assertions = append(in.Assertions, &agenda.Assertion{Predicate: a.Predicate, Term: with.frozen(a.Term)})
	}
	return objectForm(object, with.frozen(f.term), f.fate, &in)
}
