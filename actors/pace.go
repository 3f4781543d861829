package actors

import (
	"math/rand/v2"
	"sync"
	"time"
)

// Go and the operating system share out the cores in slices of milliseconds, in which one object could
// take thousands of steps at the world's assertions while its rivals take none. So the run goes in
// rounds, and each gives every object credit for such steps. An object that has spent its credit waits
// until every other has too, has nothing to do, or has turned out to be busy with something else.
// Credit is saved up, so an object that was kept waiting can catch up.

const (
	share     = 64 // a round's credit in steps, on average
	leastCost = 8  // of a turn, however short
	maxCredit = 32 * share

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
	credit        int32
	other         int32 // steps in this round that cost no credit, up to share
	known, behind bool
}

func (a *pace) hadShare() bool { return a.credit <= 0 || a.other == share }

// join brings a into the present round, which waits for it unless it has had its share.
func (p *pacer) join(a *pace) {
	if !a.known {
		*a = pace{round: p.round, credit: share, known: true}
	} else if missed := p.round - a.round; missed > 0 {
		// With equal shares, a loop could be stopped at the same point every time, perhaps holding a lock.
		earned := int32(min(missed, maxCredit))*share - share/4 + rand.Int32N(share/2)
		*a = pace{round: p.round, credit: min(max(a.credit, -share/2)+earned, maxCredit), known: true}
	}
	if !a.behind && !a.hadShare() {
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

// woken notes that an actor has something to do, and reports whether it may start in this round.
func (p *pacer) woken(a *objectActor) bool {
	p.lock.Lock()
	defer p.lock.Unlock()
	if p.join(&a.pace); a.credit > 0 {
		return true
	}
	p.holdBack(a)
	p.leave(&a.pace)
	return false
}

func (p *pacer) holdBack(a *objectActor) {
	p.ahead = append(p.ahead, a)
	p.watch()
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
	if a.other = min(a.other+done.steps-done.shared, share); done.shared > 0 {
		a.credit -= max(done.shared, leastCost)
	}
	// Under the lock, so that the next woken comes after this leave.
	atRest = !done.more && a.wakes.CompareAndSwap(1, 0)
	switch {
	case atRest:
	case a.credit <= 0:
		p.holdBack(a)
	default:
		a.resume()
	}
	if atRest || a.hadShare() {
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
