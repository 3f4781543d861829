package explore

import (
	"context"

	"github.com/logical-action-systems/las-go/adt"
	"github.com/logical-action-systems/las-go/stress/internal/model"
)

// export gives Options.State and Options.Edge the states that were stored, and the steps between them.
func (s *search) export() error {
	for state := uint32(0); s.options.State != nil && state < s.store.count; state++ {
		s.options.State(int(state), s.image(state))
	}
	s.model.SetContext(context.WithoutCancel(s.ctx))
	for state := uint32(0); s.options.Edge != nil && state < s.expanded; state++ {
		transitions, err := s.transitionsOf(state, nil)
		if err != nil {
			return err
		}
		for _, t := range transitions {
			to, found := s.store.published.number(t.next, s.store.published.hash(t.next))
			if !found {
				continue
			}
			options := s.options.simulation()
			options.From = s.image(state)
			options.Observe = func(step *adt.Event) { s.options.Edge(int(state), int(to), step) }
			sim, err := adt.NewSimulation(context.WithoutCancel(s.ctx), s.program, options)
			if err != nil {
				return err
			}
			Move{uint64(t.position) + 1, t.outcome.Choice}.take(sim)
		}
	}
	return nil
}

func (s *search) image(state uint32) *adt.Image {
	return s.model.Image(model.Unpack(nil, s.store.state(state)))
}
