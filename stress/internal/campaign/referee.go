package campaign

import (
	"context"
	"errors"
	"slices"

	"github.com/logical-action-systems/las-go/adt"
	"github.com/logical-action-systems/las-go/agenda"
	"github.com/logical-action-systems/las-go/prolog/term"
	"github.com/logical-action-systems/las-go/stress/internal/fairness"
	"github.com/logical-action-systems/las-go/stress/internal/play"
	"github.com/logical-action-systems/las-go/stress/internal/trace"
)

// Start begins a run. It returns nil if ctx has ended or, as the summary then says, the first state has a fault.
func Start(ctx context.Context, setup play.Setup, observe bool, number int, summary *Summary) (*play.Player, error) {
	p, err := play.New(ctx, setup, observe)
	switch {
	case ctx.Err() != nil:
		return nil, nil
	case errors.As(err, new(*adt.Fault)):
		summary.Runs++
		summary.Fail(Failure{Ending: trace.Ending{Claim: play.Claim{Kind: play.Fault}}, Run: number})
		return nil, nil
	}
	return p, err
}

// A Referee judges one run, and adds it to a summary.
type Referee struct {
	player  *play.Player
	summary *Summary
	monitor *play.Monitor
	meter   *fairness.Meter // nil if the run is not fair
	unfired map[term.Indicator][]int
	lasso   play.Lasso
	huntAt  int // how long a promise must be owed before the next hunt for a cycle
	all     bool
	number  int
	over    bool

	// Of the step that is being tried.
	row  *fairness.Row
	wait int
}

// NewReferee judges the first state of a run. Only if its scheduler is fair do its waits count.
func NewReferee(p *play.Player, plan Plan, number int, fair bool, summary *Summary) *Referee {
	r := &Referee{player: p, summary: summary, monitor: play.NewMonitor(p, nil), all: plan.All, number: number}
	r.lasso.Strong, r.huntAt = plan.Strong, firstHunt
	if fair {
		r.meter, r.monitor.MaxWait = fairness.NewMeter(&summary.Fairness, p), plan.MaxWait
		summary.Measured++
	}
	r.unfired = map[term.Indicator][]int{}
	for i, rule := range p.Setup.Program.Rules() {
		if !summary.Fired[i] {
			name, _, _ := term.Callable(rule.Head.Thaw(nil))
			r.unfired[name] = append(r.unfired[name], i)
		}
	}
	r.look()
	return r
}

// Over reports whether the run has shown all that is wanted of it.
func (r *Referee) Over() bool { return r.over }

// Properties returns the number of properties that are judged in each state.
func (r *Referee) Properties() int { return len(r.monitor.Watches) }

// Before must precede each attempt to step an action.
func (r *Referee) Before(b *adt.Branch) {
	if r.meter != nil {
		e := r.player.Entry(b)
		r.row, r.wait = r.meter.Row(e), r.player.Steps-e.Since
	}
	if len(r.unfired) > 0 {
		r.peek(b)
	}
}

// peek finds the step's rule without the cost of an event, and only while that could be a new one.
func (r *Referee) peek(b *adt.Branch) {
	name, _, _ := term.Callable(b.Action())
	if len(r.unfired[name]) == 0 {
		return
	}
	if rule, _ := r.player.Sim.Peek(b); rule != nil {
		r.noteRule(name, rule)
	}
}

func (r *Referee) noteRule(name term.Indicator, rule *agenda.Rule) {
	rules := r.player.Setup.Program.Rules()
	if i := slices.IndexFunc(r.unfired[name], func(i int) bool { return rules[i] == rule }); i >= 0 {
		r.summary.Fired[r.unfired[name][i]] = true
		if r.unfired[name] = slices.Delete(r.unfired[name], i, i+1); len(r.unfired[name]) == 0 {
			delete(r.unfired, name)
		}
	}
}

// Stepped must follow each step.
func (r *Referee) Stepped() {
	if r.meter != nil {
		r.row.Step(r.wait)
	}
	r.look()
}

// Crashed must follow each crash.
func (r *Referee) Crashed() {
	r.summary.Crashes++
	r.look()
}

// Looking for a cycle is slow. A hunt starts when a promise has long been owed, lasts for so many states,
// and is put off longer each time.
const (
	firstHunt  = 64
	huntLength = 256
)

func (r *Referee) hunt() {
	switch owed := r.monitor.Owed(); {
	case r.monitor.Lasso == nil && owed >= r.huntAt:
		r.monitor.Lasso, r.lasso.Looks = &r.lasso, 0
	case r.monitor.Lasso != nil && (owed == 0 || r.lasso.Looks >= huntLength):
		r.monitor.Lasso, r.huntAt = nil, 4*r.huntAt
	}
}

func (r *Referee) look() {
	r.hunt()
	for !r.over {
		claim := r.monitor.Look()
		switch {
		case claim == nil:
			return
		case r.player.Context.Err() != nil:
			r.over = true
			return
		}
		failure := Failure{Ending: trace.Ending{Claim: *claim}}
		if claim.Kind == string(adt.Progress) {
			failure.Cycle = r.lasso.Length
		}
		r.fail(failure)
		// The run can go on to show something else.
		if r.over = !r.all || r.player.Sim.Fault() != nil; claim.Kind == play.Starvation {
			r.monitor.MaxWait = 0
		} else if !r.over {
			r.monitor.Watches = slices.DeleteFunc(r.monitor.Watches, func(w play.Watch) bool {
				return claim.Concerns(w.Property) && (claim.Kind != play.Fault || w.Err != nil)
			})
		}
	}
}

// Fail ends the run with a failure.
func (r *Referee) Fail(ending trace.Ending) { r.fail(Failure{Ending: ending}) }

func (r *Referee) fail(f Failure) {
	r.over, f.Run, f.Steps = true, r.number, r.player.Steps
	r.summary.Fail(f)
}

// End closes the run. ended says that no step is possible.
func (r *Referee) End(ended bool) {
	cutOff := !ended && !r.over
	if ended && !r.over {
		for _, claim := range r.monitor.End() {
			if r.Fail(trace.Ending{Claim: claim}); !r.all {
				break
			}
		}
	}
	if r.meter != nil {
		r.meter.End(cutOff)
	}
	s := r.summary
	s.Runs, s.Steps = s.Runs+1, s.Steps+int64(r.player.Steps)
	s.Work += int64(r.lasso.Work)
	if cutOff {
		s.CutOff++
	}
	for _, w := range r.monitor.Watches {
		if w.Kind == adt.Reachable && w.Held {
			s.Reached[w.Name]++
		}
	}
}
