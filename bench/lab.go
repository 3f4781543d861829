package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"time"
)

const module = "github.com/logical-action-systems/las-go"

// A lab builds programs and measures them.
type lab struct {
	root    string // the module's folder
	scratch string
	runs    int
	timeout time.Duration
}

// A contender is one program doing a workload. It runs in a new folder.
type contender struct {
	name  string
	files map[string]func() (string, error) // written there first
	setup [][]string                        // commands that are not timed
	timed [][]string
	env   []string
	exit  int // the status that is expected of the last command
	// work reads the last command's output, and says what was done in words that all contenders share.
	work func(output string) (string, error)
}

// A measurement is how a contender fared.
type measurement struct {
	name      string
	wall, cpu time.Duration
	peak      int64 // resident bytes; 0 if the system does not tell
	work      string
	states    string // how many a checker stored
	err       error
}

func (m measurement) missing() bool { return errors.Is(m.err, exec.ErrNotFound) }

func (l *lab) build(ctx context.Context) error {
	root, err := exec.CommandContext(ctx, "go", "list", "-m", "-f", "{{.Dir}}", module).Output()
	if err != nil {
		return fmt.Errorf("run this inside a checkout of las, with go on the path: %w", err)
	}
	l.root = strings.TrimSpace(string(root))
	build := exec.CommandContext(ctx, "go", "build", "-o", l.scratch, module+"/cmd/las", module+"/bench/pingpong")
	if output, err := build.CombinedOutput(); err != nil {
		return fmt.Errorf("go build: %w\n%s", err, output)
	}
	return nil
}

func (l *lab) built(name string) string { return filepath.Join(l.scratch, name) }

func (l *lab) model(name string) string { return filepath.Join(l.root, "bench", "models", name) }

// extended gives the text of a model with more after it.
func (l *lab) extended(name string, more func() string) func() (string, error) {
	return func() (string, error) {
		text, err := os.ReadFile(l.model(name))
		return string(text) + more(), err
	}
}

func (l *lab) measure(ctx context.Context, c contender) (best measurement) {
	dir, err := l.prepare(ctx, c)
	if err != nil {
		return measurement{name: c.name, err: err}
	}
	for i := range l.runs {
		m, output := l.execute(ctx, dir, c.timed, c.env, c.exit)
		if m.name = c.name; m.err == nil {
			m.work, m.err = c.work(output)
			m.states, _ = capture(storedStates, output)
		}
		if m.err != nil {
			return m
		}
		if i == 0 || m.wall < best.wall {
			best = m
		}
	}
	return best
}

func (l *lab) prepare(ctx context.Context, c contender) (dir string, err error) {
	if dir, err = os.MkdirTemp(l.scratch, "run"); err != nil {
		return "", err
	}
	for name, content := range c.files {
		text, err := content()
		if err == nil {
			err = os.WriteFile(filepath.Join(dir, name), []byte(text), 0o644)
		}
		if err != nil {
			return "", err
		}
	}
	m, _ := l.execute(ctx, dir, c.setup, nil, 0)
	return dir, m.err
}

// execute runs commands in turn, and returns their total cost and the last one's output.
func (l *lab) execute(ctx context.Context, dir string, commands [][]string, env []string, exit int) (m measurement, output string) {
	ctx, cancel := context.WithTimeout(ctx, l.timeout)
	defer cancel()
	for i, words := range commands {
		cmd := exec.CommandContext(ctx, words[0], words[1:]...)
		cmd.Dir = dir
		cmd.Env = append(cmd.Environ(), env...)
		// An interrupt lets SPIN give back its shared memory.
		cmd.Cancel, cmd.WaitDelay = func() error { return cmd.Process.Signal(os.Interrupt) }, 5*time.Second
		began := time.Now()
		text, err := cmd.CombinedOutput()
		m.wall += time.Since(began)
		state, want := cmd.ProcessState, 0
		if output = string(text); i == len(commands)-1 {
			want = exit
		}
		switch {
		case ctx.Err() != nil:
			m.err = fmt.Errorf("no answer in %v", l.timeout)
		case state == nil:
			m.err = err
		case state.ExitCode() != want:
			m.err = fmt.Errorf("%s: %v: %s", filepath.Base(words[0]), state, excerpt(output))
		}
		if m.err != nil {
			break
		}
		m.cpu, m.peak = m.cpu+state.UserTime()+state.SystemTime(), max(m.peak, peakMemory(state))
	}
	return m, output
}

// capture returns what the pattern's groups match in the output.
func capture(pattern *regexp.Regexp, output string) (string, error) {
	match := pattern.FindStringSubmatch(output)
	if match == nil {
		return "", fmt.Errorf("the output does not match %s: %s", pattern, excerpt(output))
	}
	return strings.Join(match[1:], ""), nil
}

// captured reads the work from an output, and puts it into the format.
func captured(pattern, format string) func(string) (string, error) {
	return func(output string) (string, error) {
		found, err := capture(regexp.MustCompile(pattern), output)
		return fmt.Sprintf(format, found), err
	}
}

func excerpt(output string) string {
	return fmt.Sprintf("%.300s", strings.Join(strings.Fields(output), " "))
}
