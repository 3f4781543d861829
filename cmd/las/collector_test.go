package main

import "testing"

func TestHeapGoalFollowsWhatACollectionCosts(t *testing.T) {
	for _, c := range []struct{ live, withPointers, goal uint64 }{
		{0, 0, 32}, {1, 1, 33}, {8, 8, 40}, {65, 2, 97}, {100, 100, 300}, {100, 900, 300}, {4000, 10, 4500},
	} {
		percent := uint64(gcPercent(c.live<<20, c.withPointers<<20))
		goal := max(c.live*(100+percent), leastGoHeap>>20*percent) / 100
		if goal > c.goal || goal < c.goal*95/100 {
			t.Errorf("%d MiB live, %d with pointers: the heap grows to %d, want %d", c.live, c.withPointers, goal, c.goal)
		}
	}
}
