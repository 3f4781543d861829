package main

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"unicode/utf8"

	"github.com/spf13/pflag"

	"github.com/logical-action-systems/las-go/cmd/las/internal/format"
	"github.com/logical-action-systems/las-go/prolog/text"
)

var fmtCommand = &command{
	name:     "fmt",
	operands: "[PATH...]",
	summary:  "Print programs in the canonical layout",
	details: `
A folder stands for the .las files below it. With no path, or with -, the text comes from standard
input. Comments, meaning and the spelling of literals are kept. A file with a syntax error is
reported and left as it is.`,
	examples: []string{"las fmt -w buffer.las", "las fmt --check ."},
	define: func(flags *pflag.FlagSet) action {
		f := new(fmtFlags)
		flags.BoolVarP(&f.write, "write", "w", false, "rewrite the files, and print nothing")
		flags.BoolVar(&f.check, "check", false, "list the files whose layout differs, and exit with 1 if there are any")
		f.textFlags = addTextFlags(flags)
		return f.format
	},
}

type fmtFlags struct {
	write, check bool
	*textFlags
}

func (f *fmtFlags) format(ctx context.Context, c console, operands []string) error {
	if f.write && f.check {
		return usagef("-w rewrites and --check only looks; give one of them")
	}
	if len(operands) == 0 {
		operands = []string{"-"}
	}
	paths, err := programsAt(operands)
	status := c.report(err)
	for _, path := range paths {
		if ctx.Err() != nil {
			return errors.New("stopped before " + path)
		}
		status = max(status, c.report(f.formatFile(c, path)))
	}
	return status
}

func (f *fmtFlags) formatFile(c console, path string) error {
	name, in := "standard input", c.stdin
	if path != "-" {
		file, err := os.Open(path)
		if err != nil {
			return cannotRead(path, err)
		}
		defer file.Close()
		name, in = path, file
	} else if f.write {
		return usagef("-w needs a file or a folder to rewrite")
	}
	var saved bytes.Buffer
	source, warning, err := text.Read(name, io.TeeReader(in, &saved), int64(f.fileSize))
	if err != nil {
		return cannotRead(name, err)
	}
	result, warnings, err := format.Source(source, f.termSyntax())
	if warning != nil {
		warnings = append(warnings, warning)
	}
	if len(warnings) > 0 {
		fmt.Fprintln(c.stderr, warnings.Err())
	}
	switch {
	case errors.As(err, new(text.Errors)):
		return err
	case err != nil:
		return loadError{fmt.Errorf("cannot format %s: %w", name, err)}
	case f.check && result != source.Text:
		fmt.Fprintln(c.stdout, name)
		return exitFinding
	case f.check, f.write && result == saved.String():
		return nil
	case !f.write:
		fmt.Fprint(c.stdout, result)
		return nil
	case !utf8.Valid(saved.Bytes()) && strings.ContainsRune(result, utf8.RuneError):
		return loadError{fmt.Errorf("rewriting %s would lose characters that could not be read; save it as UTF-8", name)}
	}
	if err := rewriteFile(path, result); err != nil {
		return fmt.Errorf("cannot rewrite %s: %w", path, withoutPath(err))
	}
	return nil
}

// rewriteFile replaces a file's content in one step. It keeps the permissions, and a symbolic link.
func rewriteFile(path, content string) error {
	path, err := filepath.EvalSymlinks(path)
	if err != nil {
		return err
	}
	info, err := os.Stat(path)
	if err != nil {
		return err
	}
	if !info.Mode().IsRegular() || info.Mode().Perm()&0o222 == 0 {
		return errors.New("it is read-only, or not a regular file")
	}
	draft, err := os.CreateTemp(filepath.Dir(path), ".las-fmt-*")
	if err != nil {
		return err
	}
	_, err = draft.WriteString(content)
	if err = cmp.Or(err, draft.Chmod(info.Mode().Perm()), draft.Sync(), draft.Close()); err == nil {
		err = os.Rename(draft.Name(), path)
	}
	if err != nil {
		os.Remove(draft.Name())
	}
	return err
}
