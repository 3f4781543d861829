package main

import (
	"cmp"
	"context"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"github.com/logical-action-systems/las-go/prolog/text"
)

func init() {
	for _, cmd := range []*command{checkCommand, fmtCommand, nodeCommand, queryCommand, replCommand, replayCommand, stressCommand, vetCommand} {
		cmd.define = refusingLPS(cmd.name, cmd.define)
	}
	commands = slices.Insert(commands, slices.Index(commands, runCommand)+1, runLPSCommand)
}

// isLPS looks into a .pl file, which is LPS only if it says so.
func isLPS(path string) bool {
	if extension := strings.ToLower(filepath.Ext(path)); extension != ".pl" {
		return extension == ".lps"
	}
	source, _, err := readSource(path, 0)
	if err != nil {
		return false
	}
	for reader := text.NewReader(source, text.Prolog()); ; {
		clause, err := reader.Next()
		if err == io.EOF {
			return false
		}
		if err == nil && clause.Is(":-", 1) && clause.Args[0].Is("expects_dialect", 1) {
			return clause.Args[0].Args[0].Is("lps", 0)
		}
	}
}

func readSource(path string, limit int64) (source *text.Source, warning *text.Error, err error) {
	file, err := os.Open(path)
	if err == nil {
		defer file.Close()
		source, warning, err = text.Read(path, file, limit)
	}
	if err != nil {
		err = cannotRead(path, err)
	}
	return source, warning, err
}

func sameFile(a, b string) bool {
	first, errA := os.Stat(a)
	second, errB := os.Stat(b)
	return errA == nil && errB == nil && os.SameFile(first, second)
}

// refusingLPS keeps a command from reading an LPS program as if it were LAS.
func refusingLPS(name string, define func(*pflag.FlagSet) action) func(*pflag.FlagSet) action {
	return func(flags *pflag.FlagSet) action {
		act := define(flags)
		return func(ctx context.Context, c console, operands []string) error {
			if i := slices.IndexFunc(operands, isLPS); i >= 0 {
				return usagef("%[2]s is an LPS program, which `las %[1]s` does not take.\nUse `las run %[2]s`, or "+
					"give `las %[1]s` a .las program that has create(M, lps(%[2]q, Out)).", name, operands[i])
			}
			return act(ctx, c, operands)
		}
	}
}

// orPlainProlog hands a .pl file that is not LPS to another command. Which of the two it is for is known
// only after the flags are parsed, so they are parsed for both.
func orPlainProlog(plain *command, define func(*pflag.FlagSet) action) func(*pflag.FlagSet) action {
	return func(flags *pflag.FlagSet) action {
		act := define(flags)
		plainFlags, plainAct := plain.flags()
		plainFlags.VisitAll(func(flag *pflag.Flag) {
			if own := flags.Lookup(flag.Name); own != nil {
				own.Value = sharedFlag{own.Value, flag.Value}
			} else {
				flag.Hidden = true
				flags.AddFlag(flag)
			}
		})
		return func(ctx context.Context, c console, operands []string) (err error) {
			lps := isLPS(operands[0])
			flags.Visit(func(flag *pflag.Flag) {
				if lps && flag.Hidden || !lps && plainFlags.Lookup(flag.Name) == nil {
					err = usagef("unknown flag: --%s, for this kind of file\nRun `las help %s` for its flags.", flag.Name, plain.name)
				}
			})
			switch {
			case lps && err == nil:
				return act(ctx, c, operands)
			case !lps && err != nil:
				return usagef("%w\nA .pl file is taken as LPS only if it says :- expects_dialect(lps).", err)
			}
			if err = cmp.Or(err, plain.checkOperands(operands)); err != nil {
				return err
			}
			return plainAct(ctx, c, operands)
		}
	}
}

// A sharedFlag sets a second value too.
type sharedFlag struct {
	pflag.Value
	second pflag.Value
}

func (f sharedFlag) Set(s string) error { return cmp.Or(f.Value.Set(s), f.second.Set(s)) }
