// Package page shows runs in a browser. It records a run as a first state and the changes of each step,
// and writes that, with the scripts in assets/, as one HTML file.
//
// The types in this file are what those scripts read. They are no stored format: a page carries its own scripts.
package page

import "github.com/logical-action-systems/las-go/stress/internal/trace"

// A Page is all that one file shows.
type Page struct {
	Verdict  string   `json:"verdict"`
	Summary  string   `json:"summary"`
	Sources  []Source `json:"sources"` // the program's own file first
	Runs     []*Run   `json:"runs"`
	Fairness any      `json:"fairness,omitempty"` // as --json gives it
	Live     bool     `json:"live,omitempty"`     // a simulator serves the page
}

// A Source is a file of the program.
type Source struct {
	Name string `json:"name"`
	Text string `json:"text"`
}

// A Span is some lines of a source, numbered from 1.
type Span struct {
	Source int `json:"source"`
	First  int `json:"first"`
	Last   int `json:"last"`
}

// A Run is a series of states, and what it shows.
type Run struct {
	Kind        string `json:"kind"` // of the finding, or ""
	Title       string `json:"title"`
	Message     string `json:"message"`
	Explanation string `json:"explanation"`
	Sample      bool   `json:"sample,omitempty"` // the verdict does not rest on it
	Property    *Span  `json:"property,omitempty"`

	Frames  []Frame `json:"frames"`  // none if no run can show the finding
	Skipped int     `json:"skipped"` // the steps before the first frame
	Cycle   int     `json:"cycle"`   // how many of the last steps repeat for ever
	Victim  int     `json:"victim"`  // the lane that starves, or 0
	Waits   Waits   `json:"waits"`   // in the last state
}

// A Frame is a step and what it changes. The first frame has no step, and changes nothing into the first state.
// Objects and lanes are numbered from 1 as they appear.
type Frame struct {
	Step    *trace.Step `json:"step,omitempty"`
	Lane    int         `json:"lane,omitempty"`    // that steps; 0 for a crash
	Target  int         `json:"target,omitempty"`  // the object called, created or killed
	Starts  int         `json:"starts,omitempty"`  // the lane that a call starts
	Answers int         `json:"answers,omitempty"` // the lane whose call the step answers
	Span    *Span       `json:"span,omitempty"`    // of the rule, or of a built-in action
	Chance  bool        `json:"chance,omitempty"`  // the victim could step in the state after this step

	Born    []Object `json:"born,omitempty"`
	Died    []int    `json:"died,omitempty"`
	Changes []Change `json:"changes,omitempty"`
	Ready   []Ready  `json:"ready,omitempty"` // lanes that are new, or whose agenda has changed
	Ended   []int    `json:"ended,omitempty"` // lanes
}

// An Object is one life of an object.
type Object struct {
	ID   int    `json:"id"`
	Name string `json:"name"`
	Type string `json:"type"`
}

// A Change makes (By is 1) or deletes (-1) an assertion.
type Change struct {
	Object int    `json:"object"`
	Text   string `json:"text"`
	By     int    `json:"by"`
}

// Ready is the agenda of a lane: a branch, from when it starts, forks or joins until it next does so or ends.
type Ready struct {
	Lane   int    `json:"lane"`
	Object int    `json:"object"`
	Action string `json:"action"`
	Then   string `json:"then,omitempty"`
	Sent   bool   `json:"sent,omitempty"`
}

// Waits is the wait-for graph of a state.
type Waits struct {
	Nodes   []Waiter `json:"nodes"`
	Omitted int      `json:"omitted"`
}

// A Waiter is a ready action that waits, or that holds what another waits for.
type Waiter struct {
	Lane    int      `json:"lane"`
	Blocked bool     `json:"blocked"`
	Idle    bool     `json:"idle"`    // it is declared so
	Wants   []string `json:"wants"`   // in a few words for each reason, where a rule gives one
	Reasons []string `json:"reasons"` // in full
	Callers []int    `json:"callers"` // the lanes that await its end, innermost first
	Span    *Span    `json:"span,omitempty"`
	Holds   []Hold   `json:"holds"` // what keeps it waiting
}

// A Hold is a change of an earlier step that still keeps an action waiting.
type Hold struct {
	Lane      int    `json:"lane"` // where the work of that step has now got to; 0 if it has ended
	Assertion string `json:"assertion"`
	Made      bool   `json:"made"` // the step made an assertion that is in the way, and did not take one that is wanted
	Step      int    `json:"step"`
}
