package actors

import (
	"sync"
	"sync/atomic"
)

// Proto.Actor's own dispatcher starts a goroutine whenever a mailbox fills, and growing that goroutine's
// stack costs several times a turn. Here goroutines are used again, and an actor that wakes another as
// it comes to rest passes its goroutine on, so that a call and its reply stay on one core.

// A dispatch is an actor's dispatcher.
type dispatch struct {
	crew      *crew
	mailbox   func() // processes the actor's messages
	offer     atomic.Int32
	successor atomic.Pointer[dispatch] // to run once the mailbox is empty
}

// The states of dispatch.offer.
const (
	noOffer = iota
	offered
	accepted
)

// Schedule implements actor.Dispatcher.
func (d *dispatch) Schedule(mailbox func()) {
	if d.mailbox = mailbox; !d.offer.CompareAndSwap(offered, accepted) {
		d.crew.start(d)
	}
}

// Throughput implements actor.Dispatcher. It is how many messages may pass without yielding the core.
func (*dispatch) Throughput() int { return 300 }

// passOn calls send, which posts a message to next, and has next run on d's goroutine after d.
func (d *dispatch) passOn(next *dispatch, send func()) {
	next.offer.Store(offered)
	if send(); next.offer.Swap(noOffer) == accepted {
		d.successor.Store(next)
	}
}

// stay is for an actor that has more to do after all: its successor cannot wait for that.
func (d *dispatch) stay() {
	if next := d.takeSuccessor(); next != nil {
		d.crew.start(next)
	}
}

func (d *dispatch) takeSuccessor() *dispatch {
	if d.successor.Load() == nil {
		return nil
	}
	return d.successor.Swap(nil)
}

// A crew is the goroutines of a run. It grows as need be, and keeps a few when they are done.
type crew struct {
	lock      sync.Mutex
	idle      []chan *dispatch
	dismissed bool
}

const maxIdle = 16

func (c *crew) start(d *dispatch) {
	c.lock.Lock()
	last := len(c.idle) - 1
	if last < 0 {
		c.lock.Unlock()
		go c.serve(d)
		return
	}
	jobs := c.idle[last]
	c.idle = c.idle[:last]
	c.lock.Unlock()
	jobs <- d
}

func (c *crew) serve(d *dispatch) {
	jobs := make(chan *dispatch, 1)
	for d != nil {
		d.mailbox()
		if d = d.takeSuccessor(); d == nil && c.enlist(jobs) {
			d = <-jobs
		}
	}
}

func (c *crew) enlist(jobs chan *dispatch) bool {
	c.lock.Lock()
	defer c.lock.Unlock()
	if c.dismissed || len(c.idle) == maxIdle {
		return false
	}
	c.idle = append(c.idle, jobs)
	return true
}

// dismiss lets each goroutine end when it is done.
func (c *crew) dismiss() {
	c.lock.Lock()
	defer c.lock.Unlock()
	for _, jobs := range c.idle {
		close(jobs)
	}
	c.idle, c.dismissed = nil, true
}
