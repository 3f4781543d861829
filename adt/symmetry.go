package adt

import (
	"context"
	"fmt"
	"slices"

	"github.com/logical-action-systems/las-go/prolog"
	"github.com/logical-action-systems/las-go/prolog/term"
	"github.com/logical-action-systems/las-go/prolog/text"
)

type symmetry struct {
	query    *prolog.Query // its one argument is the value
	place    text.Place
	mentions map[term.Term]text.Place
}

// AddSymmetry declares that the program treats alike all that the goal gives for value. mentions holds the atoms,
// integers and strings that the rest of the program names, each with one of its places.
func (p *Program) AddSymmetry(value, goal term.Term, place text.Place, mentions map[term.Term]text.Place) error {
	query, err := p.world.scope.Compile([]term.Term{value}, goal, nil)
	if err == nil {
		p.symmetries = append(p.symmetries, symmetry{query, place, mentions})
	}
	return err
}

// Symmetries returns the values of each symmetry declaration, and an error for each that cannot be right.
// Their goals see no state.
func (p *Program) Symmetries(ctx context.Context, options Options) (sets [][]term.Term, errs []error) {
	taken := map[term.Term]bool{}
	for _, s := range p.symmetries {
		values, err := s.values(p.Query(ctx, options.Limits, nil).Machine(), taken)
		if err != nil {
			errs = append(errs, fmt.Errorf("the symmetry declared at %s is not used, because %w", s.place, err))
		} else if len(values) > 1 {
			sets = append(sets, values)
		}
	}
	return sets, errs
}

const maxSymmetricValues = 1000

func (s symmetry) values(machine *prolog.Machine, taken map[term.Term]bool) (values []term.Term, err error) {
	variable := term.NewVar()
	machine.Start(s.query, []term.Term{variable})
	defer machine.Stop()
	for count := 0; ; count++ {
		found, err := machine.Next()
		if err != nil {
			return nil, fmt.Errorf("its goal fails with an error: %w", err)
		} else if !found {
			break
		} else if count == maxSymmetricValues {
			return nil, fmt.Errorf("its goal has more than the limit of %d solutions", count)
		}
		value := term.Deref(variable)
		switch value.(type) {
		case term.Atom, term.Int, term.String:
		default:
			return nil, fmt.Errorf("%s is not an atom, a small integer or a string", text.Brief(value))
		}
		if place, named := s.mentions[value]; named {
			return nil, fmt.Errorf("%s singles out %s; if it means something else there, make the symmetric values atoms of their own", place, text.Brief(value))
		}
		if taken[value] {
			return nil, fmt.Errorf("%s is in an earlier declaration too", text.Brief(value))
		}
		values = append(values, value)
	}
	for _, value := range values {
		taken[value] = true
	}
	slices.SortFunc(values, term.Compare)
	return slices.Compact(values), nil
}
