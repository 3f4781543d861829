package adt

import (
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/logical-action-systems/las-go/agenda"
	"github.com/logical-action-systems/las-go/prolog"
	"github.com/logical-action-systems/las-go/prolog/term"
	"github.com/logical-action-systems/las-go/prolog/text"
)

var (
	is        = term.NewAtom("is")
	endOfFile = term.NewAtom("end_of_file")
	printLine = term.String("~w~n")
)

// perform steps an action that has no rules, or parks it.
func (o *Object) perform(b *Branch) (stepped bool, err error) {
	if o.awaits(b) != nil {
		o.park(b, nil)
		return false, nil
	}
	name, args, callable := term.Callable(b.action)
	switch b.def.Builtin {
	case doCall, doTry, doWorldAction:
		return o.call(b)
	case doHostAction:
		return o.callHost(b)
	case doCreate:
		return o.create(b, args)
	case doLose:
		return o.lose(b, args[0])
	case doKill:
		return o.kill(b, args[0])
	case doAbort:
		o.abort(b)
		return true, nil
	case doReturn:
		return o.finished(b)
	case doFinishFalse:
		o.failStep(b, Reply{})
		return true, nil
	case doNextSolution:
		return o.nextSolution(b, args[0])
	case doPrint:
		return o.format(b, printLine, term.List(args[0]))
	case doFormat:
		if len(args) == 1 {
			return o.format(b, args[0], term.Nil)
		}
		return o.format(b, args[0], args[1])
	case doReadLine:
		return o.readLine(b, args[0])
	case doSleep:
		return o.sleep(b, args[0])
	case doRandom:
		return o.random(b, args[0], args[1], args[2])
	case doEach:
		return o.each(b, args[0], args[1])
	case doTooWide:
		return false, fmt.Errorf("one step makes more than the limit of %d actions ready", maxWidth)
	}
	if !callable {
		return false, fmt.Errorf("%s is not an action", text.Brief(b.action))
	}
	return false, fmt.Errorf("undefined action %s%s", name, agenda.Suggest(name, o.typ.ActionNames()))
}

func (o *Object) finished(b *Branch) (stepped bool, err error) {
	o.finish(b, false)
	return true, nil
}

// awaits returns the part of a built-in action that has to be bound further before it can step, or nil.
func (o *Object) awaits(b *Branch) term.Term {
	if b.def == nil {
		return b.action
	}
	switch _, args, _ := term.Callable(b.action); b.def.Builtin {
	case doCall, doTry:
		return o.request(b).unknown()
	case doCreate:
		if i := slices.IndexFunc(args[1:], isVar); i >= 0 {
			return args[1+i]
		} else if !isVar(args[0]) {
			return unlessGround(args[0])
		}
	case doKill, doSleep:
		return unlessGround(args[0])
	case doHostAction:
		return unlessGround(term.List(args[:o.typ.program.hostInputs[b.def]]...))
	case doRandom:
		return unlessGround(term.List(args[:2]...))
	case doFormat, doEach:
		if isVar(args[0]) {
			return args[0]
		}
	}
	return nil
}

func unlessGround(t term.Term) term.Term {
	if term.Hash(t) != 0 || term.Ground(t) {
		return nil
	}
	return t
}

// finishWith binds an action's result and finishes it.
func (o *Object) finishWith(b *Branch, result, value term.Term) (stepped bool, err error) {
	if !o.bind(result, value) {
		return false, fmt.Errorf("the result %s does not unify with %s", text.Brief(value), text.Brief(result))
	}
	return o.finished(b)
}

func isVar(t term.Term) bool {
	_, unbound := term.Deref(t).(*term.Var)
	return unbound
}

func (o *Object) format(b *Branch, format, args term.Term) (stepped bool, err error) {
	output, err := prolog.Format(format, args)
	if err != nil {
		return false, err
	}
	if event := o.worker.event; event != nil {
		event.Output = output
	}
	o.emit(effect{kind: outputEffect, text: output})
	return o.finished(b)
}

func (o *Object) readLine(b *Branch, result term.Term) (stepped bool, err error) {
	if o.system.away() {
		return o.sendCall(b, o.system.world, b.action)
	}
	in := &o.system.input
	if len(in.lines) == 0 {
		if in.ended {
			return o.finishWith(b, result, endOfFile)
		}
		o.park(b, &interest{kind: forInput})
		return false, nil
	}
	line := term.String(in.lines[0])
	if stepped, err = o.finishWith(b, result, line); stepped {
		in.lines = in.lines[1:]
		if event := o.worker.event; event != nil {
			event.Input = line
		}
	}
	return stepped, err
}

// evaluate returns the value of a ground arithmetic expression.
func (o *Object) evaluate(expr term.Term) (term.Term, error) {
	if n, ok := term.Deref(expr).(term.Int); ok {
		return n, nil
	}
	machine, value := o.worker.stepper.Machine(), term.NewVar()
	machine.StartGoal(objectPredicates(), term.New(is, value, expr))
	defer machine.Stop()
	_, err := machine.Next()
	return term.Deref(value), err
}

func (o *Object) sleep(b *Branch, milliseconds term.Term) (stepped bool, err error) {
	value, err := o.evaluate(milliseconds)
	if err != nil {
		return false, err
	}
	ms := math.Inf(1)
	switch n := value.(type) {
	case term.Int:
		ms = float64(n)
	case term.Float:
		ms = float64(n)
	case *term.BigInt:
		ms = math.Inf(n.Value().Sign())
	}
	if b.slept || !(ms > 0) || o.system.simulation != nil {
		return o.finished(b)
	}
	const century = 100 * 365 * 24 * time.Hour
	o.park(b, &interest{kind: forTime, delay: time.Duration(min(ms*float64(time.Millisecond), float64(century)))})
	o.worker.mustEnd = true
	return false, nil
}

func (o *Object) random(b *Branch, low, high, result term.Term) (stepped bool, err error) {
	var bounds [2]*big.Int
	for i, bound := range []term.Term{low, high} {
		value, err := o.evaluate(bound)
		if err != nil {
			return false, err
		}
		switch n := value.(type) {
		case term.Int:
			bounds[i] = big.NewInt(int64(n))
		case *term.BigInt:
			bounds[i] = n.Value()
		default:
			return false, fmt.Errorf("random needs integer bounds, not %s", text.Brief(value))
		}
	}
	span := new(big.Int).Sub(bounds[1], bounds[0])
	if span.Sign() < 0 {
		return false, fmt.Errorf("there is no integer from %s to %s", bounds[0], bounds[1])
	}
	if !span.IsInt64() || span.Int64() == math.MaxInt64 {
		return false, fmt.Errorf("the range holds more than the limit of %d integers", math.MaxInt64)
	}
	choice := o.choose(b, int(span.Int64())+1)
	return o.finishWith(b, result, term.NewInteger(span.Add(bounds[0], big.NewInt(int64(choice)))))
}

// choose picks a number below n.
func (o *Object) choose(b *Branch, n int) (choice int) {
	// The lane draws even if the chooser picks, so that a replay gives later branches the same IDs.
	draw := b.lane.draw()
	if chooser := o.worker.chooser; chooser != nil && n > 1 {
		choice = min(max(chooser.Choose(n), 0), n-1)
	} else {
		choice = rand.New(rand.NewPCG(draw, o.system.options.Seed)).IntN(n)
	}
	if event := o.worker.event; event != nil {
		event.Choice = choice
	}
	return choice
}

func (o *Object) each(b *Branch, goal, expr term.Term) (stepped bool, err error) {
	w := o.worker
	var instances []term.Term
	w.stepper.Machine().StartGoal(o.typ.scope, goal)
	err = o.system.eachSolution(w, expr, func(instance term.Term) error {
		instances = append(instances, instance)
		return nil
	})
	if err != nil {
		return false, err
	}
	if len(instances) == 0 {
		return o.finished(b)
	}
	if w.event != nil {
		w.event.Expr, _ = term.Freeze(asWritten(instances))
	}
	all := instances[len(instances)-1]
	for i := len(instances) - 2; i >= 0; i-- {
		all = term.New(term.Slash, instances[i], all)
	}
	o.place(b, all, b.site.Computed())
	return true, nil
}

// asWritten joins parallel expressions the way that a/b/c is read, so that they print without brackets.
func asWritten(parts []term.Term) term.Term {
	all := parts[0]
	for _, part := range parts[1:] {
		all = term.New(term.Slash, all, part)
	}
	return all
}
