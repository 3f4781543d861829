package stm

import (
	"github.com/logical-action-systems/las-go/agenda"
	"github.com/logical-action-systems/las-go/prolog/term"
)

// A Pattern stands for the assertions that one lookup could have found. It matches all of those, and
// may match more: an assertion that has a variable where the lookup had none always matches.
type Pattern struct {
	predicate *agenda.Predicate
	shape     shape
	hash      uint64 // of the places in shape; a whole word, so that patterns compare as plain memory
}

// Predicate returns the predicate that was looked up.
func (p Pattern) Predicate() *agenda.Predicate { return p.predicate }

// A shape is a set of places for each of the first arguments.
type shape [16]places

// The places of one argument. Bit i, below subArguments, is its own argument i.
type places uint8

const (
	subArguments        = 6
	functor      places = 1 << 6 // its name and arity
	whole        places = 1 << 7
)

// The hash of an assertion that is not ground at some place of a shape. No pattern has it.
const openHash = 0

// describe returns the places at which args are ground, leaving out those in avoid, and their hash.
func describe(args []term.Term, avoid *shape) (s shape, hash uint32) {
	hash = 1
	for i, arg := range args[:min(len(args), len(s))] {
		arg = term.Deref(arg)
		if _, free := arg.(*term.Var); free || avoid[i]&functor != 0 {
			continue
		}
		if avoid[i]&whole == 0 {
			if h := term.HashGround(arg); h != 0 {
				s[i], hash = whole, mix(hash, h)
				continue
			}
		}
		h, subs := takeApart(arg)
		s[i], hash = functor, mix(hash, h)
		for j, sub := range subs {
			if h := term.HashGround(sub); h != 0 && avoid[i]&(1<<j) == 0 {
				s[i], hash = s[i]|1<<j, mix(hash, h)
			}
		}
	}
	return s, hash
}

// hash returns what describe would for a lookup of this shape that finds args, or else openHash.
func (s *shape) hash(args []term.Term) uint32 {
	hash := uint32(1)
	for i, arg := range args[:min(len(args), len(s))] {
		if s[i] == 0 {
			continue
		}
		var h uint32
		var subs []term.Term
		if s[i] == whole {
			h = term.HashGround(arg)
		} else {
			h, subs = takeApart(term.Deref(arg))
		}
		if h == 0 {
			return openHash
		}
		hash = mix(hash, h)
		for j, sub := range subs {
			if s[i]&(1<<j) == 0 {
				continue
			}
			if h = term.HashGround(sub); h == 0 {
				return openHash
			}
			hash = mix(hash, h)
		}
	}
	return hash
}

// hashOf is hash for an assertion, which it does not thaw unless it has to.
func (s *shape) hashOf(a *agenda.Assertion) uint32 {
	if s.empty() {
		return 1
	}
	return s.hash(arguments(a))
}

func (s *shape) empty() bool { return *s == shape{} }

// leading returns n if s is the whole of the first n arguments and nothing else.
func (s *shape) leading() (n int, ok bool) {
	var prefix shape
	for ; n < len(s) && s[n] == whole; n++ {
		prefix[n] = whole
	}
	return n, prefix == *s
}

// openPlaces returns the places of an assertion's argument at which it has no hash.
func openPlaces(arg term.Term) places {
	if term.HashGround(arg) != 0 {
		return 0
	}
	h, subs := takeApart(term.Deref(arg))
	if h == 0 {
		return ^places(0)
	}
	open := whole
	for j, sub := range subs {
		if term.HashGround(sub) == 0 {
			open |= 1 << j
		}
	}
	return open
}

// takeApart returns the hash of t's functor, 0 for a variable, and those arguments that have places.
func takeApart(t term.Term) (hash uint32, subs []term.Term) {
	if c, ok := t.(*term.Compound); ok {
		return mix(term.Hash(c.Name()), uint32(c.Arity())), c.Args()[:min(c.Arity(), subArguments)]
	}
	return term.Hash(t), nil
}

// mix never returns 0.
func mix(h, next uint32) uint32 {
	w := (uint64(h)<<32 | uint64(next)) * 0x9e3779b97f4a7c15
	return max(uint32(w>>32)^uint32(w), 1)
}

func patternOf(p *agenda.Predicate, args []term.Term) Pattern {
	s, hash := describe(args, &shape{})
	return Pattern{p, s, uint64(hash)}
}

// everything returns the pattern that matches all assertions of p.
func everything(p *agenda.Predicate) Pattern { return Pattern{predicate: p, hash: 1} }
