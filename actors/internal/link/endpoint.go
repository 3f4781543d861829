// Package link carries records between two nodes, each exactly once and in order, or says that the peer is lost.
//
// Proto.Actor's remote delivers at most once, and to whatever process has the address now. A link adds what is
// missing: acknowledgements and resending within a bounded window, removal of duplicates, a heartbeat, and an
// epoch for each process, so that one which was restarted is never taken for its predecessor.
package link

import (
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"log/slog"
	"maps"
	"math/rand/v2"
	"net"
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"

	"github.com/asynkron/protoactor-go/actor"
	"github.com/asynkron/protoactor-go/remote"

	"github.com/logical-action-systems/las-go/actors/internal/wire"
)

// Version is that of the protocol.
const Version = 1

const (
	actorName = "las"
	// MaxLinks is the most links that an endpoint accepts at once.
	MaxLinks = 64
	// MaxTimeout and MinTimeout bound how long a silence may be before a peer counts as lost.
	MaxTimeout, MinTimeout = time.Hour, 100 * time.Millisecond
)

// An Endpoint is one process's end of any number of links.
type Endpoint struct {
	security *tls.Config
	accept   func(*Link)
	epoch    uint64
	system   *actor.ActorSystem
	remote   *remote.Remote
	self     *actor.PID
	started  chan struct{}

	lock   sync.Mutex
	links  map[uint64]*Link // by session
	ended  []uint64         // the latest sessions, which a late first envelope must not begin again
	peers  map[string]*peer
	closed bool
}

// A peer is an address that is being sent to.
type peer struct {
	ctx    context.Context
	cancel context.CancelFunc
	users  int
}

// Listen opens an endpoint. accept runs, on a goroutine of its own, for each link that another dials.
// If it is nil, the endpoint only dials.
func Listen(address string, security *tls.Config, accept func(*Link)) (e *Endpoint, err error) {
	host, err := checkAddress(address, security)
	if err = errors.Join(err, checkSecurity(security)); err != nil {
		return nil, err
	}
	port, err := strconv.ParseUint(address[strings.LastIndexByte(address, ':')+1:], 10, 16)
	if err != nil {
		return nil, fmt.Errorf("%q does not end in a port number", address)
	}
	e = &Endpoint{
		security: security, accept: accept, epoch: rand.Uint64() | 1,
		started: make(chan struct{}), links: map[uint64]*Link{}, peers: map[string]*peer{},
	}
	e.system = actor.NewActorSystem(actor.WithLoggerFactory(func(*actor.ActorSystem) *slog.Logger { return slog.New(slog.DiscardHandler) }))
	e.remote = remote.NewRemote(e.system, remote.Configure(strings.TrimSuffix(net.JoinHostPort(host, ""), ":"), int(port), e.remoteOptions(accept != nil)...))
	if err := e.start(); err != nil {
		e.system.Shutdown()
		return nil, err
	}
	return e, nil
}

func (e *Endpoint) start() (err error) {
	defer func() {
		// This is how Proto.Actor says that the port is taken.
		if cause := recover(); cause != nil {
			err = errors.New(strings.TrimPrefix(fmt.Sprint(cause), "failed to listen: "))
		}
	}()
	e.remote.Start()
	e.self, err = e.system.Root.SpawnNamed(actor.PropsFromFunc(func(ctx actor.Context) {
		if envelope, ok := ctx.Message().(*wire.Envelope); ok {
			e.route(envelope)
		}
	}), actorName)
	close(e.started)
	return err
}

// Address returns the address that the endpoint listens on.
func (e *Endpoint) Address() string { return e.system.Address() }

// Dial begins a link to an address that [Probe] has accepted. The link is lost after a silence of timeout.
func (e *Endpoint) Dial(address string, timeout time.Duration) *Link {
	e.lock.Lock()
	defer e.lock.Unlock()
	return e.newLink(address, rand.Uint64(), 0, timeout)
}

func (e *Endpoint) route(envelope *wire.Envelope) {
	l, refusal := e.linkFor(envelope)
	if l != nil {
		l.take(envelope)
	} else if refusal != "" && envelope.Refusal == "" {
		e.refuse(envelope.ReplyTo, envelope.Session, refusal)
	}
}

func (e *Endpoint) linkFor(envelope *wire.Envelope) (l *Link, refusal string) {
	e.lock.Lock()
	defer e.lock.Unlock()
	l = e.links[envelope.Session]
	_, badAddress := checkAddress(envelope.ReplyTo, e.security)
	switch {
	case envelope.Refusal != "":
		return l, ""
	case badAddress != nil || e.closed:
		return nil, ""
	case envelope.Version != Version:
		return nil, fmt.Sprintf("it speaks version %d of the protocol, not %d", Version, envelope.Version)
	case envelope.ToEpoch != 0 && envelope.ToEpoch != e.epoch:
		return nil, "it has been restarted"
	case l != nil:
		return l, ""
	case envelope.ToEpoch != 0 || e.accept == nil || slices.Contains(e.ended, envelope.Session):
		return nil, "it has given the run up"
	case len(e.links) >= MaxLinks:
		return nil, fmt.Sprintf("it is serving its limit of %d runs", MaxLinks)
	}
	l = e.newLink(envelope.ReplyTo, envelope.Session, envelope.FromEpoch, time.Duration(min(envelope.TimeoutMs, uint64(MaxTimeout.Milliseconds())))*time.Millisecond)
	go e.accept(l)
	return l, ""
}

// linger is how long a connection is kept after its last use, so that what was sent last can leave.
const linger = 2 * time.Second

func (e *Endpoint) refuse(address string, session uint64, why string) {
	e.lock.Lock()
	tooMany := len(e.peers) > 4*MaxLinks
	if !tooMany {
		e.usePeer(address)
	}
	e.lock.Unlock()
	if !tooMany {
		e.send(address, &wire.Envelope{Session: session, Refusal: why})
		e.releasePeer(address)
	}
}

func (e *Endpoint) send(address string, envelope *wire.Envelope) {
	envelope.Version, envelope.ReplyTo, envelope.FromEpoch = Version, e.Address(), e.epoch
	e.system.Root.Send(actor.NewPID(address, actorName), envelope)
}

func (e *Endpoint) usePeer(address string) {
	p := e.peers[address]
	if p == nil {
		p = &peer{}
		p.ctx, p.cancel = context.WithCancel(context.Background())
		e.peers[address] = p
	}
	p.users++
}

func (e *Endpoint) releasePeer(address string) {
	time.AfterFunc(linger, func() {
		e.lock.Lock()
		defer e.lock.Unlock()
		if p := e.peers[address]; p != nil {
			if p.users--; p.users == 0 {
				p.cancel()
				delete(e.peers, address)
			}
		}
	})
}

func (e *Endpoint) peerContext(address string) context.Context {
	e.lock.Lock()
	defer e.lock.Unlock()
	if p := e.peers[address]; p != nil {
		return p.ctx
	}
	ctx, cancel := context.WithCancel(context.Background())
	cancel()
	return ctx
}

func (e *Endpoint) forget(l *Link) {
	e.lock.Lock()
	defer e.lock.Unlock()
	delete(e.links, l.session)
	const remembered = 1024
	e.ended = append(e.ended[max(0, len(e.ended)+1-remembered):], l.session)
	e.releasePeer(l.address)
}

// Close closes all links, giving their peers the reason, and stops listening. It may be called again.
func (e *Endpoint) Close(why string) {
	e.lock.Lock()
	links, again := slices.Collect(maps.Values(e.links)), e.closed
	e.closed = true
	e.lock.Unlock()
	if again {
		return
	}
	var closing sync.WaitGroup
	for _, l := range links {
		closing.Go(func() { l.Close(why) })
	}
	closing.Wait()
	// A graceful shutdown can panic, and the links have been drained already.
	e.remote.Shutdown(false)
	e.lock.Lock()
	for _, p := range e.peers {
		p.cancel()
	}
	clear(e.peers)
	e.lock.Unlock()
	e.system.Shutdown()
}
