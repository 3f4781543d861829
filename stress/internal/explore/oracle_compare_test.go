package explore_test

import (
	"errors"
	"fmt"
	"reflect"
	"runtime/debug"
	"slices"
	"testing"

	"github.com/logical-action-systems/las-go/adt"
	"github.com/logical-action-systems/las-go/las"
	"github.com/logical-action-systems/las-go/stress/internal/explore"
	"github.com/logical-action-systems/las-go/stress/internal/naive"
)

// An oracle knows all about one program, from the naive checker.
type oracle struct {
	t       *testing.T
	source  string
	program *adt.Program
	graph   *naive.Graph
}

// newOracle returns nil if the program has more than maxStates states.
func newOracle(t *testing.T, source string, maxStates int, options ...las.LoadOption) *oracle {
	t.Helper()
	program, err := las.LoadString("oracle.las", source, options...)
	if err != nil {
		t.Fatalf("%v\n%s", err, source)
	}
	graph, err := naive.Explore(t.Context(), program.Compiled(), maxStates)
	if errors.Is(err, naive.ErrTooLarge) {
		return nil
	} else if err != nil {
		t.Fatalf("%v\n%s", err, source)
	}
	return &oracle{t, source, program.Compiled(), graph}
}

// oracleModes are the searches that every program gets.
var oracleModes = []explore.Options{
	{All: true, NoReduce: true},
	{All: true, NoReduce: true, Starvation: true},
	{All: true, NoReduce: true, Starvation: true, Strong: true},
	{NoReduce: true},
	{All: true},
	{All: true, Starvation: true},
	{All: true, Starvation: true, Strong: true},
	{},
	{Starvation: true},
}

// agree searches with one worker, and fails unless the result is right and these other numbers of
// workers give the very same.
func (o *oracle) agree(options explore.Options, otherWorkers ...int) *explore.Result {
	o.t.Helper()
	options.Workers = 1
	result := o.run(options)
	if err := o.judge(options, result); err != nil {
		o.fail(options, err)
	}
	for _, options.Workers = range otherWorkers {
		if other := o.run(options); !reflect.DeepEqual(other, result) {
			o.fail(options, fmt.Errorf("the result is\n%+v\nbut with one worker\n%+v", other, result))
		}
	}
	return result
}

func (o *oracle) run(options explore.Options) *explore.Result {
	o.t.Helper()
	if options.MaxStates == 0 {
		// A search that fails to tell that two states are the same must not run for ever.
		options.MaxStates = 10*int64(o.graph.States()) + 1000
	}
	defer func() {
		if problem := recover(); problem != nil {
			o.fail(options, fmt.Errorf("panic: %v\n%s", problem, debug.Stack()))
		}
	}()
	result, err := explore.Run(o.t.Context(), o.program, options)
	if err != nil {
		o.fail(options, err)
	}
	return result
}

func (o *oracle) fail(options explore.Options, err error) {
	o.t.Helper()
	o.t.Fatalf("%v\nwith All=%v NoReduce=%v Starvation=%v Strong=%v Workers=%d MaxStates=%d\n%s",
		err, options.All, options.NoReduce, options.Starvation, options.Strong, options.Workers, options.MaxStates, o.source)
}

func (o *oracle) judge(options explore.Options, result *explore.Result) error {
	want := o.graph.Findings(options.Starvation, options.Strong)
	got := findingNames(result)
	for _, finding := range result.Findings {
		if err := o.judgeFinding(options, finding, want); err != nil {
			return fmt.Errorf("finding %s (%+v): %w", witnessOf(finding).Claim, finding, err)
		}
	}
	states := int64(o.graph.States())
	switch whole := options.All || len(want) == 0; {
	case result.States > states:
		return fmt.Errorf("%d states, but there are only %d", result.States, states)
	case result.Stopped != explore.NotStopped && (options.MaxStates == 0 || result.Exhausted):
		return fmt.Errorf("stopped by %s, with Exhausted=%v", result.Stopped, result.Exhausted)
	case result.Stopped != explore.NotStopped:
		return nil
	case options.All && !slices.Equal(got, claimNames(want)), !options.All && len(got) != min(1, len(want)):
		return fmt.Errorf("found %v, want %v", got, claimNames(want))
	case whole && !result.Exhausted:
		return errors.New("the search is not exhausted")
	case result.Exhausted && options.NoReduce && result.States != states:
		return fmt.Errorf("%d states, want %d", result.States, states)
	case result.Exhausted:
		return o.judgeCoverage(result, want)
	}
	return nil
}

func (o *oracle) judgeFinding(options explore.Options, finding explore.Finding, want map[naive.Claim]int) error {
	witness := witnessOf(finding)
	shortest, real := want[witness.Claim]
	switch {
	case !real:
		return fmt.Errorf("it is not among %v", claimNames(want))
	case shortest == naive.NoLength:
	case options.NoReduce && !finding.Shortest:
		return errors.New("an unreduced search must promise a shortest trace")
	case finding.Shortest && len(finding.Trace) != shortest:
		return fmt.Errorf("its trace has %d steps, and the shortest has %d", len(finding.Trace), shortest)
	}
	return o.graph.Verify(witness, options.Strong)
}

func (o *oracle) judgeCoverage(result *explore.Result, want map[naive.Claim]int) error {
	_, faults := want[naive.Claim{Kind: naive.Fault}]
	for _, rule := range o.program.Rules() {
		// A rule that only ever faults may count either way.
		if fired := o.graph.Fired(rule); result.Fired[rule] != fired && (fired || !faults) {
			return fmt.Errorf("whether the rule at %s fires is %v", rule.Place, fired)
		}
	}
	for _, p := range o.program.Properties() {
		if _, missed := want[naive.Claim{Kind: string(adt.Reachable), Property: p}]; p.Kind == adt.Reachable && result.Reached[p] == missed {
			return fmt.Errorf("whether %s is reached is %v", p.Name, !missed)
		}
	}
	return nil
}

func witnessOf(f explore.Finding) naive.Witness {
	convert := func(moves []explore.Move) (converted []naive.Move) {
		for _, move := range moves {
			converted = append(converted, naive.Move(move))
		}
		return converted
	}
	claim := naive.Claim{Kind: string(f.Kind), Property: f.Property}
	return naive.Witness{Claim: claim, Trace: convert(f.Trace), Cycle: convert(f.Cycle), Victim: f.Victim}
}

func findingNames(result *explore.Result) (names []string) {
	for _, finding := range result.Findings {
		names = append(names, witnessOf(finding).String())
	}
	slices.Sort(names)
	return names
}

func claimNames(claims map[naive.Claim]int) (names []string) {
	for claim := range claims {
		names = append(names, claim.String())
	}
	slices.Sort(names)
	return names
}
