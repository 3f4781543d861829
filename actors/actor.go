package actors

import (
	"fmt"
	"runtime"
	"runtime/debug"
	"sync/atomic"

	"github.com/asynkron/protoactor-go/actor"
	"github.com/logical-action-systems/las-go/adt"
)

const (
	// A long turn spreads the cost of a commit; a short one loses less in a conflict, and keeps objects
	// that compete for the world's assertions closer together.
	firstTurn         = 4
	longestTurn       = 1024
	longestSharedTurn = 32

	conflictsBeforePriority = 3
	turnsPerMessage         = 64
)

// takeTurn is the one message of an object's actor. What the object is told is in its adt mail, which
// has to be posted atomically with a commit and examined by the next one.
type takeTurn struct{}

// An objectActor takes the turns of one object.
type objectActor struct {
	runtime   *Runtime
	object    *adt.Object
	pid       *actor.PID
	wakes     atomic.Int32 // not zero from a wake-up until the actor has nothing more to do
	length    int32        // of the next turn
	conflicts int32        // in a row
}

func (r *Runtime) spawn(o *adt.Object) *objectActor {
	a := &objectActor{runtime: r, object: o, length: firstTurn}
	a.pid = r.actors.Root.Spawn(actor.PropsFromProducer(func() actor.Actor { return a }))
	r.stats.actors.Add(1)
	return a
}

func (a *objectActor) wake() {
	if a.wakes.Add(1) == 1 {
		a.runtime.hold(1)
		a.runtime.actors.Root.Send(a.pid, takeTurn{})
	}
}

// Receive implements actor.Actor.
func (a *objectActor) Receive(ctx actor.Context) {
	if _, ok := ctx.Message().(takeTurn); !ok {
		return
	}
	a.wakes.Store(1)
	result := a.work()
	switch {
	case result.Gone:
		ctx.Stop(ctx.Self())
	case result.More:
		// Go would let this goroutine run on while other actors wait for a core.
		runtime.Gosched()
		ctx.Send(ctx.Self(), takeTurn{})
		return
	case !a.wakes.CompareAndSwap(1, 0):
		ctx.Send(ctx.Self(), takeTurn{})
		return
	}
	a.runtime.hold(-1)
}

// work takes turns until the object has had its share for now.
func (a *objectActor) work() (result adt.TurnResult) {
	r := a.runtime
	r.gate.RLock()
	defer r.gate.RUnlock()
	defer func() {
		// Proto.Actor would restart the actor, and the run would hang.
		if cause := recover(); cause != nil {
			r.stop(fmt.Errorf("internal error: %v\n%s", cause, debug.Stack()))
			result = adt.TurnResult{}
		}
	}()
	w := r.workers.Get().(*adt.Worker)
	steps := 0
	for range turnsPerMessage {
		priority := a.conflicts >= conflictsBeforePriority
		result = a.object.Turn(w, int(a.length), priority)
		a.adapt(result, priority)
		if steps += result.Steps; !result.More || steps >= longest(result) {
			break
		}
	}
	r.workers.Put(w)
	r.checkMemory()
	return result
}

func longest(result adt.TurnResult) int {
	if result.Shared {
		return longestSharedTurn
	}
	return longestTurn
}

func (a *objectActor) adapt(result adt.TurnResult, priority bool) {
	stats := &a.runtime.stats
	if result.Conflict {
		stats.conflicts.Add(1)
		a.conflicts++
		a.length = max(1, a.length/4)
		return
	}
	if priority {
		stats.priority.Add(1)
	}
	if result.Steps > 0 {
		stats.turns.Add(1)
	}
	a.conflicts, a.length = 0, min(2*a.length, int32(longest(result)))
}
