package adt

import (
	"fmt"
	"strings"

	"github.com/logical-action-systems/las-go/agenda"
)

// maxShown is the most waiting actions that a report shows.
const maxShown = 25

// Report says who waits for what, in lines that each end with a newline.
func (s *Standstill) Report() string {
	var out strings.Builder
	shown := s.Waiting[:min(len(s.Waiting), maxShown)]
	for _, waiting := range shown {
		out.WriteString(waiting.Report())
	}
	elsewhere := s.Elsewhere[:min(len(s.Elsewhere), maxShown-len(shown))]
	out.WriteString(strings.Join(elsewhere, ""))
	if more := s.Stuck - len(shown) - len(elsewhere); more > 0 {
		fmt.Fprintf(&out, "  and %d more\n", more)
	}
	if s.Excused > 0 {
		fmt.Fprintf(&out, "  (%d more, declared idle)\n", s.Excused)
	}
	return out.String()
}

// Report says what the action waits for, in lines that each end with a newline.
func (w *Waiting) Report() string {
	const indent = "\n      "
	var out strings.Builder
	fmt.Fprintf(&out, "  %s in %s%s", w.Action, w.Object, at(w.Place))
	for _, reason := range w.Reasons() {
		out.WriteString(indent + reason)
	}
	writeCallers(&out, indent, w.Callers, w.Omitted)
	return out.String() + "\n"
}

// Reasons returns a phrase for each thing that would let the action step.
func (w *Waiting) Reasons() (reasons []string) {
	if w.Missing != "" {
		return []string{"waits for an object named " + w.Missing + ", and there is none"}
	}
	for _, obstacle := range w.Obstacles {
		reasons = append(reasons, fmt.Sprintf("waits for %s (rule%s)", wanted(obstacle), at(obstacle.Rule.Place)))
	}
	if len(w.Rules) > 0 {
		reasons = append(reasons, fmt.Sprintf("matches the head of none of its rules (the first is%s)", at(w.Rules[0])))
	} else if len(w.Awaited) > 0 {
		reasons = append(reasons, "waits for "+binding(w.Awaited))
	}
	return reasons
}

func wanted(o agenda.Obstacle) string {
	switch {
	case len(o.Awaited) > 0:
		return binding(o.Awaited) + " so that " + o.Condition + " holds"
	case o.Another:
		return "another assertion " + o.Condition
	case o.Assertion:
		return "the assertion " + o.Condition
	case len(o.Given) > 0:
		return o.Condition + " to hold, given " + strings.Join(o.Given, " and ")
	}
	return o.Condition + " to hold"
}

func binding(variables []string) string {
	if len(variables) == 1 {
		return "the variable " + variables[0] + " to be bound"
	}
	return "the variables " + strings.Join(variables, ", ") + " to be bound"
}
