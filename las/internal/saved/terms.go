package saved

import "github.com/logical-action-systems/las-go/prolog/term"

// One encoder writes all the terms of a file, so what was shared is written once, and is shared again when read.
func (w *writer) term(t term.Term) { w.out = w.terms.Append(w.out, t) }

// term returns [term.Nil] after an error.
func (r *reader) term() term.Term {
	if r.err != nil {
		return term.Nil
	}
	t, rest, err := r.terms.Next(r.in)
	if r.in, r.err = rest, err; err != nil {
		return term.Nil
	}
	return t
}

func (r *reader) checkName(name term.Name) error {
	r.require(0 < name.ID && name.ID <= r.lastFresh, "a fresh name was never given")
	return r.err
}
