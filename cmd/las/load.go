package main

import (
	"fmt"

	"github.com/spf13/pflag"

	"github.com/logical-action-systems/las-go/las"
	"github.com/logical-action-systems/las-go/prolog/text"
)

// textFlags are the limits on the files that a command reads.
type textFlags struct {
	fileSize        byteSize
	nesting, digits int64
}

func addTextFlags(flags *pflag.FlagSet) *textFlags {
	f := &textFlags{text.DefaultMaxFileSize, text.DefaultMaxNesting, text.DefaultMaxDigits}
	flags.Var(&f.fileSize, "max-file-size", "limit on the size of one file")
	flags.Var(atLeast(1, &f.nesting), "max-nesting", "limit on the brackets open at once in a file")
	flags.Var(atLeast(1, &f.digits), "max-digits", "limit on the digits of an integer in a file")
	return f
}

// loadFlags are those of every command that loads a .las program.
type loadFlags struct {
	set  []string
	lose string // only check, stress and explore have a flag for it
	*textFlags
}

func addLoadFlags(flags *pflag.FlagSet) *loadFlags {
	f := new(loadFlags)
	flags.StringArrayVar(&f.set, "set", nil, "replace a predicate's facts with this `FACT`; repeat the flag to give several")
	f.textFlags = addTextFlags(flags)
	return f
}

// load reads a program and prints its warnings.
func (f *loadFlags) load(c console, path string) (*las.Program, error) {
	limits := las.TextLimits{FileSize: int64(f.fileSize), Nesting: int(f.nesting), Digits: int(f.digits)}
	program, err := las.Load(path, las.Set(f.set...), las.MayLose(f.lose), las.WithTextLimits(limits))
	if err != nil {
		return nil, loadError{err}
	}
	if warnings := program.Warnings(); len(warnings) > 0 {
		fmt.Fprintln(c.stderr, coloured(c.stderr, warnings.Error()))
	}
	return program, nil
}
