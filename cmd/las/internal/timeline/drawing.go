package timeline

import (
	"bytes"
	"cmp"
	_ "embed"
	"html/template"
	"slices"
	"strings"
	"unicode/utf8"
)

// A browser is slow with more than this. The rest of a run is left out, and the page says so.
const (
	maxTime  = 2000
	maxItems = 20_000
)

// A Drawing gathers moments for a page.
type Drawing struct {
	Files    []string
	Sections [4]section
	Last     int64
	Cut      bool
	Problem  string

	open   map[Entry]*item
	items  int
	widest int // the longest mark's text, in characters
}

const (
	fluents = iota
	events
	actions
	refused
)

type section struct {
	Title, Class string
	Lanes        []*lane
	byName       map[string]*lane
}

// A lane shows the fluents or events of one name. Those that overlap take a row each.
type lane struct {
	Name  string
	Items []*item
	rows  []*item // the latest of each
}

// An item covers the times from From up to Until, which is 0 while a fluent holds.
type item struct {
	Entry
	From, Until int64
	Row         int
}

// NewDrawing returns an empty drawing of a run of these files.
func NewDrawing(files []string) *Drawing {
	return &Drawing{Files: files, open: map[Entry]*item{}, Sections: [...]section{
		fluents: {Title: "Fluents", Class: "fluent"}, events: {Title: "Events", Class: "event"},
		actions: {Title: "Actions", Class: "action"}, refused: {Title: "Refused observations", Class: "refused"},
	}}
}

// Add draws the next moment.
func (d *Drawing) Add(m Moment) {
	d.items += len(m.Started) + len(m.Events) + len(m.Refused)
	if d.Cut = d.Cut || m.Time > maxTime || d.items > maxItems; d.Cut {
		return
	}
	d.Last = max(d.Last, m.Time)
	for _, fluent := range m.Ended {
		if bar := d.open[fluent]; bar != nil {
			bar.Until = m.Time
		}
		delete(d.open, fluent)
	}
	for _, fluent := range m.Started {
		d.open[fluent] = d.Sections[fluents].place(fluent.Name, &item{Entry: fluent, From: m.Time})
	}
	for _, event := range m.Events {
		switch {
		case event.Agent == "":
			d.mark(events, event.Name, event, m.Time)
		case len(d.Files) > 1:
			d.mark(actions, event.Agent+": "+event.Name, event, m.Time)
		default:
			d.mark(actions, event.Name, event, m.Time)
		}
	}
	for _, event := range m.Refused {
		d.mark(refused, event.Name, event, m.Time)
	}
}

func (d *Drawing) mark(section int, name string, event Entry, time int64) {
	d.widest = max(d.widest, utf8.RuneCountInString(event.Text))
	d.Sections[section].place(name, &item{Entry: event, From: time, Until: time + 1})
}

func (s *section) place(name string, it *item) *item {
	if s.byName == nil {
		s.byName = map[string]*lane{}
	}
	l := s.byName[name]
	if l == nil {
		l = &lane{Name: name}
		s.byName[name], s.Lanes = l, append(s.Lanes, l)
	}
	row := slices.IndexFunc(l.rows, func(last *item) bool { return last.Until != 0 && last.Until <= it.From })
	if row < 0 {
		row, l.rows = len(l.rows), append(l.rows, nil)
	}
	it.Row, l.rows[row], l.Items = row+1, it, append(l.Items, it)
	return it
}

// Column returns the width of one cycle, in characters.
func (d *Drawing) Column() int { return min(max(d.widest, 6), 26) + 3 }

// Times returns the times that are drawn.
func (d *Drawing) Times() (times []int64) {
	for t := range d.Last {
		times = append(times, t+1)
	}
	return times
}

// End returns the time after the last of an item.
func (d *Drawing) End(it *item) int64 { return cmp.Or(it.Until, d.Last+1) }

//go:embed page.html
var pageText string

var page = template.Must(template.New("").Funcs(template.FuncMap{"join": strings.Join}).Parse(pageText))

// Page returns a web page that needs no other file. It shows the problem that ended the run, if any.
func (d *Drawing) Page(problem error) []byte {
	if problem != nil {
		d.Problem = problem.Error()
	}
	var out bytes.Buffer
	if err := page.Execute(&out, d); err != nil {
		panic(err) // the template does not fit this file
	}
	return out.Bytes()
}
