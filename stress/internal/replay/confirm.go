package replay

import (
	"fmt"
	"strings"

	"github.com/logical-action-systems/las-go/adt"
	"github.com/logical-action-systems/las-go/stress/internal/play"
	"github.com/logical-action-systems/las-go/stress/internal/report"
	"github.com/logical-action-systems/las-go/stress/internal/trace"
)

// confirm checks the claim in the last state, and words the message and the explanation.
func (r *run) confirm() error {
	for _, w := range r.monitor.Watches {
		if r.Property == nil || w.Err != nil {
			r.Property = w.Property
		}
	}
	if r.Property == nil && r.Name != "" {
		return unconfirmed("it no longer has the property %s", r.Name)
	}
	switch r.Kind {
	case play.Deadlock:
		return r.confirmDeadlock()
	case play.Fault:
		return r.confirmFault()
	case play.Starvation:
		return r.confirmStarvation()
	case string(adt.Progress):
		return r.confirmBrokenPromise()
	case string(adt.Always), string(adt.Never):
		return r.confirmInvariant()
	}
	r.Explanation = describeState(r.Player, true)
	if step := r.Forbidden; step != nil && r.Player.Take(step.Move()) == nil && step.Same(r.narrator.Step(r.Player.Event)) {
		return unconfirmed("it also allows the step that the runtime was blamed for")
	}
	return nil
}

func (r *run) standstill() (*adt.Standstill, error) {
	if r.Player.Sim.Fault() != nil {
		return nil, unconfirmed("it ends in a fault")
	}
	if b := r.Player.Possible(); b != nil {
		return nil, unconfirmed("the run does not end there: %s can step", r.name(b))
	}
	return r.Player.Sim.Standstill(), nil
}

func (r *run) confirmDeadlock() error {
	end, err := r.standstill()
	if err != nil {
		return err
	}
	if !end.Deadlocked() {
		return unconfirmed("the end is no deadlock: nothing waits that is not declared idle")
	}
	r.Message = "no step is possible, and " + report.Count(end.Stuck, "action waits", "actions wait")
	r.Explanation = describeState(r.Player, false) + "\nWho waits for what:\n" + end.Report()
	return nil
}

func (r *run) confirmFault() error {
	if fault := r.Player.Sim.Fault(); fault != nil && r.Name == "" {
		r.describeFault(fault)
		r.Explanation = describeState(r.Player, false) + "\n" + r.Explanation
		return nil
	}
	for _, w := range r.monitor.Watches {
		if w.Err != nil {
			r.Message = fmt.Sprintf("the goal of %s %s raises an error: %v", w.Kind, w.Name, w.Err)
			r.Explanation = describeState(r.Player, true)
			return nil
		}
	}
	return unconfirmed("there is no fault")
}

func (r *run) describeFault(fault *adt.Fault) {
	r.Message = fault.Err.Error()
	r.Explanation += fault.Error() + "\n"
	if fault.Place.Known() {
		r.Explanation += fault.Place.Excerpt() + "\n"
	}
}

func (r *run) confirmInvariant() error {
	if r.seen == nil || !r.seen.Same(r.Claim) {
		return unconfirmed("the last state does not violate %s %s", r.Kind, r.Name)
	}
	r.Message = "a state is reached in which its goal holds"
	if r.Kind == string(adt.Always) {
		r.Message = "a state is reached in which its goal does not hold"
	}
	r.Explanation = describeState(r.Player, true)
	return nil
}

func (r *run) confirmBrokenPromise() error {
	if r.Property == nil {
		return unconfirmed("the trace does not name its property")
	}
	w := r.monitor.Watches[0]
	if w.Owed < 0 || r.lap != nil && r.kept > len(r.Trace) {
		return unconfirmed("the run keeps the promise of progress %s", r.Name)
	}
	promise := fmt.Sprintf("The left side of ~> holds %s. The right side does not hold then or later.\n", moment(w.Owed))
	if r.lap != nil {
		fairness, err := r.judgeLap()
		r.Message = "on an endless fair run, what it promises never comes"
		r.Explanation = promise + "\n" + fairness
		return err
	}
	end, err := r.standstill()
	if err != nil {
		return err
	}
	r.Message = "a run ends without what it promises"
	r.Explanation = promise + "\n" + describeState(r.Player, false)
	if end.Deadlocked() {
		r.Explanation += "\nThe run ends in a deadlock:\n" + end.Report()
	}
	return nil
}

func (r *run) confirmStarvation() error {
	p := r.Player
	victim := p.Find(r.Victim)
	switch {
	case victim == nil:
		return unconfirmed("the branch that starves is not there at the end")
	case p.Sim.Excuses().Excused(victim):
		return unconfirmed("%s is declared idle", r.name(victim))
	case r.lap == nil && p.Wait(victim) <= r.MaxWait:
		return unconfirmed("%s has waited no more than %d steps", r.name(victim), r.MaxWait)
	case r.lap != nil && p.Wait(victim) < len(r.Cycle):
		return unconfirmed("%s steps in the cycle", r.name(victim))
	}
	r.Explanation = fmt.Sprintf("The victim is %s. It became ready %s, and has not stepped since.\n",
		r.name(victim), moment(p.Entry(victim).Since))
	if !victim.Sent() && !p.CanStep(victim) {
		waiting := p.Sim.Explain(victim)
		r.Explanation += waiting.Report()
	}
	if r.lap == nil {
		r.Message = fmt.Sprintf("%s waits for more than %s", r.name(victim), report.Count(r.MaxWait, "step", "steps"))
		r.Explanation += "\n" + describeState(p, false)
		return nil
	}
	fairness, err := r.judgeLap()
	r.Message = r.name(victim) + " never steps, on an endless fair run"
	r.Explanation += "\n" + fairness
	return err
}

func (r *run) name(b *adt.Branch) string {
	return fmt.Sprintf("%s (branch %d)", Name(b), r.narrator.Number(b.ID()))
}

// Name names a ready action and its object.
func Name(b *adt.Branch) string {
	return trace.Action(b.Action()) + " in " + trace.Action(b.Object().Name())
}

func moment(steps int) string {
	if steps == 0 {
		return "at the start"
	}
	return fmt.Sprint("after step ", steps)
}

// The most that a description of a state shows.
const (
	mostObjects = 20
	mostItems   = 40
)

func describeState(p *play.Player, withAgendas bool) string {
	ready := map[*adt.Object]*report.List{}
	for _, o := range p.Sim.Objects() {
		ready[o] = &report.List{Most: mostItems}
	}
	for b := range p.Sim.Branches() {
		ready[b.Object()].Add(func() string { return trace.Action(b.Action()) })
	}
	var out strings.Builder
	shown := 0
	for _, o := range p.Sim.Objects() {
		held := report.List{Most: mostItems}
		for a := range play.Assertions(o) {
			held.Add(func() string { return trace.Action(a.Thaw(nil)) })
		}
		name := trace.Action(o.Name())
		lines := held.Lines("  " + name + " holds ")
		if withAgendas {
			lines += ready[o].Lines("  " + name + " is ready for ")
		}
		if lines != "" {
			if shown++; shown <= mostObjects {
				out.WriteString(lines)
			}
		}
	}
	if shown == 0 {
		return "At the end there are no assertions.\n"
	} else if shown > mostObjects {
		fmt.Fprintf(&out, "  and %s\n", report.Count(shown-mostObjects, "more object", "more objects"))
	}
	return "At the end:\n" + out.String()
}

func readyActions(p *play.Player) string {
	ready := report.List{Most: 5}
	for b := range p.Sim.Branches() {
		ready.Add(func() string { return Name(b) })
	}
	if ready.Total == 0 {
		return "its agendas are empty"
	}
	return "it is ready for " + ready.String()
}
