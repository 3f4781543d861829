// Package dot writes the state graph of a small program in the language of Graphviz.
package dot

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"unicode"

	"github.com/logical-action-systems/las-go/adt"
	"github.com/logical-action-systems/las-go/stress/internal/explore"
	"github.com/logical-action-systems/las-go/stress/internal/play"
	"github.com/logical-action-systems/las-go/stress/internal/report"
	"github.com/logical-action-systems/las-go/stress/internal/trace"
)

// The largest graph that is drawn.
const (
	MostStates = 500
	MostEdges  = 5000
)

// ErrTooLarge is the error for a graph beyond those limits.
var ErrTooLarge = fmt.Errorf("the state graph has more than %d states or %s transitions, which is too many to draw", MostStates, report.Number(MostEdges))

// Graph returns every state and step of a program, with no reduction.
func Graph(ctx context.Context, setup play.Setup, search explore.Options) (string, error) {
	search.All, search.NoReduce, search.Starvation, search.MaxStates, search.Progress = true, true, false, MostStates+1, nil
	switch found, err := explore.Run(ctx, setup.Program, search); {
	case err != nil:
		return "", err
	case found.Stopped == explore.ByContext:
		return "", ctx.Err()
	case found.Stopped != explore.NotStopped, found.States > MostStates, found.Transitions > MostEdges:
		return "", ErrTooLarge
	}
	var out strings.Builder
	var failure error
	search.State = func(number int, state *adt.Image) {
		attributes, err := describe(ctx, setup, state)
		if failure = errors.Join(failure, err); number == 0 {
			attributes += ", peripheries=2"
		}
		fmt.Fprintf(&out, "  s%d [%s];\n", number, attributes)
	}
	search.Edge = func(from, to int, event *adt.Event) {
		action := trace.Action(event.Result.Thaw(nil))
		fmt.Fprintf(&out, "  s%d -> s%d [label=\"%s\"];\n", from, to, escape(prefix(trace.Action(event.Object))+action))
	}
	_, err := explore.Run(ctx, setup.Program, search)
	const head = "digraph states {\n  node [shape=box, style=rounded, fontname=monospace];\n  edge [fontname=monospace];\n"
	return head + out.String() + "}\n", errors.Join(err, failure, ctx.Err())
}

func prefix(object string) string {
	if object == trace.Action(adt.WorldName) {
		return ""
	}
	return object + ": "
}

// mostItems is the most assertions, and the most ready actions, that a label shows.
const mostItems = 24

// describe returns the attributes of a state's node: its assertions, its ready actions, and what it violates.
func describe(ctx context.Context, setup play.Setup, state *adt.Image) (string, error) {
	setup.Options.From = state
	p, err := play.New(ctx, setup, false)
	if err != nil {
		return "", err
	}
	held, ready := report.List{Most: mostItems}, report.List{Most: mostItems}
	for _, o := range p.Sim.Objects() {
		for a := range play.Assertions(o) {
			held.Add(func() string { return prefix(trace.Action(o.Name())) + trace.Action(a.Thaw(nil)) })
		}
	}
	for b := range p.Sim.Branches() {
		ready.Add(func() string { return prefix(trace.Action(b.Object().Name())) + trace.Action(b.Action()) })
	}
	label, colour := held.Lines("")+ready.Lines("-> "), ""
	if violated := violation(p); violated != "" {
		label, colour = label+violated+"\n", ", color=red, fontcolor=red"
	}
	return `label="` + escape(label) + `"` + colour, nil
}

func violation(p *play.Player) string {
	if claim := play.NewMonitor(p, nil).Look(); claim != nil {
		return "VIOLATES " + claim.Kind + " " + claim.Name
	}
	if p.Possible() == nil && p.Sim.Standstill().Deadlocked() {
		return "DEADLOCK"
	}
	return ""
}

// Graphviz reads character entities even in a quoted string.
var escapes = strings.NewReplacer(`\`, `\\`, `"`, `\"`, "&", "&amp;", "\n", `\l`)

func escape(s string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return unicode.ReplacementChar
		}
		return r
	}, escapes.Replace(s))
}
