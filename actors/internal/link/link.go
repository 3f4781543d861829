package link

import (
	"errors"
	"fmt"
	"sync"
	"time"

	"github.com/logical-action-systems/las-go/actors/internal/wire"
)

const (
	chunkSize  = 128 << 10     // the most data in one envelope
	window     = 8 * chunkSize // the most that is sent and not yet acknowledged
	maxBacklog = 8 * window    // beyond this much unacknowledged, AwaitRoom waits
	probeSize  = 1 << 10       // what is sent again until the peer acknowledges something

	beatsPerTimeout = 20
	slowestBeat     = 100 * time.Millisecond
)

// A Link is a session with one peer. It is safe for concurrent use, but only one goroutine may Receive.
type Link struct {
	endpoint *Endpoint
	address  string
	session  uint64
	timeout  time.Duration
	wake     chan struct{} // the sender has something to do
	over     chan struct{} // closed when err is set

	lock      sync.Mutex
	changed   sync.Cond
	err       error
	peerEpoch uint64
	silent    int    // beats since the peer was last heard
	closing   string // the reason to give the peer, once all has been sent

	outgoing    []byte // from acked on
	acked, sent uint64
	stalled     int // beats for which sent data has gone unacknowledged

	incoming         []byte // from taken on
	taken, announced uint64 // announced is the last value of taken that the peer was told

	// Only Receive uses these.
	partial  []byte // what has been taken in
	consumed int    // how much of that has been split into records
	records  []*wire.Record
	slots    [mostAtOnce]slot
}

// newLink is called with the endpoint's lock held.
func (e *Endpoint) newLink(address string, session, peerEpoch uint64, timeout time.Duration) *Link {
	l := &Link{
		endpoint: e, address: address, session: session, peerEpoch: peerEpoch, timeout: min(max(timeout, MinTimeout), MaxTimeout),
		wake: make(chan struct{}, 1), over: make(chan struct{}),
	}
	l.changed.L = &l.lock
	e.links[session] = l
	e.usePeer(address)
	go l.transmit()
	return l
}

// Address returns the peer's address.
func (l *Link) Address() string { return l.address }

func (l *Link) kick() {
	select {
	case l.wake <- struct{}{}:
	default:
	}
}

// end is called with the lock held.
func (l *Link) end(err error) {
	if l.err == nil {
		l.err, l.outgoing = err, nil
		close(l.over)
		l.changed.Broadcast()
	}
}

// take handles an envelope from the peer.
func (l *Link) take(envelope *wire.Envelope) {
	l.lock.Lock()
	defer l.lock.Unlock()
	switch {
	case envelope.Refusal != "":
		l.end(errors.New(envelope.Refusal))
	case l.peerEpoch != 0 && l.peerEpoch != envelope.FromEpoch:
		l.end(errors.New("it has been restarted"))
	case envelope.Ack > l.acked+uint64(len(l.outgoing)):
		l.end(fmt.Errorf("%w: what was never sent is acknowledged", errProtocol))
	}
	if l.err != nil {
		return
	}
	l.peerEpoch, l.silent = envelope.FromEpoch, 0
	if envelope.Ack > l.acked {
		l.outgoing, l.acked, l.sent, l.stalled = l.outgoing[envelope.Ack-l.acked:], envelope.Ack, max(l.sent, envelope.Ack), 0
		if l.sent < l.acked+uint64(len(l.outgoing)) {
			l.kick()
		}
	}
	// What comes after a gap is dropped, and so is what is here already. The sender goes back to the gap.
	if have := l.taken + uint64(len(l.incoming)); envelope.Offset <= have && have-envelope.Offset < uint64(len(envelope.Data)) && len(l.incoming) <= window {
		l.incoming = append(l.incoming, envelope.Data[have-envelope.Offset:]...)
	}
	l.changed.Broadcast()
}

// transmit sends all that leaves by the link, until it ends.
func (l *Link) transmit() {
	period := min(l.timeout/beatsPerTimeout, slowestBeat)
	ticker := time.NewTicker(period)
	defer ticker.Stop()
	for {
		beat := false
		select {
		case <-l.wake:
		case <-ticker.C:
			beat = true
			l.beat(period)
		case <-l.over:
			l.endpoint.send(l.address, &wire.Envelope{Session: l.session, Refusal: l.farewell()})
			l.endpoint.forget(l)
			return
		}
		for envelope := l.next(beat); envelope != nil; envelope = l.next(false) {
			l.endpoint.send(l.address, envelope)
		}
	}
}

// farewell says why this side has ended the link, or confirms that the peer has.
func (l *Link) farewell() string {
	if errors.Is(l.err, errProtocol) {
		return l.err.Error()
	}
	return "it has given the run up"
}

// beat counts time in ticks that this process was awake for, so that its own pause is not blamed on the peer.
func (l *Link) beat(period time.Duration) {
	l.lock.Lock()
	defer l.lock.Unlock()
	if l.silent++; time.Duration(l.silent)*period > l.timeout {
		l.end(fmt.Errorf("it has been silent for %v", l.timeout))
	}
	if l.sent > l.acked {
		if l.stalled++; l.resending() {
			l.sent = l.acked
		}
	}
}

func (l *Link) resending() bool { return l.stalled > 2 }

// next returns the envelope to send now, or nil.
func (l *Link) next(beat bool) *wire.Envelope {
	l.lock.Lock()
	defer l.lock.Unlock()
	if l.err != nil {
		return nil
	}
	allowed := window
	if l.resending() {
		// Proto.Actor queues without a bound while it cannot connect.
		allowed = probeSize
	}
	from := int(l.sent - l.acked)
	to := max(from, min(len(l.outgoing), allowed, from+chunkSize))
	envelope := &wire.Envelope{Session: l.session, ToEpoch: l.peerEpoch, Offset: l.sent, Data: l.outgoing[from:to], Ack: l.taken}
	switch {
	case l.closing != "" && from == len(l.outgoing):
		envelope.Refusal, l.closing = l.closing, ""
	case to == from && !beat && l.taken-l.announced < window/4:
		return nil
	case l.peerEpoch == 0:
		envelope.TimeoutMs = uint64(l.timeout.Milliseconds())
	}
	l.sent, l.announced = l.sent+uint64(to-from), l.taken
	return envelope
}

var errClosed = errors.New("the link is closed")

// Close sends what is pending, tells the peer why the link ends, and waits a moment for that to be confirmed.
func (l *Link) Close(why string) {
	l.lock.Lock()
	l.closing = why
	l.lock.Unlock()
	l.kick()
	select {
	case <-l.over:
	case <-time.After(min(l.timeout, time.Second)):
	}
	l.lock.Lock()
	defer l.lock.Unlock()
	l.end(errClosed)
}
