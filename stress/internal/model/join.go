package model

import (
	"encoding/binary"
	"slices"

	"github.com/logical-action-systems/las-go/prolog/term"
)

// As one thread, each(..., worker(I)), report would have as many forms as its workers have states together,
// and no step would ever be found in a memo. So such a join is opened: its independent parts become threads
// of their own, each of which carries what follows the join. A join is open exactly when it has at least
// minParts parts and no other such join in the state has the same header, so each state has one spelling.

const minParts = 3

func (m *Model) headerOf(object term.Term, then []term.Term) int32 {
	var w keyWriter
	w.term(object)
	w.terms(then)
	header, ok := m.headers[string(w.buf)]
	if !ok {
		header = int32(len(m.headers) + 1)
		m.headers[string(w.buf)] = header
	}
	return header
}

func (m *Model) noteJoin(id ID) {
	f := m.items[id].form
	t, join := f.thread, f.thread.nodes[0]
	if t.under != nil {
		m.items[id].header = m.headerOf(f.object, t.under)
		return
	}
	if t.unheard || len(t.nodes) > 1 || join.action != nil || len(join.children) < minParts {
		return
	}
	sequel := &node{then: join.then}
	groups := components(append([]*node{sequel}, join.children...))
	if len(groups[0]) > 1 || len(groups)-1 < minParts {
		return
	}
	var parts []*form
	for _, group := range groups[1:] {
		parts = append(parts, threadForm(f.object, &thread{nodes: copyNodes(group, freshVariables(), 0), under: join.then}))
	}
	opening := m.newRewrite([]ID{id}, parts, fromTag)
	m.items[id].header, m.items[id].opening = m.headerOf(f.object, join.then), &opening
	m.noteLineage(&opening)
}

// touchesJoins reports whether a rewrite may call for a join to be opened or closed.
func (m *Model) touchesJoins(r *rewrite) bool {
	if len(m.headers) == 0 {
		return false
	}
	gained := map[int32]int{}
	for sign, ids := range map[int][]ID{-1: r.remove, 1: r.add} {
		for _, id := range ids {
			if m.items[id].opening != nil {
				return true
			}
			gained[m.items[id].header] += sign
		}
	}
	for header, parts := range gained {
		if header != 0 && parts < 0 {
			return true
		}
	}
	return false
}

func (m *Model) studyClosing(need *Need) lesson {
	first := m.items[need.state[0]].form
	join := &node{then: freshVariables().terms(first.thread.under)}
	positions := 0
	for _, id := range need.state {
		part := m.items[id].form
		join.children = append(join.children, copyNodes(part.thread.nodes, freshVariables(), positions)...)
		positions += len(part.positions)
	}
	if len(join.children) == 1 {
		join.children[0].then = append(join.children[0].then, join.then...)
		join = join.children[0]
	}
	closed := threadForm(first.object, &thread{nodes: []*node{join}})
	return func() {
		closing := m.newRewrite(need.state, []*form{closed}, fromTag)
		m.closings[need.key] = &closing
		m.noteLineage(&closing)
	}
}

// settleJoins opens and closes the joins of the working state. It reports false if it has a need.
func (x *Expander) settleJoins() bool {
	for {
		r, ok := x.unsettledJoin()
		if r == nil {
			return ok
		}
		x.work.apply(x.model, r, -1)
	}
}

type joinCount struct {
	header, parts, closed int32
	last                  ID // of those that are closed
}

func (x *Expander) unsettledJoin() (r *rewrite, ok bool) {
	m := x.model
	x.joins = x.joins[:0]
	for _, e := range x.work.entries {
		it := &m.items[e.id]
		if it.header == 0 {
			continue
		}
		i := slices.IndexFunc(x.joins, func(c joinCount) bool { return c.header == it.header })
		if i < 0 {
			i, x.joins = len(x.joins), append(x.joins, joinCount{header: it.header})
		}
		if count := &x.joins[i]; it.opening != nil {
			count.closed, count.last = count.closed+1, e.id
		} else {
			count.parts++
		}
	}
	for _, count := range x.joins {
		if count.parts == 0 && count.closed == 1 {
			return m.items[count.last].opening, true
		}
		if count.parts > 0 && (count.parts < minParts || count.closed > 0) {
			r = x.closing(count.header)
			return r, r != nil
		}
	}
	return nil, true
}

func (x *Expander) closing(header int32) *rewrite {
	var parts []ID
	x.key = x.key[:0]
	for _, e := range x.work.entries {
		if it := &x.model.items[e.id]; it.header == header && it.opening == nil {
			parts, x.key = append(parts, e.id), binary.AppendUvarint(x.key, uint64(e.id))
		}
	}
	r := x.model.closings[string(x.key)]
	if r == nil {
		x.Needs = append(x.Needs, Need{gap{kind: needClosing, key: string(x.key)}, parts})
	}
	return r
}
