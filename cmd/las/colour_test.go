package main

import (
	"bytes"
	"os"
	"testing"
)

func TestColourOnlyOnATerminal(t *testing.T) {
	const report = "never crowded: reached\n  deadlock  VIOLATED\n  world holds ok:x\nok: fine\n"
	const painted = "\x1b[1;31mnever crowded:\x1b[0m reached\n  deadlock  \x1b[1;31mVIOLATED\x1b[0m\n  world holds ok:x\n\x1b[1;32mok:\x1b[0m fine\n"
	t.Setenv("TERM", "xterm")
	t.Setenv("NO_COLOR", "")
	if got := coloured(new(bytes.Buffer), report); got != report {
		t.Errorf("a pipe gets %q", got)
	}
	terminal, err := os.OpenFile("/dev/ptmx", os.O_RDWR, 0)
	if err != nil {
		t.Skip("there is no pseudo-terminal:", err)
	}
	defer terminal.Close()
	if !isTerminal(terminal) {
		t.Skip("this system does not count the master of a pseudo-terminal as one")
	}
	if got := coloured(&watchedOutput{out: terminal}, report); got != painted {
		t.Errorf("a terminal gets %q", got)
	}
	for name, value := range map[string]string{"NO_COLOR": "1", "TERM": "dumb"} {
		t.Run(name, func(t *testing.T) {
			t.Setenv(name, value)
			if got := coloured(terminal, report); got != report {
				t.Errorf("it gets %q", got)
			}
		})
	}
}
