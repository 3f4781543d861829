package main

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/logical-action-systems/las-go/prolog/text"
)

// programsAt replaces each folder by the .las files below it, leaving out hidden files and folders.
// After an error it goes on with the rest.
func programsAt(operands []string) (paths []string, err error) {
	var errs []error
	for _, operand := range operands {
		if info, err := os.Stat(operand); err != nil || !info.IsDir() {
			paths = append(paths, operand)
			continue
		}
		_ = fs.WalkDir(os.DirFS(operand), ".", func(below string, entry fs.DirEntry, err error) error {
			switch path, hidden := filepath.Join(operand, below), below != "." && strings.HasPrefix(entry.Name(), "."); {
			case err != nil:
				errs = append(errs, cannotRead(path, err))
			case hidden && entry.IsDir():
				return fs.SkipDir
			case !hidden && !entry.IsDir() && strings.EqualFold(filepath.Ext(path), ".las"):
				paths = append(paths, path)
			}
			return nil
		})
	}
	return paths, errors.Join(errs...)
}

func cannotRead(name string, err error) error {
	if errors.As(err, new(text.Errors)) {
		return err
	}
	return loadError{fmt.Errorf("cannot read %s: %w", name, withoutPath(err))}
}

func withoutPath(err error) error {
	if onPath, ok := errors.AsType[*fs.PathError](err); ok {
		return onPath.Err
	}
	return err
}

func (f *textFlags) termSyntax() text.Syntax {
	terms := text.LAS()
	terms.MaxNesting, terms.MaxDigits = int(f.nesting), int(f.digits)
	return terms
}

func sameFile(a, b string) bool {
	first, errA := os.Stat(a)
	second, errB := os.Stat(b)
	return errA == nil && errB == nil && os.SameFile(first, second)
}
