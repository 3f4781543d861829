package actors

import (
	"context"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/logical-action-systems/las-go/actors/internal/link"
	"github.com/logical-action-systems/las-go/actors/internal/wire"
	"github.com/logical-action-systems/las-go/adt"
)

// A hub is the main node's side of a run on several nodes.
//
// A node at rest does nothing until it gets a message, and all messages come from here. So a node counts as busy
// from when a message is sent to it until it says that it has come to rest with all of them taken in.
type hub struct {
	runtime  *Runtime
	nodes    Nodes
	endpoint *link.Endpoint
	spokes   []*spoke // by node; the first is nil
	codec    codec    // for sending, under the system's lock

	lock sync.Mutex
	lost []*NodeError
}

type spoke struct {
	Node
	link     *link.Link
	findings chan *wire.Findings
	gone     chan struct{}
	steps    atomic.Int64

	lock sync.Mutex
	sent uint64
	busy bool
}

// newHub connects to the nodes, and returns the network for the runtime's system.
func (r *Runtime) newHub(ctx context.Context, program *adt.Program, nodes Nodes) (*adt.Network, error) {
	names, err := nodes.names()
	if err != nil {
		return nil, err
	}
	endpoint, links, _, err := nodes.connect(ctx, program, names, r.options.Seed)
	if err != nil {
		return nil, err
	}
	h := &hub{runtime: r, nodes: nodes, endpoint: endpoint, spokes: []*spoke{nil}, codec: codec{sources: program.Sources()}}
	for i, l := range links {
		h.spokes = append(h.spokes, &spoke{Node: nodes.List[i], link: l, findings: make(chan *wire.Findings, 1), gone: make(chan struct{})})
	}
	r.hub, r.links = h, links
	return &adt.Network{Nodes: names, Send: h.send}, nil
}

func (h *hub) start() {
	for node := 1; node < len(h.spokes); node++ {
		go h.listen(node)
	}
}

func (h *hub) send(node int, m adt.Message) error {
	s := h.spokes[node]
	s.lock.Lock()
	defer s.lock.Unlock()
	if s.isGone() {
		return nil
	}
	err := s.link.Send(h.codec.record(&m))
	if err != nil {
		return err
	}
	if s.sent++; !s.busy {
		s.busy = true
		h.runtime.hold(1)
	}
	return nil
}

func (s *spoke) isGone() bool {
	select {
	case <-s.gone:
		return true
	default:
		return false
	}
}

func (h *hub) listen(node int) {
	r, s := h.runtime, h.spokes[node]
	err := r.relay(s.link, node, h.codec.sources, func(int) {}, func(record *wire.Record) error {
		if rest := record.GetRest(); rest != nil {
			h.noteRest(s, rest)
		} else if findings := record.GetFindings(); findings != nil && len(s.findings) == 0 {
			s.findings <- findings
		} else {
			return errUnexpected
		}
		return nil
	})
	s.lock.Lock()
	if !s.busy {
		r.hold(1)
	}
	defer r.hold(-1)
	close(s.gone)
	s.lock.Unlock()
	if r.hasEnded() {
		return
	}
	loss := &NodeError{Node: s.Node, Lost: true, Err: err}
	h.lock.Lock()
	h.lost = append(h.lost, loss)
	h.lock.Unlock()
	h.nodes.tellLost(loss)
	r.system.LoseNode(node)
	go s.link.Close("the main node has given it up")
}

func (h *hub) noteRest(s *spoke, rest *wire.Rest) {
	r := h.runtime
	s.steps.Store(rest.Steps)
	if limit := r.options.MaxSteps; limit > 0 && r.Stats().Steps >= limit {
		r.stop(nil)
	}
	s.lock.Lock()
	defer s.lock.Unlock()
	if rest.Resting && s.busy && rest.Received == s.sent {
		s.busy = false
		r.hold(-1)
	}
}

// steps returns those that the other nodes have reported.
func (h *hub) steps() (total int64) {
	for _, s := range h.spokes[1:] {
		total += s.steps.Load()
	}
	return total
}

// LostNodes returns the nodes that have been lost so far.
func (r *Runtime) LostNodes() []*NodeError {
	if r.hub == nil {
		return nil
	}
	r.hub.lock.Lock()
	defer r.hub.lock.Unlock()
	return slices.Clone(r.hub.lost)
}

// Standstill judges the run, on all its nodes, from inside [Runtime.IfAtRest]. It returns nil if a node is lost
// meanwhile, which sets the run going again.
func (r *Runtime) Standstill(w *adt.Worker) *adt.Standstill {
	findings, ok := r.findings()
	if !ok {
		return nil
	}
	return r.standstill(w, findings)
}

// Deadlock is [adt.System.Deadlock] for all nodes, from inside [Runtime.IfAtRest]. explain may be called there
// too. It is nil when [Runtime.Standstill] would return nil.
func (r *Runtime) Deadlock(w *adt.Worker) (fingerprint uint64, explain func() *adt.Standstill) {
	findings, ok := r.findings()
	if !ok {
		return 0, nil
	}
	fingerprint = r.system.Deadlock()
	for _, found := range findings {
		fingerprint += found.GetDeadlock()
	}
	return fingerprint, func() *adt.Standstill { return r.standstill(w, findings) }
}

func (r *Runtime) standstill(w *adt.Worker, elsewhere []*wire.Findings) *adt.Standstill {
	standstill := r.system.Standstill(w)
	for _, found := range elsewhere {
		standstill.Excused += int(found.GetExcused())
		standstill.Stuck += int(found.GetStuck())
		standstill.Elsewhere = append(standstill.Elsewhere, found.GetReports()...)
	}
	return standstill
}

// findings has the other nodes judge their agendas, once all agree on which calls are excused.
func (r *Runtime) findings() (findings []*wire.Findings, stillAtRest bool) {
	h := r.hub
	if h == nil {
		return nil, true
	}
	findings = h.survey(make([][]uint64, len(h.spokes)))
	dependencies := make([][]adt.Dependency, len(h.spokes))
	for node, found := range findings {
		for _, d := range found.GetCalls() {
			dependencies[node] = append(dependencies[node], adt.Dependency{Call: d.Call, Excused: d.Excused, Serves: d.Serves})
		}
	}
	if excused := r.system.ShareExcuses(dependencies); slices.ContainsFunc(excused, func(calls []uint64) bool { return calls != nil }) {
		findings = h.survey(excused)
	}
	return findings, r.AtRest()
}

// survey returns the findings of each node, or nil for one that is lost.
func (h *hub) survey(excused [][]uint64) []*wire.Findings {
	findings := make([]*wire.Findings, len(h.spokes))
	for i, s := range h.spokes[1:] {
		if err := s.link.Send(&wire.Record{Record: &wire.Record_Survey{Survey: &wire.Survey{Excused: excused[i+1]}}}); err != nil {
			h.runtime.stop(err)
		}
	}
	for i, s := range h.spokes[1:] {
		select {
		case findings[i+1] = <-s.findings:
		case <-s.gone:
		case <-h.runtime.ended:
		}
	}
	return findings
}
