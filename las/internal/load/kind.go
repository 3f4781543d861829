package load

import (
	"path"
	"slices"
	"strings"

	"github.com/logical-action-systems/las-go/adt"
	"github.com/logical-action-systems/las-go/prolog/term"
	"github.com/logical-action-systems/las-go/prolog/text"
)

// A kind is a built-in type whose first parameter names a file in another language, as in rl("cruise.rl").
// The file is read with the program, so that its errors are load errors and a loaded program needs no files.
type kind struct {
	name       term.Indicator
	extensions []string
	// define adds the type to the program. It returns the function that takes in each file, under the name by
	// which the program refers to it.
	define func(*adt.Program, Config) (add func(name string, source *text.Source) error)
}

var kinds = []kind{rlKind, lpsKind, fluxKind}

// loadKinds defines each kind that the program does not define itself, and reads the files that it names.
func (r *reading) loadKinds(main string) {
	for _, name := range r.Uses {
		if !slices.ContainsFunc(kinds, func(k kind) bool { return k.takes(name) }) {
			r.errorf(text.Place{}, "%s is not a file of a built-in kind of object; its name must end in .rl, .lps, .pl or .flux", name)
		}
	}
	for _, k := range kinds {
		if r.program.Type(k.name) != nil {
			continue
		}
		files := kindFiles{reading: r, add: k.define(r.program, r.Config), paths: map[string]string{}}
		r.each(func(_ *scope, it item) {
			for _, root := range it.Nodes() {
				for n := range root.All() {
					if name, ok := k.fileNamedBy(n); ok {
						files.load(name, it.source.Name, it.at(n.Args[0]))
					}
				}
			}
		})
		for _, name := range r.Uses {
			if k.takes(name) {
				files.load(name, main, text.Place{})
			}
		}
	}
}

func (k kind) takes(file string) bool {
	return slices.Contains(k.extensions, strings.ToLower(path.Ext(file)))
}

// fileNamedBy takes only what looks like a file's name, so that rl(x) stays free for other uses.
func (k kind) fileNamedBy(n *text.Node) (name string, ok bool) {
	if !n.Is(k.name.Name.String(), k.name.Arity) {
		return "", false
	}
	switch file := n.Args[0].Term.(type) {
	case term.String, term.Atom:
		name = text.Plain(file)
	}
	return name, path.Ext(name) != ""
}

type kindFiles struct {
	*reading
	add   func(string, *text.Source) error
	paths map[string]string // by the name in the program
}

func (f kindFiles) load(name, from string, place text.Place) {
	file := f.files.beside(from, name)
	if earlier, seen := f.paths[name]; seen {
		if f.files.identity(earlier) != f.files.identity(file) {
			f.errorf(place, "%q means %s here, but %s elsewhere in the program", name, file, earlier)
		}
		return
	}
	f.paths[name] = file
	source, err := f.decode(file)
	if err == nil {
		err = f.add(name, source)
	}
	f.note(place, err)
}
