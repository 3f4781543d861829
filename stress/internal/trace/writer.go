package trace

import (
	"bufio"
	"bytes"
	"cmp"
	"crypto/rand"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
)

// A Writer streams a trace, a step to a line, into a file beside its destination, and renames that
// when it is whole. So a reader finds the old file or the new one, and never a part.
type Writer struct {
	path    string // as given
	final   string // where the file goes when it is whole; "" for a device or pipe, which is written directly
	file    *os.File
	out     *bufio.Writer
	size    int64
	divider string
}

// Create starts a trace.
func Create(path string, header Header) (*Writer, error) {
	w := &Writer{path: path}
	if err := w.open(); err != nil {
		return nil, w.failure(err)
	}
	header.Format, header.Version = Format, Version
	w.out = bufio.NewWriter(w.file)
	w.write(string(bytes.TrimSuffix(encode(header), []byte("}"))) + ",\n\"trace\":[")
	return w, nil
}

func (w *Writer) open() (err error) {
	mode := fs.FileMode(0o666)
	w.final = w.path
	if old, missing := os.Stat(w.path); missing == nil {
		if !old.Mode().IsRegular() {
			w.final = ""
			w.file, err = os.OpenFile(w.path, os.O_WRONLY, 0)
			return err
		}
		if w.final, err = filepath.EvalSymlinks(w.path); err != nil {
			return err
		}
		mode = old.Mode().Perm()
	}
	draft := filepath.Join(filepath.Dir(w.final), ".las-trace-"+rand.Text())
	w.file, err = os.OpenFile(draft, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	return err
}

// Add writes a step, unless that would take the file past limit bytes. A limit of 0 is none.
func (w *Writer) Add(step Step, limit int64) (added bool) {
	line := w.divider + "\n" + string(encode(step))
	if limit > 0 && w.size+int64(len(line)) > limit {
		return false
	}
	w.write(line)
	w.divider = ","
	return true
}

// Finish ends the trace, and puts it in place.
func (w *Writer) Finish(cycle []Step, ending Ending) error {
	w.write("\n],\n\"cycle\":[")
	w.divider = ""
	for _, step := range cycle {
		w.Add(step, 0)
	}
	w.write("\n],\n" + string(encode(ending)[1:]) + "\n")
	err := w.out.Flush()
	if w.final == "" {
		return w.failure(cmp.Or(err, w.file.Close()))
	}
	if err = cmp.Or(err, w.file.Sync(), w.file.Close()); err == nil {
		err = os.Rename(w.file.Name(), w.final)
	}
	if err != nil {
		w.Discard()
	}
	return w.failure(err)
}

// Discard gives the trace up, and leaves the destination as it was.
func (w *Writer) Discard() {
	w.file.Close()
	if w.final != "" {
		os.Remove(w.file.Name())
	}
}

// write leaves errors to the final Flush.
func (w *Writer) write(s string) {
	w.size += int64(len(s))
	w.out.WriteString(s)
}

// failure words an error without the name of the draft.
func (w *Writer) failure(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("cannot write the trace %s: %w", w.path, cmp.Or(errors.Unwrap(err), err))
}

// encode takes only plain data, which cannot fail to encode.
func encode(value any) []byte {
	var out bytes.Buffer
	encoder := json.NewEncoder(&out)
	encoder.SetEscapeHTML(false)
	_ = encoder.Encode(value)
	return bytes.TrimSpace(out.Bytes())
}

// Write writes a whole trace.
func (f *File) Write(path string) error {
	w, err := Create(path, f.Header)
	if err != nil {
		return err
	}
	for _, step := range f.Trace {
		w.Add(step, 0)
	}
	return w.Finish(f.Cycle, f.Ending)
}
