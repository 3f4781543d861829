// Package timeline shows the cycles of an LPS run, as text and as a web page.
package timeline

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/logical-action-systems/las-go/adt/lps"
	"github.com/logical-action-systems/las-go/prolog/term"
	"github.com/logical-action-systems/las-go/prolog/text"
)

// A Moment is a cycle in words. Each of its lists is sorted by text.
type Moment struct {
	Time                            int64
	Events, Ended, Started, Refused []Entry
}

// An Entry is an event or a fluent.
type Entry struct {
	Name  string // with the arity
	Text  string
	Agent string // whose action it is
}

// Describe writes out a cycle. It leaves out the fluents that end as they began.
func Describe(c lps.Cycle, writing text.Options) (m Moment, err error) {
	entry := func(t term.Term, agent string) Entry {
		name, _, _ := term.Callable(t)
		written, wrong := text.Write(t, writing)
		err = cmp.Or(err, wrong)
		return Entry{name.String(), written, agent}
	}
	m.Time = c.Time
	for _, event := range c.Events {
		m.Events = append(m.Events, entry(event.Term, event.Agent))
	}
	for _, event := range c.Refused {
		m.Refused = append(m.Refused, entry(event, ""))
	}
	net := map[Entry]int{}
	for _, change := range c.Changes {
		if fluent := entry(change.Fluent, ""); change.Starts {
			net[fluent]++
		} else {
			net[fluent]--
		}
	}
	for fluent, n := range net {
		if n > 0 {
			m.Started = append(m.Started, fluent)
		} else if n < 0 {
			m.Ended = append(m.Ended, fluent)
		}
	}
	for _, list := range [][]Entry{m.Events, m.Ended, m.Started, m.Refused} {
		slices.SortFunc(list, func(a, b Entry) int { return cmp.Compare(a.Text, b.Text) })
	}
	return m, err
}

// Refusal says which observations a constraint kept out.
func (m Moment) Refusal() string {
	var events []string
	for _, event := range m.Refused {
		events = append(events, event.Text)
	}
	return "this constraint refuses the observations " + strings.Join(events, ", ")
}

// A Printer writes moments as they come.
type Printer struct {
	To         io.Writer
	EventsOnly bool
	Agents     bool // say whose each action is
}

// Print writes a line for each thing that happened.
func (p Printer) Print(m Moment) {
	if p.EventsOnly {
		for _, event := range m.Events {
			fmt.Fprintln(p.To, m.Time, event.Text)
		}
		return
	}
	time := fmt.Sprint(m.Time)
	line := func(what, subject string) {
		fmt.Fprintf(p.To, "%4s  %-7s %s\n", time, what, subject)
		time = strings.Repeat(" ", len(time))
	}
	for _, event := range m.Events {
		if event.Agent == "" {
			line("event", event.Text)
		}
	}
	for _, event := range m.Events {
		if event.Agent != "" && p.Agents {
			line("action", event.Text+"  by "+event.Agent)
		} else if event.Agent != "" {
			line("action", event.Text)
		}
	}
	for _, fluent := range m.Ended {
		line("ends", fluent.Text)
	}
	for _, fluent := range m.Started {
		line("starts", fluent.Text)
	}
}
