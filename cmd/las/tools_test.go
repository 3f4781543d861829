package main

import (
	"os"
	"strings"
	"testing"
)

func TestExamplesAreFormattedAndVetted(t *testing.T) {
	for _, args := range [][]string{{"fmt", "--check"}, {"vet"}} {
		if got := invoke(t, "", append(args, "../../examples")...); got != (outcome{}) {
			t.Errorf("las %s exits with %d:\n%s%s", args[0], got.status, got.stdout, got.stderr)
		}
	}
}

// The manual shows a session as on a terminal, which TestDocs cannot run.
func TestSessionInTheManual(t *testing.T) {
	t.Chdir("../..")
	page, err := os.ReadFile("docs/tools.md")
	_, session, found := strings.Cut(string(page), "```\n$ las repl ")
	if !found {
		t.Fatal("the page shows no session", err)
	}
	session, _, _ = strings.Cut(session, "```")
	arguments, session, _ := strings.Cut(session, "\n")
	var typed, shown string
	for line := range strings.Lines(session) {
		if input, ok := strings.CutPrefix(line, "las> "); ok {
			typed += input
		} else {
			shown += line
		}
	}
	if got := invoke(t, typed, shellWords("repl "+arguments)...); got != (outcome{stdout: shown}) {
		t.Errorf("the session gives\n%s%s", got.stdout, got.stderr)
	}
}
