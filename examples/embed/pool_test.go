package main

import (
	"context"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/http/httptest"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/logical-action-systems/las-go/las"
	"github.com/logical-action-systems/las-go/stress"
)

// Every run of three clients, with a backend that may fail at any time.
func TestTheEmbeddedProgram(t *testing.T) {
	program, err := new(Pool).load(las.Set("clients(3)"))
	if err != nil {
		t.Fatal(err)
	}
	stress.RequireCheck(t, program, stress.Options{})
}

// gateway returns a function that makes a request, and gives its status and body.
func gateway(t *testing.T, config Config) func(path string) string {
	config.Timeout = time.Minute
	pool, err := NewPool(t.Context(), config)
	if err != nil {
		t.Fatal(err)
	}
	server := httptest.NewServer(handler(pool))
	t.Cleanup(func() {
		server.Close()
		if err := pool.Close(); err != nil {
			t.Error(err)
		}
	})
	return func(path string) string {
		response, err := http.Get(server.URL + path)
		if err != nil {
			return err.Error()
		}
		defer response.Body.Close()
		body, _ := io.ReadAll(response.Body)
		return fmt.Sprint(response.StatusCode, " ", string(body))
	}
}

func TestManyGoroutinesShareFewConnections(t *testing.T) {
	var dials atomic.Int32
	get := gateway(t, Config{Size: 3, Threshold: 1, Dial: func(ctx context.Context) (net.Conn, error) {
		dials.Add(1)
		return dialDemo(ctx)
	}})
	var clients sync.WaitGroup
	for client := range 32 {
		clients.Go(func() {
			for i := range 20 {
				if got, want := get(fmt.Sprintf("/ask?q=c%d.%d", client, i)), fmt.Sprintf("200 C%d.%d\n", client, i); got != want {
					t.Errorf("got %q, want %q", got, want)
				}
			}
		})
	}
	if clients.Wait(); dials.Load() > 3 {
		t.Errorf("a pool of 3 dialled %d times", dials.Load())
	}
}

func TestManyGoroutinesLoadPools(t *testing.T) {
	var loaders sync.WaitGroup
	for range 8 {
		loaders.Go(func() {
			pool, err := NewPool(t.Context(), Config{Size: 1, Threshold: 1, Dial: dialDemo, Timeout: time.Minute})
			if err != nil {
				t.Error(err)
				return
			}
			defer pool.Close()
			if reply, err := pool.Request(t.Context(), "hi"); reply != "HI" {
				t.Errorf("got %q, %v", reply, err)
			}
		})
	}
	loaders.Wait()
}

func TestTheBreakerOpens(t *testing.T) {
	get := gateway(t, Config{Size: 2, Threshold: 2, Cooldown: time.Hour, Dial: dialDemo})
	for _, step := range [][2]string{
		{"/ask?q=crash", "502 the backend failed"},
		{"/ask?q=fine", "200 FINE"},
		{"/ask?q=crash", "502 the backend failed"},
		{"/status", `200 {"breaker":"closed","busy":[]}`},
		{"/ask?q=crash", "502 the backend failed"},
		{"/ask?q=fine", "503 the circuit breaker is open"},
		{"/status", `200 {"breaker":"open","busy":[]}`},
	} {
		if got := get(step[0]); got != step[1]+"\n" {
			t.Fatalf("%s: got %q, want %q", step[0], got, step[1])
		}
	}
}

func TestTheBreakerClosesAfterAProbe(t *testing.T) {
	get := gateway(t, Config{Size: 1, Threshold: 1, Cooldown: 5 * time.Millisecond, Dial: dialDemo})
	get("/ask?q=crash")
	for deadline := time.Now().Add(time.Minute); get("/ask?q=a") != "200 A\n"; time.Sleep(time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatal("no probe was let through")
		}
	}
	if got := get("/status"); got != `200 {"breaker":"closed","busy":[]}`+"\n" {
		t.Errorf("the status is %q", got)
	}
}
