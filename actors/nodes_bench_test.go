package actors_test

import (
	"log/slog"
	"testing"
	"time"

	"github.com/asynkron/protoactor-go/actor"
	"github.com/asynkron/protoactor-go/remote"

	"github.com/logical-action-systems/las-go/actors"
	"github.com/logical-action-systems/las-go/actors/internal/wire"
	"github.com/logical-action-systems/las-go/adt"
	"github.com/logical-action-systems/las-go/prolog/term"
)

// pipeline is how many calls are under way at once.
const pipeline = 1000

func startBareRemote() *actor.ActorSystem {
	system := actor.NewActorSystem(actor.WithLoggerFactory(func(*actor.ActorSystem) *slog.Logger { return slog.New(slog.DiscardHandler) }))
	remote.NewRemote(system, remote.Configure("127.0.0.1", 0)).Start()
	return system
}

func serveEcho() string {
	system := startBareRemote()
	_, _ = system.Root.SpawnNamed(actor.PropsFromFunc(func(ctx actor.Context) {
		if m, ok := ctx.Message().(*wire.Rest); ok {
			ctx.Respond(&wire.Rest{Steps: m.Steps})
		}
	}), "echo")
	return system.Address()
}

// A pipe keeps calls under way. Each reply puts a value in free.
type pipe struct {
	free    chan struct{}
	call    func(n int64)
	elapsed time.Duration
}

func (p *pipe) run(calls int64) {
	began := time.Now()
	for n := range calls + pipeline {
		if n >= pipeline {
			<-p.free
		}
		if n < calls {
			p.call(n)
		}
	}
	p.elapsed += time.Since(began)
}

// BenchmarkRemoteCalls takes turns between pipelined calls to an object on another node, and pipelined requests
// to an echoing actor by bare Proto.Actor remote. The target for the ratio of their rates is 0.5.
func BenchmarkRemoteCalls(b *testing.B) {
	bare, ours := &pipe{free: make(chan struct{}, pipeline)}, &pipe{free: make(chan struct{}, pipeline)}
	system, echo := startBareRemote(), actor.NewPID(startProcess(b, "echo").address, "echo")
	listener := system.Root.Spawn(actor.PropsFromFunc(func(ctx actor.Context) {
		if _, ok := ctx.Message().(*wire.Rest); ok {
			bare.free <- struct{}{}
		}
	}))
	bare.call = func(n int64) { system.Root.RequestWithCustomSender(echo, &wire.Rest{Steps: n}, listener) }

	r := start(b, loadNodeProgram().Compiled(), actors.Options{Nodes: &actors.Nodes{List: []actors.Node{{Name: "far", Address: startProcess(b, "node").address}}}})
	defer r.Close()
	name, mirror := term.NewAtom("o"), term.NewAtom("mirror")
	do(b, r, "create", name, term.NewAtom("service"), term.NewAtom("far"))
	replied := func(reply adt.Reply) {
		if ours.free <- struct{}{}; !reply.Finished {
			b.Error("a call finished false")
		}
	}
	ours.call = func(n int64) {
		if _, err := r.System().Call(name, term.New(mirror, term.Int(n), term.NewVar()), replied); err != nil {
			b.Fatal(err)
		}
	}

	const round = 50 * pipeline
	for _, p := range []*pipe{bare, ours} {
		p.run(pipeline)
		p.elapsed = 0
	}
	for b.Loop() {
		bare.run(round)
		ours.run(round)
	}
	b.ReportMetric(float64(b.N*round)/ours.elapsed.Seconds(), "calls/s")
	b.ReportMetric(float64(b.N*round)/bare.elapsed.Seconds(), "bare/s")
	b.ReportMetric(float64(bare.elapsed)/float64(ours.elapsed), "ratio")
}
