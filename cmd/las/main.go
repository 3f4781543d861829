// Las runs and checks Logical Action Systems. See docs/commands.md, or run `las help`.
package main

import (
	"context"
	"os"
	"os/signal"
	"syscall"
)

// commands lists every command, in the order of `las help`. A command has one more entry for each
// other kind of file that it takes.
var commands = []*command{
	runCommand, checkCommand, stressCommand, replayCommand, queryCommand,
	exploreCommand, replCommand, fmtCommand, vetCommand, nodeCommand,
	runRLCommand, checkRLCommand, runLPSCommand, runFluxCommand, queryFluxCommand,
	versionCommand,
}

func main() {
	paceCollector()
	// A closed pipe then shows as an error from Write, and the command can end in good order.
	signal.Ignore(syscall.SIGPIPE)
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop) // a second Ctrl-C ends the process at once
	os.Exit(execute(ctx, os.Args[1:], console{os.Stdin, os.Stdout, os.Stderr}))
}
