//go:build unix

package flux_test

import (
	"fmt"
	"syscall"
	"testing"
)

func cpuSeconds() float64 {
	var usage syscall.Rusage
	_ = syscall.Getrusage(syscall.RUSAGE_SELF, &usage) // it fails only on bad arguments
	return float64(usage.Utime.Nano()+usage.Stime.Nano()) / 1e9
}

// BenchmarkCleaner cleans floors that Go simulates. late/early is the CPU time for an action in the
// last third of the run, over that in the first third.
func BenchmarkCleaner(b *testing.B) {
	for _, size := range []int{10, 50, 100} {
		b.Run(fmt.Sprintf("%dx%[1]d", size), func(b *testing.B) {
			clean, began := cleaner(b), cpuSeconds()
			var early, late, actions float64
			for b.Loop() {
				var times []float64
				f := newFloor(size, 25, 1)
				f.onPerform = func() { times = append(times, cpuSeconds()) }
				clean(f)
				n := len(times) - 1
				early, late, actions = early+times[n/3]-times[0], late+times[n]-times[n-n/3], actions+float64(n+1)
			}
			total := cpuSeconds() - began
			b.ReportMetric(total/float64(b.N), "cpu-s/op")
			b.ReportMetric(actions/float64(b.N), "actions/op")
			b.ReportMetric(1e6*total/actions, "cpu-µs/action")
			b.ReportMetric(late/early, "late/early")
		})
	}
}
