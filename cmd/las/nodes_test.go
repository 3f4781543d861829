package main

import (
	"bufio"
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// Every node is a process of its own, the main one too: Proto.Actor's remote races with itself in one.

func lasProcess(t *testing.T, folder string, args ...string) *exec.Cmd {
	ctx, cancel := context.WithTimeout(t.Context(), patience)
	t.Cleanup(cancel)
	cmd := exec.CommandContext(ctx, "las", args...)
	cmd.Dir, cmd.Env = folder, append(os.Environ(), "GORACE=atexit_sleep_ms=0")
	return cmd
}

func invokeProcess(t *testing.T, folder, stdin string, args ...string) outcome {
	t.Helper()
	var stdout, stderr strings.Builder
	cmd := lasProcess(t, folder, args...)
	cmd.Stdin, cmd.Stdout, cmd.Stderr = strings.NewReader(stdin), &stdout, &stderr
	if err := cmd.Run(); cmd.ProcessState == nil {
		t.Fatal(err)
	}
	return outcome{stdout.String(), stderr.String(), cmd.ProcessState.ExitCode()}
}

func (o outcome) want(t *testing.T, status int, stderr ...string) {
	t.Helper()
	if o.status != status || slices.ContainsFunc(stderr, func(part string) bool { return !strings.Contains(o.stderr, part) }) {
		t.Errorf("got exit status %d, want %d and %q\n%s%s", o.status, status, stderr, o.stdout, o.stderr)
	}
}

type nodeProcess struct {
	*exec.Cmd
	address string
	log     *bufio.Scanner
}

func startNode(t *testing.T, folder string, args ...string) *nodeProcess {
	t.Helper()
	n := &nodeProcess{Cmd: lasProcess(t, folder, append([]string{"node"}, args...)...)}
	stdout, _ := n.StdoutPipe()
	stderr, _ := n.StderrPipe()
	if err := n.Start(); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = n.Wait() }) // the test's context has ended it
	n.log = bufio.NewScanner(stderr)
	if _, err := fmt.Fscanf(stdout, "listening on %s\n", &n.address); err != nil {
		n.log.Scan()
		t.Fatalf("the node did not start (%v): %s", err, n.log.Text())
	}
	return n
}

func (n *nodeProcess) awaitLog(t *testing.T, part string) {
	t.Helper()
	for n.log.Scan() {
		if strings.Contains(n.log.Text(), part) {
			return
		}
	}
	t.Fatalf("the node never logged %q", part)
}

// programFolder returns a new folder that holds the source as p.las.
func programFolder(t *testing.T, source string) string {
	folder := t.TempDir()
	writeInto(t, folder, "p.las", []byte(source))
	return folder
}

func writeInto(t *testing.T, folder, name string, content []byte) {
	if err := os.WriteFile(filepath.Join(folder, name), content, 0o600); err != nil {
		t.Fatal(err)
	}
}

// placeAnywhere turns each create/2 into a create/3 on any.
func placeAnywhere(source string) string {
	var out strings.Builder
	var creating []bool
	for i, r := range source {
		if r == '(' {
			creating = append(creating, strings.HasSuffix(source[:i], "create"))
		} else if last := len(creating) - 1; r == ')' && last >= 0 {
			if creating[last] {
				out.WriteString(", any")
			}
			creating = creating[:last]
		}
		out.WriteRune(r)
	}
	return out.String()
}

func TestCasesOnThreeNodes(t *testing.T) {
	t.Parallel()
	for _, pattern := range []string{"nodes/*", "run/*", "runtime/excuses.las", "runtime/faults.las", "runtime/frozen_interpreter.las"} {
		paths, _ := filepath.Glob("testdata/cases/" + pattern)
		if len(paths) == 0 {
			t.Errorf("there is no case %s", pattern)
		}
		for _, path := range paths {
			content, _ := os.ReadFile(path)
			source := string(content)
			if !strings.Contains(source, "create(") {
				continue
			} else if pattern != "nodes/*" {
				source = placeAnywhere(source)
			}
			t.Run(filepath.Base(path), func(t *testing.T) {
				t.Parallel()
				verifySpread(t, filepath.Base(path), source)
			})
		}
	}
}

func verifySpread(t *testing.T, name, source string) {
	folder := t.TempDir()
	writeInto(t, folder, name, []byte(source))
	var nodes []string
	for _, node := range []string{"n1=", "n2=", "n3="} {
		nodes = append(nodes, "--node", node+startNode(t, folder, name).address)
	}
	for _, e := range readExpectations(name, source) {
		line := strings.Join(e.args, " ")
		if e.args[0] != "run" || strings.Contains(line, "vast") { // millions of actions take too long
			continue
		}
		got := invokeProcess(t, folder, "", append(e.args, nodes...)...)
		status, _ := strconv.Atoi(e.values["exit"])
		if got.want(t, status, e.stderr...); e.stdout != nil && !slices.Equal(splitLines(got.stdout), e.stdout) {
			t.Errorf("las %s printed %q, want %q", line, got.stdout, e.stdout)
		}
	}
}

const placedProgram = `
	do(print(nothing)).
	stock(1).
	type echo.
		echo -> read_line(Line), print(Line).
		hang -> print(hanging), sleep(3600000).
		stick <= fail.
		peek(Goal) <= call(Goal).
	#
	*
	type greedy.
		take <= world:stock(N) -> world:stock(M), M is N - 1.
	#
	*
	go -> Expr <= do(Expr).
	-> create(e, echo, far), go.`

func TestRunOnNode(t *testing.T) {
	t.Parallel()
	folder := programFolder(t, placedProgram)
	node := startNode(t, folder, "p.las")
	writeInto(t, folder, "same.las", []byte(placedProgram))
	writeInto(t, folder, "p.las", []byte(placedProgram+" changed."))
	run := func(expr string, more ...string) outcome {
		return invokeProcess(t, folder, "typed\n", append([]string{"run", "same.las", "--node", "far=" + node.address, "--set", "do((" + expr + "))"}, more...)...)
	}
	if got := run("e:echo, create(G, greedy, any), G:take", "--state"); got != (outcome{stdout: "typed\nstock(0).\n"}) {
		t.Errorf("got %+v", got)
	}
	node.awaitLog(t, "the main node has ended it")
	run("e:stick").want(t, 1, "deadlock", "stick in e on far")
	run("create(_, greedy, far)").want(t, 1, "type greedy reads or changes the world's assertions (stock/1), so it cannot be placed on the node far")
	run("e:peek(stock(_))").want(t, 1, "fault", "stock/1")
	run("create(_, echo, near)").want(t, 1, "there is no node named near")
	invokeProcess(t, folder, "", "run", "p.las", "--node", "far="+node.address).want(t, 2, "it runs a different program")

	for message, flags := range map[string][]string{
		"--node cannot go with --save":     {"--save", "s"},
		"--restore":                        {"--restore", "s"},
		"--trace":                          {"--trace", "s"},
		"must be between 100ms and 1h":     {"--node-timeout", "1ms"},
		"address already in use":           {"--listen", node.address},
		"name a host that they can reach":  {"--listen", ":0"},
		"needs a name of its own":          {"--node", "far=" + node.address},
		"takes a name and an address":      {"--node", node.address},
		"not an address of the form":       {"--node", "near=nowhere"},
		"needs all of --tls-cert, --tls-k": {"--tls-cert", "c"},
	} {
		got := run("print(ran)", flags...)
		if got.want(t, 2, message); got.stdout != "" {
			t.Errorf("with %q the program ran", flags)
		}
	}
	invokeProcess(t, folder, "", "node", "p.las", "--listen", node.address).want(t, 2, "address already in use")
	invokeProcess(t, folder, "", "node", "p.las", "--listen", "127.0.0.1:http").want(t, 2, "port number")
}

func TestLossIsNoDeadlock(t *testing.T) {
	t.Parallel()
	folder := programFolder(t, placedProgram)
	node := startNode(t, folder, "p.las")
	run := lasProcess(t, folder, "run", "p.las", "--node", "far="+node.address, "--set", "do((try(e:hang, A), try(e:echo, B), create(e, echo, main), try(e:abort, C), print([A, B, C]), nobody:home))")
	var stderr strings.Builder
	run.Stderr = &stderr
	pipe, _ := run.StdoutPipe()
	if err := run.Start(); err != nil {
		t.Fatal(err)
	}
	stdout := bufio.NewScanner(pipe)
	stdout.Scan()
	if err := node.Process.Signal(os.Interrupt); err != nil {
		t.Fatal(err)
	}
	if stdout.Scan(); stdout.Text() != "[false,false,true]" {
		t.Errorf("the calls finished %q", stdout.Text())
	}
	_ = run.Wait()
	got := outcome{stderr: stderr.String(), status: run.ProcessState.ExitCode()}
	if got.want(t, 1, "is lost: it has been shut down", "after the loss of node far, 1 action still waits"); strings.Contains(got.stderr, "deadlock") {
		t.Error(got.stderr)
	}
	if err := node.Wait(); err != nil {
		t.Errorf("the node ended with %v", err)
	}
}

func TestStressOnNodes(t *testing.T) {
	t.Parallel()
	folder := programFolder(t, `
		limit(100). total(0).
		type adder. add -> random(0, 3, N), note(N). # *
		note(N) <= total(A) -> total(B), B is A + N.
		never large <- total(T), limit(L), T > L.
		reachable none <- total(0).
		-> each(between(1, 6, _), (create(O, adder, any), O:add)).`)
	a, b := startNode(t, folder, "p.las"), startNode(t, folder, "p.las")
	stress := func(more ...string) outcome {
		return invokeProcess(t, folder, "", append([]string{"stress", "p.las", "--seed", "7", "--runs", "300"}, more...)...)
	}
	for _, flags := range [][]string{{}, {"--json", "--lose", "far"}, {"--set", "limit(15)"}, {"--set", "limit(13)", "--all", "--crash", "adder"}} {
		if got, want := stress(append(flags, "--node", a.address, "--node", "b="+b.address)...), stress(flags...); got != want || want.stdout == "" {
			t.Errorf("with %q the nodes give\n%+v\nbut one process\n%+v", flags, got, want)
		}
	}
	stress("--live", "--node", a.address).want(t, 2, "live runs cannot be shared")

	// The nodes are stopped as soon as they have begun: first one of two, then the only one.
	want := stress("--runs", "3000")
	for _, others := range [][]string{{"--node", a.address}, nil} {
		doomed := startNode(t, folder, "p.las")
		go func() {
			doomed.log.Scan()
			_ = doomed.Process.Signal(os.Interrupt)
		}()
		got := stress(append(others, "--runs", "3000", "--node", "doomed="+doomed.address)...)
		if got.want(t, 0, "node doomed at "+doomed.address+" is lost"); got.stdout != want.stdout {
			t.Errorf("after a loss the result is\n%s\nbut one process gives\n%s", got.stdout, want.stdout)
		}
	}
}
