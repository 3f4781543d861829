package adt

import (
	"cmp"
	"slices"

	"github.com/logical-action-systems/las-go/agenda"
	"github.com/logical-action-systems/las-go/prolog/term"
	"github.com/logical-action-systems/las-go/prolog/text"
)

// A Standstill is a state in which no step is possible.
type Standstill struct {
	Excused   int       // waiting actions that are excused
	Stuck     int       // waiting actions that are not
	Waiting   []Waiting // the first of those, by object and age
	Elsewhere []string  // the reports of the first of those on other nodes
}

// Finished reports whether all agendas are empty.
func (s *Standstill) Finished() bool { return s.Excused+s.Stuck == 0 }

// Deadlocked reports whether some waiting action is not excused.
func (s *Standstill) Deadlocked() bool { return s.Stuck > 0 }

// Waiting is an action that cannot step, and why.
type Waiting struct {
	Frame     // Place is where the action was written
	Branch    uint64
	Obstacles []agenda.Obstacle // one for each rule whose head matches
	Rules     []text.Place      // if no rule's head matches, those of all its rules
	Unbound   bool              // binding one of its variables might let it step
	Awaited   []string          // the variables that a call or a built-in action needs bound, as Action writes them
	Missing   string            // the object that it calls, if that does not exist
	Callers   []Frame           // the calls that it runs for, innermost first
	Omitted   int               // further callers
	Caller    uint64            // the branch that made the innermost call, or 0
}

// maxExplained is the most waiting actions that a Standstill explains.
const maxExplained = 200

// Standstill judges a system in which no step is possible and no turn is under way.
func (s *System) Standstill(w *Worker) *Standstill {
	result := &Standstill{}
	var stuck []*Branch
	excuses := s.Excuses()
	for b := range s.Branches() {
		switch {
		case b.status == calling:
		case excuses.Excused(b):
			result.Excused++
		default:
			stuck = append(stuck, b)
		}
	}
	slices.SortFunc(stuck, func(a, b *Branch) int {
		x, y := a.task.object, b.task.object
		return cmp.Or(cmp.Compare(min(x.index, 1), min(y.index, 1)), term.Compare(x.name, y.name), cmp.Compare(a.age, b.age))
	})
	result.Stuck = len(stuck)
	for _, b := range stuck[:min(len(stuck), maxExplained)] {
		result.Waiting = append(result.Waiting, b.Explain(w))
	}
	return result
}

// Explain says why a ready action cannot step. No turn may be under way.
func (b *Branch) Explain(w *Worker) Waiting {
	o := b.task.object
	waiting := Waiting{
		Frame:  Frame{Object: text.Brief(o.name), Place: b.site.Place},
		Branch: b.lane.id, Unbound: !term.Ground(b.action),
	}
	if call := b.task.call; call != nil && !call.unheard {
		waiting.Callers, waiting.Omitted = callers(call)
		waiting.Caller = call.caller
	}
	names := b.site.Names(b.action)
	switch awaited := o.awaits(b); {
	case awaited != nil:
		waiting.Awaited = names.Of(awaited)
	case b.def == callAction || b.def == tryAction:
		if r := o.request(b); r.target != nil {
			if callee, _ := o.system.names.find(r.target); callee == nil {
				waiting.Missing, waiting.Unbound = text.Brief(r.target), false
			}
		}
	case len(b.def.Rules) > 0:
		w.stepper.Env, w.stepper.Host = o.env(), o
		waiting.Obstacles = w.stepper.Explain(b.def, b.action, names)
		o.world.Rollback()
		if len(waiting.Obstacles) == 0 {
			for _, rule := range b.def.Rules {
				waiting.Rules = append(waiting.Rules, rule.Place)
			}
		}
	}
	waiting.Action = names.Brief(b.action)
	return waiting
}

// Explain says why a ready action cannot step.
func (sim *Simulation) Explain(b *Branch) Waiting { return b.Explain(sim.worker) }

// Excuses judges the ready actions of one state by the program's idle patterns.
type Excuses struct {
	program *Program
	tasks   map[*task]bool // whether the call that a task serves is excused
	trail   term.Trail
}

// Excuses returns a judge that is valid until the next step.
func (s *System) Excuses() *Excuses { return &Excuses{program: s.program, tasks: map[*task]bool{}} }

// Excused reports whether the action matches an idle pattern of its scope, or runs for a call that is excused.
func (e *Excuses) Excused(b *Branch) bool {
	if e.program.allIdle {
		return true
	}
	var chain []*task
	excused := false
	for {
		if excused = e.matches(b); excused {
			break
		}
		t := b.task
		known := false
		if excused, known = e.tasks[t]; known || t.call == nil || t.call.unheard {
			break
		}
		if t.call.branch == nil {
			excused = t.call.cameIn() && t.call.crossing.excused
			break
		}
		chain, b = append(chain, t), t.call.branch
	}
	for _, t := range chain {
		e.tasks[t] = excused
	}
	return excused
}

var variable = term.NewAtom("$variable")

func (e *Excuses) matches(b *Branch) bool {
	o := b.task.object
	if len(o.typ.idle) == 0 {
		return false
	}
	// With its variables made constants, the action unifies with a pattern only if it is an instance.
	action, _ := term.Substitute(b.action, func(v *term.Var) term.Term { return term.Name{Kind: variable, ID: v.ID()} })
	forms := []term.Term{action}
	if b.def == tryAction {
		forms = append(forms, action.(*term.Compound).Arg(0))
	}
	for _, pattern := range o.typ.idle {
		for _, form := range forms {
			start := e.trail.Mark()
			matches := e.trail.Unify(o.instantiate(&e.trail, pattern), form)
			if e.trail.Undo(start); matches {
				return true
			}
		}
	}
	return false
}
