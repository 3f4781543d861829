package main

import (
	"context"
	"errors"
	"fmt"
	"math"
	"net"
	"net/http"
	"strconv"
	"syscall"
	"time"

	"github.com/spf13/pflag"

	"github.com/logical-action-systems/las-go/stress"
)

var exploreCommand = &command{
	name:     "explore",
	operands: "FILE",
	summary:  "Step through a program in a web browser",
	details: `
Serves a simulator on this machine's loopback address, until Ctrl-C. In it you see the possible steps,
take one, go back, ask a goal, see why an action waits, and load or save a trace.`,
	examples: []string{"las explore philosophers.las", "las explore philosophers.las --set 'seats(3)' --port 8080"},
	define:   defineExplore,
}

type exploreFlags struct {
	port    int64
	timeout duration
	*loadFlags
	limits *limitFlags
}

func defineExplore(flags *pflag.FlagSet) action {
	f := new(exploreFlags)
	flags.Var(atLeast(1, &f.port), "port", "listen on this port (default any that is free)")
	flags.Var(&f.timeout, "timeout", "limit on the time of one goal or step (default 5s)")
	f.loadFlags, f.limits = addLoadFlags(flags), addLimitFlags(flags)
	flags.StringVar(&f.lose, "lose", "", "also offer the loss of this `NODE`, with the objects that are placed on it")
	return f.explore
}

// requestTime bounds the sending of one request.
const requestTime = 30 * time.Second

func (f *exploreFlags) explore(ctx context.Context, c console, operands []string) error {
	program, err := f.load(c, operands[0])
	if err != nil {
		return err
	}
	listener, err := f.listen()
	if err != nil {
		return err
	}
	options := f.limits.verifying(stress.Options{Timeout: time.Duration(f.timeout)})
	server := &http.Server{
		Handler:           stress.Simulator(program, stress.Origin{Program: operands[0], Set: f.set, Lose: f.lose}, options),
		ReadHeaderTimeout: requestTime, IdleTimeout: requestTime, MaxHeaderBytes: 64 << 10,
	}
	defer context.AfterFunc(ctx, func() { server.Close() })()
	fmt.Fprintf(c.stdout, "Open http://%s/ to explore %s. Ctrl-C ends.\n", listener.Addr(), operands[0])
	if err := server.Serve(listener); ctx.Err() == nil {
		return err
	}
	return nil
}

func (f *exploreFlags) listen() (net.Listener, error) {
	if f.port > math.MaxUint16 {
		return nil, usagef("--port takes at most %d", math.MaxUint16)
	}
	listener, err := net.Listen("tcp", net.JoinHostPort("127.0.0.1", strconv.FormatInt(f.port, 10)))
	if errors.Is(err, syscall.EADDRINUSE) {
		return nil, usagef("port %d is taken; name another with --port, or leave the flag out for any that is free", f.port)
	} else if err != nil {
		return nil, usageError{err}
	}
	return listener, nil
}
