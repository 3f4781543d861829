package main

import (
	"errors"
	"strings"

	"github.com/spf13/pflag"

	"github.com/logical-action-systems/las-go/actors"
	"github.com/logical-action-systems/las-go/adt"
	"github.com/logical-action-systems/las-go/prolog"
	"github.com/logical-action-systems/las-go/prolog/text"
)

// limitFlags are those of every command that solves goals.
type limitFlags struct {
	inferences, solutions int64
	memory                byteSize
}

func addLimitFlags(flags *pflag.FlagSet) *limitFlags {
	defaults := prolog.DefaultLimits()
	f := &limitFlags{defaults.Inferences, adt.DefaultMaxSolutions, byteSize(defaults.Memory)}
	flags.Var(atLeast(1, &f.inferences), "max-inferences", "limit on the inferences for one solution of a goal")
	flags.Var(&f.memory, "max-goal-memory", "limit on the memory of one goal")
	flags.Var(atLeast(1, &f.solutions), "max-solutions", "limit on the solutions of one each/2 or initially")
	return f
}

func (f *limitFlags) options() adt.Options {
	return adt.Options{Limits: prolog.Limits{Inferences: f.inferences, Memory: int64(f.memory)}, MaxSolutions: int(f.solutions)}
}

// limitAdvice names the flag that raises the limit that err has met. It is "" for any other error.
func limitAdvice(err error) string {
	var flag string
	limit, _ := errors.AsType[*prolog.LimitError](err)
	switch message := err.Error(); {
	case limit != nil && limit.Resource == prolog.Inferences:
		flag = "--max-inferences"
	case limit != nil, errors.Is(err, text.ErrTooLong):
		flag = "--max-goal-memory"
	case errors.As(err, new(*adt.SolutionLimitError)):
		flag = "--max-solutions"
	case errors.As(err, new(*actors.MemoryError)):
		flag = "--max-memory"
	case strings.Contains(message, "nested deeper than the limit"):
		flag = "--max-nesting"
	case strings.Contains(message, "digits, over the limit"):
		flag = "--max-digits"
	case strings.Contains(message, "file is larger than the limit"):
		flag = "--max-file-size"
	default:
		return ""
	}
	return "\nIf the program needs more, raise the limit with " + flag + "."
}

// textShare is the part of a goal's memory that the text of one result may take.
const textShare = 16

// writing returns how results are written: as writeq/1 does, with short names for their variables.
func (f *limitFlags) writing() text.Options {
	return text.Options{Quoted: true, NumberVars: true, Letters: true, MaxSize: int(f.memory / textShare)}
}
