package adt

import (
	"context"

	"github.com/logical-action-systems/las-go/agenda"
	"github.com/logical-action-systems/las-go/prolog"
	"github.com/logical-action-systems/las-go/prolog/term"
	"github.com/logical-action-systems/las-go/stm"
)

// An interpreter hands out the solutions of a goal. Its state is what its creator saw and how many
// solutions it has given; the suspended machine only saves computing those again.
type interpreter struct {
	scope      *Type
	self       term.Term
	typeTerm   term.Frozen
	own, world *stm.Snapshot
	given      int

	stepper  *agenda.Stepper
	template term.Term
	found    int         // solutions that the machine has found
	latest   term.Frozen // the last of them
	ended    bool
	err      error
}

var nextAction = &agenda.Definition{Indicator: indicator("next", 1), Builtin: doNextSolution, External: true}

func (p *Program) defineInterpreter() {
	header := term.New(term.NewAtom("interpreter"), term.NewVar(), term.NewVar())
	t := newType(p, header, prolog.NewDatabase(p.world.scope))
	t.actions[nextAction.Indicator] = nextAction
	p.types[t.Indicator] = t
}

func (t *Type) interprets() bool { return t.actions[nextAction.Indicator] == nextAction }

func (o *Object) newInterpreter() *interpreter {
	if watcher := o.system.names.watcher; watcher != nil {
		watcher.Assertions(WorldName, nil, nil)
		watcher.Assertions(o.name, nil, nil)
	}
	in := &interpreter{scope: o.typ, self: o.name, typeTerm: o.typeTerm, world: o.system.WorldSnapshot()}
	if in.own = in.world; o != o.system.world {
		in.own = o.own.Snapshot()
	}
	return in
}

func (o *Object) nextSolution(b *Branch, result term.Term) (stepped bool, err error) {
	in, w := o.interpreter, o.worker
	if in.stepper == nil {
		in.start(w.ctx, o)
	}
	in.stepper.Machine().SetContext(w.ctx)
	// The search goes on from call to call, so it is never interrupted.
	in.stepper.Machine().SetPoll(func() error { _ = w.poll(); return nil })
	defer in.stepper.Machine().SetPoll(nil)
	for in.found <= in.given && !in.ended {
		in.advance()
	}
	if err := in.err; err != nil {
		if w.ctx.Err() != nil {
			// That is no answer of the goal's, so a later call searches again.
			in.stepper, in.found, in.ended, in.err = nil, 0, false, nil
		}
		return false, err
	}
	if in.found <= in.given {
		o.failStep(b, Reply{})
		return true, nil
	}
	if stepped, err = o.finishWith(b, result, in.latest.Thaw(nil)); stepped {
		in.given++
		w.undo, w.mustEnd = func() { in.given-- }, true
	}
	return stepped, err
}

func (in *interpreter) start(ctx context.Context, o *Object) {
	in.stepper = agenda.NewStepper(ctx, o.system.options.Limits)
	in.stepper.Env = agenda.Env{Own: in.own, World: in.world, Self: in.self, Type: in.typeTerm, Away: o.system.away()}
	args := term.Deref(o.typeTerm.Thaw(nil)).(*term.Compound).Args()
	in.template = args[1]
	in.stepper.Machine().StartGoal(in.scope.scope, args[0])
}

func (in *interpreter) advance() {
	found, err := in.stepper.Machine().Next()
	if found {
		in.found++
		in.latest, err = term.Freeze(term.Deref(in.template))
	}
	in.ended, in.err = !found || err != nil, err
}
