package actors_test

import (
	"context"
	"errors"
	"os"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/logical-action-systems/las-go/las"
)

var hostFunctions = []las.LoadOption{
	las.WithAction("pid", os.Getpid),
	las.WithAction("goexit", runtime.Goexit),
	las.WithPredicate("half", func(n int) (int, error) {
		if n%2 != 0 {
			return 0, errors.New("it is odd")
		}
		return n / 2, nil
	}),
}

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func wantError(t *testing.T, err error, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if err == nil || !strings.Contains(err.Error(), part) {
			t.Errorf("got %.500v, want an error with %q", err, part)
		}
	}
}

// startOn returns a system with one other node, far, and a service there.
func startOn(t testing.TB, address string, options las.Options) (*las.System, las.Object) {
	t.Helper()
	options.Nodes.List = []las.Node{{Name: "far", Address: address}}
	system, err := loadNodeProgram().Start(t.Context(), options)
	check(t, err)
	t.Cleanup(func() { check(t, system.Close()) })
	service, err := system.CreateOn(t.Context(), "far", "service")
	check(t, err)
	return system, service
}

func TestNodeHasItsOwnGoFunctions(t *testing.T) {
	asMainNode(t, func(t *testing.T) {
		node, ctx := startProcess(t, "node"), t.Context()
		system, service := startOn(t, node.address, las.Options{})
		for where, want := range map[string]int{"far": node.Process.Pid, "any": node.Process.Pid, "main": os.Getpid()} {
			var pid int
			o := system.Object("on", where)
			check(t, o.CreateOn(ctx, where, "service"))
			if check(t, o.Call(ctx, "process", las.Out(&pid))); pid != want {
				t.Errorf("the object on %s is in process %d, want %d", where, pid, want)
			}
		}
		wantError(t, service.Call(ctx, "divide", 3, las.Var("_")), "fault", "it is odd", "called by the host")
		wantError(t, service.Call(ctx, "quit"), "Goexit")
		var half int
		if check(t, service.Call(ctx, "divide", 8, las.Out(&half))); half != 4 {
			t.Errorf("half of 8 is %d", half)
		}
		_, err := service.Snapshot()
		wantError(t, err, "on the node far")
		_, err = system.CreateOn(ctx, "near", "service")
		wantError(t, err, "no node named near")
		wantError(t, system.SaveTo(new(strings.Builder)), "several nodes")
		check(t, service.Kill(ctx))
		if err := service.Call(ctx, "hang"); !errors.Is(err, las.ErrNoObject) {
			t.Errorf("a call to a killed object gives %v", err)
		}
	})
}

func TestWaitingOnNode(t *testing.T) {
	asMainNode(t, func(t *testing.T) {
		told := make(chan error, 1)
		system, service := startOn(t, startProcess(t, "node").address, las.Options{OnError: func(err error) { told <- err }})
		hung, ctx := make(chan error), t.Context()
		cancellable, cancel := context.WithCancel(ctx)
		go func() { hung <- service.Call(cancellable, "hang") }()
		go func() { hung <- service.Call(context.Background(), "hang") }()
		for system.Stats().InFlight < 2 {
			time.Sleep(time.Millisecond)
		}
		check(t, service.Call(ctx, "mirror", 1, 1))
		check(t, system.Wait(ctx)) // Go callers that wait are no deadlock

		_, err := system.CreateOn(ctx, "far", "stuck")
		check(t, err)
		for _, err := range []error{<-told, system.Wait(ctx)} {
			if wantError(t, err, "wait in stuck#", "on far"); !errors.As(err, new(*las.Deadlock)) {
				t.Errorf("%v is no Deadlock", err)
			}
		}
		for _, end := range []func(){cancel, func() { check(t, system.Close()) }} {
			end()
			if err, ok := errors.AsType[*las.CancelError](<-hung); !ok || !err.Started {
				t.Errorf("a call that has been sent ends with %v", err)
			}
		}
	})
}

func TestOversizeCallIsItsOwnFault(t *testing.T) {
	asMainNode(t, func(t *testing.T) {
		system, service := startOn(t, startProcess(t, "node").address, las.Options{Nodes: las.Nodes{Timeout: patience}})
		ctx, large := t.Context(), strings.Repeat("x", 65<<20)
		wantError(t, service.Call(ctx, "mirror", large, las.Var("_")), "over the limit of 64 MiB")
		wantError(t, service.Call(ctx, "grow", large[:33<<20], las.Var("_")), "over the limit of 64 MiB")
		check(t, service.Call(ctx, "mirror", 1, 1))
		check(t, system.Wait(ctx))
	})
}

// Proto.Actor's own queue would take 16 MB for a peer.
func TestPeerTakesLittleMemory(t *testing.T) {
	asMainNode(t, func(t *testing.T) {
		_, service := startOn(t, startProcess(t, "node").address, las.Options{})
		check(t, service.Call(t.Context(), "mirror", 1, 1))
		var memory runtime.MemStats
		runtime.GC()
		if runtime.ReadMemStats(&memory); memory.HeapAlloc > 16<<20 {
			t.Errorf("a main node with one peer holds %d MB", memory.HeapAlloc>>20)
		}
	})
}
