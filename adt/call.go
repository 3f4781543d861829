package adt

import (
	"errors"
	"fmt"

	"github.com/logical-action-systems/las-go/agenda"
	"github.com/logical-action-systems/las-go/prolog/term"
	"github.com/logical-action-systems/las-go/prolog/text"
)

// A Call is an action that one party has sent to another. Either may be the host.
type Call struct {
	action   term.Frozen
	site     *agenda.Site
	lane     lane
	callee   *Object     // nil for a host action
	branch   *Branch     // the caller's; nil if the host called
	caller   uint64      // the ID that the caller's branch had
	done     func(Reply) // if the host called
	open     bool        // its reply may bind variables of the caller
	fromHost bool        // the work that it is part of began with a call from the host
	task     *task       // only the callee uses this
	crossing *crossing   // if it passes between nodes

	// Guarded by the system's lock.
	parent            *Call // the call that the caller was serving
	started           bool  // it has taken a step, and can no longer be withdrawn
	unheard           bool  // its caller has gone away
	over              bool  // it has been answered or withdrawn
	servingAt, madeAt int   // its indexes in callee.serving and in the caller's made
	cancel            func()
}

// A Reply is how a call ended.
type Reply struct {
	Finished bool        // false if it was aborted, or the callee was killed
	Action   term.Frozen // with its bindings, if it finished
	Fault    *Fault
}

// Action returns the action that was sent.
func (c *Call) Action() term.Frozen { return c.action }

// A request is a calling action taken apart.
type request struct {
	target, action term.Term
	outcome        term.Term // the B of try(_, B), or nil
}

// request takes the branch's action apart. target is nil if it is no call.
func (o *Object) request(b *Branch) request {
	r := request{action: b.action}
	if b.def == tryAction {
		args := b.action.(*term.Compound).Args()
		r.action, r.outcome = term.Deref(args[0]), args[1]
	}
	if args, ok := term.Match(r.action, term.Colon, 2); ok {
		r.target, r.action = term.Deref(args[0]), term.Deref(args[1])
	} else if name, _, ok := term.Callable(r.action); ok && o.typ.program.world.actions[name] != nil && (b.def != tryAction || o.typ.resolve(name) == worldAction) {
		r.target = WorldName
	}
	return r
}

// call steps O:Action, try/2, or a world action named in a type.
func (o *Object) call(b *Branch) (stepped bool, err error) {
	r := o.request(b)
	if r.target == nil {
		return false, fmt.Errorf("try needs a call of the form Object:Action, not %s", text.Brief(r.action))
	}
	callee, dead := o.find(r.target)
	if dead {
		if r.outcome == nil {
			return o.finished(b)
		}
		return o.finishWith(b, r.outcome, term.False)
	}
	if callee == nil {
		name, _ := term.Resolve(r.target)
		o.park(b, &interest{kind: forObject, name: name})
		return false, nil
	}
	if err := callee.typ.checkExternal(r.action); err != nil {
		return false, err
	}
	return o.sendCall(b, callee, r.action)
}

func (o *Object) find(name term.Term) (callee *Object, dead bool) {
	if o.callee != nil && !o.callee.dead.Load() && term.Equal(o.callee.name, name) {
		return o.callee, false
	}
	o.callee, dead = o.system.names.find(name)
	return o.callee, dead
}

var errUnknownAction = errors.New("the action is not bound")

// unknown returns the part of the call that is not bound enough for it to be sent, or nil.
func (r request) unknown() term.Term {
	if r.target != nil && unlessGround(r.target) != nil {
		return r.target
	}
	for action := range agenda.Distinct(r.action) {
		if isVar(action) {
			return action
		}
	}
	return nil
}

// checkExternal reports why an expression cannot be sent to an object of the type.
func (t *Type) checkExternal(expr term.Term) error {
	for action := range agenda.Distinct(expr) {
		name, _, ok := term.Callable(action)
		switch def := t.actions[name]; {
		case isVar(action):
			return errUnknownAction
		case !ok:
			return fmt.Errorf("%s is not an action", text.Brief(action))
		case name == abortAction.Indicator:
		case def == nil && t == t.program.world:
			return fmt.Errorf("the world has no action %s%s", name, agenda.Suggest(name, t.externalActions()))
		case def == nil:
			return fmt.Errorf("type %s has no action %s%s", t.Name, name, agenda.Suggest(name, t.externalActions()))
		case !def.External:
			return fmt.Errorf("%s is internal to type %s; only the actions before its # can be called", name, t.Name)
		}
	}
	return nil
}

func (o *Object) sendCall(b *Branch, callee *Object, action term.Term) (stepped bool, err error) {
	frozen, err := term.Freeze(action)
	if err != nil {
		return false, err
	}
	_, ground := frozen.Ground()
	serving := b.task.call
	b.status = calling
	b.call = &Call{
		action: frozen, site: b.site.Computed(), lane: b.lane.fork(), callee: callee, branch: b, caller: b.lane.id,
		open: !ground || b.def == tryAction, fromHost: serving != nil && serving.fromHost, parent: serving,
	}
	if event := o.worker.event; event != nil && callee != nil {
		event.Target, event.Started = callee.name, b.call.lane.id
	}
	o.worker.shared = o.worker.shared || callee == o.system.world
	o.emit(effect{kind: sendEffect, call: b.call})
	return true, nil
}

// hear lets the caller's branch go on after a reply. The lock is held.
func (o *Object) hear(call *Call, reply Reply) {
	b := call.branch
	if b.call != call {
		return
	}
	b.call, b.status = nil, runnable
	if call.crossing != nil && call.crossing.kind == claimMessage {
		o.hearClaim(b, call.crossing.name)
		return
	}
	if call.open {
		b.task.openCalls--
		if reply.Fault == nil {
			if err := o.copyBack(b, reply); err != nil {
				reply.Fault = o.faultAt(b, err)
			}
		}
	}
	if reply.Fault != nil {
		o.failTask(b.task, Reply{Fault: reply.Fault})
		return
	}
	o.finish(b, true)
}

func (o *Object) copyBack(b *Branch, reply Reply) error {
	r := o.request(b)
	outcome := term.False
	if reply.Finished {
		outcome = term.True
		if answer := reply.Action.Thaw(nil); !o.bind(r.action, answer) {
			return fmt.Errorf("the reply %s no longer unifies with the call %s", text.Brief(answer), text.Brief(r.action))
		}
	}
	if r.outcome != nil && !o.bind(r.outcome, outcome) {
		return fmt.Errorf("the call finished %s, which does not unify with %s", outcome, text.Brief(r.outcome))
	}
	return nil
}
