package stress

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/logical-action-systems/las-go/adt"
	"github.com/logical-action-systems/las-go/stress/internal/play"
	"github.com/logical-action-systems/las-go/stress/internal/replay"
	"github.com/logical-action-systems/las-go/stress/internal/report"
	"github.com/logical-action-systems/las-go/stress/internal/trace"
)

// A Verdict sums a result up.
type Verdict string

// The verdicts.
const (
	OK         Verdict = "ok"
	Violated   Verdict = "violated"
	Incomplete Verdict = "incomplete" // cut short without a finding
)

// A Result is what a search or a replay found. Its encoding by encoding/json is the output of --json.
type Result struct {
	Verdict Verdict `json:"verdict"`
	States  int64   `json:"states"`            // visited by Check; otherwise 0
	Steps   int64   `json:"steps"`             // the transitions of Check, or the steps of all runs
	Stopped string  `json:"stopped,omitempty"` // why the search was cut short, if it was

	Reductions []string `json:"reductions,omitempty"`
	Unfired    []string `json:"unfired,omitempty"` // the places of the rules that no step used
	Warnings   []string `json:"warnings,omitempty"`

	*Sampling // nil but for Stress

	Findings []Finding `json:"findings"`

	run     *replay.Case // a replayed run that shows no finding
	summary string       // the paragraphs after the findings
}

// A Finding is a violation, with a run that shows it.
type Finding struct {
	// Kind is deadlock, starvation, fault, always, never, reachable or progress; or runtime, if the actor
	// runtime did what the language forbids.
	Kind    string `json:"kind"`
	Name    string `json:"name,omitempty"` // the property's
	Message string `json:"message"`
	Victim  uint64 `json:"victim,omitempty"` // for starvation, the ID that the steps of its branch have
	Trace   []Step `json:"trace"`            // empty for reachable, which no single run can violate
	Cycle   []Step `json:"cycle"`            // follows Trace for ever; empty if the run is finite

	shown *replay.Case
}

// A Step is one step of a run. docs/traces.md describes its fields.
type Step = trace.Step

func newResult() *Result { return &Result{Verdict: OK, Findings: []Finding{}} }

func (r *Result) add(c *replay.Case) {
	r.Verdict = Violated
	r.Findings = append(r.Findings, Finding{c.Kind, c.Name, c.Message, c.Victim, c.Trace, c.Cycle, c})
}

// missingModel returns the error for a finding that is no fault of the program.
func (r *Result) missingModel() error {
	for _, f := range r.Findings {
		if p := f.shown.Player; p != nil && p.Sim.Fault() != nil && errors.As(p.Sim.Fault(), new(*adt.NoModelError)) {
			return fmt.Errorf("%s: %w", p.Sim.Fault().Place, p.Sim.Fault().Err)
		}
	}
	return nil
}

func (r *Result) cutShort(why string) {
	if r.Stopped = why; r.Verdict == OK {
		r.Verdict = Incomplete
	}
}

// Report returns the result for people. It leaves out the middle of a long run.
func (r *Result) Report() string { return r.report(false) }

// FullReport is [Result.Report] with every step.
func (r *Result) FullReport() string { return r.report(true) }

func (r *Result) report(whole bool) string {
	var parts []string
	for _, f := range r.Findings {
		parts = append(parts, f.report(whole))
	}
	if r.run != nil {
		parts = append(parts, runReport(r.run, whole))
	}
	return paragraphs(append(parts, r.conclusion())...)
}

// warnIfNothingStepped keeps an empty file, or one without an agenda, from passing unremarked.
func (r *Result) warnIfNothingStepped() {
	if r.Verdict == OK && r.Steps == 0 {
		r.Warnings = append(r.Warnings, "the program takes no step at all. Does it lack an agenda, such as '-> main.'?")
	}
}

func (r *Result) conclusion() string {
	parts := []string{r.summary}
	for _, warning := range r.Warnings {
		parts = append(parts, "Warning: "+warning+"\n")
	}
	return paragraphs(parts...)
}

func (f Finding) title() string {
	if f.Kind == play.Fault && f.Name != "" {
		return "fault in the property " + f.Name
	}
	return strings.TrimSpace(f.Kind + " " + f.Name)
}

func (f Finding) report(whole bool) string {
	title := f.title()
	if f.Kind == play.Fault {
		title = f.Kind // the message names the property
	}
	head := fmt.Sprintf("%s: %s\n", title, f.Message)
	if f.shown == nil {
		return head
	}
	if p := f.shown.Property; p != nil {
		head += fmt.Sprintf("  %s: %s\n", p.Place, sourceLine(p.Place))
	}
	return paragraphs(head, runReport(f.shown, whole))
}

func runReport(c *replay.Case, whole bool) string {
	length := report.Count(len(c.Trace), "step", "steps")
	switch {
	case len(c.Cycle) > 0 && len(c.Trace) == 0:
		length = "a cycle of " + report.Count(len(c.Cycle), "step", "steps") + ", from the first state"
	case len(c.Cycle) > 0:
		length += ", and then a cycle of " + report.Number(len(c.Cycle))
	case len(c.Trace) == 0 && c.Player != nil:
		return paragraphs("The run has no steps: this is the first state.\n", c.Explanation)
	case len(c.Trace) == 0:
		return c.Explanation
	case c.Remark != "":
		length += ", " + c.Remark
	}
	return paragraphs("The run has "+length+":\n", report.Steps(c.Trace, c.Cycle, whole), c.Explanation)
}

func paragraphs(parts ...string) string {
	return strings.Join(slices.DeleteFunc(parts, func(s string) bool { return s == "" }), "\n")
}

// tally sums up the findings, as "2 findings (deadlock, never crowded)".
func (r *Result) tally() string {
	var titles []string
	for _, f := range r.Findings {
		titles = append(titles, f.title())
	}
	return fmt.Sprintf("%s (%s)", report.Count(len(titles), "finding", "findings"), strings.Join(titles, ", "))
}
