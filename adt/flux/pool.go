package flux

import (
	"slices"
	"sync"

	"github.com/logical-action-systems/las-go/adt"
	"github.com/logical-action-systems/las-go/adt/flux/internal/engine"
	"github.com/logical-action-systems/las-go/agenda"
	"github.com/logical-action-systems/las-go/prolog"
	"github.com/logical-action-systems/las-go/prolog/term"
)

// A pool saves replaying histories. A running object keeps its agent in its own cache. The checker
// steps rules without an object, or in one that is restored for a single step, so those leave their
// agents on offer to whoever has the same history.
type pool struct {
	mu     sync.Mutex
	offers []*offer // the latest last
}

type offer struct {
	agent *agent // nil once it is taken
}

const mostOffers = 64

// take returns an agent for the sole use of one step, and the function that keeps it afterwards.
func (p *pool) take(m *prolog.Machine, program *engine.Program, history, event term.Term) (a *agent, keep func(*agent)) {
	cache := new(any)
	o, inObject := m.Host.(*agenda.Stepper).Host.(*adt.Object)
	if inObject {
		cache = o.Cache()
	}
	keep = func(a *agent) { *cache = a }
	switch held := (*cache).(type) {
	case *agent:
		a = held
	case *offer:
		a = p.accept(held)
	default:
		if !inObject || history != term.Term(term.Nil) {
			a, keep = p.find(program, history, event), func(a *agent) { *cache = p.offer(a) }
		}
	}
	if *cache = nil; a == nil {
		a = newAgent(program)
	}
	return a, keep
}

func (p *pool) accept(o *offer) (a *agent) {
	p.mu.Lock()
	defer p.mu.Unlock()
	a, o.agent = o.agent, nil
	return a
}

func (p *pool) find(program *engine.Program, history, event term.Term) *agent {
	p.mu.Lock()
	defer p.mu.Unlock()
	for _, o := range slices.Backward(p.offers) {
		if a := o.agent; a != nil && a.program == program && (a.justTook(history, event) || term.Equal(a.history, history)) {
			o.agent = nil
			return a
		}
	}
	return nil
}

func (p *pool) offer(a *agent) *offer {
	p.mu.Lock()
	defer p.mu.Unlock()
	latest := &offer{a}
	p.offers = append(slices.DeleteFunc(p.offers, func(o *offer) bool { return o.agent == nil }), latest)
	if len(p.offers) > mostOffers {
		p.offers = slices.Delete(p.offers, 0, 1)
	}
	return latest
}
