package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"github.com/spf13/pflag"

	"github.com/logical-action-systems/las-go/cmd/las/internal/vet"
	"github.com/logical-action-systems/las-go/las/syntax"
	"github.com/logical-action-systems/las-go/prolog/text"
)

var vetCommand = &command{
	name:     "vet",
	operands: "PATH...",
	summary:  "Report likely mistakes in programs that load",
	details: `
Looks for singleton variables, rules shadowed by earlier ones, assertions that are never made or
never read, unused actions, and a bracketed (a -> b) that was meant as a transition. The exit status
is 1 if there is any. The comment % vet:ignore, in an item or on the line above it, silences that item.

A folder stands for the .las files below it. A file that another of them includes is vetted as part
of that one.`,
	examples: []string{"las vet buffer.las", "las vet models"},
	define:   func(flags *pflag.FlagSet) action { return addLoadFlags(flags).vet },
}

func (f *loadFlags) vet(ctx context.Context, c console, operands []string) error {
	paths, err := programsAt(operands)
	status := c.report(err)
	var findings text.Errors
	for _, path := range f.withoutIncluded(paths) {
		if ctx.Err() != nil {
			return errors.New("stopped before " + path)
		}
		found, err := f.vetProgram(c, path)
		findings, status = append(findings, found...), max(status, c.report(err))
	}
	shown := map[string]bool{} // programs may share a file
	sorted, _ := findings.Err().(text.Errors)
	for _, finding := range sorted {
		if report := finding.Report(); !shown[report] {
			fmt.Fprintln(c.stdout, report)
			shown[report], status = true, max(status, exitFinding)
		}
	}
	return status
}

func (f *loadFlags) vetProgram(c console, path string) (text.Errors, error) {
	program, err := f.load(c, path)
	if err != nil {
		return nil, err
	}
	main := f.parse(path)
	if main == nil {
		return nil, loadError{fmt.Errorf("cannot read %s a second time; vet needs a regular file", path)}
	}
	seen := map[string]bool{identity(path): true}
	return vet.Program(program.Compiled(), main, func(from *syntax.File, include *syntax.Item) *syntax.File {
		name := includedBy(from, include)
		if seen[identity(name)] {
			return nil
		}
		seen[identity(name)] = true
		return f.parse(name)
	}), nil
}

// withoutIncluded leaves out the files that others include, unless that is all of them.
func (f *textFlags) withoutIncluded(paths []string) (programs []string) {
	if len(paths) == 1 {
		return paths
	}
	included := map[string]bool{}
	for _, path := range paths {
		if file := f.parse(path); file != nil {
			for _, item := range file.Items {
				if item.Kind == syntax.Include {
					included[identity(includedBy(file, item))] = true
				}
			}
		}
	}
	for _, path := range paths {
		if !included[identity(path)] {
			programs = append(programs, path)
		}
	}
	if len(programs) == 0 {
		return paths
	}
	return programs
}

// parse returns nil for a file with errors, which loading it reports, and for one that cannot be read twice.
func (f *textFlags) parse(path string) *syntax.File {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return nil
	}
	in, err := os.Open(path)
	if err != nil {
		return nil
	}
	defer in.Close()
	source, _, err := text.Read(path, in, int64(f.fileSize))
	if err != nil {
		return nil
	}
	file, err := syntax.Parse(source, f.termSyntax())
	if err != nil {
		return nil
	}
	return file
}

func includedBy(file *syntax.File, include *syntax.Item) string {
	name := text.Plain(include.Head.Term)
	if filepath.IsAbs(name) {
		return name
	}
	return filepath.Join(filepath.Dir(file.Source.Name), name)
}

// identity is the same for all the names of one file.
func identity(path string) string {
	if absolute, err := filepath.Abs(path); err == nil {
		path = absolute
	}
	if target, err := filepath.EvalSymlinks(path); err == nil {
		return target
	}
	return path
}
