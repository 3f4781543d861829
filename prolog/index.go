package prolog

import (
	"slices"
	"sync"

	"github.com/logical-action-systems/las-go/prolog/term"
)

const (
	mostScanned  = 8 // a set of more clauses than this is indexed
	deepestIndex = 4 // how far inside an argument indexes reach
)

// A clauseSet is a predicate's clauses, or those that have the same compound at some place in the head.
type clauseSet struct {
	clauses  []*clause
	position int             // the argument that clause.key is from, or -1
	indexes  []func() *index // for each argument of the head or the compound; built on first use
}

// An index sorts clauses by the key of one argument. It never changes once it is built.
type index struct {
	buckets map[uint32]span
	sorted  []*clause             // the buckets, one after another
	open    []*clause             // those with a variable there, which are in every bucket too
	deeper  map[uint32]*clauseSet // for large buckets of compounds
}

type span struct{ start, end int32 }

// indexKey hashes the principal functor of t. It is 0 only for a variable.
func indexKey(t term.Term) uint32 {
	switch t := term.Deref(t).(type) {
	case *term.Compound:
		return compoundKey(t)
	case term.Atom:
		return t.Hash()
	case *term.Var:
		return 0
	default:
		return term.Hash(t)
	}
}

func compoundKey(c *term.Compound) uint32 { return (c.Name().Hash() + uint32(c.Arity())<<1) | 1 }

func (c *clause) admits(key uint32) bool { return c.key == key || c.key == 0 || key == 0 }

// skipMismatches drops the leading clauses that differ from the call in the functor of any argument.
func skipMismatches(clauses []*clause, key uint32, args []term.Term) []*clause {
	for len(clauses) > 0 && !(clauses[0].admits(key) && clauses[0].admitsAll(args)) {
		clauses = clauses[1:]
	}
	return clauses
}

func (c *clause) admitsAll(args []term.Term) bool {
	for i, arg := range args {
		if own := c.keys[i]; own != 0 {
			if key := indexKey(arg); key != 0 && key != own {
				return false
			}
		}
	}
	return true
}

// newClauseSet returns the set of clauses that have a compound of this arity, or a variable, at the
// path. The empty path leads to the head itself.
func newClauseSet(clauses []*clause, path []int, arity int) *clauseSet {
	set := &clauseSet{clauses: clauses, position: -1}
	if len(clauses) > mostScanned {
		for i := range arity {
			set.indexes = append(set.indexes, sync.OnceValue(func() *index {
				return newIndex(clauses, append(slices.Clone(path), i))
			}))
		}
	}
	return set
}

// chooseFirstPosition picks the first argument in which the clauses differ.
func (s *clauseSet) chooseFirstPosition() {
	for i := 0; len(s.clauses) > 1 && i < len(s.clauses[0].args); i++ {
		if slices.ContainsFunc(s.clauses, func(c *clause) bool { return c.keys[i] != s.clauses[0].keys[i] }) {
			s.setPosition(i)
			return
		}
	}
}

func (s *clauseSet) setPosition(position int) {
	s.position = position
	for i, c := range s.clauses {
		c.key = c.keys[position]
		later := s.clauses[i+1:]
		c.final = len(later) <= mostScanned && !slices.ContainsFunc(later, func(other *clause) bool {
			return c.admits(other.keys[position])
		})
	}
}

// at returns the part of the head at the path, or the term that stands in its way.
func (c *clause) at(path []int) (part term.Term, reached bool) {
	part = c.args[path[0]]
	for _, i := range path[1:] {
		compound, ok := part.(*term.Compound)
		if !ok || i >= compound.Arity() {
			return part, false
		}
		part = compound.Args()[i]
	}
	return part, true
}

// newIndex returns nil if so many clauses have a variable at the path that an index would be vast.
func newIndex(clauses []*clause, path []int) *index {
	x := &index{}
	keys, sizes := make([]uint32, len(clauses)), map[uint32]int32{}
	for i, c := range clauses {
		if part, reached := c.at(path); reached {
			keys[i] = indexKey(part)
		}
		if keys[i] == 0 {
			x.open = append(x.open, c)
		} else {
			sizes[keys[i]]++
		}
	}
	if len(x.open)*len(sizes) > 16*len(clauses)+1024 {
		return nil
	}
	x.fill(clauses, keys, sizes)
	for i, c := range clauses {
		if sizes[keys[i]] > mostScanned && len(path) < deepestIndex {
			part, _ := c.at(path)
			x.deepen(keys[i], part, path)
		}
	}
	return x
}

func (x *index) fill(clauses []*clause, keys []uint32, sizes map[uint32]int32) {
	x.buckets = make(map[uint32]span, len(sizes))
	var total int32
	for key, size := range sizes {
		x.buckets[key] = span{total, total}
		total += size + int32(len(x.open))
	}
	x.sorted = make([]*clause, total)
	add := func(key uint32, c *clause) {
		bucket := x.buckets[key]
		x.sorted[bucket.end] = c
		x.buckets[key] = span{bucket.start, bucket.end + 1}
	}
	for i, c := range clauses {
		if keys[i] != 0 {
			add(keys[i], c)
			continue
		}
		for key := range sizes {
			add(key, c)
		}
	}
}

func (x *index) deepen(key uint32, part term.Term, path []int) {
	if compound, ok := part.(*term.Compound); ok && x.deeper[key] == nil {
		if x.deeper == nil {
			x.deeper = map[uint32]*clauseSet{}
		}
		x.deeper[key] = newClauseSet(x.bucket(key), path, compound.Arity())
	}
}

func (x *index) bucket(key uint32) []*clause {
	if bucket, ok := x.buckets[key]; ok {
		return x.sorted[bucket.start:bucket.end]
	}
	return x.open
}

// narrow returns the fewest clauses that any one bound argument leaves.
func (s *clauseSet) narrow(args []term.Term) []*clause {
	fewest := s.clauses
	for i := 0; i < min(len(args), len(s.indexes)) && len(fewest) > mostScanned; i++ {
		key := indexKey(args[i])
		if key == 0 {
			continue
		}
		x := s.indexes[i]()
		if x == nil {
			continue
		}
		candidates := x.bucket(key)
		if compound, ok := term.Deref(args[i]).(*term.Compound); ok && x.deeper[key] != nil {
			candidates = x.deeper[key].narrow(compound.Args())
		}
		if len(candidates) < len(fewest) {
			fewest = candidates
		}
	}
	return fewest
}
