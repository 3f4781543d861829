package model

import (
	"encoding/binary"
	"math"
	"slices"
	"strconv"

	"github.com/logical-action-systems/las-go/prolog/term"
)

// A symbol is an atomic term whose identity does not matter: a fresh name, or a value that the program declares
// symmetric. Symbols of one class can be permuted. Each state is renamed so that it uses the first symbols of
// each class, in an order that depends only on the parts they play in it (see rank.go).

// A Symmetry is atomic values that a program treats alike.
type Symmetry []term.Term

type symbols struct {
	classes  []class
	byKind   map[term.Atom]int32 // the classes of fresh names
	declared map[term.Term]int32 // the symbol of each symmetric value
	fresh    map[term.Name]int32
	all      []symbol
}

type class struct {
	kind   term.Atom
	values Symmetry // nil for fresh names
}

type symbol struct {
	term  term.Term
	class int32
	rank  int32 // its place in its class; -1 for a temporary name
}

// A symbolUse is the part that a symbol plays in an item.
type symbolUse struct {
	symbol int32
	role   uint64
}

// The IDs of two names that no object has.
const (
	blankID  = 0
	markedID = math.MaxUint64
)

func newSymbols(symmetries []Symmetry) symbols {
	s := symbols{byKind: map[term.Atom]int32{}, declared: map[term.Term]int32{}, fresh: map[term.Name]int32{}}
	for c, values := range symmetries {
		s.classes = append(s.classes, class{term.NewAtom("$symmetry " + strconv.Itoa(c)), values})
		for rank, value := range values {
			s.declared[value] = int32(len(s.all))
			s.all = append(s.all, symbol{value, int32(c), int32(rank)})
		}
	}
	return s
}

// kindOf returns the name of a term's class, if it is a symbol.
func (s *symbols) kindOf(t term.Term) (kind term.Atom, ok bool) {
	if name, ok := t.(term.Name); ok {
		return name.Kind, name.ID != blankID && name.ID != markedID
	}
	if id, ok := s.declared[t]; ok {
		return s.classes[s.all[id].class].kind, true
	}
	return kind, false
}

// blank is a leafMap that makes all symbols of a class one.
func (s *symbols) blank(t term.Term) term.Term {
	if kind, ok := s.kindOf(t); ok {
		return term.Name{Kind: kind, ID: blankID}
	}
	return t
}

func (s *symbols) intern(t term.Term) int32 {
	name, isName := t.(term.Name)
	if !isName {
		return s.declared[t]
	}
	id, ok := s.fresh[name]
	if ok {
		return id
	}
	c, ok := s.byKind[name.Kind]
	if !ok {
		c = int32(len(s.classes))
		s.byKind[name.Kind], s.classes = c, append(s.classes, class{kind: name.Kind})
	}
	rank := int32(-1)
	if name.ID < math.MaxInt32 {
		rank = int32(name.ID - 1)
	}
	id = int32(len(s.all))
	s.fresh[name], s.all = id, append(s.all, symbol{t, c, rank})
	return id
}

func (c *class) ranked(rank int) term.Term {
	if c.values != nil {
		return c.values[rank]
	}
	return term.Name{Kind: c.kind, ID: uint64(rank + 1)}
}

// noteSymbols finds a new item's symbols and their roles.
func (m *Model) noteSymbols(id ID) {
	s, f := &m.symbols, m.items[id].form
	m.items[id].shape = f.hash
	if len(s.declared) == 0 && !f.hasNames {
		return
	}
	var found []term.Term
	blank := f.mapped(func(t term.Term) term.Term {
		if _, ok := s.kindOf(t); ok && !slices.Contains(found, t) {
			found = append(found, t)
		}
		return s.blank(t)
	})
	if len(found) == 0 {
		return
	}
	shape := blank.hash
	uses := make([]symbolUse, len(found))
	for i, marked := range found {
		uses[i] = symbolUse{s.intern(marked), shape}
		if len(found) > 1 {
			uses[i].role = f.mapped(s.marking(marked)).hash
		}
	}
	m.items[id].shape, m.items[id].uses = shape, uses
	if m.options.Footprints {
		blanked := m.intern(blank)
		m.items[id].blank = blanked
	}
}

// marking returns a leafMap that tells one symbol from all others.
func (s *symbols) marking(marked term.Term) leafMap {
	return func(t term.Term) term.Term {
		if kind, ok := s.kindOf(t); ok && t == marked {
			return term.Name{Kind: kind, ID: markedID}
		}
		return s.blank(t)
	}
}

func (m *Model) touchesSymbols(r *rewrite) bool {
	hasSymbols := func(id ID) bool { return len(m.items[id].uses) > 0 }
	return slices.ContainsFunc(r.remove, hasSymbols) || slices.ContainsFunc(r.add, hasSymbols)
}

// HasSymbols reports whether any state so far may have been renamed.
func (m *Model) HasSymbols() bool { return len(m.symbols.all) > 0 }

// renamings holds what an item becomes when its symbols get other ranks.
type renamings struct {
	single  []*rewrite // by rank, for an item with one symbol
	several map[string]*rewrite
}

// rename gives each symbol of the working state its rank. It reports false if it has a need.
func (x *Expander) rename(ranks []int32) bool {
	m, needs, changed := x.model, len(x.Needs), false
	for i, e := range x.work.entries {
		it := &m.items[e.id]
		same := true
		for _, use := range it.uses {
			same = same && ranks[use.symbol] == m.symbols.all[use.symbol].rank
		}
		if same {
			continue
		}
		if r := x.renaming(e.id, ranks); r != nil {
			x.work.replace(m, i, r)
			changed = true
		}
	}
	if changed {
		sortEntries(x.work.entries)
	}
	return len(x.Needs) == needs
}

func (x *Expander) renaming(id ID, ranks []int32) (r *rewrite) {
	it := &x.model.items[id]
	if rank := int(ranks[it.uses[0].symbol]); rank < len(it.renamed.single) && it.renamed.single[rank] != nil {
		return it.renamed.single[rank]
	}
	x.key = x.key[:0]
	for _, use := range it.uses {
		x.key = binary.AppendUvarint(x.key, uint64(ranks[use.symbol]))
	}
	if r = it.renamed.several[string(x.key)]; r == nil {
		x.Needs = append(x.Needs, Need{gap: gap{kind: needRenaming, item: id, key: string(x.key)}})
	}
	return r
}

func (m *Model) studyRenaming(need *Need) lesson {
	it := &m.items[need.item]
	to, key := map[term.Term]term.Term{}, []byte(need.key)
	var rank uint64
	for _, use := range it.uses {
		var n int
		rank, n = binary.Uvarint(key)
		s := m.symbols.all[use.symbol]
		to[s.term], key = m.symbols.classes[s.class].ranked(int(rank)), key[n:]
	}
	renamed := it.form.mapped(func(t term.Term) term.Term {
		if other, ok := to[t]; ok {
			return other
		}
		return t
	})
	return func() {
		r := m.newRewrite([]ID{need.item}, []*form{renamed}, fromTag)
		known := &m.items[need.item].renamed
		if len(to) == 1 {
			known.single = append(known.single, make([]*rewrite, max(0, int(rank)+1-len(known.single)))...)
			known.single[rank] = &r
			return
		}
		if known.several == nil {
			known.several = map[string]*rewrite{}
		}
		known.several[need.key] = &r
	}
}

// sortEntries is an insertion sort while that is the quicker.
func sortEntries(entries []entry) {
	if len(entries) > 48 {
		slices.SortFunc(entries, byID)
		return
	}
	for i := 1; i < len(entries); i++ {
		e, j := entries[i], i
		for ; j > 0 && entries[j-1].id > e.id; j-- {
			entries[j] = entries[j-1]
		}
		entries[j] = e
	}
}
