package model

import (
	"github.com/logical-action-systems/las-go/agenda"
	"github.com/logical-action-systems/las-go/prolog/term"
)

// A query is something that a step or a property reads. Its answer in a state is the multiset of what
// the state's items contribute, and is known by the sum of their 64-bit hashes.
type query struct {
	kind      queryKind
	object    term.Term
	predicate *agenda.Predicate
	pattern   term.Frozen
	key       string
	blank     queryID // the same query with its symbols blanked out, if footprints are kept
}

type queryID = uint32

type queryKind uint8

const (
	someAssertions queryKind = iota // those of the object that unify with the pattern
	allAssertions                   // of the object
	holderOfName                    // the object itself, or the thread that is about to create it
	allObjects
	readyActions    // those that unify with the pattern
	threadsInObject // all that have a part in the object's agenda
	unnamedCreates  // the threads with a ready create in the object that has no name yet
)

// A match is an item's part in the answer to a query.
type match struct {
	query queryID
	hash  uint64
}

func newQuery(kind queryKind, object term.Term, p *agenda.Predicate, pattern term.Term) *query {
	var w keyWriter
	w.query(kind, object, pattern)
	q := &query{kind: kind, object: object, predicate: p, key: string(w.buf)}
	if pattern == nil {
		return q
	}
	var err error
	if q.pattern, err = term.Freeze(pattern); err == nil && !w.tooLarge() {
		return q
	}
	// Reading more than was read is always safe.
	if kind == readyActions {
		return newQuery(kind, nil, nil, term.NewVar())
	}
	return newQuery(allAssertions, object, nil, nil)
}

func (w *keyWriter) query(kind queryKind, object, pattern term.Term) {
	w.number(uint64(kind))
	for _, t := range []term.Term{object, pattern} {
		if t != nil {
			w.term(t)
		}
	}
}

// A topic brings items and queries together without trying every pair. Items are published under all the
// topics that they could answer, and a query subscribes to one or two.
type topic struct {
	kind      queryKind
	object    uint32 // a hash
	predicate *agenda.Predicate
	argument  int32  // from 1; 0 for the whole predicate
	value     uint32 // the argument's hash, or 0 if it has a variable
}

type subscribers struct {
	items   []ID
	queries []queryID
}

func (m *Model) subscribersOf(t topic) *subscribers {
	s := m.topics[t]
	if s == nil {
		s = &subscribers{}
		m.topics[t] = s
	}
	return s
}

// groundHash returns 0 for a term with a variable.
func groundHash(t term.Term) uint32 {
	resolved, _ := term.Resolve(t)
	return term.Hash(resolved)
}

func (m *Model) publish(id ID) {
	f := m.items[id].form
	for _, t := range f.topics() {
		s := m.subscribersOf(t)
		if n := len(s.items); n > 0 && s.items[n-1] == id {
			continue
		}
		s.items = append(s.items, id)
		for _, q := range s.queries {
			m.relate(id, q)
		}
	}
}

func (f *form) topics() []topic {
	object := groundHash(f.object)
	if f.thread != nil {
		topics := []topic{{kind: readyActions}}
		f.visit(func(in term.Term, n *node) {
			topics = append(topics, topic{kind: threadsInObject, object: groundHash(in)})
			if name := n.createdName(); n.named {
				topics = append(topics, topic{kind: holderOfName, object: groundHash(name)})
			} else if name != nil {
				topics = append(topics, topic{kind: unnamedCreates, object: groundHash(in)})
			}
		})
		return topics
	}
	if f.predicate == nil {
		return []topic{{kind: holderOfName, object: object}, {kind: allObjects}}
	}
	topics := []topic{{kind: allAssertions, object: object}, {object: object, predicate: f.predicate}}
	_, args, _ := term.Callable(f.term.Thaw(nil))
	for i, arg := range args {
		topics = append(topics, topic{object: object, predicate: f.predicate, argument: int32(i + 1), value: groundHash(arg)})
	}
	return topics
}

func (q *query) topics() []topic {
	whole := topic{kind: q.kind, predicate: q.predicate}
	if q.object != nil {
		whole.object = groundHash(q.object)
	}
	if q.kind == someAssertions {
		_, args, _ := term.Callable(q.pattern.Thaw(nil))
		for i, arg := range args {
			if hash := groundHash(arg); hash != 0 {
				open := whole
				open.argument = int32(i + 1)
				equal := open
				equal.value = hash
				return []topic{open, equal}
			}
		}
	}
	return []topic{whole}
}

func (m *Model) internQuery(q *query) queryID {
	if id, ok := m.queryByKey[q.key]; ok {
		return id
	}
	id := queryID(len(m.queries))
	m.queryByKey[q.key], m.queries, q.blank = id, append(m.queries, q), id
	for _, t := range q.topics() {
		s := m.subscribersOf(t)
		s.queries = append(s.queries, id)
		for _, item := range s.items {
			m.relate(item, id)
		}
	}
	if m.options.Footprints {
		q.blank = m.internQuery(q.mapped(m.symbols.blank))
	}
	return id
}

func (q *query) mapped(with leafMap) *query {
	var object, pattern term.Term
	if q.object != nil {
		object = with.term(q.object)
	}
	if q.kind == someAssertions || q.kind == readyActions {
		pattern = with.term(q.pattern.Thaw(nil))
	}
	return newQuery(q.kind, object, q.predicate, pattern)
}

func (m *Model) relate(id ID, q queryID) {
	it := &m.items[id]
	if hash := m.queries[q].contribution(it.form); hash != 0 {
		it.matches = append(it.matches, match{q, hash})
	}
}

// contribution returns what a form adds to the query's answer, or 0.
func (q *query) contribution(f *form) (hash uint64) {
	if q.kind == readyActions {
		if f.thread != nil {
			walk(f.thread.nodes, func(n *node) {
				if n.action != nil && unifiable(q.pattern, n.action) {
					hash += hashKey(termKey(n.action))
				}
			})
		}
		return hash
	}
	if q.answeredBy(f) {
		return f.hash
	}
	return 0
}

func (q *query) answeredBy(f *form) (found bool) {
	switch {
	case f.predicate != nil:
		return term.Equal(q.object, f.object) &&
			(q.kind == allAssertions || q.predicate == f.predicate && unifiable(q.pattern, f.term.Thaw(nil)))
	case f.thread == nil:
		return q.kind == allObjects || q.kind == holderOfName && term.Equal(q.object, f.object)
	}
	f.visit(func(in term.Term, n *node) {
		switch q.kind {
		case threadsInObject:
			found = found || term.Equal(q.object, in)
		case holderOfName:
			found = found || n.named && term.Equal(q.object, n.createdName())
		case unnamedCreates:
			_, unnamed := n.createdName().(*term.Var)
			found = found || unnamed && term.Equal(q.object, in)
		}
	})
	return found
}

// unifiable binds the variables of t for a moment, so only Learn may call it on the terms of an item.
func unifiable(pattern term.Frozen, t term.Term) bool {
	var trail term.Trail
	start := trail.Mark()
	defer trail.Undo(start)
	return trail.Unify(pattern.Thaw(nil), t)
}

// visit shows each node of a thread with the object whose agenda it is in.
func (f *form) visit(show func(object term.Term, n *node)) { visitIn(f.object, f.thread.nodes, show) }

func visitIn(object term.Term, nodes []*node, show func(term.Term, *node)) {
	for _, n := range nodes {
		show(object, n)
		if n.call != nil {
			visitIn(n.call.object, n.children, show)
		} else {
			visitIn(object, n.children, show)
		}
	}
}

var (
	createAction = term.NewAtom("create")
	killAction   = term.NewAtom("kill")
	loseAction   = term.NewAtom("$lose")
	abortAction  = term.NewAtom("abort")
)

// createdName returns the O of a ready create(O, _), or nil.
func (n *node) createdName() term.Term {
	if name, args, _ := term.Callable(n.action); name.Name == createAction && (name.Arity == 2 || name.Arity == 3) {
		return term.Deref(args[0])
	}
	return nil
}
