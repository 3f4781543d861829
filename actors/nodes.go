package actors

import (
	"cmp"
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"net"
	"slices"
	"sync"
	"time"

	"github.com/logical-action-systems/las-go/actors/internal/link"
	"github.com/logical-action-systems/las-go/actors/internal/wire"
	"github.com/logical-action-systems/las-go/adt"
)

// Nodes says which other processes take part in a run, and how to reach them.
type Nodes struct {
	List []Node
	// Listen is the address that they answer to. "" picks a free port on the interface that leads to the first.
	Listen string
	// TLS holds this process's certificate and, in RootCAs, the authority that signed those of all nodes.
	// Without it every address must be a loopback one.
	TLS *tls.Config
	// Timeout is how long a node may be silent before it is lost. 0 means DefaultNodeTimeout.
	Timeout time.Duration
	// Lost, if not nil, is told of each node that is lost, at once and on another goroutine.
	Lost func(*NodeError)
}

// DefaultNodeTimeout is the default of [Nodes.Timeout].
const DefaultNodeTimeout = 10 * time.Second

// A Node is a process that [Serve] runs in.
type Node struct{ Name, Address string }

// A NodeError says that a node cannot be used, or has been lost.
type NodeError struct {
	Node
	Lost bool // it had joined the run
	Err  error
}

func (e *NodeError) Error() string {
	if e.Lost {
		return fmt.Sprintf("node %s at %s is lost: %v", e.Name, e.Address, e.Err)
	}
	return fmt.Sprintf("cannot use node %s at %s: %v", e.Name, e.Address, e.Err)
}

func (e *NodeError) Unwrap() error { return e.Err }

// names returns the names of all nodes, this one first.
func (n *Nodes) names() ([]string, error) {
	names := []string{adt.MainNode}
	for _, node := range n.List {
		if node.Name == "" || node.Name == adt.AnyNode || slices.Contains(names, node.Name) {
			return nil, &NodeError{Node: node, Err: fmt.Errorf("each node needs a name of its own, other than %s and %s", adt.MainNode, adt.AnyNode)}
		}
		names = append(names, node.Name)
	}
	if timeout := n.timeout(); timeout < link.MinTimeout || timeout > link.MaxTimeout {
		return nil, fmt.Errorf("the time-out for nodes must be between %v and %v", link.MinTimeout, link.MaxTimeout)
	}
	return names, nil
}

func (n *Nodes) timeout() time.Duration { return cmp.Or(n.Timeout, DefaultNodeTimeout) }

// connect greets every node. The links are in the order of the list. With no names, they are for jobs.
func (n *Nodes) connect(ctx context.Context, program *adt.Program, names []string, seed uint64) (*link.Endpoint, []*link.Link, error) {
	address := n.Listen
	for _, node := range n.List {
		host, err := link.Probe(ctx, node.Address, n.TLS)
		if err != nil {
			return nil, nil, &NodeError{Node: node, Err: err}
		}
		address = cmp.Or(address, net.JoinHostPort(host, "0"))
	}
	endpoint, err := link.Listen(address, n.TLS, nil)
	if err != nil {
		return nil, nil, fmt.Errorf("cannot listen for the nodes' answers: %w", err)
	}
	defer context.AfterFunc(ctx, endpoint.Close)()
	links, errs := make([]*link.Link, len(n.List)), make([]error, len(n.List))
	var greeting sync.WaitGroup
	for i, node := range n.List {
		links[i] = endpoint.Dial(node.Address, n.timeout())
		greeting.Go(func() {
			hello := &wire.Hello{Program: program.Digest(), Set: program.Settings(), Nodes: names, Node: uint32(i + 1), Seed: seed}
			if err := greet(links[i], hello); err != nil {
				errs[i] = &NodeError{Node: node, Err: err}
			}
		})
	}
	greeting.Wait()
	if err := cmp.Or(ctx.Err(), errors.Join(errs...)); err != nil {
		endpoint.Close()
		return nil, nil, err
	}
	return endpoint, links, nil
}

func greet(l *link.Link, hello *wire.Hello) error {
	answer, err := exchange(l, &wire.Record{Record: &wire.Record_Hello{Hello: hello}})
	switch welcome := answer.GetWelcome(); {
	case err != nil:
		return err
	case welcome == nil:
		return errUnexpected
	case welcome.Refusal != "":
		return errors.New(welcome.Refusal)
	}
	return nil
}

var errUnexpected = errors.New("it broke the protocol: an unexpected record")

// exchange sends a record, and returns the one that answers it.
func exchange(l *link.Link, record *wire.Record) (*wire.Record, error) {
	if err := l.Send(record); err != nil {
		return nil, err
	}
	return receiveOne(l)
}

func receiveOne(l *link.Link) (*wire.Record, error) {
	records, err := l.Receive()
	if err != nil {
		return nil, err
	}
	if len(records) != 1 {
		return nil, errUnexpected
	}
	return records[0], nil
}

// A Workforce is nodes that do jobs for a program, such as shares of a stress test.
type Workforce struct {
	nodes    Nodes
	endpoint *link.Endpoint
	links    []*link.Link
}

// Hire connects to nodes that hold the same program.
func Hire(ctx context.Context, program *adt.Program, nodes Nodes) (*Workforce, error) {
	if _, err := nodes.names(); err != nil {
		return nil, err
	}
	endpoint, links, err := nodes.connect(ctx, program, nil, 0)
	if err != nil {
		return nil, err
	}
	return &Workforce{nodes, endpoint, links}, nil
}

// Do has node i of the list do a job, by its [NodeOptions.Job]. A node does one at a time.
// The error is a [*NodeError] if the node is lost or the workforce is closed.
func (w *Workforce) Do(i int, job []byte) ([]byte, error) {
	answer, err := exchange(w.links[i], &wire.Record{Record: &wire.Record_Job{Job: &wire.Job{Data: job}}})
	if err == nil && answer.GetJob() == nil {
		err = errUnexpected
	}
	if err != nil {
		return nil, &NodeError{Node: w.nodes.List[i], Lost: true, Err: err}
	}
	if failure := answer.GetJob().Error; failure != "" {
		return nil, errors.New(failure)
	}
	return answer.GetJob().Data, nil
}

// Close lets the nodes go, and cancels their jobs.
func (w *Workforce) Close() { w.endpoint.Close() }
