package report

import (
	"path/filepath"
	"strconv"
	"strings"

	"github.com/logical-action-systems/las-go/stress/internal/trace"
)

// Of a long run, a table shows so many steps at the start and at the end.
const (
	headSteps = 20
	tailSteps = 40
)

const (
	actionWidth = 56
	objectWidth = 24
	effectWidth = 100
)

// Steps returns a table of a run and the cycle after it. Unless whole, the middle of a long one is left out.
func Steps(steps, cycle []trace.Step, whole bool) string {
	rows := [][]string{{"step", "object", "branch", "action", "rule", "changes"}}
	rows = addSteps(rows, steps, 0, whole)
	if len(cycle) > 0 {
		rows = append(rows, []string{"---- and then for ever ----"})
		rows = addSteps(rows, cycle, len(steps), whole)
		rows = append(rows, []string{"---- back to step " + strconv.Itoa(len(steps)+1) + " ----"})
	}
	return Table("rlrlll", rows)
}

func addSteps(rows [][]string, steps []trace.Step, before int, whole bool) [][]string {
	for i := 0; i < len(steps); i++ {
		if skipped := len(steps) - headSteps - tailSteps; i == headSteps && skipped > headSteps && !whole {
			rows = append(rows, []string{" ... " + Number(skipped) + " steps left out; las replay --full shows a whole trace ..."})
			i += skipped
		}
		rows = append(rows, stepRow(before+i+1, steps[i]))
	}
	return rows
}

func stepRow(number int, s trace.Step) []string {
	action, branch := s.Action, ""
	if s.Then != "" {
		action += " -> " + s.Then
	}
	if s.Branch != 0 {
		branch = strconv.Itoa(s.Branch)
	}
	effects := s.Effects()
	for i := range effects {
		effects[i] = Clip(effects[i], effectWidth)
	}
	return []string{
		strconv.Itoa(number), Clip(s.Object, objectWidth), branch, Clip(action, actionWidth),
		ShortPlace(s.Rule), strings.Join(effects, "  "),
	}
}

// ShortPlace drops the folder and the column from file:line:column.
func ShortPlace(place string) string {
	if column := strings.LastIndex(place, ":"); column >= 0 {
		return filepath.Base(place[:column])
	}
	return place
}
