package main

import (
	"bufio"
	"context"
	"embed"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"time"

	"github.com/logical-action-systems/las-go/las"
)

//go:embed pool.las
var source embed.FS

// Config describes a pool of connections to a backend that answers each line with a line.
type Config struct {
	Dial      func(context.Context) (net.Conn, error)
	Size      int           // connections
	Threshold int           // failures in a row that open the breaker
	Cooldown  time.Duration // until an open breaker lets a probe through
	Timeout   time.Duration // of one dial or exchange
	Logger    *slog.Logger
}

// A Pool leaves every decision to pool.las, and does the input and output.
type Pool struct {
	config Config
	conns  []net.Conn // by slot, from 1
	system *las.System
	object las.Object
}

// The errors of a request that got no answer.
var (
	ErrRejected = errors.New("the circuit breaker is open")
	ErrFailed   = errors.New("the backend failed")
)

// NewPool starts a pool, which dials when it first needs to.
func NewPool(ctx context.Context, config Config) (*Pool, error) {
	p := &Pool{config: config, conns: make([]net.Conn, config.Size+1)}
	program, err := p.load()
	if err != nil {
		return nil, err
	}
	if p.system, err = program.Start(ctx, las.Options{Logger: config.Logger, MaxCalls: 1000}); err != nil {
		return nil, err
	}
	if p.object, err = p.system.Create(ctx, "pool", config.Size, config.Threshold, config.Cooldown); err != nil {
		return nil, errors.Join(err, p.Close())
	}
	return p, nil
}

func (p *Pool) load(options ...las.LoadOption) (*las.Program, error) {
	return las.LoadFS(source, "pool.las", append(options, las.WithAction("dial", p.dial), las.WithAction("exchange", p.exchange))...)
}

// Request sends a line to the backend, and returns its answer.
func (p *Pool) Request(ctx context.Context, query string) (string, error) {
	var outcome las.Atom
	var reply string
	switch err := p.object.Call(ctx, "request", query, las.Out(&outcome), las.Out(&reply)); {
	case err != nil:
		return "", err
	case outcome == "rejected":
		return "", ErrRejected
	case outcome == "failed":
		return "", ErrFailed
	}
	return reply, nil
}

// A Status is the pool at one moment.
type Status struct {
	Breaker string `json:"breaker"`
	Busy    []int  `json:"busy"`
}

// Status returns the state of the breaker and the slots that are in use.
func (p *Pool) Status(ctx context.Context) (status Status, err error) {
	snapshot, err := p.object.Snapshot()
	if err != nil {
		return status, err
	}
	for row, err := range snapshot.Query(ctx, "breaker(_B), functor(_B, State, _), findall(_S, busy(_S), Busy)") {
		if err == nil {
			err = row.Scan(&status.Breaker, &status.Busy)
		}
		if err != nil {
			return status, err
		}
	}
	return status, nil
}

// Close ends the requests under way, and hangs up.
func (p *Pool) Close() error {
	if err := p.system.Close(); err != nil {
		return err
	}
	for _, conn := range p.conns {
		if conn != nil {
			conn.Close()
		}
	}
	return nil
}

// dial is the action dial(Slot, Ok). A backend that is down is an outcome for the program; an error would be a fault.
func (p *Pool) dial(ctx context.Context, slot int) (ok bool) {
	ctx, cancel := context.WithTimeout(ctx, p.config.Timeout)
	defer cancel()
	conn, err := p.config.Dial(ctx)
	if err == nil {
		p.conns[slot] = conn
	}
	return err == nil
}

// exchange is the action exchange(Slot, Query, Reply, Ok).
func (p *Pool) exchange(ctx context.Context, slot int, query string) (reply string, ok bool) {
	ctx, cancel := context.WithTimeout(ctx, p.config.Timeout)
	defer cancel()
	conn := p.conns[slot]
	keep := context.AfterFunc(ctx, func() { conn.Close() })
	lines := bufio.NewScanner(conn)
	if _, err := fmt.Fprintln(conn, query); err != nil || !lines.Scan() || !keep() {
		conn.Close()
		return "", false
	}
	return lines.Text(), true
}
