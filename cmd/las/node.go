package main

import (
	"cmp"
	"context"
	"fmt"
	"log/slog"

	"github.com/spf13/pflag"

	"github.com/logical-action-systems/las-go/actors"
	"github.com/logical-action-systems/las-go/adt"
)

func init() { commands = append(commands, nodeCommand) }

var nodeCommand = &command{
	name:     "node",
	operands: "FILE",
	summary:  "Host objects for runs that are started elsewhere",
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
		options := actors.Options{Options: limits.options(), MaxMemory: int64(cmp.Or(memory, heapShare*limits.memory))}
		collectBefore(options.MaxMemory)
		server, err := actors.Serve(actors.NodeOptions{
			Address: *address, TLS: config, Logger: slog.New(slog.NewTextHandler(c.stderr, nil)),
			Load: func(settings []string) (*adt.Program, actors.Options, error) {
				if len(settings) == 0 || len(loading.set) > 0 {
					return program.Compiled(), options, nil
				}
				adjusted, err := (&loadFlags{settings, loading.textFlags}).load(c, operands[0])
				if err != nil {
					return nil, options, err
				}
				return adjusted.Compiled(), options, nil
			},
		})
		if err != nil {
			return usageError{err}
		}
		defer server.Close()
		fmt.Fprintln(c.stdout, "listening on", server.Address())
		<-ctx.Done()
		return nil
	}
}
