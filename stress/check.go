package stress

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/logical-action-systems/las-go/adt"
	"github.com/logical-action-systems/las-go/las"
	"github.com/logical-action-systems/las-go/stress/internal/explore"
	"github.com/logical-action-systems/las-go/stress/internal/play"
	"github.com/logical-action-systems/las-go/stress/internal/replay"
	"github.com/logical-action-systems/las-go/stress/internal/report"
	"github.com/logical-action-systems/las-go/stress/internal/trace"
)

// Check explores every run of a program, for deadlocks, faults and violated properties.
// A limit or the end of ctx is no error: it gives the verdict [Incomplete], unless something was found.
// Coming to a host action that has no model is an [adt.NoModelError].
func Check(ctx context.Context, program *las.Program, options Options) (*Result, error) {
	if err := options.validate(); err != nil {
		return nil, err
	}
	ctx, cancel := options.bound(ctx)
	defer cancel()
	setup, search := options.setup(program), options.search()
	found, err := explore.Run(ctx, setup.Program, search)
	switch {
	case err != nil && ctx.Err() != nil:
		found = &explore.Result{Stopped: explore.ByContext}
	case errors.As(err, new(*adt.Fault)):
		found = &explore.Result{Findings: []explore.Finding{{Kind: explore.Fault}}}
	case err != nil:
		return nil, err
	}
	r := newResult()
	r.States, r.Steps, r.Reductions, r.Warnings = found.States, found.Transitions, found.Reductions, found.Warnings
	if found.Stopped != explore.NotStopped {
		r.cutShort(stopReason(ctx, found.Stopped, search))
	}
	for _, f := range found.Findings {
		// What was found in time is reported, even if the time is now up.
		shown, err := show(context.WithoutCancel(ctx), setup, f)
		if err != nil {
			return nil, fmt.Errorf("internal error: the search found a violation (%s) that does not replay: %v", f.Kind, err)
		}
		r.add(shown)
	}
	if err := r.missingModel(); err != nil {
		return nil, err
	}
	r.warnIfNothingStepped()
	r.summary = r.checkSummary(setup.Program, found, options)
	return r, nil
}

func (o Options) search() explore.Options {
	search := explore.Options{
		Limits: o.Limits, MaxSolutions: o.MaxSolutions, MaxChoices: int(o.MaxChoices), All: o.All, Starvation: o.Starvation, Strong: o.Strong,
		NoReduce: o.NoReduce, Workers: o.Workers, MaxStates: o.MaxStates, MaxMemory: o.maxMemory(),
	}
	if o.Progress != nil {
		search.Progress = func(c explore.Counts) {
			o.Progress(Progress{States: c.States, Depth: c.Depth, Steps: c.Transitions})
		}
	}
	return search
}

func show(ctx context.Context, setup play.Setup, f explore.Finding) (*replay.Case, error) {
	claim := play.Claim{Kind: string(f.Kind), Victim: f.Victim}
	if f.Property != nil {
		claim.Name = f.Property.Name
	}
	if claim.Kind == string(adt.Reachable) {
		ending := trace.Ending{Claim: claim, Message: "its goal holds in no state that the program can reach"}
		return &replay.Case{Ending: ending, Property: f.Property, Trace: []Step{}, Cycle: []Step{}}, nil
	}
	shown, err := replay.Run(ctx, setup, replay.Script{Ending: trace.Ending{Claim: claim}, Moves: moves(f.Trace), Cycle: moves(f.Cycle)})
	if err == nil && f.Shortest {
		shown.Remark = "and none that shows this is shorter"
	}
	return shown, err
}

func moves(found []explore.Move) (all []play.Move) {
	for _, m := range found {
		all = append(all, play.Move{Branch: m.Branch, Choice: m.Choice})
	}
	return all
}

func stopReason(ctx context.Context, stop explore.Stop, search explore.Options) string {
	switch stop {
	case explore.ByStates:
		return "it met the limit of " + report.Count(search.MaxStates, "state", "states") + " (--max-states)"
	case explore.ByMemory:
		return memoryReason(search.MaxMemory)
	case explore.ByChoices:
		return "one action could step in too many ways (--max-choices)"
	case explore.BySize:
		return "one state was too large"
	}
	return interruption(ctx)
}

func memoryReason(limit int64) string {
	return "it met the limit of " + report.Number((limit+1<<20-1)>>20) + " MiB of memory (--max-memory)"
}

func (r *Result) checkSummary(program *adt.Program, found *explore.Result, options Options) string {
	size := fmt.Sprintf("%s, %s, depth %s", report.Count(r.States, "state", "states"),
		report.Count(r.Steps, "transition", "transitions"), report.Number(found.Depth))
	var head string
	switch r.Verdict {
	case OK:
		head = "ok: no run violates anything that was checked (" + size + ").\n"
	case Violated:
		head = "violated: " + r.tally() + "; " + size + ".\n"
	default:
		head = "incomplete: nothing was found in " + size + ". This is not a pass.\n"
	}
	switch {
	case r.Stopped != "":
		head += "The search stopped because " + r.Stopped + ".\n"
		if found.Growth != "" {
			r.Stopped += "; " + found.Growth
			head += "A likely cause: " + found.Growth + ".\n"
		}
		return head + "las stress tries random runs of a program that is too large to check.\n"
	case r.Verdict == Violated && !options.All:
		return head + "The search stopped at its first finding; --all goes on.\n"
	}
	reductions := "Reductions: " + cmp.Or(strings.Join(r.Reductions, ", "), "none") + ".\n"
	unfired := r.noteUnfired(program, func(i int) bool { return found.Fired[program.Rules()[i]] })
	return paragraphs(head, r.checklist(program, options), reductions+unfired)
}

// checklist says what a whole search has settled, and what it has not.
func (r *Result) checklist(program *adt.Program, options Options) string {
	fairness := " under weak fairness"
	if options.Strong {
		fairness = " under strong fairness"
	}
	var rows [][]string
	add := func(title, otherwise, condition string) {
		row := r.checklistRow(title, otherwise)
		row[1] += condition
		rows = append(rows, row)
	}
	add(play.Deadlock, "none", "")
	add(play.Fault, "none", "")
	if options.Starvation {
		add(play.Starvation, "none", fairness)
	} else {
		add(play.Starvation, "not checked; --starvation looks for it", "")
	}
	for _, p := range program.Properties() {
		title := string(p.Kind) + " " + p.Name
		switch {
		case r.unsettled(p):
			add(title, unsettled, "")
		case p.Kind == adt.Progress:
			add(title, "holds", fairness)
		default:
			add(title, "holds", "")
		}
	}
	if len(program.Properties()) == 0 {
		rows = append(rows, []string{"properties", "the program declares none"})
	}
	return report.Table("ll", rows)
}
