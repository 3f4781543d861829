package stress

import (
	"fmt"
	"slices"
	"strings"

	"github.com/logical-action-systems/las-go/adt"
	"github.com/logical-action-systems/las-go/prolog/text"
	"github.com/logical-action-systems/las-go/stress/internal/play"
	"github.com/logical-action-systems/las-go/stress/internal/report"
)

// mostUnfired is the most rules that a report lists.
const mostUnfired = 20

// noteUnfired lists the rules that no step used. fired takes an index of the program's rules.
func (r *Result) noteUnfired(program *adt.Program, fired func(int) bool) (paragraph string) {
	var rows [][]string
	for i, rule := range program.Rules() {
		if fired(i) || !rule.Place.Known() {
			continue
		}
		if r.Unfired = append(r.Unfired, rule.Place.String()); len(rows) < mostUnfired {
			rows = append(rows, []string{report.ShortPlace(rule.Place.String()), sourceLine(rule.Place)})
		}
	}
	switch more := len(r.Unfired) - len(rows); {
	case len(program.Rules()) == 0:
		return ""
	case len(rows) == 0:
		return "Every rule fired.\n"
	case more > 0:
		rows = append(rows, []string{fmt.Sprintf("and %d more", more)})
	}
	return report.Count(len(r.Unfired), "rule", "rules") + " never fired:\n" + report.Table("ll", rows)
}

// sourceLine returns the program's text from a place to the end of its line.
func sourceLine(place text.Place) string {
	if !place.Known() {
		return ""
	}
	const most = 90
	line, _, _ := strings.Cut(place.Source().Text[place.Offset():], "\n")
	return report.Clip(strings.Join(strings.Fields(line), " "), most)
}

func (r *Result) checklistRow(title, otherwise string) []string {
	if slices.ContainsFunc(r.Findings, func(f Finding) bool { return f.title() == title || f.Kind == title }) {
		return []string{title, "VIOLATED"}
	}
	return []string{title, otherwise}
}

const unsettled = "not settled: its goal raises an error"

func (r *Result) unsettled(p *adt.Property) bool {
	return slices.ContainsFunc(r.Findings, func(f Finding) bool { return f.Kind == play.Fault && f.shown.Property == p })
}
