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
	// Lost, if not nil, is told of each node that is lost, before the calls to its objects finish. It must not block.
	Lost func(*NodeError)
}

// DefaultNodeTimeout is the default of [Nodes.Timeout].
const DefaultNodeTimeout = 10 * time.Second

// A Node is a process that [Serve] runs in.
type Node struct{ Name, Address string }

// A NodeError says that a node cannot be used, or has been lost. It names this process's own node, main, for what
// is wrong here.
type NodeError struct {
	Node
	Lost bool // it had joined the run
	Err  error
}

func (e *NodeError) Error() string {
	if e.Lost {
		return fmt.Sprintf("node %s at %s is lost: %v", e.Name, e.Address, e.Err)
	}
	if e.Name == adt.MainNode && e.Address == "" {
		return e.Err.Error()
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
		return nil, ownError("the time-out for nodes must be between %v and %v", link.MinTimeout, link.MaxTimeout)
	}
	if host, _, err := net.SplitHostPort(n.Listen); err == nil && (host == "" || net.ParseIP(host).IsUnspecified()) {
		return nil, ownError("the nodes cannot answer to %s; name a host that they can reach", n.Listen)
	}
	return names, nil
}

func (n *Nodes) timeout() time.Duration { return cmp.Or(n.Timeout, DefaultNodeTimeout) }

func ownError(format string, args ...any) error {
	return &NodeError{Node: Node{Name: adt.MainNode}, Err: fmt.Errorf(format, args...)}
}

func (n *Nodes) tellLost(loss *NodeError) {
	if n.Lost != nil {
		n.Lost(loss)
	}
}

// runEnded is what the nodes are told when the main one is done with them.
const runEnded = "the main node has ended it"

// connect greets every node. The links and welcomes are in the order of the list. With no names, they are for jobs.
func (n *Nodes) connect(ctx context.Context, program *adt.Program, names []string, seed uint64) (*link.Endpoint, []*link.Link, []*wire.Welcome, error) {
	address := n.Listen
	for _, node := range n.List {
		host, err := link.Probe(ctx, node.Address, n.TLS)
		if err != nil {
			return nil, nil, nil, cmp.Or(ctx.Err(), error(&NodeError{Node: node, Err: err}))
		}
		address = cmp.Or(address, net.JoinHostPort(host, "0"))
	}
	endpoint, err := link.Listen(address, n.TLS, nil)
	if err != nil {
		return nil, nil, nil, ownError("cannot listen for the nodes' answers: %w", err)
	}
	defer context.AfterFunc(ctx, func() { endpoint.Close(runEnded) })()
	links, welcomes, errs := make([]*link.Link, len(n.List)), make([]*wire.Welcome, len(n.List)), make([]error, len(n.List))
	var greeting sync.WaitGroup
	for i, node := range n.List {
		links[i] = endpoint.Dial(node.Address, n.timeout())
		greeting.Go(func() {
			hello := &wire.Hello{Program: program.Digest(), Set: program.Settings(), Lose: program.NodeToLose(), Nodes: names, Node: uint32(i + 1), Seed: seed}
			if welcomes[i], errs[i] = greet(links[i], hello); errs[i] != nil {
				errs[i] = &NodeError{Node: node, Err: errs[i]}
			}
		})
	}
	greeting.Wait()
	if err := cmp.Or(ctx.Err(), errors.Join(errs...)); err != nil {
		endpoint.Close(runEnded)
		return nil, nil, nil, err
	}
	return endpoint, links, welcomes, nil
}

func greet(l *link.Link, hello *wire.Hello) (*wire.Welcome, error) {
	if err := l.Send(&wire.Record{Record: &wire.Record_Hello{Hello: hello}}); err != nil {
		return nil, err
	}
	answer, err := receiveOne(l)
	switch welcome := answer.GetWelcome(); {
	case err != nil:
		return nil, err
	case welcome == nil:
		return nil, errUnexpected
	case welcome.Refusal != "":
		return nil, errors.New(welcome.Refusal)
	default:
		return welcome, nil
	}
}

var errUnexpected = errors.New("the protocol was broken: an unexpected record")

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
