// Package simulator serves the page of package page as a simulator. It keeps no runs: each request
// carries the moves that lead to its state, so going back costs nothing and tabs do not disturb each other.
package simulator

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/url"
	"strings"
	"time"

	"github.com/logical-action-systems/las-go/las"
	"github.com/logical-action-systems/las-go/stress/internal/page"
	"github.com/logical-action-systems/las-go/stress/internal/play"
	"github.com/logical-action-systems/las-go/stress/internal/trace"
)

// The limits of one request.
const (
	DefaultTimeout = 5 * time.Second
	MaxRequestSize = 16 << 20
)

// A Simulator answers the requests of the page.
type Simulator struct {
	Program *las.Program
	Setup   play.Setup
	Header  trace.Header // of the traces that it saves
	Timeout time.Duration
}

// Handler returns the page and its requests, behind a guard against other sites.
func (s *Simulator) Handler() http.Handler {
	mux := http.NewServeMux()
	mux.HandleFunc("GET /{$}", s.servePage)
	turn := make(chan struct{}, 1) // each request may take all the memory that a goal is allowed
	for path, answer := range map[string]answerer{
		"view": decoded(s.view), "ask": decoded(s.ask), "save": decoded(s.save), "load": s.load,
	} {
		mux.HandleFunc("POST /page/"+path, func(w http.ResponseWriter, r *http.Request) { s.serve(w, r, turn, answer) })
	}
	return guard(mux)
}

// guard refuses a request from another site, and one that came by a name that another site controls.
func guard(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("Content-Security-Policy", "frame-ancestors 'none'")
		w.Header().Set("X-Content-Type-Options", "nosniff")
		w.Header().Set("Cache-Control", "no-store")
		host := (&url.URL{Host: r.Host}).Hostname()
		switch origins := r.Header.Values("Origin"); {
		case !strings.EqualFold(host, "localhost") && !net.ParseIP(host).IsLoopback():
			http.Error(w, "the simulator answers only as localhost or a loopback address", http.StatusForbidden)
		case len(origins) > 1, len(origins) == 1 && !strings.EqualFold(origins[0], "http://"+r.Host):
			http.Error(w, "the simulator answers only its own page", http.StatusForbidden)
		default:
			next.ServeHTTP(w, r)
		}
	})
}

func (s *Simulator) servePage(w http.ResponseWriter, _ *http.Request) {
	w.Header().Set("Content-Type", "text/html; charset=utf-8")
	p := page.Page{Live: true, Sources: page.Sources(s.Setup.Program)}
	_ = p.Write(w) // nobody is left to tell
}

// An answerer turns the body of a request into a value for encoding/json.
type answerer func(ctx context.Context, body []byte) (any, error)

func decoded[T any](answer func(context.Context, request) (T, error)) answerer {
	return func(ctx context.Context, body []byte) (any, error) {
		var r request
		if err := json.Unmarshal(body, &r); err != nil {
			return nil, fmt.Errorf("the request is damaged: %w", err)
		}
		if err := r.validate(); err != nil {
			return nil, err
		}
		return answer(ctx, r)
	}
}

func (s *Simulator) serve(w http.ResponseWriter, r *http.Request, turn chan struct{}, answer answerer) {
	body, err := io.ReadAll(http.MaxBytesReader(w, r.Body, MaxRequestSize))
	if errors.As(err, new(*http.MaxBytesError)) {
		http.Error(w, fmt.Sprintf("the simulator takes at most %d MiB at once", MaxRequestSize>>20), http.StatusRequestEntityTooLarge)
		return
	} else if err != nil {
		http.Error(w, err.Error(), http.StatusBadRequest)
		return
	}
	select {
	case turn <- struct{}{}:
		defer func() { <-turn }()
	case <-r.Context().Done():
		return
	}
	ctx, cancel := context.WithTimeout(r.Context(), s.Timeout)
	defer cancel()
	value, err := answer(ctx, body)
	if ctx.Err() != nil {
		err = fmt.Errorf("stopped after %v; --timeout allows more", s.Timeout)
	}
	if err != nil {
		http.Error(w, err.Error(), http.StatusUnprocessableEntity)
		return
	}
	w.Header().Set("Content-Type", "application/json")
	_ = json.NewEncoder(w).Encode(value)
}
