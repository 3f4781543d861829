package stm

import (
	"slices"

	"github.com/logical-action-systems/las-go/agenda"
)

// Valid reports whether no commit since the turn began has changed an assertion that matches a pattern
// it looked up, or removed one that it removes.
func (t *Txn) Valid() bool {
	if t.turn == nil {
		return true
	}
	var removed map[*agenda.Assertion]bool
	for v := t.turn.version.next.Load(); v != nil; v = v.next.Load() {
		for _, c := range v.changes {
			a := c.Assertion
			if a.Predicate.Index >= len(t.drafts) {
				continue
			}
			switch d := t.drafts[a.Predicate.Index]; {
			case d == nil || !d.used:
			case d.readAll || t.turn.saw(a):
				return false
			case c.Added || !d.changed:
			case d.large == nil:
				if slices.Contains(d.base, a) && !slices.Contains(d.rows, a) {
					return false
				}
			default:
				if removed == nil {
					removed = t.removedFromLarge()
				}
				if removed[a] {
					return false
				}
			}
		}
	}
	return true
}

func (t *Txn) removedFromLarge() map[*agenda.Assertion]bool {
	removed := map[*agenda.Assertion]bool{}
	for _, d := range t.used {
		if d.large != nil {
			for _, a := range d.large.log.removed {
				removed[a] = true
			}
		}
	}
	return removed
}

// Commit ends the turn. If it is [Txn.Valid], Commit publishes its net change and returns that, for the
// caller to keep but not to alter. Otherwise it rolls back. To remove an assertion and add an equal one
// is no change, unless they are [term.Frozen.Large].
func (t *Txn) Commit() (changes []Change, ok bool) { return t.commit(true) }

// CommitUnchecked is Commit without validation. It loses updates, and is for testing what detects that.
func (t *Txn) CommitUnchecked() []Change {
	changes, _ := t.commit(false)
	return changes
}

// Rollback ends the turn and takes back its changes.
func (t *Txn) Rollback() {
	if t.store == nil {
		t.endPrivate((*draft).undo)
		return
	}
	for _, d := range t.used {
		d.forget()
		d.used, d.changed, d.readAll = false, false, false
	}
	if t.turn != nil {
		t.turn.release()
	}
	t.used, t.turn, t.fork = t.used[:0], nil, nil
}

func (t *Txn) endPrivate(settle func(*draft)) {
	for _, d := range t.used {
		if d.changed {
			settle(d)
		}
		d.used, d.changed = false, false
	}
	t.used = t.used[:0]
}

// An edit is the net change to one predicate.
type edit struct {
	predicate *agenda.Predicate
	delta
}

func (t *Txn) commit(validate bool) ([]Change, bool) {
	if t.store == nil {
		t.endPrivate((*draft).keep)
		return nil, true
	}
	defer t.Rollback()
	var room [4]edit
	edits := room[:0]
	for _, d := range t.used {
		if d.changed {
			net := d.net()
			if net.dropRestored(); len(net.removed)+len(net.added) > 0 {
				edits = append(edits, edit{d.predicate, net})
			}
		}
	}
	if len(edits) == 0 {
		return nil, !validate || t.Valid()
	}
	return t.store.update(func(w *session) (changes []Change, ok bool) {
		if validate && !t.Valid() {
			return nil, false
		}
		for _, e := range edits {
			changes = w.apply(e.predicate, e.delta, changes)
		}
		return slices.Clip(changes), true
	})
}
