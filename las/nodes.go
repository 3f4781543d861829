package las

import (
	"context"
	"crypto/tls"
	"errors"
	"log/slog"

	"github.com/logical-action-systems/las-go/actors"
	"github.com/logical-action-systems/las-go/adt"
	"github.com/logical-action-systems/las-go/prolog"
	"github.com/logical-action-systems/las-go/prolog/term"
)

// A run can be spread over several processes, as docs/nodes.md describes.
type (
	// Nodes says which other processes take part in a run, and how to reach them.
	Nodes = actors.Nodes
	// A Node is the name and the address of a process that serves the program.
	Node = actors.Node
	// A NodeError says that a node cannot be used, or has been lost.
	NodeError = actors.NodeError
	// A Server is a node that this process serves, until it is closed.
	Server = actors.Server
)

// MayLose has package stress explore the loss of a node, at any moment or never, as the flag --lose does.
// Such a program cannot be started.
func MayLose(node string) LoadOption {
	return func(c *config) { c.Lose = node }
}

// CreateOn is [System.Create] on the node with that name, or on "any".
func (s *System) CreateOn(ctx context.Context, node, typeName string, params ...any) (Object, error) {
	return s.createFresh(ctx, typeName, params, term.NewAtom(node))
}

// CreateOn is [Object.Create] on the node with that name, or on "any".
func (o Object) CreateOn(ctx context.Context, node, typeName string, params ...any) error {
	if err := o.usable(); err != nil {
		return err
	}
	return o.system.create(ctx, o.name, typeName, params, term.NewAtom(node))
}

// nodes returns those of the options, with each loss reported too.
func (s *System) nodes() *Nodes {
	nodes := s.options.Nodes
	nodes.Lost = func(loss *NodeError) {
		if s.report("a node is lost", loss); s.options.Nodes.Lost != nil {
			s.options.Nodes.Lost(loss)
		}
	}
	return &nodes
}

// ServeOptions adjust a [Server]. The zero value is fine.
type ServeOptions struct {
	TLS    *tls.Config  // as in [Nodes]; any address but a loopback one needs it
	Logger *slog.Logger // gets a line when a run begins, ends or is refused

	MaxInferences, MaxGoalMemory int64 // as in [Options]
	MaxSolutions                 int   // of one each/2 or initially; 0 means 4 million
	MaxMemory                    int64 // a run is given up when the process's live heap passes this; 0 means never

	// Stress is stress.DoShare, if the node is to take shares of stress tests.
	Stress func(ctx context.Context, p *Program, share []byte) ([]byte, error)
}

// Serve makes this process a node at the address, where port 0 picks a free one. It hosts objects for every run
// that names it and has the same program. Unless the program was loaded with [Set], it takes each run's settings.
//
// The objects here use this program's Go actions and predicates. The actions' contexts have the values of ctx.
func (p *Program) Serve(ctx context.Context, address string, options ServeOptions) (*Server, error) {
	if min(options.MaxInferences, options.MaxGoalMemory, int64(options.MaxSolutions), options.MaxMemory) < 0 {
		return nil, errNegativeLimit
	}
	running := actors.Options{MaxMemory: options.MaxMemory, Perform: p.performAway(context.WithoutCancel(ctx))}
	running.Limits = prolog.Limits{Inferences: options.MaxInferences, Memory: options.MaxGoalMemory}
	running.MaxSolutions = options.MaxSolutions
	load := func(settings []string, lose string) (actors.Service, error) {
		varied, err := p.vary(settings, lose)
		if err != nil {
			return actors.Service{}, err
		}
		service := actors.Service{Program: varied.Compiled(), Options: running}
		if options.Stress != nil {
			service.Job = func(ctx context.Context, share []byte) ([]byte, error) { return options.Stress(ctx, varied, share) }
		}
		return service, nil
	}
	return actors.Serve(actors.NodeOptions{Address: address, TLS: options.TLS, Logger: options.Logger, Load: load})
}

func (p *Program) vary(settings []string, lose string) (*Program, error) {
	own := p.Compiled().Settings()
	if len(own) > 0 {
		settings = own
	}
	if len(settings) == len(own) && lose == p.Compiled().NodeToLose() {
		return p, nil
	}
	loaded, err := p.loaded.Vary(settings, lose)
	return &Program{loaded, p.actions}, err
}

var errGoexit = errors.New("the Go action has called runtime.Goexit")

// performAway runs Go actions on a node, which has no [System].
func (p *Program) performAway(values context.Context) func(context.Context, *adt.Call) adt.Reply {
	return func(ctx context.Context, call *adt.Call) adt.Reply {
		reply, done := adt.Reply{Fault: &Fault{Err: errGoexit}}, make(chan struct{})
		go func() {
			defer close(done)
			reply = p.perform(valued{ctx, values}, nil, call)
		}()
		<-done
		return reply
	}
}
