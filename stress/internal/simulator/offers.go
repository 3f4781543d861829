package simulator

import (
	"strings"

	"github.com/logical-action-systems/las-go/adt"
	"github.com/logical-action-systems/las-go/agenda"
	"github.com/logical-action-systems/las-go/stress/internal/page"
	"github.com/logical-action-systems/las-go/stress/internal/play"
	"github.com/logical-action-systems/las-go/stress/internal/trace"
)

const (
	mostOffers  = 100       // the actions whose steps are listed
	mostWays    = 8         // the steps that are listed for one action
	mostCounted = 1000      // the solutions that are counted for one action
	mostChoices = 1_000_000 // the latest solution that can be asked for
)

// An offer is the ways in which one action can step.
type offer struct {
	Steps []trace.Step `json:"steps"`
	Ways  int          `json:"ways"`  // more than mostCounted means at least so many
	Reads bool         `json:"reads"` // the step takes a line of input
}

// offers takes each possible step in a copy of the state, to see what it would do.
func offers(r *page.Recording) (all []offer, omitted int) {
	p := r.Player
	if p.Sim.Fault() != nil {
		return nil, 0
	}
	twin := p.Setup
	twin.Options.From = p.Sim.Image()
	for _, b := range r.Branches() {
		if _, blocked := p.Sim.Peek(b); blocked {
			continue
		}
		if len(all) == mostOffers {
			omitted++
		} else if o := offerOf(p, twin, b); o.Steps != nil {
			all = append(all, o)
		}
	}
	return all, omitted
}

func offerOf(p *play.Player, twin play.Setup, b *adt.Branch) offer {
	o := offer{Ways: 1}
	for way := 0; way < min(o.Ways, mostWays); way++ {
		chooser := &agenda.Chooser{Most: mostCounted, Choose: func(n int) int { o.Ways = n; return way }}
		trial, err := play.New(p.Context, twin, true)
		if err != nil || !trial.Step(trial.Find(b.ID()), chooser) {
			break
		}
		step := new(trace.Narrator).Step(trial.Event)
		o.Steps, o.Reads = append(o.Steps, step), step.Rule == "" && strings.HasPrefix(step.Action, "read_line(")
	}
	return o
}
