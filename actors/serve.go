package actors

import (
	"bytes"
	"cmp"
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"log/slog"
	"runtime"
	"sync"
	"sync/atomic"
	"time"

	"github.com/logical-action-systems/las-go/actors/internal/link"
	"github.com/logical-action-systems/las-go/actors/internal/wire"
	"github.com/logical-action-systems/las-go/adt"
)

// NodeOptions adjust a [Server].
type NodeOptions struct {
	Address string      // to listen on; port 0 picks a free one
	TLS     *tls.Config // as in [Nodes]
	// Load returns what the node serves to a run whose program has these settings, and explores the loss of that
	// node or of none. The run is refused unless the program is then the same as the main node's.
	Load   func(settings []string, lose string) (Service, error)
	Logger *slog.Logger // gets a line when a run begins, ends or is refused; nil discards
}

// A Service is what a node does for one run.
type Service struct {
	Program *adt.Program
	Options Options // to run its objects with
	// Job does a job of a [Workforce], and ctx ends if that goes away. With nil, jobs are refused.
	Job func(ctx context.Context, job []byte) ([]byte, error)
}

// A Server is a node: it hosts objects for the runs that name it, each apart from the others.
type Server struct {
	options  NodeOptions
	endpoint *link.Endpoint
	sessions sync.RWMutex // shared by each that is being served
}

// Serve starts a node.
func Serve(options NodeOptions) (*Server, error) {
	s := &Server{options: options}
	s.options.Logger = cmp.Or(options.Logger, slog.New(slog.DiscardHandler))
	var err error
	if s.endpoint, err = link.Listen(options.Address, options.TLS, s.accept); err != nil {
		return nil, fmt.Errorf("cannot listen on %s: %w", options.Address, err)
	}
	return s, nil
}

// Address returns the address that the node listens on.
func (s *Server) Address() string { return s.endpoint.Address() }

// Close stops the node. The runs that it serves lose it.
func (s *Server) Close() {
	s.endpoint.Close("it has been shut down")
	s.sessions.Lock()
	defer s.sessions.Unlock()
}

func (s *Server) accept(l *link.Link) {
	s.sessions.RLock()
	defer s.sessions.RUnlock()
	log := s.options.Logger.With("from", l.Address())
	serve, err := s.admit(l)
	welcome := &wire.Welcome{Cores: uint32(runtime.GOMAXPROCS(0))}
	if err != nil {
		welcome.Refusal = printable(err.Error())
	}
	_ = l.Send(&wire.Record{Record: &wire.Record_Welcome{Welcome: welcome}}) // it is not too large
	if err != nil {
		log.Warn("refused a run", "why", err)
		l.Close(welcome.Refusal)
		return
	}
	log.Info("serving a run")
	err = serve()
	log.Info("the run is over", "why", err)
	l.Close(err.Error())
}

// admit reads the greeting, and returns the function that serves the link until it ends.
func (s *Server) admit(l *link.Link) (serve func() error, err error) {
	record, err := receiveOne(l)
	hello := record.GetHello()
	if err != nil || hello == nil || len(hello.Nodes) > 0 && (hello.Node == 0 || int(hello.Node) >= len(hello.Nodes)) {
		return nil, cmp.Or(err, errUnexpected)
	}
	service, err := s.options.Load(hello.Set, hello.Lose)
	switch {
	case err != nil:
		return nil, fmt.Errorf("it runs a different program, which does not load with these settings: %w", err)
	case !bytes.Equal(service.Program.Digest(), hello.Program):
		return nil, errors.New("it runs a different program; every node needs the same files and settings")
	case len(hello.Nodes) > 0:
		return func() error { return host(l, service.Program, service.Options, hello) }, nil
	case service.Job == nil:
		return nil, errors.New("it takes no share of a stress test")
	}
	return func() error { return service.doJobs(l) }, nil
}

// A guest is this node's part of another's run.
type guest struct {
	*Runtime
	link     *link.Link
	name     string
	received atomic.Uint64
}

func host(l *link.Link, program *adt.Program, options Options, hello *wire.Hello) (err error) {
	sending := codec{sources: program.Sources()}
	options.Seed, options.MaxSteps, options.Nodes = hello.Seed, 0, nil
	options.Network = &adt.Network{Nodes: hello.Nodes, Self: int(hello.Node), Send: func(_ int, m adt.Message) error {
		return l.Send(sending.record(&m))
	}}
	g := &guest{link: l, name: hello.Nodes[hello.Node]}
	if g.Runtime, err = Start(context.Background(), program, options); err != nil {
		return err
	}
	defer g.Close()
	g.links = []*link.Link{l}
	go g.report()
	return g.relay(l, 0, program.Sources(), func(messages int) { g.received.Add(uint64(messages)) }, func(record *wire.Record) error {
		if record.GetSurvey() == nil {
			return errUnexpected
		}
		return l.Send(&wire.Record{Record: &wire.Record_Findings{Findings: g.findings(record.GetSurvey())}})
	})
}

// report tells the main node when this one comes to rest, and now and then how many steps it has taken.
func (g *guest) report() {
	ticker := time.NewTicker(50 * time.Millisecond)
	defer ticker.Stop()
	last := &wire.Rest{Resting: true}
	for {
		select {
		case <-g.rest:
		case <-ticker.C:
		case <-g.ended:
			// The main node has been told of a fault, and ends the run itself.
			if _, fault := g.err.(*adt.Fault); g.err != nil && !fault {
				g.link.Close(g.err.Error())
			}
			return
		}
		// In this order: whatever those messages led to has been sent by the time that the node is at rest.
		now := &wire.Rest{Received: g.received.Load()}
		now.Resting, now.Steps = g.AtRest(), g.system.Steps()
		if now.Steps != last.Steps || now.Resting && (!last.Resting || now.Received != last.Received) {
			last = now
			_ = g.link.Send(&wire.Record{Record: &wire.Record_Rest{Rest: now}}) // it is not too large
		}
	}
}

func (g *guest) findings(survey *wire.Survey) *wire.Findings {
	findings := &wire.Findings{}
	g.Pause(func(w *adt.Worker) {
		for _, d := range g.system.Dependencies() {
			findings.Calls = append(findings.Calls, &wire.Dependency{Call: d.Call, Excused: d.Excused, Serves: d.Serves})
		}
		g.system.Excuse(survey.Excused)
		standstill := g.system.Standstill(w)
		findings.Deadlock = g.system.Deadlock()
		findings.Excused, findings.Stuck = uint32(standstill.Excused), uint32(standstill.Stuck)
		for _, waiting := range standstill.Waiting {
			waiting.Object += " on " + g.name
			findings.Reports = append(findings.Reports, printable(waiting.Report()))
		}
	})
	return findings
}
