//go:build unix

package prolog

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"testing"

	"github.com/logical-action-systems/las-go/prolog/term"
)

func BenchmarkTinyQuery(b *testing.B) {
	run := tinyQuery(b)
	b.ReportAllocs()
	cpuSecondsEach(b, run)
}

// cpuSecondsEach runs the benchmark's loop. The time includes the collector's, on any core.
func cpuSecondsEach(b *testing.B, run func()) float64 {
	used := func() int64 {
		var usage syscall.Rusage
		if err := syscall.Getrusage(syscall.RUSAGE_SELF, &usage); err != nil {
			b.Fatal(err)
		}
		return usage.Utime.Nano() + usage.Stime.Nano()
	}
	before := used()
	for b.Loop() {
		run()
	}
	each := float64(used()-before) / float64(b.N)
	b.ReportMetric(each, "cpu-ns/op")
	return each / 1e9
}

// BenchmarkEmptyQuery is the overhead of Start, Next and Keep.
func BenchmarkEmptyQuery(b *testing.B) {
	q, err := NewDatabase(nil).Compile([]term.Term{term.Nil}, term.True, nil)
	if err != nil {
		b.Fatal(err)
	}
	m, args := NewMachine(Limits{}), []term.Term{term.Nil}
	cpuSecondsEach(b, func() {
		m.Start(q, args)
		if found, err := m.Next(); !found {
			b.Fatal(err)
		}
		m.Keep()
	})
}

func BenchmarkNaiveReverse(b *testing.B) { benchmarkGoal(b, "nrev", "") }

func BenchmarkQueens(b *testing.B) { benchmarkGoal(b, "queens", "") }

func BenchmarkJoin(b *testing.B) {
	const rows = 100_000
	var facts strings.Builder
	for i := range rows {
		fmt.Fprintf(&facts, "link(%d, %d).\n", i, (i*7919+13)%rows)
	}
	benchmarkGoal(b, "join", facts.String())
}

// benchmarkGoal also reports the ratio to SWI-Prolog's CPU time, if that is installed.
// Neither is timed while it loads the program or builds its indexes.
func benchmarkGoal(b *testing.B, goal, facts string) {
	program := resolverFile(b, "speed.pl") + facts
	d, m := databaseOf(b, nil, program), NewMachine(Limits{})
	mustProve(b, m, d, term.NewAtom(goal))
	seconds := cpuSecondsEach(b, func() { mustProve(b, m, d, term.NewAtom(goal)) })
	if _, err := exec.LookPath("swipl"); err == nil {
		b.ReportMetric(seconds/peerSeconds(b, program, goal), "x-swipl")
	}
}

func peerSeconds(b *testing.B, program, goal string) float64 {
	file := filepath.Join(b.TempDir(), "speed.pl")
	if err := os.WriteFile(file, []byte(program), 0o600); err != nil {
		b.Fatal(err)
	}
	timed := fmt.Sprintf("%s, statistics(cputime, A), forall(between(1, 3, _), %[1]s), statistics(cputime, B), T is (B - A) / 3, print(T)", goal)
	output, err := exec.Command("swipl", "-O", "-g", timed, "-t", "halt", file).Output()
	if err != nil {
		b.Fatal(err)
	}
	seconds, err := strconv.ParseFloat(strings.TrimSpace(string(output)), 64)
	if err != nil {
		b.Fatal(err)
	}
	return seconds
}
