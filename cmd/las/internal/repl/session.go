// Package repl carries out the lines of an interactive session on a simulation of a program.
// It knows nothing of terminals.
package repl

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"
	"sync/atomic"

	"github.com/logical-action-systems/las-go/adt"
	"github.com/logical-action-systems/las-go/las"
	"github.com/logical-action-systems/las-go/prolog/text"
	"github.com/logical-action-systems/las-go/stm"
)

// A Config is what a session needs from its command.
type Config struct {
	Load       func() (*las.Program, error)
	Options    adt.Options
	Terms      text.Syntax
	Writing    text.Options
	Out        io.Writer
	PrintState func(io.Writer, *adt.Type, *stm.Snapshot, text.Options) error
}

// A Session is a program in the middle of a run. Only [Session.Interrupt] is safe for concurrent use.
type Session struct {
	Config
	ctx     *interruptible
	program *las.Program
	sim     *adt.Simulation
	query   *query        // the goal that may have more solutions, or nil
	round   []*adt.Branch // the candidates that have yet to have their turn
	last    *adt.Event    // the latest step
	replies []reply       // to the actions started here, and not yet shown
	midLine bool          // the program's output has left a line open
}

// ErrQuit is the error for a line that asks to leave.
var ErrQuit = errors.New("quit")

var errInterrupted = errors.New("interrupted")

// An interruptible is a context that can be cancelled again and again, since a simulation keeps its
// context for life. That serves because steps and goals poll Err, and never wait on Done.
type interruptible struct {
	context.Context
	interrupted atomic.Bool
}

func (c *interruptible) Err() error {
	if c.interrupted.Load() {
		return context.Canceled
	}
	return c.Context.Err()
}

// New returns a session with no program. Call [Session.Reload] first.
func New(ctx context.Context, config Config) *Session {
	s := &Session{Config: config, ctx: &interruptible{Context: ctx}}
	s.Options.Observe = func(event *adt.Event) { s.last = event }
	return s
}

// Reload reads the program and starts it afresh. After an error the session is as it was.
func (s *Session) Reload() error {
	program, err := s.Load()
	if err != nil {
		return err
	}
	return s.restart(program)
}

func (s *Session) restart(program *las.Program) error {
	sim, err := adt.NewSimulation(s.ctx, program.Compiled(), s.Options)
	if err == nil {
		s.program, s.sim, s.query, s.round, s.replies = program, sim, nil, nil, nil
	}
	return err
}

// Interrupt stops the line that is being carried out. The run can go on afterwards.
func (s *Session) Interrupt() { s.ctx.interrupted.Store(true) }

// Do carries out one line.
func (s *Session) Do(line string) error {
	s.ctx.interrupted.Store(false)
	err := s.dispatch(strings.TrimSpace(line))
	s.endLine()
	if errors.Is(err, context.Canceled) && !errors.As(err, new(*adt.Fault)) {
		return errInterrupted
	}
	return err
}

func (s *Session) dispatch(line string) error {
	switch {
	case line == "", strings.HasPrefix(line, "%"):
		return nil
	case line == ";":
		return s.nextSolution()
	case strings.HasPrefix(line, ":"):
		return s.command(line[1:])
	case strings.HasPrefix(line, "->"):
		return s.startOnly(line[2:])
	}
	return s.ask(line)
}

// say writes a line of the session's own.
func (s *Session) say(format string, args ...any) {
	s.endLine()
	fmt.Fprintf(s.Out, format+"\n", args...)
}

func (s *Session) endLine() {
	if s.midLine {
		fmt.Fprintln(s.Out)
	}
	s.midLine = false
}

// read parses one term that was typed. name is for messages.
func (s *Session) read(name, typed string) (text.Clause, *text.Source, error) {
	source := &text.Source{Name: name, Text: strings.TrimSpace(typed)}
	clause, err := text.NewReader(source, s.Terms).Only()
	if err != nil {
		return clause, source, text.Errors{err}
	}
	return clause, source, nil
}

func counted(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprint(n, " ", noun)
}
