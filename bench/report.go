package main

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"
	"text/tabwriter"
)

// A result is the measurements of one row: first that of las, then the peers'.
type result struct {
	row
	measurements []measurement
}

// add marks a peer as failed unless it did the same work as las.
func (r *result) add(m measurement) {
	if len(r.measurements) > 0 && m.err == nil {
		if las := r.measurements[0]; las.err == nil && m.work != las.work {
			m.err = fmt.Errorf("its work was %s, and that of las %s", m.work, las.work)
		}
	}
	r.measurements = append(r.measurements, m)
}

func (r result) failed() bool {
	return slices.ContainsFunc(r.measurements, func(m measurement) bool { return m.err != nil && !m.missing() })
}

func (r result) printLatest(out io.Writer) {
	m := r.measurements[len(r.measurements)-1]
	fmt.Fprintf(out, "  %-36s", m.name)
	switch {
	case m.missing():
		fmt.Fprintf(out, " skipped: %v\n", m.err)
	case m.err != nil:
		fmt.Fprintf(out, " FAILED: %v\n", m.err)
	default:
		fmt.Fprintf(out, " %8.3f s %8.3f s cpu %6.0f MB  %s", m.wall.Seconds(), m.cpu.Seconds(), float64(m.peak)/1e6, m.work)
		if m.states != "" && m.work != m.states+" states" {
			fmt.Fprintf(out, " (%s stored)", m.states)
		}
		fmt.Fprintln(out)
	}
}

// A judgement holds las against the best of its peers. A ratio is 0 if it is unknown.
type judgement struct {
	speed   float64 // the fastest peer's time over that of las
	memory  float64 // the peak of las over the leanest peer's
	fastest string
	outcome string
}

const (
	met    = "met"
	missed = "MISSED"
)

func (r result) judge() (j judgement) {
	las := r.measurements[0]
	peers := slices.DeleteFunc(slices.Clone(r.measurements[1:]), func(m measurement) bool { return m.err != nil })
	switch {
	case las.err != nil:
		return judgement{outcome: "FAILED"}
	case len(peers) > 0:
		fastest := slices.MinFunc(peers, func(a, b measurement) int { return cmp.Compare(a.wall, b.wall) })
		leanest := slices.MinFunc(peers, func(a, b measurement) int { return cmp.Compare(a.peak, b.peak) })
		j.speed, j.fastest = fastest.wall.Seconds()/las.wall.Seconds(), fastest.name
		j.memory = float64(las.peak) / float64(max(leanest.peak, 1))
	case r.speed > 0:
		return judgement{outcome: "no peer"}
	}
	switch {
	case j.speed < r.speed, r.lean && j.memory > 1, r.maxMemory > 0 && las.peak > r.maxMemory:
		j.outcome = missed
	case las.peak == 0 && (r.lean || r.maxMemory > 0):
		j.outcome = "memory unknown"
	default:
		j.outcome = met
	}
	return j
}

func (r row) target() string {
	var parts []string
	if r.speed > 0 {
		parts = append(parts, fmt.Sprintf("speed >= %.2f", r.speed))
	}
	if r.lean {
		parts = append(parts, "memory <= 1")
	}
	if r.maxMemory > 0 {
		parts = append(parts, fmt.Sprintf("within %g GB", float64(r.maxMemory)/1e9))
	}
	return strings.Join(parts, ", ")
}

func printSummary(out io.Writer, results []result) {
	ratio := func(x float64) string {
		if x == 0 {
			return "-"
		}
		return fmt.Sprintf("%.2f", x)
	}
	table := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "row\tspeed\tmemory\ttarget\tresult\tfastest peer")
	var reductions, reductionsMet int
	for _, r := range results {
		j := r.judge()
		fmt.Fprintf(table, "%s\t%s\t%s\t%s\t%s\t%s\n", r.name, ratio(j.speed), ratio(j.memory), r.target(), j.outcome, cmp.Or(j.fastest, "-"))
		if r.reduction && j.speed > 0 {
			if reductions++; j.outcome == met {
				reductionsMet++
			}
		}
	}
	table.Flush()
	fmt.Fprintln(out, "\nspeed is the fastest peer's time over that of las; memory is the peak of las over the leanest peer's.")
	if reductions > 0 {
		fmt.Fprintf(out, "With reductions the target is met on %d of %d models; it should be on %d.\n", reductionsMet, reductions, reductionsNeeded)
	}
}

func listRows(out io.Writer) {
	table := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	for _, r := range rows() {
		fmt.Fprintf(table, "%s\t%s\t%s\n", r.name, r.workload(&lab{}, size(slices.Index(sizeNames, "normal"))).title, r.target())
	}
	table.Flush()
}
