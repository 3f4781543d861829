package stress

import (
	"cmp"
	"context"
	"io"
	"net/http"
	"time"

	"github.com/logical-action-systems/las-go/las"
	"github.com/logical-action-systems/las-go/stress/internal/dot"
	"github.com/logical-action-systems/las-go/stress/internal/page"
	"github.com/logical-action-systems/las-go/stress/internal/replay"
	"github.com/logical-action-systems/las-go/stress/internal/simulator"
)

// WriteHTML writes the result as one self-contained web page, which docs/viewing.md describes.
// The program and the options are those that gave the result.
func (r *Result) WriteHTML(ctx context.Context, to io.Writer, program *las.Program, options Options) error {
	setup := options.setup(program)
	p := page.Page{Verdict: string(r.Verdict), Summary: r.conclusion(), Sources: page.Sources(setup.Program), Runs: []*page.Run{}}
	if r.Sampling != nil {
		p.Fairness = r.Fairness
	}
	for _, c := range r.cases() {
		run, err := page.Show(ctx, setup, c)
		if err != nil {
			return err
		}
		p.Runs = append(p.Runs, run)
	}
	if len(p.Runs) == 0 {
		ctx, cancel := context.WithTimeout(ctx, sampleTime)
		defer cancel()
		// The page is of use without a sample, and a program that was cut short may not give one.
		if run, err := page.Sample(ctx, setup); err == nil {
			p.Runs = append(p.Runs, run)
		}
	}
	return p.Write(to)
}

const sampleTime = 3 * time.Second

func (r *Result) cases() (cases []*replay.Case) {
	for _, f := range r.Findings {
		if f.shown != nil {
			cases = append(cases, f.shown)
		}
	}
	if r.run != nil {
		cases = append(cases, r.run)
	}
	return cases
}

// Simulator returns the page of [Result.WriteHTML] as a simulator of the program, to be served at the root
// of a loopback address. It refuses requests for other hosts and from other sites. The origin goes into
// the traces that it saves. Options.Timeout bounds each request, and 0 means five seconds.
func Simulator(program *las.Program, origin Origin, options Options) http.Handler {
	s := &simulator.Simulator{
		Program: program, Setup: options.setup(program), Header: origin.header(),
		Timeout: cmp.Or(options.Timeout, simulator.DefaultTimeout),
	}
	return s.Handler()
}

// ErrGraphTooLarge is the error of [WriteDOT] for a program with more than 500 states or 5,000 transitions.
var ErrGraphTooLarge = dot.ErrTooLarge

// WriteDOT writes every state and step of a small program in the language of Graphviz.
func WriteDOT(ctx context.Context, to io.Writer, program *las.Program, options Options) error {
	ctx, cancel := options.bound(ctx)
	defer cancel()
	graph, err := dot.Graph(ctx, options.setup(program), options.search())
	if err == nil {
		_, err = io.WriteString(to, graph)
	}
	return err
}
