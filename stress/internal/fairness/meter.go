package fairness

import (
	"strconv"

	"github.com/logical-action-systems/las-go/adt"
	"github.com/logical-action-systems/las-go/prolog/term"
	"github.com/logical-action-systems/las-go/stress/internal/play"
	"github.com/logical-action-systems/las-go/stress/internal/trace"
)

// A Meter adds one run to a table. It uses the Tag of the player's entries.
//
// A branch is named by its first action. The branches that serve calls come and go, so they share a row
// for each action's name; so do all branches, and all objects of a type, once a run has many rows.
type Meter struct {
	table  *Table
	player *play.Player
	rows   []*Row // by Tag, less one
	names  map[nameKey]*name
}

type nameKey struct {
	object *adt.Object // nil once all objects of the type share their rows
	kind   *adt.Type
	action term.Indicator
	text   string
}

// A name is shared by the branches that began alike. Those that are there together have a row each.
type name struct {
	object, branch string
	pooled         bool
	tags           []int
	holders        []*play.Entry
}

const (
	mostNames = 1024 // in one run, before they are shared
	mostTwins = 16
)

// The text of a create changes when it is given its name.
var create = term.Indicator{Name: term.NewAtom("create"), Arity: 2}

// NewMeter starts measuring a run.
func NewMeter(table *Table, p *play.Player) *Meter {
	return &Meter{table: table, player: p, names: map[nameKey]*name{}}
}

// Row returns the row of a ready action.
func (m *Meter) Row(e *play.Entry) *Row {
	if e.Tag == 0 {
		e.Tag = m.tag(e)
	}
	return m.rows[e.Tag-1]
}

// Step counts a step that came after such a wait.
func (r *Row) Step(wait int) {
	r.Steps++
	r.wait(wait)
}

func (m *Meter) tag(e *play.Entry) int {
	n, shared := m.name(e.Branch)
	for i, holder := range n.holders {
		if shared || holder.Tag != n.tags[i] || holder.Branch.Done() || i == mostTwins-1 {
			n.holders[i] = e
			if i == mostTwins-1 {
				m.rows[n.tags[i]-1].Pooled = true
			}
			return n.tags[i]
		}
	}
	branch := n.branch
	if len(n.tags) > 0 {
		branch += " [" + strconv.Itoa(len(n.tags)+1) + "]"
	}
	row := m.table.row(n.object, branch)
	row.Pooled, m.rows = row.Pooled || n.pooled, append(m.rows, row)
	n.tags, n.holders = append(n.tags, len(m.rows)), append(n.holders, e)
	return len(m.rows)
}

func (m *Meter) name(b *adt.Branch) (n *name, shared bool) {
	o, full := b.Object(), len(m.names) >= mostNames
	key := nameKey{object: o}
	action, _, known := term.Callable(b.Action())
	if key.action, shared = action, known && (full || b.Called() || action == create); !shared {
		key.text = trace.Action(b.Action())
	}
	if full && m.names[key] == nil {
		key.object, key.kind = nil, o.Type()
	}
	if n = m.names[key]; n != nil {
		return n, shared
	}
	n = &name{object: trace.Action(o.Name()), branch: key.text, pooled: full}
	if key.object == nil && o != m.player.Sim.World() {
		n.object = "other " + o.Type().Name.String()
	}
	if shared && b.Called() {
		n.branch = "calls of " + action.String()
	} else if shared {
		n.branch = action.String()
	}
	m.names[key] = n
	return n, shared
}

// An action seems to starve if it waits for the later half of a run, and that is long enough for many
// rounds of all the branches.
const (
	suspectWait   = 100
	suspectRounds = 10
)

// End counts the waits of a run that was cut off. No wait of one that ended says anything of fairness.
func (m *Meter) End(cutOff bool) {
	defer m.table.trim()
	if !cutOff {
		return
	}
	p, branches := m.player, 0
	for range p.Unexcused() {
		branches++
	}
	starved := map[*Row]bool{}
	for b := range p.Unexcused() {
		row, wait := m.Row(p.Entry(b)), p.Wait(b)
		row.wait(wait)
		if wait >= max(p.Steps/2, suspectWait, suspectRounds*branches) && !starved[row] {
			starved[row] = true
			row.Starved++
			row.Waiting = max(row.Waiting, trace.Action(b.Action()))
		}
	}
	excuses := p.Sim.Excuses()
	for b := range p.Sim.Branches() {
		if e := p.Entry(b); e.Born <= p.Steps/2 && (!excuses.Excused(b) || e.Since > p.Steps/2) {
			m.Row(e).Lasting = true
		}
	}
}
