package main

import (
	"cmp"
	"fmt"
	"math/bits"
	"regexp"
	"runtime"
	"slices"
	"strings"
)

// A spinSearch is one way to compile SPIN's verifier. No way is best for every model, so all are run:
// las is held against the time of the fastest, and the memory of the leanest. COLLAPSE is left out: with
// states this short it costs both time and memory.
type spinSearch struct {
	name     string
	flag     string
	optimize string // "" means -O2
}

var spinSearches = []spinSearch{
	{name: "DFS"},
	{name: "BFS", flag: "-DBFS"},
	{name: "BFS_PAR", flag: "-DBFS_PAR"}, // keeps a hash of each state, and not the state
}

// storedStates finds the count in the output of las or of SPIN.
var storedStates = regexp.MustCompile(`"states": *(\d+)|(\d+) states, stored`)

func (m model) spin(l *lab, in instance, search spinSearch, reduce bool) contender {
	generate := slices.Concat([]string{"spin", fmt.Sprint("-DN=", in.n)}, m.defines)
	compile := []string{"gcc", "-w", cmp.Or(search.optimize, "-O2"), "-DSAFETY", "-DNOBOUNDCHECK", "-DNOFAIR", "-DMEMLIM=16000", "-o", "pan", "pan.c"}
	states := in.reduced
	if !reduce {
		// Merging statements would leave states out.
		generate, compile, states = append(generate, "-o3"), append(compile, "-DNOREDUCE"), in.states
	}
	if search.flag != "" {
		compile = append(compile, search.flag)
	}
	options := m.panOptions(search, states)
	return contender{
		name:  strings.Join(slices.Concat([]string{"spin", search.name}, options), " "),
		setup: [][]string{append(generate, "-a", l.model(m.promela)), compile},
		timed: [][]string{append([]string{"./pan", "-n"}, options...)},
		work:  func(output string) (string, error) { return spinWork(output, reduce) },
	}
}

// panOptions give the hash table two to four slots for each state, and the stack the depth it needs.
func (m model) panOptions(search spinSearch, states int64) []string {
	options := []string{fmt.Sprint("-w", bits.Len64(uint64(states))+1)}
	if search.flag == "-DBFS_PAR" {
		options = append(options, fmt.Sprint("-u", runtime.NumCPU()))
	} else if search.flag != "-DBFS" && m.deep {
		options = append(options, fmt.Sprint("-m", states))
	}
	if m.deadlocks {
		options = append(options, "-c0", "-E")
	}
	return options
}

var (
	spinCutShort = regexp.MustCompile(`max search depth too small|Search not completed|reached -DMEMLIM|out of memory`)
	spinErrors   = regexp.MustCompile(`errors: (\d+)`)
)

func spinWork(output string, reduce bool) (string, error) {
	if why := spinCutShort.FindString(output); why != "" {
		return "", fmt.Errorf("cut short: %s", why)
	}
	errors, err := capture(spinErrors, output)
	switch {
	case err != nil:
		return "", err
	case errors != "0":
		return "verdict violated", nil
	case reduce:
		return "verdict ok", nil
	}
	states, err := capture(storedStates, output)
	return states + " states", err
}
