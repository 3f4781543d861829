package stm

import (
	"slices"
	"sync"

	"github.com/logical-action-systems/las-go/agenda"
)

// A patternList is compacted when it has maxPatterns, to at most half as many and one for each predicate.
type patternList []Pattern

const maxPatterns = 8192

// add reports whether it kept the earlier patterns where they were.
func (l *patternList) add(p *Pattern) bool {
	if *l == nil {
		*l = make(patternList, 0, 2) // a whole cache line
	}
	if *l = append(*l, *p); len(*l)%maxPatterns != 0 {
		return true
	}
	l.compact()
	return false
}

// compact drops repeats, and replaces the patterns of the most probed predicates with one each.
func (l *patternList) compact() {
	if len(*l) <= 16 {
		kept := (*l)[:0]
		for _, p := range *l {
			if !slices.Contains(kept, p) {
				kept = append(kept, p)
			}
		}
		*l = kept
		return
	}
	seen, counts := make(map[Pattern]bool, len(*l)), map[*agenda.Predicate]int{}
	repeated := func(p Pattern) bool {
		if seen[p] {
			return true
		}
		seen[p] = true
		counts[p.predicate]++
		return false
	}
	*l = slices.DeleteFunc(*l, repeated)
	tooMany, share := len(*l) > maxPatterns/2, maxPatterns/2/len(counts)
	for i, p := range *l {
		if tooMany && counts[p.predicate] > share || seen[everything(p.predicate)] {
			(*l)[i] = everything(p.predicate)
		}
	}
	clear(seen)
	*l = slices.DeleteFunc(*l, repeated)
}

// A turn is what a shared transaction holds between its first use and its end.
type turn struct {
	version *version
	reads   patternList

	// Reads are indexed only once there is a commit to check them against.
	indexed  int
	patterns map[Pattern]struct{}
	shapes   map[*agenda.Predicate][]shape
}

var turns = sync.Pool{New: func() any {
	return &turn{patterns: map[Pattern]struct{}{}, shapes: map[*agenda.Predicate][]shape{}}
}}

func (t *turn) release() {
	t.forgetIndex()
	t.version, t.reads = nil, t.reads[:0]
	turns.Put(t)
}

func (t *turn) forgetIndex() {
	if t.indexed > 0 {
		t.indexed = 0
		clear(t.patterns)
		clear(t.shapes)
	}
}

// saw reports whether a matches a pattern that was read.
func (t *turn) saw(a *agenda.Assertion) bool {
	for ; t.indexed < len(t.reads); t.indexed++ {
		p := t.reads[t.indexed]
		t.patterns[p] = struct{}{}
		if shapes := t.shapes[p.predicate]; !slices.Contains(shapes, p.shape) {
			t.shapes[p.predicate] = append(shapes, p.shape)
		}
	}
	for _, s := range t.shapes[a.Predicate] {
		hash := s.hashOf(a)
		if _, found := t.patterns[Pattern{a.Predicate, s, uint64(hash)}]; found || hash == openHash {
			return true
		}
	}
	return false
}
