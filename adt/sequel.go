package adt

import (
	"iter"

	"github.com/logical-action-systems/las-go/prolog/term"
)

// Sequel returns the expressions that follow the ready action, in turn. Each comes with whether it must
// also wait for parallel branches. The caller must not bind their variables.
func (b *Branch) Sequel() iter.Seq2[term.Term, bool] {
	return func(yield func(term.Term, bool) bool) {
		for rest, j := b.rest, b.join; ; rest, j = j.rest, j.parent {
			for ; rest != nil; rest = rest.next {
				if !yield(rest.expr, j != b.join) {
					return
				}
			}
			if j == nil {
				return
			}
		}
	}
}
