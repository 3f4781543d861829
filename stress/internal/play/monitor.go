package play

import "github.com/logical-action-systems/las-go/adt"

// The kinds of finding that are not kinds of property.
const (
	Deadlock   = "deadlock"
	Fault      = "fault"
	Starvation = "starvation"
	Runtime    = "runtime" // the actor runtime did what the language forbids
)

// A Claim is what a run is said to show.
type Claim struct {
	Kind    string `json:"kind"`
	Name    string `json:"name,omitempty"`    // of the property that is violated, or whose goal fails with an error
	Victim  uint64 `json:"victim,omitempty"`  // the ID of the branch that starves
	MaxWait int    `json:"maxWait,omitempty"` // the bound that its wait passes; 0 if it starves in a cycle
}

// Same reports whether two claims have one kind and name.
func (c Claim) Same(d Claim) bool { return c.Kind == d.Kind && c.Name == d.Name }

// Concerns reports whether the claim is about the property.
func (c Claim) Concerns(p *adt.Property) bool {
	return c.Name == p.Name && (c.Kind == string(p.Kind) || c.Kind == Fault)
}

// A Monitor judges the states of one run, as far as a single run can violate anything.
type Monitor struct {
	Watches []Watch
	MaxWait int    // 0 means no bound
	Lasso   *Lasso // if not nil, a fair cycle in which a promise is owed is a violation

	player *Player
	due    int // no wait can be too long before this step
}

// A Watch follows one property.
type Watch struct {
	*adt.Property
	Held bool  // its goal holds now; for a reachable property, it has held; for progress, the outcome holds
	Owed int   // for progress, the step after which the outcome became due; -1 if it is not
	Err  error // from its goal
}

// NewMonitor returns a monitor of the properties that wanted picks, or of all if that is nil.
func NewMonitor(p *Player, wanted func(*adt.Property) bool) *Monitor {
	m := &Monitor{player: p}
	for _, property := range p.Setup.Program.Properties() {
		if wanted == nil || wanted(property) {
			m.Watches = append(m.Watches, Watch{Property: property, Owed: -1})
		}
	}
	return m
}

// Look judges the present state, and must be called in each. It returns the first violation, or nil.
func (m *Monitor) Look() *Claim {
	if m.player.Sim.Fault() != nil {
		return &Claim{Kind: Fault}
	}
	var first *Claim
	for i := range m.Watches {
		if claim := m.Watches[i].look(m.player); first == nil {
			first = claim
		}
	}
	if first == nil && m.Lasso != nil && m.Owed() > 0 {
		first = m.brokenPromise()
	}
	if first == nil && m.MaxWait > 0 && m.player.Steps >= m.due {
		return m.overdue()
	}
	return first
}

func (w *Watch) look(p *Player) *Claim {
	switch {
	case w.Kind == adt.Progress:
		w.lookAtPromise(p)
	case w.Kind != adt.Reachable || !w.Held:
		w.Held, w.Err = p.Sim.Holds(w.Goal)
	}
	switch {
	case w.Err != nil:
		return &Claim{Kind: Fault, Name: w.Name}
	case w.Kind == adt.Always && !w.Held, w.Kind == adt.Never && w.Held:
		return &Claim{Kind: string(w.Kind), Name: w.Name}
	}
	return nil
}

func (w *Watch) lookAtPromise(p *Player) {
	var promised bool
	if promised, w.Err = p.Sim.Holds(w.Goal); w.Err == nil {
		w.Held, w.Err = p.Sim.Holds(w.Outcome)
	}
	if w.Held {
		w.Owed = -1
	} else if promised && w.Owed < 0 {
		w.Owed = p.Steps
	}
}

// Owed returns for how many states, this one included, some progress property has awaited its outcome.
func (m *Monitor) Owed() (states int) {
	for _, w := range m.Watches {
		if w.Owed >= 0 {
			states = max(states, m.player.Steps-w.Owed+1)
		}
	}
	return states
}

func (m *Monitor) brokenPromise() *Claim {
	start := m.Lasso.look(m.player)
	for _, w := range m.Watches {
		if 0 <= w.Owed && w.Owed <= start {
			return &Claim{Kind: string(w.Kind), Name: w.Name}
		}
	}
	return nil
}

func (m *Monitor) overdue() *Claim {
	victim, longest := m.player.LongestWait()
	if longest > m.MaxWait {
		return &Claim{Kind: Starvation, Victim: victim.ID(), MaxWait: m.MaxWait}
	}
	m.due = m.player.Steps + m.MaxWait - longest + 1
	return nil
}

// End judges a state in which no step is possible. It returns all that the end violates.
func (m *Monitor) End() (claims []Claim) {
	for range m.player.Unexcused() {
		claims = append(claims, Claim{Kind: Deadlock})
		break
	}
	for _, w := range m.Watches {
		if w.Owed >= 0 {
			claims = append(claims, Claim{Kind: string(w.Kind), Name: w.Name})
		}
	}
	return claims
}
