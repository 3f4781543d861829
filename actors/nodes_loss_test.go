//go:build unix

package actors_test

import (
	"errors"
	"sync"
	"sync/atomic"
	"syscall"
	"testing"
	"time"

	"github.com/logical-action-systems/las-go/las"
)

// A workload has many callers each apply keys of their own, by a node that reports every one to the world.
type workload struct {
	*testing.T
	node     *process
	proxy    *proxy
	system   *las.System
	losses   chan error
	callers  sync.WaitGroup
	stopping atomic.Bool
	keys     atomic.Int64
	finished sync.Map
	failed   atomic.Int64
}

const callers = 32

func startWorkload(t *testing.T, timeout time.Duration) *workload {
	w := &workload{T: t, node: startProcess(t, "node"), losses: make(chan error, 1)}
	w.proxy = startProxy(t, w.node.address)
	var service las.Object
	w.system, service = startOn(t, w.proxy.Addr().String(), las.Options{Nodes: las.Nodes{Timeout: timeout}, OnError: func(err error) { w.losses <- err }})
	for range callers {
		w.callers.Go(func() {
			for !w.stopping.Load() {
				key := w.keys.Add(1)
				if err := service.Call(t.Context(), "apply", key); errors.Is(err, las.ErrAborted) || errors.Is(err, las.ErrNoObject) {
					w.failed.Add(1)
					return
				} else if err != nil {
					t.Error(err)
					return
				}
				w.finished.Store(key, true)
			}
		})
	}
	w.makeHeadway()
	return w
}

func (w *workload) makeHeadway() {
	for goal := w.keys.Load() + 10*callers; w.keys.Load() < goal && w.failed.Load() == 0; {
		time.Sleep(time.Millisecond)
	}
}

// audit waits for every caller, and wants each key applied at most once, and once if its call finished.
func (w *workload) audit(failures int64) {
	w.callers.Wait()
	check(w, w.system.Wait(w.Context()))
	applied := map[int64]int{}
	for row, err := range w.system.Query(w.Context(), "applied(Key)") {
		var key int64
		check(w, errors.Join(err, row.Scan(&key)))
		applied[key]++
	}
	for key := range w.keys.Load() + 1 {
		if _, finished := w.finished.Load(key); applied[key] > 1 || finished && applied[key] == 0 {
			w.Errorf("key %d was applied %d times", key, applied[key])
		}
	}
	if w.failed.Load() != failures {
		w.Errorf("%d calls finished false, want %d", w.failed.Load(), failures)
	}
}

func (w *workload) wantLoss(why string) {
	err := <-w.losses
	if loss, ok := errors.AsType[*las.NodeError](err); !ok || !loss.Lost || loss.Name != "far" {
		w.Errorf("got %v, want the loss of far", err)
	}
	wantError(w.T, err, why)
}

const shortTimeout = 2 * time.Second

func TestKilledNode(t *testing.T) {
	asMainNode(t, func(t *testing.T) {
		w := startWorkload(t, shortTimeout)
		w.node.stop()
		w.wantLoss("silent for 2s")
		w.audit(callers)

		// What is stuck from now on is blamed on the loss, and any means a node that is left.
		_, err := w.system.CreateOn(t.Context(), "any", "stuck")
		check(t, err)
		if err := w.system.Wait(t.Context()); !errors.As(err, new(*las.NodeError)) || errors.As(err, new(*las.Deadlock)) {
			t.Errorf("got %v, want the loss", err)
		}
	})
}

func TestPausedNode(t *testing.T) {
	asMainNode(t, func(t *testing.T) {
		w := startWorkload(t, shortTimeout)
		check(t, w.node.Process.Signal(syscall.SIGSTOP))
		w.wantLoss("silent")
		check(t, w.node.Process.Signal(syscall.SIGCONT))
		newStranger(t, w.node.address).wantService()
		w.audit(callers)
	})
}

func TestCutOffNode(t *testing.T) {
	asMainNode(t, func(t *testing.T) {
		w := startWorkload(t, shortTimeout)
		w.proxy.redirect("")
		w.wantLoss("is lost")
		w.proxy.redirect(w.node.address)
		newStranger(t, w.node.address).wantService()
		w.audit(callers)
	})
}

func TestRestartedNodeGetsNoOldCall(t *testing.T) {
	asMainNode(t, func(t *testing.T) {
		w, successor := startWorkload(t, patience), startProcess(t, "node")
		w.node.stop()
		w.proxy.redirect(successor.address)
		w.wantLoss("it has been restarted")
		w.audit(callers)
		if log := successor.stop(); log != "" {
			t.Errorf("the successor took the run up: %s", log)
		}
	})
}

func TestShortBreaksLoseNothing(t *testing.T) {
	asMainNode(t, func(t *testing.T) {
		w := startWorkload(t, patience)
		for _, length := range []time.Duration{0, 20 * time.Millisecond, 500 * time.Millisecond} {
			w.proxy.redirect("")
			time.Sleep(length)
			w.proxy.redirect(w.node.address)
			w.makeHeadway()
		}
		w.stopping.Store(true)
		w.audit(0)
	})
}
