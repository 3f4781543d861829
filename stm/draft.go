package stm

import (
	"slices"

	"github.com/logical-action-systems/las-go/agenda"
)

// A draft is one predicate as a transaction sees it.
type draft struct {
	predicate *agenda.Predicate
	rows      []*agenda.Assertion // a small predicate as it is now
	base      []*agenda.Assertion // and as it was when the turn began; a store's own, unless private
	large     *largeDraft
	version   uint64 // the number of the version that base is from, or 0
	used      bool   // in this turn
	changed   bool   // in this turn
	readAll   bool   // the read set has the pattern for everything
	_         [48]byte
}

// newDraft gives a draft and its rows whole cache lines. Every step writes them, and would otherwise take
// a line from another core that reads what lies beside them.
func newDraft(p *agenda.Predicate) *draft {
	return &draft{predicate: p, rows: make([]*agenda.Assertion, 0, 8)}
}

// A largeDraft is a table in the transaction's own fork of the database, and a log of this turn's changes.
type largeDraft struct {
	*table
	log     delta
	written int // so many of log.added are in the table; the rest wait for a lookup
}

func (l *largeDraft) flush() {
	if l.written < len(l.log.added) {
		l.addAll(l.log.added[l.written:])
		l.written = len(l.log.added)
	}
}

func (l *largeDraft) drop(a *agenda.Assertion) {
	if !l.remove(a) {
		if l.flush(); !l.remove(a) {
			return
		}
	}
	l.log.removed = append(l.log.removed, a)
}

// grow moves a small draft to pages.
func (d *draft) grow(fork *session) {
	log := difference(d.base, d.rows)
	d.large = &largeDraft{fork.open(header{predicate: d.predicate, rows: d.rows}), log, len(log.added)}
	d.rows, d.base = nil, nil
}

// net returns the turn's changes. It spoils the log of additions, so the turn must end;
// that of removals is left for validation.
func (d *draft) net() delta {
	if d.large == nil {
		return difference(d.base, d.rows)
	}
	net := delta{slices.Clone(d.large.log.removed), d.large.log.added}
	net.dropFleeting()
	return net
}

// header returns a row for the draft as it is now.
func (d *draft) header() header {
	if d.large == nil {
		return header{predicate: d.predicate, rows: slices.Clone(d.rows)}
	}
	d.large.flush()
	return d.large.header()
}

// keep makes the changes to a private draft permanent.
func (d *draft) keep() {
	if l := d.large; l != nil {
		l.flush()
		if l.log, l.written = (delta{reuse(l.log.removed), reuse(l.log.added)}), 0; l.size > shrinkAt {
			return
		}
		d.rows, d.large = l.collapse(), nil
	}
	d.base = overwrite(d.base, d.rows)
}

// undo takes back the changes to a private draft.
func (d *draft) undo() {
	l := d.large
	if l == nil {
		d.rows = overwrite(d.rows, d.base)
		return
	}
	l.log.added = l.log.added[:l.written]
	net := d.net()
	for _, a := range net.added {
		l.remove(a)
	}
	l.addAll(net.removed)
	d.keep()
}

// forget takes back the changes to a shared draft, and lets go of a large one.
func (d *draft) forget() {
	if d.large != nil {
		d.large, d.version = nil, 0
	} else if d.changed {
		d.rows = overwrite(d.rows, d.base)
	}
}

// overwrite copies from into the room of to, and leaves nothing of to for the collector to keep.
func overwrite(to, from []*agenda.Assertion) []*agenda.Assertion {
	if len(to) > len(from) {
		clear(to[len(from):])
	}
	return append(to[:0], from...)
}

// reuse empties a log, and keeps its room only if that is little.
func reuse(log []*agenda.Assertion) []*agenda.Assertion {
	if cap(log) > pageSize {
		return nil
	}
	clear(log[:cap(log)])
	return log[:0]
}
