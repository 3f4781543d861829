package load

import (
	"github.com/logical-action-systems/las-go/adt"
	"github.com/logical-action-systems/las-go/adt/lps"
	"github.com/logical-action-systems/las-go/prolog/term"
	"github.com/logical-action-systems/las-go/prolog/text"
)

var lpsKind = kind{term.Indicator{Name: term.NewAtom("lps"), Arity: 2}, []string{".lps", ".pl"}, defineLPS}

// defineLPS adds the type with the first file, so that a program that names none pays nothing for it.
func defineLPS(program *adt.Program, config Config) func(string, *text.Source) error {
	programs := map[string]*lps.Program{}
	return func(name string, source *text.Source) (err error) {
		if len(programs) == 0 {
			if err := lps.Define(program, programs); err != nil {
				return err
			}
		}
		programs[name], err = lps.Load(config.syntax(), source)
		return err
	}
}
