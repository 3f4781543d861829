package load

import (
	"github.com/logical-action-systems/las-go/adt"
	"github.com/logical-action-systems/las-go/adt/rl"
	"github.com/logical-action-systems/las-go/prolog/term"
	"github.com/logical-action-systems/las-go/prolog/text"
)

var rlKind = kind{name: term.Indicator{Name: term.NewAtom("rl"), Arity: 1}, extensions: []string{".rl"}, define: defineRL}

func defineRL(program *adt.Program, _ Config) func(string, *text.Source) error {
	add := rl.Define(program)
	return func(name string, source *text.Source) error {
		rules, err := rl.Parse(source)
		if err != nil {
			return err
		}
		return add(name, rules)
	}
}
