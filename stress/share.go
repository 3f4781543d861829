package stress

import (
	"context"
	"encoding/json"
	"errors"

	"github.com/logical-action-systems/las-go/actors"
	"github.com/logical-action-systems/las-go/las"
	"github.com/logical-action-systems/las-go/prolog"
	"github.com/logical-action-systems/las-go/stress/internal/campaign"
	"github.com/logical-action-systems/las-go/stress/internal/simulate"
)

// A share is a range of simulated runs for a node to make. It is part of the protocol between nodes, as is the
// summary that answers it.
type share struct {
	Plan         campaign.Plan `json:"plan"`
	Limits       prolog.Limits `json:"limits"`
	MaxSolutions int           `json:"maxSolutions"`
	From         int           `json:"from"`
	To           int           `json:"to"`
}

// DoShare makes the runs that [Stress] has asked of a node. It is meant for [las.ServeOptions].
func DoShare(ctx context.Context, program *las.Program, request []byte) ([]byte, error) {
	var s share
	if err := json.Unmarshal(request, &s); err != nil {
		return nil, err
	}
	options := Options{Limits: s.Limits, MaxSolutions: s.MaxSolutions}
	summary, err := simulate.Simulator{Setup: options.setup(program), Plan: s.Plan}.Range(ctx, s.From, s.To)
	if err = errors.Join(err, ctx.Err()); err != nil {
		return nil, err
	}
	return json.Marshal(summary)
}

// shareOut has the nodes make each range. If none is left, or one fails at it, so many workers make it here.
func (s *sampler) shareOut(nodes *actors.Workforce, workers int) campaign.Ranger {
	here := make(chan struct{}, workers)
	return func(ctx context.Context, from, to int) (*campaign.Summary, error) {
		request, err := json.Marshal(share{s.Plan, s.options.Limits, s.options.MaxSolutions, from, to})
		if err != nil {
			return nil, err
		}
		summary := campaign.NewSummary(s.Setup)
		if answer, err := nodes.Do(ctx, request); err == nil && json.Unmarshal(answer, summary) == nil {
			return summary, nil
		}
		here <- struct{}{}
		defer func() { <-here }()
		return s.Range(ctx, from, to)
	}
}
