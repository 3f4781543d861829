package actors

import (
	"sync"
	"time"
)

// Go and the operating system share out the cores in slices of milliseconds, in which one object could
// take thousands of steps at the world's assertions while its rivals take none. So the run goes in
// rounds: an object that has taken its share of such steps waits until every other has had its share
// too, has nothing to do, or has turned out to be in a long computation.

const (
	share = 48 // steps a round

	// patience ends a round that an object holds up without computing, as in a predicate of the host.
	patience = 100 * time.Millisecond
)

type pacer struct {
	lock    sync.Mutex
	round   uint64
	behind  int            // actors that the round waits for
	ahead   []*objectActor // actors that wait for the next round
	watched bool
}

// A pace is an actor's part in a round. It is guarded by the pacer's lock.
type pace struct {
	round         uint64
	steps, shared int32
	behind        bool
}

// join brings a into the present round, which waits for it unless it has had its share.
func (p *pacer) join(a *pace) {
	if a.round != p.round {
		*a = pace{round: p.round}
	}
	if !a.behind && a.steps < share {
		a.behind = true
		p.behind++
	}
}

// leave stops the round from waiting for a, and starts the next if it waits for nobody else.
func (p *pacer) leave(a *pace) {
	if a.behind && a.round == p.round {
		a.behind = false
		p.behind--
	}
	if p.behind == 0 && len(p.ahead) > 0 {
		p.nextRound()
	}
}

func (p *pacer) nextRound() {
	p.round, p.behind = p.round+1, 0
	for _, a := range p.ahead {
		p.join(&a.pace)
		a.resume()
	}
	clear(p.ahead)
	p.ahead = p.ahead[:0]
}

// woken notes that an actor has something to do.
func (p *pacer) woken(a *objectActor) {
	p.lock.Lock()
	defer p.lock.Unlock()
	p.join(&a.pace)
}

// excuse lets the round end without an actor that is in a long computation, or gone.
func (p *pacer) excuse(a *objectActor) {
	p.lock.Lock()
	defer p.lock.Unlock()
	p.leave(&a.pace)
}

// worked notes an actor's steps, and sees to it that it goes on, now or in the next round, if it has more
// to do. Otherwise the actor is at rest from now on.
func (p *pacer) worked(a *objectActor, done tally) (atRest bool) {
	p.lock.Lock()
	defer p.lock.Unlock()
	p.join(&a.pace)
	a.steps, a.shared = min(a.steps+done.steps, share), a.shared+done.shared
	// Under the lock, so that the next woken comes after this leave.
	atRest = !done.more && a.wakes.CompareAndSwap(1, 0)
	switch {
	case atRest:
	case a.shared >= share:
		p.ahead = append(p.ahead, a)
		p.watch()
	default:
		a.resume()
	}
	if atRest || a.steps == share {
		p.leave(&a.pace)
	}
	return atRest
}

// watch sets a timer that runs only while actors wait.
func (p *pacer) watch() {
	if p.watched {
		return
	}
	p.watched = true
	round := p.round
	time.AfterFunc(patience, func() {
		p.lock.Lock()
		defer p.lock.Unlock()
		if p.watched = false; p.round == round {
			p.nextRound()
		} else if len(p.ahead) > 0 {
			p.watch()
		}
	})
}
