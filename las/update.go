package las

import (
	"context"
	"errors"
	"fmt"

	"github.com/logical-action-systems/las-go/adt"
	"github.com/logical-action-systems/las-go/agenda"
	"github.com/logical-action-systems/las-go/las/internal/load"
	"github.com/logical-action-systems/las-go/prolog"
	"github.com/logical-action-systems/las-go/prolog/term"
)

// An Edit is one part of an update. See [Add] and [Delete].
type Edit struct {
	role      agenda.Role
	assertion Compound
}

// Add makes the assertion name(args...).
func Add(name string, args ...any) Edit { return Edit{agenda.Create, Compound{name, args}} }

// Delete takes away one assertion that unifies with name(args...).
func Delete(name string, args ...any) Edit { return Edit{agenda.Delete, Compound{name, args}} }

// ErrNoMatch is the error for an update whose deletions are not all there.
var ErrNoMatch = errors.New("an assertion to delete is not there")

var updateAtom = term.NewAtom("update")

// Update changes the world's assertions in one step, as the transitions of a rule would: each deletion
// takes a distinct assertion from the state before the step, and what the deletions bind, through a [Var]
// or an [Out], shows in the additions and the results. If the deletions cannot all be made, it changes
// nothing and returns [ErrNoMatch]. Its other errors are those of [Object.Call].
func (s *System) Update(ctx context.Context, edits ...Edit) error {
	e := encoder{system: s}
	conditions, err := s.transitions(&e, edits)
	if err != nil {
		return err
	}
	var variables []term.Term
	for _, out := range e.outputs {
		variables = append(variables, out.variable)
	}
	outputs, matched := term.List(variables...), term.NewVar()
	// A scope of its own keeps the compiler from touching the shared program.
	scope := prolog.NewDatabase(s.program.Compiled().World().Scope())
	var rules []*agenda.Rule
	for _, written := range []agenda.RuleText{
		{Head: term.New(updateAtom, term.True, outputs), Conditions: conditions},
		{Head: term.New(updateAtom, term.False, term.NewVar())},
	} {
		rule, err := agenda.Compile(written, scope)
		if err != nil {
			return err
		}
		rules = append(rules, rule)
	}
	if err := s.call(ctx, adt.WorldName, term.New(updateAtom, matched, outputs), rules); err != nil {
		return err
	}
	if term.Deref(matched) != term.Term(term.True) {
		return ErrNoMatch
	}
	if err := e.deliver(); err != nil {
		return fmt.Errorf("the update was made, but: %w", err)
	}
	return nil
}

func (s *System) transitions(e *encoder, edits []Edit) (conditions []agenda.Condition, err error) {
	world := s.program.Compiled().World()
	for _, edit := range edits {
		t, err := e.compound(edit.assertion.Name, edit.assertion.Args)
		if err != nil {
			return nil, err
		}
		name, _, _ := term.Callable(t)
		if world.State(name) == nil {
			var state []term.Indicator
			for _, p := range world.StatePredicates() {
				state = append(state, p.Indicator)
			}
			if world.Scope().Knows(name) {
				return nil, fmt.Errorf("%s is fixed; to change it, declare `state %[1]s.` in the program", name)
			}
			return nil, load.Undefined("state predicate", name, state)
		}
		conditions = append(conditions, agenda.Condition{Role: edit.role, Term: t, Predicate: world.State(name)})
	}
	return conditions, nil
}
