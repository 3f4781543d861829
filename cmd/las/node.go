package main

import (
	"cmp"
	"context"
	"fmt"
	"log/slog"

	"github.com/spf13/pflag"

	"github.com/logical-action-systems/las-go/las"
	"github.com/logical-action-systems/las-go/stress"
)

var nodeCommand = &command{
	name:     "node",
	operands: "FILE",
	summary:  "Host objects, and make stress runs, for another process",
	details: `
The node serves every run that names it with --node and has the same program, until Ctrl-C.
It prints the address that it listens on. Any address but a loopback one needs mutual TLS.`,
	examples: []string{
		"las node bank.las --listen 127.0.0.1:7001",
		"las node bank.las --listen far.example:7001 --tls-cert far.crt --tls-key far.key --tls-ca ca.crt",
	},
	define: defineNode,
}

func defineNode(flags *pflag.FlagSet) action {
	address := flags.String("listen", "127.0.0.1:0", "listen on this `ADDRESS`; port 0 picks a free one")
	security, loading, limits := addTLSFlags(flags), addLoadFlags(flags), addLimitFlags(flags)
	var memory byteSize
	flags.Var(&memory, "max-memory", "limit on the memory of the node (default three times --max-goal-memory)")
	return func(ctx context.Context, c console, operands []string) error {
		program, err := loading.load(c, operands[0])
		if err != nil {
			return err
		}
		config, err := security.config()
		if err != nil {
			return err
		}
		options := las.ServeOptions{
			TLS: config, Logger: slog.New(slog.NewTextHandler(c.stderr, nil)), Stress: stress.DoShare,
			MaxInferences: limits.inferences, MaxGoalMemory: int64(limits.memory), MaxSolutions: int(limits.solutions),
			MaxMemory: int64(cmp.Or(memory, heapShare*limits.memory)),
		}
		collectBefore(options.MaxMemory)
		server, err := program.Serve(ctx, *address, options)
		if err != nil {
			return usageError{err}
		}
		defer server.Close()
		fmt.Fprintln(c.stdout, "listening on", server.Address())
		<-ctx.Done()
		return nil
	}
}
