package campaign

import (
	"context"
	"sync"
)

// A Schedule says how many runs to make, and how many ranges of them at once.
type Schedule struct {
	Runs     int   // at most
	Work     int64 // no range begins after those before it have done this much; 0 means no bound
	Workers  int
	Progress func(*Summary) // may be nil
}

// A Ranger makes the runs numbered from from up to, and not including, to. If ctx ends it returns the
// summary of those that it has begun.
type Ranger func(ctx context.Context, from, to int) (*Summary, error)

// batch is the length of a range. It is fixed, so that where a campaign stops depends on nothing but its runs.
const batch = 8

// lookAhead is how many ranges for each worker may wait for an earlier one. It keeps memory flat.
const lookAhead = 4

type outcome struct {
	summary *Summary
	err     error
}

// Drive makes runs in parallel and merges them into total, in order, until the schedule is met, a failure
// settles the matter, or ctx ends.
func Drive(ctx context.Context, plan Plan, schedule Schedule, do Ranger, total *Summary) error {
	var running sync.WaitGroup
	defer running.Wait()
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	pending := make(chan chan outcome, lookAhead*schedule.Workers)
	running.Go(func() {
		defer close(pending)
		slots := make(chan struct{}, schedule.Workers)
		for from := 0; from < schedule.Runs && send(ctx, slots, struct{}{}); from += min(batch, schedule.Runs-from) {
			done := make(chan outcome, 1)
			if !send(ctx, pending, done) {
				return
			}
			running.Go(func() {
				summary, err := do(ctx, from, from+min(batch, schedule.Runs-from))
				done <- outcome{summary, err}
				<-slots
			})
		}
	})
	for done := range pending {
		next := <-done
		if next.err != nil {
			return next.err
		}
		total.Merge(next.summary, plan)
		if total.Settled(plan) || schedule.Work > 0 && total.Work >= schedule.Work {
			break
		}
		if schedule.Progress != nil {
			schedule.Progress(total)
		}
	}
	return nil
}

func send[T any](ctx context.Context, to chan<- T, value T) bool {
	select {
	case to <- value:
		return true
	case <-ctx.Done():
		return false
	}
}
