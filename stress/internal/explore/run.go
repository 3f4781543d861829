package explore

import (
	"cmp"
	"context"
	"errors"
	"math/rand/v2"
	"runtime"
	"slices"

	"github.com/logical-action-systems/las-go/adt"
	"github.com/logical-action-systems/las-go/stress/internal/liveness"
	"github.com/logical-action-systems/las-go/stress/internal/model"
)

// DefaultMaxChoices is the default of [Options.MaxChoices].
const DefaultMaxChoices = 100_000

// Run searches a program's states. The error is a fault in making the first state.
func Run(ctx context.Context, program *adt.Program, options Options) (*Result, error) {
	sim, err := adt.NewSimulation(ctx, program, options.simulation())
	if ctx.Err() != nil {
		return &Result{Stopped: ByContext}, nil
	} else if err != nil {
		return nil, err
	}
	p := plan{ctx: ctx, program: program, options: options, initial: sim.Image()}
	p.liveness = options.Starvation || slices.ContainsFunc(program.Properties(), func(p *adt.Property) bool { return p.Kind == adt.Progress })
	p.enough = func([]sighting) bool { return !options.All }
	var warnings []string
	if !options.NoReduce {
		// Partial order keeps deadlocks, faults and what is reachable. It does not keep fair cycles.
		p.partialOrder = !p.liveness
		p.symmetries, warnings = symmetriesOf(ctx, program, options.simulation())
	}
	s, err := p.search()
	if asymmetry, ok := errors.AsType[*asymmetryError](err); ok {
		warnings, p.symmetries = append(warnings, asymmetry.Error()), nil
		s, err = p.search()
	}
	result := &Result{Counts: s.counts(), Fired: s.model.Fired(), Reached: s.reached, Warnings: warnings}
	result.Exhausted = s.expanded > 0 && s.expanded == s.store.count && (err == nil || s.concluding)
	if err := s.explainStop(err, result); err != nil {
		return nil, err
	}
	if len(p.symmetries) > 0 {
		result.Reductions = append(result.Reductions, "symmetry")
	}
	if s.reduced {
		result.Reductions = append(result.Reductions, "partial order")
	}
	if result.Findings, err = p.findings(s); err != nil {
		return nil, err
	}
	return result, s.export()
}

func (o *Options) simulation() adt.Options {
	return adt.Options{Limits: o.Limits, MaxSolutions: o.MaxSolutions}
}

// A plan is how to search.
type plan struct {
	ctx          context.Context
	program      *adt.Program
	options      Options
	initial      *adt.Image
	symmetries   []model.Symmetry
	partialOrder bool
	liveness     bool
	enough       func([]sighting) bool
}

func (p plan) search() (*search, error) {
	s := &search{ctx: p.ctx, options: p.options, program: p.program}
	s.store = newStore(s.share)
	s.options.MaxStates = min(cmp.Or(p.options.MaxStates, maxStates), maxStates)
	s.judgement = judgement{goals: goalsOf(p.program), reached: map[*adt.Property]bool{}, enough: p.enough}
	s.reduction = reduction{reducing: p.partialOrder, symmetries: p.symmetries, random: rand.New(rand.NewPCG(1, 2))}
	options := model.Options{
		Options: p.options.simulation(), MaxChoices: cmp.Or(p.options.MaxChoices, DefaultMaxChoices),
		Symmetries: p.symmetries, Footprints: p.partialOrder,
	}
	for _, g := range s.goals {
		options.Goals = append(options.Goals, g.query)
	}
	s.model = model.New(p.ctx, p.program, options)
	s.spare = s.model.NewExpander()
	for range min(cmp.Or(max(p.options.Workers, 0), runtime.GOMAXPROCS(0)), largestBatch/chunkSize) {
		s.workers = append(s.workers, &worker{Expander: s.model.NewExpander(), search: s, tracking: p.liveness, reducing: p.partialOrder})
	}
	if p.liveness {
		s.graph = &liveness.Graph{}
	}
	if err := s.run(p.initial); err == errStates {
		// A fair cycle is a finding however many states lie beyond it.
		return s, cmp.Or(s.seekCycles(), err)
	} else if err != nil {
		return s, err
	}
	s.concluding = true
	return s, s.conclude()
}

// explainStop says in the result why the search ended early, or returns an error that is no such reason.
func (s *search) explainStop(err error, result *Result) error {
	choices, tooManyChoices := errors.AsType[*model.ChoiceError](err)
	switch {
	case err == nil || err == errFound:
		return nil
	case tooManyChoices:
		result.Stopped, result.Growth = ByChoices, choices.Error()
		return nil
	case err == errStates:
		result.Stopped = ByStates
	case err == errMemory:
		result.Stopped = ByMemory
	case err == model.ErrTooLarge:
		result.Stopped = BySize
	case s.ctx.Err() != nil:
		result.Stopped = ByContext
	default:
		return err
	}
	if s.store.count > 0 && !s.concluding {
		path := s.pathTo(s.store.count - 1)
		result.Growth = s.model.Growth(model.Unpack(nil, s.store.state(path[len(path)/2])), model.Unpack(nil, s.store.state(path[len(path)-1])))
	}
	return nil
}

// findings works out the runs of a search's sightings. A search reduced by partial order does not find the
// shortest, so they are sought again without it, for as long as that is not out of proportion.
func (p plan) findings(s *search) (findings []Finding, err error) {
	needsRun := func(seen sighting) bool { return seen.kind != Kind(adt.Reachable) }
	var again *search
	if s.reduced && slices.ContainsFunc(s.sightings, needsRun) && p.ctx.Err() == nil {
		const leastBudget = 2_000_000
		p.partialOrder, p.options.Progress = false, nil
		p.options.MaxStates = min(max(leastBudget, 4*int64(s.store.count)), s.options.MaxStates)
		p.enough = func(found []sighting) bool {
			return !slices.ContainsFunc(s.sightings, func(seen sighting) bool {
				return needsRun(seen) && !slices.ContainsFunc(found, seen.sameAs)
			})
		}
		// However this search ends, what it has sighted is right.
		again, _ = p.search()
	}
	for _, seen := range s.sightings {
		finding, by := Finding{Kind: seen.kind, Property: seen.property}, s
		if again != nil {
			if i := slices.IndexFunc(again.sightings, seen.sameAs); i >= 0 {
				seen, by = again.sightings[i], again
			}
		}
		if needsRun(seen) {
			finding.Shortest = !by.reduced && seen.lasso == nil
			if err := by.workOutRun(seen, &finding); err != nil {
				return nil, err
			}
		}
		findings = append(findings, finding)
	}
	return findings, nil
}
