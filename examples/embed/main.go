// Embed is an HTTP gateway whose connection pool and circuit breaker are a LAS program.
//
//	go run ./examples/embed &
//	curl 'localhost:8080/ask?q=hello'   # HELLO
//	curl 'localhost:8080/ask?q=crash'   # three of these open the breaker
//	curl  localhost:8080/status
package main

import (
	"bufio"
	"context"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"log/slog"
	"net"
	"net/http"
	"os"
	"os/signal"
	"strings"
	"time"
)

func main() {
	listen := flag.String("listen", "127.0.0.1:8080", "the address to serve HTTP on")
	backend := flag.String("backend", "", "the TCP address of a server that answers each line (default a built-in one)")
	flag.Parse()
	if err := serve(*listen, *backend); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}

func serve(listen, backend string) error {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	config := Config{Dial: dialDemo, Size: 4, Threshold: 3, Cooldown: 5 * time.Second, Timeout: 2 * time.Second, Logger: slog.Default()}
	if backend != "" {
		config.Dial = func(ctx context.Context) (net.Conn, error) { return new(net.Dialer).DialContext(ctx, "tcp", backend) }
	}
	pool, err := NewPool(ctx, config)
	if err != nil {
		return err
	}
	defer pool.Close()
	server := &http.Server{Addr: listen, Handler: handler(pool), ReadHeaderTimeout: 5 * time.Second}
	context.AfterFunc(ctx, func() { server.Close() })
	slog.Info("serving", "address", listen)
	if err := server.ListenAndServe(); !errors.Is(err, http.ErrServerClosed) {
		return err
	}
	return nil
}

func handler(pool *Pool) http.Handler {
	mux := http.NewServeMux()
	mux.HandleFunc("GET /ask", func(w http.ResponseWriter, r *http.Request) {
		query := r.FormValue("q")
		if strings.ContainsAny(query, "\r\n") {
			http.Error(w, "q must be one line", http.StatusBadRequest)
			return
		}
		switch reply, err := pool.Request(r.Context(), query); {
		case errors.Is(err, ErrFailed):
			http.Error(w, err.Error(), http.StatusBadGateway)
		case err != nil:
			http.Error(w, err.Error(), http.StatusServiceUnavailable)
		default:
			w.Header().Set("Content-Type", "text/plain; charset=utf-8")
			fmt.Fprintln(w, reply)
		}
	})
	mux.HandleFunc("GET /status", func(w http.ResponseWriter, r *http.Request) {
		status, err := pool.Status(r.Context())
		if err != nil {
			http.Error(w, err.Error(), http.StatusServiceUnavailable)
			return
		}
		w.Header().Set("Content-Type", "application/json")
		json.NewEncoder(w).Encode(status)
	})
	return mux
}

// dialDemo connects to a backend in this process. It answers in capitals, and hangs up on "crash".
func dialDemo(context.Context) (net.Conn, error) {
	near, far := net.Pipe()
	go func() {
		defer far.Close()
		for lines := bufio.NewScanner(far); lines.Scan() && lines.Text() != "crash"; {
			fmt.Fprintln(far, strings.ToUpper(lines.Text()))
		}
	}()
	return near, nil
}
