package stress

import (
	"fmt"
	"strings"

	"github.com/logical-action-systems/las-go/adt"
	"github.com/logical-action-systems/las-go/stress/internal/play"
	"github.com/logical-action-systems/las-go/stress/internal/report"
	"github.com/logical-action-systems/las-go/stress/internal/simulate"
)

// Sampling is the part of a result that only [Stress] gives.
type Sampling struct {
	Seed     uint64         `json:"seed"`
	Runs     int            `json:"runs"`
	Crashes  int64          `json:"crashes"`
	Reached  map[string]int `json:"reached"` // for each reachable property, the runs in which its goal held
	Fairness Fairness       `json:"fairness"`
	Live     *Transactions  `json:"live,omitempty"` // nil unless the runs were live
}

// Transactions says how the turns of the actor runtime fared.
type Transactions struct {
	Turns     int64 `json:"turns"`     // that committed steps
	Conflicts int64 `json:"conflicts"` // turns that were rolled back and tried again
	Injected  int64 `json:"injected"`  // those of them that were made to fail
	Priority  int64 `json:"priority"`  // retries that took priority after repeated conflicts
}

func (s *sampler) summarise(r *Result) {
	total, program := s.total, s.Setup.Program
	r.Steps = total.Steps
	r.Sampling = &Sampling{
		Seed: s.Plan.Seed, Runs: total.Runs, Crashes: total.Crashes, Reached: total.Reached,
		Fairness: newFairness(total), Live: (*Transactions)(s.live),
	}
	for _, p := range program.Properties() {
		if p.Kind == adt.Reachable {
			r.Reached[p.Name] += 0
		}
	}
	r.warnIfNothingStepped()
	if len(s.Plan.Crash) > 0 && r.Crashes == 0 && r.Verdict == OK {
		r.Warnings = append(r.Warnings, "no object of "+strings.Join(s.Plan.Crash, " or ")+" was there to crash.")
	}
	if total.Settled(s.Plan) {
		r.summary = s.headline(r)
		if r.Findings[0].Kind == play.Starvation {
			r.summary = paragraphs(r.Fairness.report(), r.summary)
		}
		return
	}
	unfired := r.noteUnfired(program, func(i int) bool { return total.Fired[i] })
	r.summary = paragraphs(s.headline(r), s.checklist(r), unfired, r.Fairness.report())
}

func (s *sampler) headline(r *Result) string {
	kind := "simulated run"
	if r.Live != nil {
		kind = "live run"
	}
	size := fmt.Sprintf("%s (%s, seed %d)", report.Count(r.Runs, kind, kind+"s"), report.Count(r.Steps, "step", "steps"), r.Seed)
	var head string
	switch r.Verdict {
	case OK:
		head = "ok: nothing was found in " + size + ".\nThis is no proof: las check explores every run.\n"
	case Violated:
		head = "violated: " + r.tally() + " in " + size + ".\n"
		if r.Live == nil && !s.Plan.All {
			head += "The " + simulate.Scheduler(s.total.Failures[0].Run) + " scheduler found it. The same flags with this seed find it again.\n"
		}
	default:
		head = "incomplete: nothing was found in " + size + ". This is not a pass.\n"
	}
	if r.Stopped != "" {
		head += "The search stopped because " + r.Stopped + ".\n"
	}
	if cut := s.total.CutOff; cut > 0 && r.Verdict == OK {
		head += report.Count(cut, "run was", "runs were") + " cut off before any end; --steps sets their length.\n"
	}
	if len(s.Plan.Crash) > 0 {
		head += report.Count(r.Crashes, "object was", "objects were") + " made to crash.\n"
	}
	if t := r.Live; t != nil {
		head += fmt.Sprintf("The runtime committed %s, and retried %s after a conflict (%s injected; %s took priority).\n",
			report.Count(t.Turns, "turn", "turns"), report.Number(t.Conflicts), report.Number(t.Injected), report.Number(t.Priority))
	}
	return head
}

func (s *sampler) checklist(r *Result) string {
	var rows [][]string
	add := func(title, otherwise string) { rows = append(rows, r.checklistRow(title, otherwise)) }
	add(play.Deadlock, "none seen")
	add(play.Fault, "none seen")
	if s.Plan.MaxWait > 0 {
		add(play.Starvation, "no wait of more than "+report.Count(s.Plan.MaxWait, "step", "steps")+" seen")
	}
	if r.Live != nil {
		add(play.Runtime, "every step that it took is one that the language allows")
	}
	for _, p := range s.Setup.Program.Properties() {
		title := string(p.Kind) + " " + p.Name
		switch runs := r.Reached[p.Name]; {
		case r.unsettled(p):
			add(title, unsettled)
		case p.Kind == adt.Reachable && runs == 0:
			add(title, "not reached, which only las check can make a finding")
		case p.Kind == adt.Reachable:
			add(title, "reached in "+report.Count(runs, "run", "runs"))
		default:
			add(title, "no violation seen")
		}
	}
	return report.Table("ll", rows)
}
