package play

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"slices"

	"github.com/logical-action-systems/las-go/adt"
	"github.com/logical-action-systems/las-go/prolog/term"
	"github.com/logical-action-systems/las-go/prolog/text"
)

// A Lasso watches a run come back to a state by a fair path. The run could then go round for ever,
// which lets one finite run prove that something may never happen.
type Lasso struct {
	Strong bool // the path must be strongly fair
	Length int  // of the last cycle found
	Looks  int  // the states that it has looked at
	Work   int  // what that has cost, in plain steps

	next    int // the step that it expects; it starts afresh after a gap
	visits  map[[sha256.Size]byte][]int
	chances map[*adt.Branch]chance
}

// A chance holds one more than the latest steps after which an action could step, and could not.
type chance struct{ able, blocked int }

// look notes the present state. It returns the latest step after which a fair cycle to here began, or -1.
func (l *Lasso) look(p *Player) (start int) {
	if l.visits == nil || p.Steps != l.next {
		l.visits, l.chances = map[[sha256.Size]byte][]int{}, map[*adt.Branch]chance{}
	}
	l.next, l.Looks, start = p.Steps+1, l.Looks+1, -1
	key, size := stateKey(p.Sim.Image())
	if l.Work += lookWork + size/bytesPerStep; size >= largestState {
		l.visits = nil
		return start
	}
	for _, earlier := range l.visits[key] {
		if l.fair(p, earlier) {
			start, l.Length = earlier, p.Steps-earlier
		}
	}
	l.visits[key] = append(l.visits[key], p.Steps)
	for b := range p.Sim.Branches() {
		c := l.chances[b]
		if p.CanStep(b) {
			c.able = l.next
		} else {
			c.blocked = l.next
		}
		l.chances[b] = c
	}
	return start
}

func (l *Lasso) fair(p *Player, start int) bool {
	for b := range p.Sim.Branches() {
		c := l.chances[b]
		if passedOver := c.blocked <= start || l.Strong && c.able > start; passedOver && !b.Sent() && p.Entry(b).Since <= start {
			return false
		}
	}
	return true
}

const (
	largestState = 16 << 10 // the text of one that a lasso looks at is shorter
	lookWork     = 8
	bytesPerStep = 24
)

// stateKey is equal only for states that are the same, fresh names and all, unless size is largestState or more.
func stateKey(image *adt.Image) (key [sha256.Size]byte, size int) {
	type task struct {
		text string
		*adt.TaskImage
	}
	var all []byte
	var tasks []task
	room := largestState
	write := func(parts ...term.Term) string {
		s, _ := text.Write(term.List(parts...), text.Options{Quoted: true, MaxSize: max(room, 1)})
		room -= len(s)
		return s
	}
	for _, o := range image.Objects {
		if o.Interpreter != nil || len(o.Assertions) > room {
			return key, largestState
		}
		parts := []term.Term{o.Name, o.Type.Thaw(nil)}
		for _, a := range o.Assertions {
			parts = append(parts, a.Term.Thaw(nil))
		}
		all = append(all, write(parts...)...)
		for i := range o.Tasks {
			tasks = append(tasks, task{write(o.Name, taskTerm(&o.Tasks[i])), &o.Tasks[i]})
		}
	}
	slices.SortStableFunc(tasks, func(a, b task) int { return cmp.Compare(a.text, b.text) })
	callers := map[uint64][2]int{}
	for i, t := range tasks {
		for j, node := range t.Nodes {
			if node.Sent {
				callers[node.Branch] = [2]int{i + 1, j}
			}
		}
	}
	for _, t := range tasks {
		all = fmt.Append(all, t.text, callers[t.Caller], t.Started)
	}
	return sha256.Sum256(all), largestState - room
}

func taskTerm(t *adt.TaskImage) term.Term {
	orNil := func(t term.Term) term.Term {
		if t == nil {
			return term.Nil
		}
		return term.List(t)
	}
	parts := []term.Term{orNil(t.Call)}
	for _, node := range t.Nodes {
		marks := term.String(fmt.Sprint(node.Parent, node.Sent, node.Named))
		parts = append(parts, marks, orNil(node.Action), term.List(node.Then...))
	}
	return term.List(parts...)
}
