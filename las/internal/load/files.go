package load

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/logical-action-systems/las-go/las/syntax"
	"github.com/logical-action-systems/las-go/prolog/term"
	"github.com/logical-action-systems/las-go/prolog/text"
)

// Files is where a program's text comes from.
type Files interface {
	open(name string) (io.ReadCloser, error)
	// beside returns the name of the file that `include relative` means in the file called name.
	beside(name, relative string) string
	// identity is the same for all the names of one file.
	identity(name string) string
}

// OS is the files of the operating system.
type OS struct{}

func (OS) open(name string) (io.ReadCloser, error) { return os.Open(name) }

func (OS) beside(name, relative string) string {
	if filepath.IsAbs(relative) {
		return relative
	}
	return filepath.Join(filepath.Dir(name), relative)
}

func (OS) identity(name string) string {
	if absolute, err := filepath.Abs(name); err == nil {
		name = absolute
	}
	if target, err := filepath.EvalSymlinks(name); err == nil {
		return target
	}
	return name
}

// FS is the files of an [fs.FS].
type FS struct{ fs.FS }

func (f FS) open(name string) (io.ReadCloser, error) { return f.Open(path.Clean(name)) }
func (FS) beside(name, relative string) string       { return path.Join(path.Dir(name), relative) }
func (FS) identity(name string) string               { return path.Clean(name) }

// Text is a single file, held in memory.
type Text struct{ Name, Content string }

func (t Text) open(name string) (io.ReadCloser, error) {
	if name != t.Name {
		return nil, errors.New("a program that is loaded from a string has no files")
	}
	return io.NopCloser(strings.NewReader(t.Content)), nil
}

func (Text) beside(_, relative string) string { return relative }
func (Text) identity(name string) string      { return name }

// remembered files answer from memory once their sources are set.
type remembered struct {
	Files
	sources    []*text.Source
	identities map[string]string
}

func (r *remembered) open(name string) (io.ReadCloser, error) {
	if r.sources == nil {
		return r.Files.open(name)
	}
	for _, source := range r.sources {
		if source.Name == name {
			return io.NopCloser(strings.NewReader(source.Text)), nil
		}
	}
	return nil, errors.New("it was no part of the program when that was loaded")
}

func (r *remembered) identity(name string) string {
	if r.sources == nil {
		r.identities[name] = r.Files.identity(name)
	}
	return cmp.Or(r.identities[name], name)
}

// A reading follows includes.
type reading struct {
	*loader
	files Files
	items []item
	seen  map[string]bool // by identity
	chain []string        // the names of the files being read, outermost first
}

// read adds the items of a file, with those of the files that it includes in their places.
func (r *reading) read(name string) error {
	source, err := r.decode(name)
	if err != nil {
		return err
	}
	r.seen[r.files.identity(name)], r.chain = true, append(r.chain, name)
	file, err := syntax.Parse(source, r.syntax())
	r.note(source.At(0), err)
	r.warnings = append(r.warnings, file.Warnings...)
	r.items = slices.Grow(r.items, len(file.Items))
	for _, parsed := range file.Items {
		if it := (item{parsed, source}); it.Kind == syntax.Include {
			r.include(it)
		} else {
			r.items = append(r.items, it)
		}
	}
	r.chain = r.chain[:len(r.chain)-1]
	return nil
}

func (r *reading) decode(name string) (*text.Source, error) {
	file, err := r.files.open(name)
	if err != nil {
		return nil, unreadable(name, err)
	}
	defer file.Close()
	source, warning, err := text.Read(name, file, r.MaxFileSize)
	if err != nil {
		return nil, unreadable(name, err)
	}
	if warning != nil {
		r.warnings = append(r.warnings, warning)
	}
	r.program.AddSource(source)
	return source, nil
}

func unreadable(name string, err error) error {
	if _, placed := err.(text.Errors); placed {
		return err
	}
	if onPath, ok := errors.AsType[*fs.PathError](err); ok {
		err = onPath.Err
	}
	return fmt.Errorf("cannot read %s: %w", name, err)
}

func (r *reading) include(it item) {
	var name string
	switch relative := it.Head.Term.(type) {
	case term.String, term.Atom:
		name = r.files.beside(it.source.Name, text.Plain(relative))
	default:
		r.errorf(it.at(it.Head), `include takes a file's name in quotes, as in include "file.las"`)
		r.unsure = true
		return
	}
	identity := r.files.identity(name)
	if !r.seen[identity] {
		if err := r.read(name); err != nil {
			r.note(it.at(it.Head), err)
			r.unsure = true
		}
	} else if i := slices.IndexFunc(r.chain, func(open string) bool { return r.files.identity(open) == identity }); i >= 0 {
		r.errorf(it.at(it.Head), "circular include: %s includes %s", strings.Join(r.chain[i:], " includes "), name)
	}
}
