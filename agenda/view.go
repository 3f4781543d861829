package agenda

import "github.com/logical-action-systems/las-go/prolog/term"

// A Predicate is a predicate whose facts are state. Predicates compare by pointer.
type Predicate struct {
	term.Indicator
	Index int  // dense, from 0, among the state predicates of one scope
	World bool // belongs to the world and not to a type
}

// An Assertion is one member of the multiset that is the state. Two equal assertions are two values.
// It never changes once a store has handed it out.
type Assertion struct {
	Predicate *Predicate
	Term      term.Frozen
	Serial    uint64 // set by the store, to tell equal assertions apart
}

// A View is what a step sees of one object's assertions. It does not change while a step looks.
type View interface {
	// Lookup returns, in the standard order of terms, at least those assertions of p that unify with
	// args. They come in batches: more is nil if first is all, and otherwise gives the next batch at
	// each call and an empty one at the end. args may be bound further before more is called.
	// The caller does not change a batch.
	Lookup(p *Predicate, args []term.Term) (first []*Assertion, more func() []*Assertion)
}
