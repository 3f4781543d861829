package main

import (
	"context"
	"math"
	"math/rand/v2"

	"github.com/spf13/pflag"

	"github.com/logical-action-systems/las-go/stress"
)

var stressCommand = &command{
	name:     "stress",
	operands: "FILE",
	summary:  "Explore random runs, and measure how fair they are",
	details: `
For programs that are too large to check. A failing run is cut down before it is shown. A pass is no
proof. With neither --runs nor --timeout it stops after a few seconds' work. The seed is printed, and
gives the same simulated runs on any number of cores.`,
	examples: []string{
		"las stress philosophers.las --set 'seats(100)'",
		"las stress philosophers_fixed.las --seed 7 --max-wait 200",
		"las stress philosopher_objects.las --live --timeout 10s",
		"las stress philosophers.las --runs 100000 --node 127.0.0.1:7001 --node 127.0.0.1:7002",
	},
	define: defineStress,
}

// seeds is how many seeds are drawn from, few enough to be typed again.
const seeds = 1_000_000

func defineStress(flags *pflag.FlagSet) action {
	f := new(searchFlags)
	o := &f.options
	var runs, steps, wait int64
	flags.Var((*seed)(&o.Seed), "seed", "seed the runs with `N` (default a new seed each time)")
	flags.Var(atLeast(1, &runs), "runs", "make this many runs")
	flags.Var(atLeast(1, &steps), "steps", "cut each run off after this many steps (default more for more branches)")
	flags.Var(atLeast(1, &wait), "max-wait", "make it a finding if an action waits for more than this many steps")
	flags.StringArrayVar(&o.Crash, "crash", nil, "kill objects of this `TYPE` at random moments; repeat the flag for several")
	flags.BoolVar(&o.Live, "live", false, "use the actor runtime, and hold each of its steps to the language")
	nodes := addNodeFlags(flags, "share the runs with the node at `ADDRESS`; repeat the flag to give several")
	f.add(flags)
	return func(ctx context.Context, c console, operands []string) (err error) {
		nodes.nameAll()
		if o.Nodes, err = nodes.nodes(c); err != nil {
			return err
		}
		if !flags.Changed("seed") {
			o.Seed = rand.Uint64N(seeds)
		}
		if o.Live && f.workers > 0 {
			return usagef("--workers does not go with --live, whose runs use all cores; GOMAXPROCS limits those")
		}
		o.Runs, o.Steps, o.MaxWait = int(min(runs, math.MaxInt)), int(min(steps, math.MaxInt)), int(min(wait, math.MaxInt))
		return f.search(ctx, c, operands[0], stress.Stress)
	}
}
