package load

import (
	"github.com/logical-action-systems/las-go/adt"
	"github.com/logical-action-systems/las-go/adt/flux"
	"github.com/logical-action-systems/las-go/prolog/term"
	"github.com/logical-action-systems/las-go/prolog/text"
)

var fluxKind = kind{
	name:       term.Indicator{Name: term.NewAtom("flux"), Arity: 2},
	extensions: []string{".flux"},
	define: func(program *adt.Program, config Config) func(string, *text.Source) error {
		add, err := flux.Define(program, config.syntax())
		if err != nil {
			return func(string, *text.Source) error { return err }
		}
		return add
	},
}
