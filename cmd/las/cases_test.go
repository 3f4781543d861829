package main

// Every file under testdata/cases and examples is a case, if its comments say what las must answer.
// Each %$ line starts one check, and the lines after it describe the answer:
//
//	%$ run --state     the command; the file's name is put in after the first word
//	%> text            the next line of standard output (given at all, it must match whole)
//	%! text            text that standard error must contain
//	%= key=value ...   exit (0 if left out) and, for --json output: verdict, states,
//	                   findings (sorted kind or kind:name, comma-separated, or none),
//	                   steps (the length of the first finding's trace)

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"
)

// An outcome is what one command line did.
type outcome struct {
	stdout, stderr string
	status         int
}

// patience only keeps a hang from taking the whole test run with it.
const patience = 2 * time.Minute

// invoke runs a command line in this process.
func invoke(t *testing.T, stdin string, args ...string) outcome {
	t.Helper()
	ctx, cancel := context.WithTimeout(t.Context(), patience)
	defer cancel()
	var stdout, stderr bytes.Buffer
	status := execute(ctx, args, console{strings.NewReader(stdin), &stdout, &stderr})
	if ctx.Err() != nil {
		t.Fatalf("las %s: no answer in %v", strings.Join(args, " "), patience)
	}
	return outcome{stdout.String(), stderr.String(), status}
}

// shellWords splits a command line at the spaces outside quotes, and drops a comment.
func shellWords(line string) []string {
	var words []string
	var word strings.Builder
	var quote rune
	var started bool
	for _, r := range line + " " {
		switch {
		case quote != 0 && r == quote:
			quote = 0
		case quote != 0:
			word.WriteRune(r)
		case r == '\'' || r == '"':
			quote, started = r, true
		case r == '#' && !started:
			return words
		case r != ' ':
			word.WriteRune(r)
			started = true
		case started:
			words, started = append(words, word.String()), false
			word.Reset()
		}
	}
	return words
}

func splitLines(s string) []string {
	if s == "" {
		return nil
	}
	return strings.Split(strings.TrimSuffix(s, "\n"), "\n")
}

// An expectation is one %$ line and those after it.
type expectation struct {
	args           []string
	stdout, stderr []string
	values         map[string]string
}

func readExpectations(path, source string) []*expectation {
	var all []*expectation
	last := &expectation{values: map[string]string{}}
	for _, line := range splitLines(source) {
		rest := line[min(3, len(line)):]
		switch line[:min(2, len(line))] {
		case "%$":
			args := slices.Insert(shellWords(rest), 1, filepath.Base(path))
			last = &expectation{args: args, values: map[string]string{"exit": "0"}}
			all = append(all, last)
		case "%>":
			last.stdout = append(last.stdout, rest)
		case "%!":
			last.stderr = append(last.stderr, rest)
		case "%=":
			for _, pair := range strings.Fields(rest) {
				key, value, _ := strings.Cut(pair, "=")
				last.values[key] = value
			}
		}
	}
	return all
}

func (e *expectation) verify(t *testing.T) {
	t.Helper()
	got := invoke(t, "", e.args...)
	complain := func(format string, args ...any) {
		t.Helper()
		t.Errorf("las %s: %s\nstandard error: %s", strings.Join(e.args, " "), fmt.Sprintf(format, args...), got.stderr)
	}
	values := map[string]string{"exit": strconv.Itoa(got.status)}
	if slices.Contains(e.args, "--json") {
		if err := addReportValues(values, got.stdout); err != nil {
			complain("standard output is not a JSON report: %v", err)
		}
	}
	for key, want := range e.values {
		if values[key] != want {
			complain("%s is %s, want %s", key, values[key], want)
		}
	}
	if e.stdout != nil && !slices.Equal(splitLines(got.stdout), e.stdout) {
		complain("printed %q, want %q", splitLines(got.stdout), e.stdout)
	}
	for _, want := range e.stderr {
		if !strings.Contains(got.stderr, want) {
			complain("standard error lacks %q", want)
		}
	}
}

func addReportValues(values map[string]string, output string) error {
	var report struct {
		Verdict  string
		States   json.Number
		Findings []struct {
			Kind, Name string
			Trace      []json.RawMessage
		}
	}
	if err := json.Unmarshal([]byte(output), &report); err != nil {
		return err
	}
	var names []string
	for _, f := range report.Findings {
		names = append(names, strings.TrimSuffix(f.Kind+":"+f.Name, ":"))
	}
	slices.Sort(names)
	values["verdict"], values["states"] = report.Verdict, report.States.String()
	values["findings"] = cmp.Or(strings.Join(slices.Compact(names), ","), "none")
	if len(report.Findings) > 0 {
		values["steps"] = strconv.Itoa(len(report.Findings[0].Trace))
	}
	return nil
}

// eachCase runs a subtest in the folder of every case under root, and returns how many there are.
func eachCase(t *testing.T, root string, test func(t *testing.T, source string, checks []*expectation)) (count int) {
	err := filepath.WalkDir(root, func(path string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		source, err := os.ReadFile(path)
		if checks := readExpectations(path, string(source)); len(checks) > 0 {
			count++
			name, _ := filepath.Rel(root, path)
			t.Run(filepath.ToSlash(name), func(t *testing.T) {
				t.Chdir(filepath.Dir(path))
				test(t, string(source), checks)
			})
		}
		return err
	})
	if err != nil {
		t.Error(err)
	}
	return count
}

func verifyAll(t *testing.T, _ string, checks []*expectation) {
	for _, e := range checks {
		e.verify(t)
	}
}

func TestCases(t *testing.T) {
	if eachCase(t, "testdata/cases", verifyAll) == 0 {
		t.Error("no cases were found")
	}
}

func TestExamples(t *testing.T) {
	if eachCase(t, "../../examples", verifyAll) == 0 {
		t.Error("no example says what it must answer")
	}
}

// Objects run in parallel, so one right answer shows little.
func TestCasesWithObjectsRepeatedly(t *testing.T) {
	times := 200
	if testing.Short() {
		times = 5
	}
	eachCase(t, "testdata/cases/run", func(t *testing.T, source string, checks []*expectation) {
		for i := 0; i < times && strings.Contains(source, "create(") && !t.Failed(); i++ {
			verifyAll(t, source, checks)
		}
	})
}
