package actors

import (
	"container/heap"
	"sync"
	"time"
)

// A clock fires alarms in the order of their times, however late it is. Timers of their own would race.
type clock struct {
	firing sync.Mutex // keeps the order when the timer goes off again meanwhile

	lock    sync.Mutex
	alarms  alarmHeap
	timer   *time.Timer // set for the first alarm, or earlier
	stopped bool
}

type alarm struct {
	at    time.Time
	fire  func()
	index int // in the heap; -1 once it is out
}

func (c *clock) after(delay time.Duration, fire func()) (cancel func()) {
	a := &alarm{at: time.Now().Add(delay), fire: fire}
	c.lock.Lock()
	defer c.lock.Unlock()
	heap.Push(&c.alarms, a)
	switch {
	case c.stopped:
	case c.timer == nil:
		c.timer = time.AfterFunc(delay, c.ring)
	case a.index == 0:
		c.timer.Reset(delay)
	}
	return func() {
		c.lock.Lock()
		defer c.lock.Unlock()
		if a.index >= 0 {
			heap.Remove(&c.alarms, a.index)
		}
	}
}

func (c *clock) ring() {
	c.firing.Lock()
	defer c.firing.Unlock()
	for a := c.due(); a != nil; a = c.due() {
		a.fire()
	}
}

// due takes out the first alarm if its time has come, and otherwise sets the timer for it.
func (c *clock) due() *alarm {
	c.lock.Lock()
	defer c.lock.Unlock()
	if len(c.alarms) == 0 || c.stopped {
		return nil
	}
	if left := time.Until(c.alarms[0].at); left > 0 {
		c.timer.Reset(left)
		return nil
	}
	return heap.Pop(&c.alarms).(*alarm)
}

func (c *clock) stop() {
	c.lock.Lock()
	defer c.lock.Unlock()
	if c.stopped = true; c.timer != nil {
		c.timer.Stop()
	}
}

type alarmHeap []*alarm

func (h alarmHeap) Len() int           { return len(h) }
func (h alarmHeap) Less(i, j int) bool { return h[i].at.Before(h[j].at) }

func (h alarmHeap) Swap(i, j int) {
	h[i], h[j] = h[j], h[i]
	h[i].index, h[j].index = i, j
}

func (h *alarmHeap) Push(item any) {
	a := item.(*alarm)
	a.index, *h = len(*h), append(*h, a)
}

func (h *alarmHeap) Pop() any {
	last := len(*h) - 1
	a := (*h)[last]
	a.index, (*h)[last], *h = -1, nil, (*h)[:last]
	return a
}
