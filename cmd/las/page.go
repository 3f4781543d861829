package main

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/spf13/pflag"

	"github.com/logical-action-systems/las-go/actors"
	"github.com/logical-action-systems/las-go/adt"
	"github.com/logical-action-systems/las-go/las"
	"github.com/logical-action-systems/las-go/stress"
)

// A pageFlag is the file of --html, or "".
type pageFlag string

func (f *pageFlag) add(flags *pflag.FlagSet) {
	flags.StringVar((*string)(f), "html", "", "write a web page that steps through the run to this `FILE`")
}

// check refuses a page that would replace the program, or another of the command's files.
func (f pageFlag) check(program string, others ...string) error {
	return cmp.Or(checkDestination(string(f), program), checkApart("--html", string(f), others...))
}

func checkApart(flag, path string, others ...string) error {
	for _, other := range others {
		if path != "" && other != "" && (filepath.Clean(path) == filepath.Clean(other) || sameFile(path, other)) {
			return usagef("%s would overwrite %s, which the command also uses; name another file", flag, other)
		}
	}
	return nil
}

// write writes the page even after Ctrl-C, which is one way to end a search or a run.
func (f pageFlag) write(ctx context.Context, result *stress.Result, program *las.Program, options stress.Options) error {
	if f == "" {
		return nil
	}
	return writeWhole(string(f), func(to io.Writer) error {
		return result.WriteHTML(context.WithoutCancel(ctx), to, program, options)
	})
}

// writeWhole leaves the file alone unless all of its content could be made.
func writeWhole(path string, produce func(io.Writer) error) error {
	var content bytes.Buffer
	err := produce(&content)
	if err == nil {
		err = withoutPath(os.WriteFile(path, content.Bytes(), 0o666))
	}
	if err != nil {
		return fmt.Errorf("cannot write %s: %w", path, err)
	}
	return nil
}

// A film is the trace, in a temporary folder, from which the page of a real run is made.
type film struct {
	folder   string
	recorder *stress.Recorder
}

func (m *film) path() string { return filepath.Join(m.folder, "run.json") }

func (m *film) discard() {
	if m != nil {
		os.RemoveAll(m.folder)
	}
}

// film starts one, if a page is wanted.
func (f *runFlags) film(program string, options *actors.Options) (m *film, err error) {
	switch err := f.html.check(program, f.trace, f.saving.save); {
	case err != nil || f.html == "":
		return nil, err
	case f.saving.restore != "":
		return nil, usagef("--html cannot go with --restore, since a page begins in the program's initial state")
	case len(f.nodes.list) > 0:
		return nil, usagef("--html cannot show a run on several nodes")
	}
	m = new(film)
	if m.folder, err = os.MkdirTemp("", "las-page-"); err != nil {
		return nil, err
	}
	if m.recorder, err = stress.Record(m.path(), stress.Origin{}, int64(f.fileSize)); err != nil {
		m.discard()
		return nil, err
	}
	observe(options, m.recorder)
	return m, nil
}

// observe has one more recorder see the steps of a run.
func observe(options *actors.Options, recorder *stress.Recorder) {
	earlier := options.Observe
	options.Observe = func(e *adt.Event) {
		if recorder.Observe(e); earlier != nil {
			earlier(e)
		}
	}
}

// develop writes the page of a run that has ended.
func (f *runFlags) develop(ctx context.Context, c console, m *film, program *las.Program, end ending, failure error) error {
	if m == nil {
		return nil
	}
	whole, err := m.recorder.Close(end.standstill, failure)
	if err != nil {
		return err
	}
	if !whole {
		fmt.Fprintf(c.stderr, "las: %s does not reach the end of the run; --max-file-size raises the limit of %s on its steps\n", f.html, &f.fileSize)
	}
	trace, err := f.readTrace(m.path())
	if err != nil {
		return err
	}
	options := f.limits.verifying(stress.Options{})
	result, err := stress.Replay(context.WithoutCancel(ctx), program, trace, options)
	if err != nil {
		return fmt.Errorf("cannot write %s: %w", f.html, err)
	}
	return f.html.write(ctx, result, program, options)
}
