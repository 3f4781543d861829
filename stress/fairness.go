package stress

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/logical-action-systems/las-go/stress/internal/campaign"
	"github.com/logical-action-systems/las-go/stress/internal/fairness"
	"github.com/logical-action-systems/las-go/stress/internal/report"
)

// Fairness says how the steps of the runs with a fair scheduler were shared.
type Fairness struct {
	Runs     int       `json:"runs"`
	Branches []Share   `json:"branches"`
	Objects  []Share   `json:"objects"`
	Trimmed  bool      `json:"trimmed,omitempty"` // there were too many branches to keep them all
	Suspects []Suspect `json:"suspects"`

	// Jain is Jain's index of the steps of the branches that last: 1 if they have equal shares, and 1/n
	// if one of n has them all.
	Jain     float64 `json:"jain"`
	compared int
}

// A Share is the steps and waits of a branch or an object. A wait is the number of steps that others
// take between an action's becoming ready and its own step.
type Share struct {
	Object  string `json:"object"`
	Branch  string `json:"branch,omitempty"` // named by its first action
	Steps   int64  `json:"steps"`
	Median  int    `json:"median"`
	P99     int    `json:"p99"`
	Longest int    `json:"longest"`
}

// A Suspect is a branch that seemed to starve: it waited for all the later half of a run.
type Suspect struct {
	Object string `json:"object"`
	Branch string `json:"branch"`
	Action string `json:"action"` // where it waited
	Runs   int    `json:"runs"`
}

func newFairness(total *campaign.Summary) Fairness {
	table := &total.Fairness
	branches := table.Branches()
	f := Fairness{
		Runs: total.Measured, Branches: shares(branches), Objects: shares(table.Objects()),
		Trimmed: table.Trimmed, Suspects: []Suspect{},
	}
	f.Jain, f.compared = fairness.Jain(branches)
	for _, row := range branches {
		if row.Starved > 0 {
			f.Suspects = append(f.Suspects, Suspect{row.Object, row.Branch, row.Waiting, row.Starved})
		}
	}
	return f
}

func shares(rows []*fairness.Row) []Share {
	all := []Share{}
	for _, row := range rows {
		all = append(all, Share{row.Object, row.Branch, row.Steps, row.Percentile(50), row.Percentile(99), row.Longest})
	}
	return all
}

const (
	mostShares   = 20
	mostSuspects = 10
	barWidth     = 20
	nameWidth    = 36
)

func (f Fairness) report() string {
	if len(f.Branches) == 0 {
		return ""
	}
	parts := []string{
		fmt.Sprintf("Fairness, over %s with a fair scheduler. A wait is counted in the steps of others.\n", report.Count(f.Runs, "run", "runs")),
		shareTable(f.Branches, "branch"),
	}
	if len(f.Objects) > 1 {
		parts = append(parts, shareTable(f.Objects, ""))
	}
	index := fmt.Sprintf("Jain's index is %.3f over %s; 1 means equal shares.\n", f.Jain, report.Count(f.compared, "branch", "branches"))
	if f.Trimmed {
		index += "There were too many branches to keep them all.\n"
	}
	return paragraphs(append(parts, index+f.suspicion())...)
}

func (f Fairness) suspicion() string {
	if len(f.Suspects) == 0 {
		return "No branch is suspected of starving.\n"
	}
	var out strings.Builder
	out.WriteString("Suspected starvation, which las check --starvation can settle:\n")
	for _, s := range f.Suspects[:min(len(f.Suspects), mostSuspects)] {
		fmt.Fprintf(&out, "  %s in %s waited for all the later half of %s\n", s.Action, s.Object, report.Count(s.Runs, "run", "runs"))
	}
	if more := len(f.Suspects) - mostSuspects; more > 0 {
		fmt.Fprintf(&out, "  and %s more\n", report.Number(more))
	}
	return out.String()
}

func shareTable(all []Share, second string) string {
	shown := all
	if len(all) > mostShares {
		shown = slices.SortedStableFunc(slices.Values(all), func(a, b Share) int { return cmp.Compare(b.Longest, a.Longest) })[:mostShares]
	}
	most := max(slices.MaxFunc(shown, func(a, b Share) int { return cmp.Compare(a.Steps, b.Steps) }).Steps, 1)
	rows := [][]string{{"object", second, "steps", "", "median wait", "99%", "longest"}}
	for _, s := range shown {
		rows = append(rows, []string{
			report.Clip(s.Object, nameWidth), report.Clip(s.Branch, nameWidth), report.Number(s.Steps),
			strings.Repeat("#", int((s.Steps*barWidth+most/2)/most)),
			report.Number(s.Median), report.Number(s.P99), report.Number(s.Longest),
		})
	}
	if more := len(all) - len(shown); more > 0 {
		rows = append(rows, []string{"and " + report.Number(more) + " more whose waits are no longer; --json has them"})
	}
	return report.Table("llrlrrr", rows)
}
