package replay

import (
	"fmt"
	"slices"
	"strings"

	"github.com/logical-action-systems/las-go/adt"
	"github.com/logical-action-systems/las-go/stress/internal/play"
	"github.com/logical-action-systems/las-go/stress/internal/report"
)

// A lap follows, through one round of a cycle, the actions that are ready at its start.
type lap struct {
	player  *play.Player
	start   int
	outline string
	idlers  []idler         // those that have not stepped yet
	stepped map[string]bool // how the actions that have stepped look
}

type idler struct {
	branch  *adt.Branch
	able    int // the states in which it could step
	blocked int // the first state in which it could not, as a number of steps; -1 if there is none
}

func newLap(p *play.Player) *lap {
	l := &lap{player: p, start: p.Steps, outline: p.Outline(), stepped: map[string]bool{}}
	for b := range p.Sim.Branches() {
		if p.Entry(b); !b.Sent() {
			l.idlers = append(l.idlers, idler{branch: b, blocked: -1})
		}
	}
	return l
}

func (l *lap) before(move play.Move) {
	l.dropMoved()
	if b := l.player.Find(move.Branch); b != nil {
		l.stepped[looks(b)] = true
	}
	for i := range l.idlers {
		if idle := &l.idlers[i]; idle.branch.ID() == move.Branch || l.player.CanStep(idle.branch) {
			idle.able++
		} else if idle.blocked < 0 {
			idle.blocked = l.player.Steps
		}
	}
}

func (l *lap) dropMoved() {
	l.idlers = slices.DeleteFunc(l.idlers, func(idle idler) bool {
		return idle.branch.Done() || idle.branch.Sent() || l.player.Entry(idle.branch).Since > l.start
	})
}

func looks(b *adt.Branch) string {
	return play.Anonymous(b.Object().Name()) + ":" + play.Anonymous(b.Action())
}

// mostIdlers is the most actions whose standing still is explained one by one.
const mostIdlers = 12

// judgeLap confirms that the cycle can be repeated fairly, and says why.
func (r *run) judgeLap() (string, error) {
	l := r.lap
	if r.Player.Sim.Fault() != nil || l.outline != r.Player.Outline() {
		return "", unconfirmed("the cycle does not lead back to the state where it began")
	}
	l.dropMoved()
	var reasons []string
	strong := true
	for _, idle := range l.idlers {
		name := r.name(idle.branch)
		switch {
		case idle.able == 0:
			reasons = append(reasons, name+" cannot step anywhere in the cycle")
		case idle.blocked < 0 && idle.branch.ID() != r.Victim && l.stepped[looks(idle.branch)]:
			reasons = append(reasons, name+" takes turns with a branch that looks the same, and steps on a later round")
		case idle.blocked < 0:
			return "", unconfirmed("the cycle is not fair: %s could step all the way round, and does not", name)
		default:
			strong = false
			reasons = append(reasons, fmt.Sprintf("%s can step in only %d of the cycle's %d states: %s, for one, it cannot",
				name, idle.able, len(r.Cycle), moment(idle.blocked)))
		}
	}
	return wordFairness(reasons, strong), nil
}

func wordFairness(reasons []string, strong bool) string {
	if len(reasons) == 0 {
		return "The cycle is fair, weakly and strongly: no action stays ready all the way round.\n"
	}
	var out strings.Builder
	if strong {
		out.WriteString("The cycle is fair, weakly and strongly: no action that gets a chance to step is passed over for ever.\n")
	} else {
		out.WriteString("The cycle is weakly fair: no action stays able to step all the way round without stepping.\n")
	}
	for _, reason := range reasons[:min(len(reasons), mostIdlers)] {
		out.WriteString("  " + reason + "\n")
	}
	if more := len(reasons) - mostIdlers; more > 0 {
		out.WriteString("  and likewise " + report.Count(more, "more action", "more actions") + "\n")
	}
	out.WriteString("  every other ready action steps, is dropped, or awaits the reply to a call\n")
	if !strong {
		out.WriteString("Strong fairness would rule this cycle out; --fairness strong looks for one that it allows.\n")
	}
	return out.String()
}
