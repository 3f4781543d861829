package trace

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/logical-action-systems/las-go/adt"
	"github.com/logical-action-systems/las-go/prolog/text"
	"github.com/logical-action-systems/las-go/stress/internal/play"
)

// The first two fields of every trace file.
const (
	Format  = "las-trace"
	Version = 1
)

// A Header says which program a run is of.
type Header struct {
	Format  string   `json:"format"`
	Version int      `json:"version"`
	Program string   `json:"program"`
	Set     []string `json:"set,omitempty"`  // the facts of --set
	Lose    string   `json:"lose,omitempty"` // the node of --lose
	Seed    uint64   `json:"seed"`           // for the record: each step holds its own choice
}

// An Ending says what a run shows. Its Kind is "" if that is nothing.
type Ending struct {
	play.Claim
	Message   string `json:"message,omitempty"`
	Forbidden *Step  `json:"forbidden,omitempty"` // for the kind runtime: the next step that the runtime took
	Truncated bool   `json:"truncated,omitempty"` // the run went on, unrecorded
}

// A File is a stored run.
type File struct {
	Header
	Trace []Step `json:"trace"`
	Cycle []Step `json:"cycle"`
	Ending
}

var kinds = []string{
	"", play.Deadlock, play.Fault, play.Starvation, play.Runtime,
	string(adt.Always), string(adt.Never), string(adt.Progress),
}

// Read reads a trace of at most maxSize bytes; 0 means text.DefaultMaxFileSize.
func Read(name string, from io.Reader, maxSize int64) (*File, error) {
	source, _, err := text.Read(name, from, maxSize)
	if err != nil {
		return nil, err
	}
	// The version comes first, since a later one may give the other fields other types.
	var front struct{ Format, Version any }
	if err := json.Unmarshal([]byte(source.Text), &front); err != nil && strings.Contains(source.Text, `"`+Format+`"`) {
		return nil, damaged(source, err)
	}
	switch {
	case front.Format != Format:
		return nil, fmt.Errorf("%s is not a trace; --trace FILE on check, stress or run writes one", name)
	case front.Version == nil:
		return nil, damaged(source, errors.New("it has no version"))
	case front.Version != float64(Version):
		return nil, fmt.Errorf("%s is a trace of version %#v, and this las reads version %d", name, front.Version, Version)
	}
	f := new(File)
	if err = json.Unmarshal([]byte(source.Text), f); err == nil {
		err = f.validate()
	}
	if err != nil {
		return nil, damaged(source, err)
	}
	return f, nil
}

func damaged(source *text.Source, err error) error {
	where := source.Name
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		where = source.At(max(int(syntax.Offset)-1, 0)).String()
	} else if wrong, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		where = source.At(max(int(wrong.Offset)-1, 0)).String()
		err = fmt.Errorf("%q cannot be this %s", wrong.Field[strings.LastIndex(wrong.Field, ".")+1:], wrong.Value)
	}
	return fmt.Errorf("%s: the trace is damaged: %w", where, err)
}

func (f *File) validate() error {
	cyclic := f.Kind == play.Starvation && f.MaxWait == 0
	switch {
	case f.Trace == nil:
		return errors.New(`it has no "trace"`)
	case !slices.Contains(kinds, f.Kind):
		return fmt.Errorf("%q is not a kind of finding that a run can show", f.Kind)
	case f.Kind == play.Starvation && (f.Victim == 0 || f.MaxWait < 0):
		return errors.New("it claims starvation, and has no victim or a negative bound")
	case cyclic && len(f.Cycle) == 0:
		return errors.New("it claims starvation, and has no cycle")
	case len(f.Cycle) > 0 && !cyclic && f.Kind != string(adt.Progress):
		return errors.New("it has a cycle, and its finding takes none")
	}
	for i, step := range slices.Concat(f.Trace, f.Cycle) {
		if step.Action == "" || step.Choice < 0 || step.ID == 0 && (step.Action != Crash || step.Target == "") {
			return fmt.Errorf("step %d lacks its action or id, or has a negative choice", i+1)
		}
	}
	return nil
}
