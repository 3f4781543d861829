// Package las embeds programs of Logical Action Systems in Go.
//
// [Load] a [Program], with any actions and predicates that are written in Go, and [Program.Start] a
// [System] from it. Create objects in that, call their actions with ordinary Go values, and query, update,
// watch or save its state. Package stress checks the same Program from a test.
//
// docs/embedding.md is the guide, with the table of Go values and their terms. docs/language.md
// describes the language.
package las

import (
	"io/fs"
	"slices"

	"github.com/logical-action-systems/las-go/adt"
	"github.com/logical-action-systems/las-go/las/internal/load"
	"github.com/logical-action-systems/las-go/prolog/term"
	"github.com/logical-action-systems/las-go/prolog/text"
)

// A Program is a loaded program. It is immutable, and safe for concurrent use.
type Program struct {
	loaded  *load.Result
	actions map[term.Indicator]*function
}

// An Error is a message and the place in the program's text that it is about.
type Error = text.Error

// Errors is the error for a program that does not load: all that is wrong with it, warnings too, in order.
type Errors = text.Errors

// Load reads a program, and the files that it includes, from the operating system.
// The error is an [Errors], unless the file itself cannot be read.
func Load(path string, options ...LoadOption) (*Program, error) {
	return newProgram(load.OS{}, path, options)
}

// LoadFS is [Load] for a file system such as an [embed.FS].
func LoadFS(fsys fs.FS, path string, options ...LoadOption) (*Program, error) {
	return newProgram(load.FS{FS: fsys}, path, options)
}

// LoadString loads a program that includes no file. The name is for messages.
func LoadString(name, source string, options ...LoadOption) (*Program, error) {
	return newProgram(load.Text{Name: name, Content: source}, name, options)
}

func newProgram(files load.Files, name string, options []LoadOption) (*Program, error) {
	c := config{actions: map[term.Indicator]*function{}, supplied: map[string]bool{}}
	for _, option := range options {
		option(&c)
	}
	if err := c.errs.Err(); err != nil {
		return nil, err
	}
	loaded, err := load.File(files, name, c.Config)
	if err != nil {
		return nil, err
	}
	return &Program{loaded, c.actions}, nil
}

// A LoadOption changes how a program is loaded.
type LoadOption func(*config)

type config struct {
	load.Config
	actions  map[term.Indicator]*function
	supplied map[string]bool // the Go functions, by kind, name and arity
	errs     Errors
}

// Use reads files for the built-in kinds of object, such as "cruise.rl", that the Go program will create
// but the program's text does not name. They are found as if the program's main file named them.
func Use(files ...string) LoadOption {
	return func(c *config) { c.Uses = append(c.Uses, files...) }
}

// Set replaces the facts that the program gives for a predicate of the world, as the flag --set does.
// Each fact is program text, such as "seats(7)". Several for one predicate add up.
func Set(facts ...string) LoadOption {
	return func(c *config) { c.Set = append(c.Set, facts...) }
}

// TextLimits bound the text of a program. A field that is 0 means its default.
type TextLimits struct {
	FileSize int64 // bytes in one file; 64 MiB
	Nesting  int   // brackets open at once; 100,000
	Digits   int   // digits of one integer; a million
}

// WithTextLimits changes the limits on the program's text.
func WithTextLimits(limits TextLimits) LoadOption {
	return func(c *config) {
		c.MaxFileSize, c.MaxNesting, c.MaxDigits = limits.FileSize, limits.Nesting, limits.Digits
	}
}

// Warnings returns what is doubtful in the program's text, but did not keep it from loading.
func (p *Program) Warnings() Errors { return slices.Clone(p.loaded.Warnings) }

// Compiled returns the program in the form that packages actors and stress run. Do not change it.
func (p *Program) Compiled() *adt.Program { return p.loaded.Program }

// ParseGoal reads a goal for the world, and checks it as it would a goal in the program.
// The error is an [Errors].
func (p *Program) ParseGoal(goal string) (text.Clause, error) { return p.loaded.ParseGoal(goal) }
