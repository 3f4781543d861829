package actors

import (
	"context"
	"errors"
	"sync"
	"sync/atomic"

	"github.com/logical-action-systems/las-go/actors/internal/link"
	"github.com/logical-action-systems/las-go/actors/internal/wire"
	"github.com/logical-action-systems/las-go/adt"
)

// A Workforce is nodes that do jobs for a program, such as shares of a stress test. It is safe for concurrent use.
type Workforce struct {
	nodes    Nodes
	endpoint *link.Endpoint
	free     chan *hand // a node, once for each further job that it may be given
	allLost  chan struct{}
	left     atomic.Int64
	closed   atomic.Bool
	lastJob  atomic.Uint64
	readers  sync.WaitGroup
}

// A hand is one node of a workforce.
type hand struct {
	Node
	link    *link.Link
	gone    chan struct{}
	waiting sync.Map // a channel for the result of each job, by its number
}

// A node is given jobsPerCore jobs at once, so that it has work while a result travels.
const jobsPerCore, mostCores = 2, 256

// ErrNoNodes is the error of a [Workforce] whose nodes are all lost.
var ErrNoNodes = errors.New("all nodes are lost")

// Hire connects to nodes that hold the same program. The error is ctx's, or holds a [*NodeError].
func Hire(ctx context.Context, program *adt.Program, nodes Nodes) (*Workforce, error) {
	if _, err := nodes.names(); err != nil {
		return nil, err
	} else if len(nodes.List) == 0 {
		return nil, ownError("no node is named")
	}
	endpoint, links, welcomes, err := nodes.connect(ctx, program, nil, 0)
	if err != nil {
		return nil, err
	}
	w := &Workforce{nodes: nodes, endpoint: endpoint, allLost: make(chan struct{})}
	w.left.Store(int64(len(links)))
	var hands, places []*hand
	for i, l := range links {
		h := &hand{Node: nodes.List[i], link: l, gone: make(chan struct{})}
		hands = append(hands, h)
		w.readers.Go(func() { w.read(h) })
	}
	for round := range uint32(jobsPerCore * mostCores) {
		for i, h := range hands {
			if round/jobsPerCore < max(welcomes[i].Cores, 1) {
				places = append(places, h)
			}
		}
	}
	w.free = make(chan *hand, len(places))
	for _, h := range places {
		w.free <- h
	}
	return w, nil
}

// Capacity returns how many jobs keep all the nodes busy.
func (w *Workforce) Capacity() int { return cap(w.free) }

func (w *Workforce) read(h *hand) {
	err := eachJob(h.link, func(result *wire.Job) {
		if waiter, ok := h.waiting.LoadAndDelete(result.Number); ok {
			waiter.(chan *wire.Job) <- result
		}
	})
	if !w.closed.Load() {
		w.nodes.tellLost(&NodeError{Node: h.Node, Lost: true, Err: err})
	}
	if close(h.gone); w.left.Add(-1) == 0 {
		close(w.allLost)
	}
}

// eachJob returns why the link has ended.
func eachJob(l *link.Link, do func(*wire.Job)) error {
	for {
		records, err := l.Receive()
		if err != nil {
			return err
		}
		for _, record := range records {
			if record.GetJob() == nil {
				return errUnexpected
			}
			do(record.GetJob())
		}
	}
}

// Do has the next free node do a job, by its [Service.Job]. If that node is lost, another does the job again.
// The error is the job's, ctx's or [ErrNoNodes].
func (w *Workforce) Do(ctx context.Context, job []byte) ([]byte, error) {
	for {
		select {
		case h := <-w.free:
			if result, err := h.do(ctx, &wire.Job{Number: w.lastJob.Add(1), Data: job}); err != errGone {
				w.free <- h
				return result, err
			}
		case <-w.allLost:
			return nil, ErrNoNodes
		case <-ctx.Done():
			return nil, ctx.Err()
		}
	}
}

var errGone = errors.New("the node is lost")

func (h *hand) do(ctx context.Context, job *wire.Job) ([]byte, error) {
	results := make(chan *wire.Job, 1)
	h.waiting.Store(job.Number, results)
	defer h.waiting.Delete(job.Number)
	if err := sendJob(h.link, job); err != nil {
		return nil, err
	}
	select {
	case result := <-results:
		if result.Error != "" {
			return nil, errors.New(result.Error)
		}
		return result.Data, nil
	case <-h.gone:
		return nil, errGone
	case <-ctx.Done():
		return nil, ctx.Err()
	}
}

func sendJob(l *link.Link, job *wire.Job) error {
	return l.Send(&wire.Record{Record: &wire.Record_Job{Job: job}})
}

// Close lets the nodes go, and cancels their jobs.
func (w *Workforce) Close() {
	w.closed.Store(true)
	w.endpoint.Close(runEnded)
	w.readers.Wait()
}

// doJobs is a node's side of a workforce.
func (s Service) doJobs(l *link.Link) error {
	ctx, cancel := context.WithCancel(context.Background())
	var working sync.WaitGroup
	defer working.Wait()
	defer cancel()
	return eachJob(l, func(job *wire.Job) {
		working.Go(func() {
			data, err := s.Job(ctx, job.Data)
			if err == nil {
				err = sendJob(l, &wire.Job{Number: job.Number, Data: data})
			}
			if err != nil {
				_ = sendJob(l, &wire.Job{Number: job.Number, Error: printable(err.Error())})
			}
		})
	})
}
