package explore

import (
	"context"
	"fmt"
	"math/bits"
	"math/rand/v2"

	"github.com/logical-action-systems/las-go/adt"
	"github.com/logical-action-systems/las-go/stress/internal/model"
)

// reduction is the state of a search's reductions.
type reduction struct {
	reducing    bool     // by partial order
	chosen      []uint16 // by state, as in expansion
	reduced     bool     // some state was expanded in part
	confirmedAt uint32   // states expanded at the last confirmation

	symmetries []model.Symmetry
	sampled    []uint32 // states that are yet to be audited
	random     *rand.Rand
}

func (r *reduction) noteChoice(chosen uint16) {
	r.chosen, r.reduced = append(r.chosen, chosen), r.reduced || chosen != 0
}

func (r *reduction) confirmationDue(expanded uint32) bool {
	return r.reducing && expanded/2 >= r.confirmedAt
}

// confirmReductions expands in full each state where what has been learnt since shows that the chosen thread was
// not independent. It does so whenever the search has doubled, and before it ends.
func (s *search) confirmReductions() error {
	for s.reducing && s.expanded == s.store.count || s.confirmationDue(s.expanded) {
		s.confirmedAt = s.expanded + 1
		if !s.model.Refresh() {
			return nil
		}
		var states []uint32
		for state, chosen := range s.chosen {
			if chosen != 0 {
				states = append(states, uint32(state))
			}
			if len(states) >= s.batchSize || len(states) > 0 && state == len(s.chosen)-1 {
				if _, err := s.batch(s.fillChunks(len(states), func(i int) uint32 { return states[i] }), true); err != nil {
					return err
				}
				states = states[:0]
			}
		}
		if last := len(s.levels) - 1; s.expanded == s.levels[last] && s.expanded < s.store.count {
			s.levels = append(s.levels, s.store.count)
		}
	}
	return nil
}

// An asymmetryError says that a program tells apart values that it declares symmetric.
type asymmetryError struct{ what string }

func (e *asymmetryError) Error() string {
	return "symmetry is not used, because " + e.what + " tells the symmetric values apart"
}

// auditBits gives the number of first states that are audited. Half as many are each time the search doubles.
const auditBits = 6

func (r *reduction) sampleForAudit(state uint32) {
	if skip := max(bits.Len32(state)-auditBits, 0); len(r.symmetries) > 0 && state&(1<<skip-1) == 0 {
		r.sampled = append(r.sampled, state)
	}
}

// audit tests the declared symmetries on the states that have been sampled.
func (s *search) audit() (err error) {
	for i := 0; i < len(s.sampled) && err == nil; i++ {
		err = s.auditState(s.sampled[i])
	}
	s.sampled = s.sampled[:0]
	return err
}

func (s *search) auditState(state uint32) error {
	randomOrders := 1
	if state < 1<<auditBits {
		randomOrders = 4
	}
	found, err := s.spare.Audit(s.store.state(state), s.random, randomOrders)
	switch {
	case found == nil:
		return err
	case found.Goal < 0:
		return &asymmetryError{"the action " + found.Action}
	}
	p := s.goals[found.Goal].property
	return &asymmetryError{fmt.Sprintf("the property %s at %s", p.Name, p.Place)}
}

// symmetriesOf returns the declared symmetries that the program's text does not break.
func symmetriesOf(ctx context.Context, program *adt.Program, options adt.Options) (usable []model.Symmetry, warnings []string) {
	sets, errs := program.Symmetries(ctx, options)
	for _, values := range sets {
		usable = append(usable, values)
	}
	for _, err := range errs {
		warnings = append(warnings, err.Error())
	}
	return usable, warnings
}
