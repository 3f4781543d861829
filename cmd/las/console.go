package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strconv"
	"sync"
	"syscall"

	"github.com/logical-action-systems/las-go/actors"
	"github.com/logical-action-systems/las-go/adt"
	"github.com/logical-action-systems/las-go/prolog/text"
)

// A console is where a command reads and writes: results to stdout, messages to stderr.
type console struct {
	stdin          io.Reader
	stdout, stderr io.Writer
}

// An exitStatus, as an error, ends a command that has said all it has to say.
type exitStatus int

const (
	exitOK         exitStatus = 0
	exitFinding    exitStatus = 1 // a finding, a deadlock or a fault; also any error of no other kind
	exitUsage      exitStatus = 2 // wrong usage, or a program that does not load
	exitIncomplete exitStatus = 3 // a check was cut short without a finding
)

func (s exitStatus) Error() string { return "exit status " + strconv.Itoa(int(s)) }

// A usageError is a wrong command line.
type usageError struct{ error }

func usagef(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }

// A loadError says that what the command was to work on could not be read.
type loadError struct{ error }

func (e loadError) Unwrap() error { return e.error }

// report prints what is left to say of a command's error, and returns the exit status for it.
func (c console) report(err error) exitStatus {
	var status exitStatus
	if err == nil || errors.As(err, &status) {
		return status
	}
	placed := errors.As(err, new(text.Errors))
	message := err.Error() + limitAdvice(err)
	if !placed && !errors.As(err, new(*adt.Fault)) {
		message = "las: " + message
	}
	fmt.Fprintln(c.stderr, coloured(c.stderr, message))
	if placed || errors.As(err, new(usageError)) || errors.As(err, new(loadError)) || errors.As(err, new(*actors.NodeError)) {
		return exitUsage
	}
	return exitFinding
}

// A watchedOutput stops the command at the first write that fails, and keeps the error for the end.
// Its writers see none, so they need not check.
type watchedOutput struct {
	out  io.Writer
	stop context.CancelFunc

	mu  sync.Mutex
	err error
}

func (w *watchedOutput) Write(p []byte) (int, error) {
	w.mu.Lock()
	defer w.mu.Unlock()
	if w.err == nil {
		if _, w.err = w.out.Write(p); w.err != nil {
			w.stop()
		}
	}
	return len(p), nil
}

// failure returns nil for a closed pipe: its reader has had all that it wanted.
func (w *watchedOutput) failure() error {
	w.mu.Lock()
	defer w.mu.Unlock()
	if w.err == nil || errors.Is(w.err, syscall.EPIPE) {
		return nil
	}
	return fmt.Errorf("the output is incomplete: %w", w.err)
}
