package page

import (
	"cmp"
	"slices"

	"github.com/logical-action-systems/las-go/adt"
	"github.com/logical-action-systems/las-go/prolog/term"
)

// A ledger knows which step took each assertion that is missing, and made each that is there.
// That is as near as the language comes to saying who holds what.
type ledger struct {
	deeds   map[*adt.Object]map[string][]deed // by assertion; the deeds of one are all alike in made
	callers map[uint64]uint64                 // for a branch that serves a call, the one that made the call
	latest  map[uint64]uint64                 // for a caller, the branch that its latest call started
	parents map[uint64]uint64                 // for a branch that was forked, the one that forked
}

type deed struct {
	assertion term.Frozen
	text      string
	made      bool
	branch    uint64
	step      int
}

func newLedger() *ledger {
	return &ledger{map[*adt.Object]map[string][]deed{}, map[uint64]uint64{}, map[uint64]uint64{}, map[uint64]uint64{}}
}

func (l *ledger) note(owner *adt.Object, d deed) {
	if l.deeds[owner] == nil {
		l.deeds[owner] = map[string][]deed{}
	}
	earlier := l.deeds[owner][d.text]
	if len(earlier) > 0 && earlier[0].made != d.made {
		// A branch undoes its own deed if it has one, and otherwise the oldest.
		i := max(slices.IndexFunc(earlier, func(e deed) bool { return l.related(e.branch, d.branch) }), 0)
		if earlier = slices.Delete(earlier, i, i+1); len(earlier) > 0 {
			l.deeds[owner][d.text] = earlier
			return
		}
	}
	l.deeds[owner][d.text] = append(earlier, d)
}

// related reports whether two branches are one, or serve calls that one made.
func (l *ledger) related(a, b uint64) bool {
	return cmp.Or(l.callers[a], a) == cmp.Or(l.callers[b], b)
}

func (l *ledger) noteCall(e *adt.Event) {
	if e.Started != 0 {
		l.callers[e.Started], l.latest[e.Branch] = e.Branch, e.Started
	}
}

func (l *ledger) noteFork(child, parent uint64) {
	if l.origin(child) == 0 && child != parent {
		l.parents[child] = parent
	}
}

func (l *ledger) origin(branch uint64) uint64 { return cmp.Or(l.callers[branch], l.parents[branch]) }

func (l *ledger) forget(o *adt.Object) { delete(l.deeds, o) }

// mostDeeds is the most steps that are blamed for one condition.
const mostDeeds = 8

// blame returns the latest deeds that made, or took, an assertion that matches.
func (l *ledger) blame(owner *adt.Object, written string, pattern term.Term, made bool) (found []deed) {
	add := func(deeds []deed) {
		if len(deeds) > 0 && deeds[0].made == made {
			found = append(found, deeds...)
		}
	}
	if pattern == nil || term.Ground(pattern) {
		add(l.deeds[owner][written])
	} else {
		var trail term.Trail
		for _, deeds := range l.deeds[owner] {
			start := trail.Mark()
			if trail.Unify(pattern, deeds[0].assertion.Thaw(nil)) {
				add(deeds)
			}
			trail.Undo(start)
		}
	}
	slices.SortFunc(found, func(a, b deed) int { return cmp.Or(b.step-a.step, cmp.Compare(a.text, b.text)) })
	return found[:min(len(found), mostDeeds)]
}
