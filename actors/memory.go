package actors

import (
	"fmt"
	"runtime/metrics"
	"sync/atomic"
	"time"
)

// A MemoryError says that a run met [Options.MaxMemory].
type MemoryError struct{ Limit int64 }

func (e *MemoryError) Error() string {
	return fmt.Sprintf("the run holds more than the limit of %d MiB of memory", e.Limit>>20)
}

const memoryCheckInterval = 20 * time.Millisecond

// A memoryCheck is set off by a turn and not by a ticker, so that a system at rest uses no CPU.
type memoryCheck struct{ pending atomic.Bool }

func (r *Runtime) checkMemory() {
	if r.options.MaxMemory == 0 || r.memory.pending.Load() || r.memory.pending.Swap(true) {
		return
	}
	r.outside.clock.after(memoryCheckInterval, func() {
		live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
		if metrics.Read(live); live[0].Value.Uint64() > uint64(r.options.MaxMemory) {
			r.stop(&MemoryError{r.options.MaxMemory})
		}
		r.memory.pending.Store(false)
		// A single step may go on filling the memory.
		if r.gate.TryLock() {
			r.gate.Unlock()
		} else {
			r.checkMemory()
		}
	})
}
