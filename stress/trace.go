package stress

import (
	"cmp"
	"context"
	"errors"
	"io"

	"github.com/logical-action-systems/las-go/adt"
	"github.com/logical-action-systems/las-go/las"
	"github.com/logical-action-systems/las-go/prolog/text"
	"github.com/logical-action-systems/las-go/stress/internal/play"
	"github.com/logical-action-systems/las-go/stress/internal/replay"
	"github.com/logical-action-systems/las-go/stress/internal/trace"
)

// An Origin says how the program of a run was loaded, so that it can be loaded that way again.
type Origin struct {
	Program string   // its file
	Set     []string // the facts given to [las.Set]
	Lose    string   // the node given to [las.MayLose]
	Seed    uint64   // of the run, for the record; a replay does not need it
}

func (o Origin) header() trace.Header {
	return trace.Header{Program: o.Program, Set: o.Set, Lose: o.Lose, Seed: o.Seed}
}

// A Trace is a run that can be stored and replayed. docs/traces.md describes its file.
type Trace struct {
	Origin
	file trace.File
}

// Trace returns the run of the first finding that has one, or nil. Its Origin is for the caller to fill in.
func (r *Result) Trace() *Trace {
	for _, f := range r.Findings {
		if f.shown != nil && f.Kind != string(adt.Reachable) {
			return &Trace{file: trace.File{Trace: f.Trace, Cycle: f.Cycle, Ending: f.shown.Ending}}
		}
	}
	return nil
}

// Save writes the trace to a file, which it replaces at once or not at all.
func (t *Trace) Save(path string) error {
	file := t.file
	file.Header = t.header()
	return file.Write(path)
}

// ReadTrace reads a trace of at most maxSize bytes; 0 means 64 MiB. The name is for messages.
func ReadTrace(name string, from io.Reader, maxSize int64) (*Trace, error) {
	file, err := trace.Read(name, from, maxSize)
	if err != nil {
		return nil, err
	}
	return &Trace{Origin{file.Program, file.Set, file.Lose, file.Seed}, *file}, nil
}

// A MismatchError says that a trace is not a run of the program, or no longer shows its finding.
// Its Step is where the two part, from 1, or 0 if every step could be taken.
type MismatchError = replay.MismatchError

// Replay takes the steps of a trace again, and confirms its finding. If the program has changed so that
// it cannot, the error is a [MismatchError].
func Replay(ctx context.Context, program *las.Program, t *Trace, options Options) (*Result, error) {
	shown, err := replay.Run(ctx, options.setup(program), replay.ScriptOf(&t.file))
	if err != nil {
		return nil, err
	}
	r := newResult()
	r.Steps = int64(len(shown.Trace) + len(shown.Cycle))
	if shown.Kind == "" {
		r.run, r.summary = shown, "ok: the program takes every step of the trace, which records no finding.\n"
		if t.file.Truncated {
			r.Warnings = []string{"the run went on after the trace had met its limit of size."}
		}
		return r, nil
	}
	r.add(shown)
	r.summary = "violated: the program takes every step of the trace, and the finding is confirmed.\n"
	if shown.Kind == play.Runtime && shown.Forbidden == nil {
		r.summary = "violated: the program takes every step of the trace. How the runtime ended is as recorded, and cannot be tried again.\n"
	}
	return r, nil
}

// A Recorder streams the steps of a running system into a trace file.
type Recorder struct {
	writer    *trace.Writer
	narrator  trace.Narrator
	limit     int64
	truncated bool
}

// endingRoom is the part of a recorded file's size that is kept for its last lines.
const endingRoom = 128

// Record starts a trace file. Steps that would take it past maxSize bytes are left out, so that an endless
// run fills neither the memory nor the disk; 0 means 64 MiB.
func Record(path string, origin Origin, maxSize int64) (*Recorder, error) {
	writer, err := trace.Create(path, origin.header())
	if err != nil {
		return nil, err
	}
	return &Recorder{writer: writer, limit: max(cmp.Or(maxSize, text.DefaultMaxFileSize)-endingRoom, 1)}, nil
}

// Observe records a step. It is meant for [adt.Options.Observe].
func (r *Recorder) Observe(e *adt.Event) {
	r.truncated = r.truncated || !r.writer.Add(r.narrator.Step(e), r.limit)
}

// Close puts the file in place, and reports whether it holds every step. Its arguments are what
// waiting for the run's end gave.
func (r *Recorder) Close(end *adt.Standstill, failure error) (whole bool, err error) {
	ending := trace.Ending{Truncated: r.truncated}
	switch {
	case r.truncated:
	case errors.As(failure, new(*adt.Fault)):
		ending.Kind = play.Fault
	case end != nil && end.Deadlocked():
		ending.Kind = play.Deadlock
	}
	return !r.truncated, r.writer.Finish(nil, ending)
}
