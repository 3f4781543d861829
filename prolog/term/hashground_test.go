package term_test

import (
	"testing"

	"github.com/logical-action-systems/las-go/prolog/term"
)

func TestHashGround(t *testing.T) {
	v := term.NewVar()
	wrap := func(inner term.Term) term.Term {
		return term.New(term.Minus, term.Nil, term.New(term.Slash, inner, term.String("s")))
	}
	open := wrap(v)
	if h := term.HashGround(open); h != 0 {
		t.Errorf("with a variable: got %d, want 0", h)
	}
	new(term.Trail).Bind(v, term.Int(1))
	if got, want := term.HashGround(open), term.Hash(wrap(term.Int(1))); got != want {
		t.Errorf("through a binding: got %d, want %d", got, want)
	}
	new(term.Trail).Bind(v, open)
	if h := term.HashGround(open); h != 0 {
		t.Errorf("cyclic: got %d, want 0", h)
	}
}
