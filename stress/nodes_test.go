package stress_test

import (
	"context"
	"flag"
	"fmt"
	"io"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/logical-action-systems/las-go/las"
	"github.com/logical-action-systems/las-go/stress"
	"github.com/logical-action-systems/las-go/stress/internal/generate"
)

var spreadSeeds = flag.Uint64("spread-seeds", 8, "how many generated programs to run on three nodes")

// Each node is this test binary again, since Proto.Actor's remote races with itself in one process. This variable
// holds the program, and the arguments of a main node are the addresses of the others.
const programVariable = "LAS_TEST_PROGRAM"

func TestMain(m *testing.M) {
	if source := os.Getenv(programVariable); source == "" {
		m.Run()
	} else if err := beNode(source, os.Args[1:]); err != nil {
		fmt.Println(err)
	}
}

func beNode(source string, others []string) error {
	program, err := las.LoadString("spread.las", source)
	if err != nil {
		return err
	}
	if len(others) == 0 {
		server, err := program.Serve(context.Background(), "127.0.0.1:0", las.ServeOptions{})
		if err == nil {
			fmt.Println(server.Address())
			_, err = io.Copy(io.Discard, os.Stdin)
		}
		return err
	}
	var nodes las.Nodes
	for i, address := range others {
		nodes.List = append(nodes.List, las.Node{Name: fmt.Sprint("n", i), Address: address})
	}
	system, err := program.Start(context.Background(), las.Options{Nodes: nodes})
	if err != nil {
		return err
	}
	defer system.Close()
	const endless = 500 // steps
	for system.Stats().Steps < endless {
		ctx, cancel := context.WithTimeout(context.Background(), 50*time.Millisecond)
		err = system.Wait(ctx)
		if cancel(); err != context.DeadlineExceeded {
			return err
		}
	}
	return nil
}

// runSpread returns why the run has failed, or "".
func runSpread(t *testing.T, source string) string {
	ctx, cancel := context.WithTimeout(t.Context(), 2*time.Minute)
	defer cancel()
	self := func(args ...string) *exec.Cmd {
		cmd := exec.CommandContext(ctx, os.Args[0], args...)
		cmd.Env, cmd.Stderr = append(os.Environ(), programVariable+"="+source, "GORACE=atexit_sleep_ms=0"), os.Stderr
		return cmd
	}
	addresses := make([]string, 2)
	for i := range addresses {
		node := self()
		stdin, _ := node.StdinPipe()
		stdout, _ := node.StdoutPipe()
		if err := node.Start(); err != nil {
			t.Fatal(err)
		}
		defer node.Wait()
		defer stdin.Close()
		if _, err := fmt.Fscanln(stdout, &addresses[i]); err != nil {
			t.Fatal(err)
		}
	}
	output, err := self(addresses...).Output()
	if err != nil {
		t.Fatalf("%v\n%s", err, source)
	}
	return string(output)
}

var (
	generatedCreate = regexp.MustCompile(`create\(\w+, (server|client|peer)\(\w+\)`)
	property        = regexp.MustCompile(`(?m)^(progress|always|never|reachable) .*\n`)
)

// A spread run may deadlock or fault only if the checker finds that too.
func TestSpreadRunsEndAsCheckedRunsDo(t *testing.T) {
	for seed := range *spreadSeeds {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			t.Parallel()
			source := generate.Program(seed, generate.Options{Family: generate.Objects})
			source = property.ReplaceAllString(generatedCreate.ReplaceAllString(source, "$0, any"), "")
			program, err := las.LoadString("spread.las", source)
			if err != nil {
				t.Fatal(err)
			}
			checked, err := stress.Check(t.Context(), program, stress.Options{All: true, MaxStates: 20_000})
			if err != nil {
				t.Fatal(err)
			} else if checked.Stopped != "" {
				t.Skip("too many states")
			}
			failure := runSpread(t, source)
			if failure != "" && !slices.ContainsFunc(checked.Findings, func(f stress.Finding) bool { return strings.Contains(failure, f.Kind+":") }) {
				t.Errorf("the checker finds no such end:\n%s\n%s", failure, source)
			}
		})
	}
}
