// Package trace is the stored form of a run, which docs/traces.md describes.
package trace

import (
	"fmt"
	"slices"
	"strings"

	"github.com/logical-action-systems/las-go/adt"
	"github.com/logical-action-systems/las-go/prolog/term"
	"github.com/logical-action-systems/las-go/prolog/text"
	"github.com/logical-action-systems/las-go/stress/internal/play"
)

// A Step is one step of a run. Its terms are text, cut short after 200 bytes.
type Step struct {
	Object  string   `json:"object"`
	Branch  int      `json:"branch"` // numbered from 1 by first appearance; 0 for a crash
	Action  string   `json:"action"`
	Result  string   `json:"result,omitempty"` // the action with the step's bindings, if it made any
	Rule    string   `json:"rule,omitempty"`   // file:line:column; "" for a built-in action
	Deleted []string `json:"deleted,omitempty"`
	Created []string `json:"created,omitempty"`
	Then    string   `json:"then,omitempty"` // what took the action's place
	Output  string   `json:"output,omitempty"`
	Fault   string   `json:"fault,omitempty"`
	Target  string   `json:"target,omitempty"`  // the object called, created, killed or crashed
	Starts  int      `json:"starts,omitempty"`  // the branch that a call starts in its target
	Answers int      `json:"answers,omitempty"` // the branch whose call the step answers

	// These take the step again.
	ID     uint64  `json:"id"`               // of the branch, in any run of the program; 0 for a crash
	Choice int     `json:"choice,omitempty"` // which solution or random integer, from 0
	Input  *string `json:"input,omitempty"`  // the line that read_line took
}

// The actions of the steps that no program writes.
const (
	Return = "return" // a call's last action was itself a call, and that has been answered
	Crash  = "crash"
)

// Move returns the move that takes the step again.
func (s Step) Move() play.Move {
	if s.ID == 0 {
		return play.Move{Crash: s.Target}
	}
	return play.Move{Branch: s.ID, Choice: s.Choice, Input: s.Input}
}

// Effects returns a phrase for each thing that the step did, apart from placing its expression.
func (s Step) Effects() (effects []string) {
	if s.ID == 0 {
		return []string{"is killed from outside"}
	}
	for _, a := range s.Deleted {
		effects = append(effects, "-"+a)
	}
	for _, a := range s.Created {
		effects = append(effects, "+"+a)
	}
	add := func(when bool, format string, arg any) {
		if when {
			effects = append(effects, fmt.Sprintf(format, arg))
		}
	}
	add(s.Result != "", "gives %s", s.Result)
	add(s.Output != "", "prints %q", strings.TrimSuffix(s.Output, "\n"))
	add(s.Starts != 0, "starts branch %d", s.Starts)
	add(s.Answers != 0 && s.Fault == "", "returns to branch %d", s.Answers)
	add(s.Fault != "", "FAULT: %s", s.Fault)
	return effects
}

// String describes the step in one line.
func (s Step) String() string {
	line := s.Action + " in " + s.Object
	if s.Then != "" {
		line += " -> " + s.Then
	}
	if effects := s.Effects(); len(effects) > 0 {
		line += "  [" + strings.Join(effects, "  ") + "]"
	}
	if s.Rule != "" {
		line += "  by the rule at " + s.Rule
	}
	return line
}

// Same reports whether two steps did the same. Where the rule stands, the order of its transitions
// and the wording of a fault do not matter.
func (s Step) Same(t Step) bool {
	sameSet := func(a, b []string) bool {
		return slices.Equal(slices.Sorted(slices.Values(a)), slices.Sorted(slices.Values(b)))
	}
	// JSON holds only valid UTF-8.
	sameText := func(a, b string) bool { return a == b || string([]rune(a)) == string([]rune(b)) }
	return sameText(s.Object, t.Object) && sameText(s.Action, t.Action) && sameText(s.Result, t.Result) &&
		sameText(s.Then, t.Then) && sameText(s.Output, t.Output) && sameText(s.Target, t.Target) &&
		(s.Fault == "") == (t.Fault == "") && sameSet(s.Deleted, t.Deleted) && sameSet(s.Created, t.Created)
}

// A Narrator turns the events of one run into steps. The zero value is ready.
type Narrator struct{ numbers map[uint64]int }

// Number returns the number of the branch with this ID, or 0 for 0.
func (n *Narrator) Number(id uint64) int {
	if id != 0 && n.numbers[id] == 0 {
		if n.numbers == nil {
			n.numbers = map[uint64]int{}
		}
		n.numbers[id] = len(n.numbers) + 1
	}
	return n.numbers[id]
}

// Step describes the run's next event.
func (n *Narrator) Step(e *adt.Event) Step {
	move := play.MoveOf(e)
	if move.Crash != "" {
		return Step{Object: move.Crash, Action: Crash, Target: move.Crash}
	}
	s := Step{
		Object: text.Brief(e.Object), Branch: n.Number(e.Branch), Action: Action(e.Action.Thaw(nil)),
		Output: e.Output, Starts: n.Number(e.Started), Answers: n.Number(e.Caller),
		ID: e.Branch, Choice: e.Choice, Input: move.Input,
	}
	if result := Action(e.Result.Thaw(nil)); result != s.Action {
		s.Result = result
	}
	if node, ok := adt.Loses(e.Action.Thaw(nil)); ok {
		s.Action = fmt.Sprintf([]string{"node %s is lost", "node %s stays up"}[min(e.Choice, 1)], node)
	}
	if (e.Rule != nil || e.Fault != nil) && e.Place.Known() {
		s.Rule = e.Place.String()
	}
	if e.Expr != (term.Frozen{}) {
		s.Then = text.Brief(e.Expr.Thaw(nil))
	}
	if e.Fault != nil {
		s.Fault = e.Fault.Err.Error()
	}
	if e.Target != nil {
		s.Target = text.Brief(e.Target)
	}
	s.noteChanges(e)
	return s
}

func (s *Step) noteChanges(e *adt.Event) {
	for _, change := range e.Changes {
		assertion := text.Brief(change.Assertion.Term.Thaw(nil))
		if change.Assertion.Predicate.World && !term.Equal(e.Object, adt.WorldName) {
			assertion = "world:" + assertion
		}
		if change.Added {
			s.Created = append(s.Created, assertion)
		} else {
			s.Deleted = append(s.Deleted, assertion)
		}
	}
}

var returnAction = term.NewAtom("$return")

// Action returns the text of a ready action.
func Action(action term.Term) string {
	if term.Equal(action, returnAction) {
		return Return
	}
	if node, ok := adt.Loses(action); ok {
		return "node " + node + " may be lost"
	}
	return text.Brief(action)
}
