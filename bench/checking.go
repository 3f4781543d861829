package main

import (
	"encoding/json"
	"fmt"
	"path/filepath"
	"strings"
)

// A model is one protocol, written both for las and in Promela with the very same states.
type model struct {
	las, promela string   // relative to the module, and to bench/models
	parameter    string   // the predicate that sizes it; in Promela it is N
	defines      []string // further arguments of spin
	deadlocks    bool     // so the search must be told to go on
	deep         bool     // a depth-first search goes about as deep as there are states
	sizes        [3]instance
	// startup is how many states las has besides: those before the processes all exist.
	startup func(n int) int64
}

// An instance is a model at one size. Its counts are rough, and only size SPIN's tables.
type instance struct {
	n               int
	states, reduced int64
}

func oneState(int) int64 { return 1 }

var (
	ring = model{
		las: "bench/models/ring_greedy.las", promela: "ring_greedy.pml", parameter: "seats", deadlocks: true, deep: true,
		sizes: [3]instance{{n: 7, states: 21e3}, {n: 10, states: 1.43e6}, {n: 12, states: 24.3e6}}, startup: oneState,
	}
	smallRing = ring.resized([3]instance{{n: 5, states: 1200}, {n: 6, states: 5000}, {n: 8, states: 84e3}})
	commit    = model{
		las: "bench/models/commit.las", promela: "commit.pml", parameter: "managers",
		sizes: [3]instance{{5, 9e3, 9e3}, {8, 1.75e6, 1.75e6}, {9, 10.4e6, 10.4e6}}, startup: oneState,
	}
	paxos = model{
		las: "examples/paxos.las", promela: "paxos.pml", parameter: "acceptors", defines: []string{"-DB=2"},
		sizes: [3]instance{{4, 10e3, 10e3}, {6, 2.3e6, 2.3e6}, {7, 60e6, 60e6}}, startup: oneState,
	}
	pool = model{
		las: "bench/models/pool.las", promela: "pool.pml", parameter: "clients", deep: true,
		sizes:   [3]instance{{5, 8e3, 3e3}, {9, 1.8e6, 175e3}, {11, 23.6e6, 1.5e6}},
		startup: func(n int) int64 { return 1 + 1<<n },
	}
)

func (m model) resized(sizes [3]instance) model {
	m.sizes = sizes
	return m
}

func (m model) fact(n int) string { return fmt.Sprintf("%s(%d)", m.parameter, n) }

func (m model) title(n int, how string) string {
	return fmt.Sprintf("%s with %s, %s", filepath.Base(m.las), m.fact(n), how)
}

func (m model) everyState(l *lab, s size) workload {
	in := m.sizes[s]
	contenders := []contender{m.checkEveryState(l, in.n)}
	for _, search := range spinSearches {
		contenders = append(contenders, m.spin(l, in, search, false))
	}
	return workload{m.title(in.n, "every state"), contenders}
}

func (m model) reduced(l *lab, s size) workload {
	in := m.sizes[s]
	contenders := []contender{m.check(l, in.n, func(r report) (string, error) { return "verdict " + r.Verdict, nil })}
	for _, search := range spinSearches {
		contenders = append(contenders, m.spin(l, in, search, true))
	}
	return workload{m.title(in.n, "each with its own reductions"), contenders}
}

// fromSource counts SPIN's generating and compiling, which then matter more than its search.
func (m model) fromSource(l *lab, s size) workload {
	in := m.sizes[s]
	contenders := []contender{m.checkEveryState(l, in.n)}
	for _, optimize := range []string{"-O0", "-O1"} {
		c := m.spin(l, in, spinSearch{name: "DFS " + optimize, optimize: optimize}, false)
		c.setup, c.timed = nil, append(c.setup, c.timed...)
		contenders = append(contenders, c)
	}
	return workload{m.title(in.n, "from source to verdict"), contenders}
}

func (m model) onCores(l *lab, s size) workload {
	n := m.sizes[s].n
	return workload{m.title(n, "every state"), twoCoresAndOne(func(cores int) contender {
		return m.checkEveryState(l, n, fmt.Sprint("--workers=", cores))
	})}
}

const hugeMemory = 8e9

func huge(l *lab, s size) workload {
	seats, least := 13, int64(100e6)
	if sizeNames[s] == "small" {
		seats, least = 9, 100e3
	}
	c := ring.check(l, seats, func(r report) (string, error) {
		if r.States < least {
			return "", fmt.Errorf("only %d states", r.States)
		}
		return "complete", nil
	}, "--no-reduce", fmt.Sprint("--max-memory=", int64(hugeMemory)))
	return workload{ring.title(seats, "every state"), []contender{c}}
}

// A report is the part of what las check --json prints that matters here.
type report struct {
	Verdict string
	States  int64
}

func (m model) checkEveryState(l *lab, n int, flags ...string) contender {
	return m.check(l, n, func(r report) (string, error) {
		return fmt.Sprint(r.States-m.startup(n), " states"), nil
	}, append(flags, "--no-reduce")...)
}

func (m model) check(l *lab, n int, work func(report) (string, error), flags ...string) contender {
	command := append([]string{l.built("las"), "check", filepath.Join(l.root, m.las), "--json", "--set", m.fact(n)}, flags...)
	c := contender{name: "las", work: func(output string) (string, error) {
		var r report
		if err := json.NewDecoder(strings.NewReader(output[max(0, strings.Index(output, "{")):])).Decode(&r); err != nil {
			return "", fmt.Errorf("%w: %s", err, excerpt(output))
		}
		return work(r)
	}}
	if m.deadlocks {
		command, c.exit = append(command, "--all"), 1
	}
	c.timed = [][]string{command}
	return c
}
