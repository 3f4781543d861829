package main

import (
	"bufio"
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/peterh/liner"
	"golang.org/x/term"

	"github.com/logical-action-systems/las-go/cmd/las/internal/repl"
	"github.com/logical-action-systems/las-go/prolog/text"
)

// A lineSource gives the lines of a session, and then [io.EOF].
type lineSource interface {
	next() (string, error)
	io.Closer
}

// newLineSource also reports whether a person is typing.
func newLineSource(c console, session *repl.Session) (lines lineSource, typed bool) {
	if c.stdin != io.Reader(os.Stdin) || !term.IsTerminal(int(os.Stdin.Fd())) || !term.IsTerminal(int(os.Stdout.Fd())) {
		scanner := bufio.NewScanner(text.NewDecoder(c.stdin))
		scanner.Buffer(nil, text.DefaultMaxFileSize)
		return pipedLines{scanner}, false
	}
	return newLineEditor(session), true
}

type pipedLines struct{ *bufio.Scanner }

func (p pipedLines) next() (string, error) {
	if p.Scan() {
		return p.Text(), nil
	}
	if p.Err() != nil {
		return "", p.Err()
	}
	return "", io.EOF
}

func (pipedLines) Close() error { return nil }

// A lineEditor reads from a terminal. Its history is a convenience, so failing to keep it is no error.
type lineEditor struct {
	*liner.State
	history string // the file's path, or ""
}

func newLineEditor(session *repl.Session) *lineEditor {
	e := &lineEditor{liner.NewLiner(), historyPath()}
	e.SetCtrlCAborts(true)
	e.SetMultiLineMode(true)
	e.SetTabCompletionStyle(liner.TabPrints)
	e.SetWordCompleter(func(line string, at int) (string, []string, string) {
		runes := []rune(line)
		head, names := session.Complete(string(runes[:at]))
		return head, names, string(runes[at:])
	})
	saved, _ := os.ReadFile(e.history)
	lines := strings.FieldsFunc(string(saved), func(r rune) bool { return r == '\n' })
	if len(lines) > 2*liner.HistoryLimit {
		lines = lines[len(lines)-liner.HistoryLimit:]
		_ = rewriteFile(e.history, strings.Join(lines, "\n")+"\n")
	}
	for _, line := range lines {
		e.AppendHistory(line)
	}
	return e
}

func historyPath() string {
	folder := os.Getenv("XDG_STATE_HOME")
	if !filepath.IsAbs(folder) {
		var err error
		if folder, err = os.UserCacheDir(); err != nil {
			return ""
		}
	}
	return filepath.Join(folder, "las", "history")
}

func (e *lineEditor) next() (string, error) {
	line, err := e.Prompt("las> ")
	switch {
	case errors.Is(err, liner.ErrPromptAborted):
		return "", nil
	case err == io.EOF:
		_, _ = os.Stdout.WriteString("\n")
	case err == nil && len(strings.TrimSpace(line)) > 1:
		e.remember(line)
	}
	return line, err
}

// remember appends to the file at once, so that sessions side by side lose nothing.
func (e *lineEditor) remember(line string) {
	e.AppendHistory(line)
	if e.history == "" || os.MkdirAll(filepath.Dir(e.history), 0o700) != nil {
		return
	}
	if file, err := os.OpenFile(e.history, os.O_WRONLY|os.O_APPEND|os.O_CREATE, 0o600); err == nil {
		_, _ = file.WriteString(line + "\n")
		file.Close()
	}
}
