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
	// A long turn spreads the cost of a commit; a short one loses less in a conflict.
	firstTurn   = 4
	longestTurn = 1024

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
	pace
	dispatch dispatch
}

func (r *Runtime) spawn(o *adt.Object) *objectActor {
	a := &objectActor{runtime: r, object: o, length: firstTurn}
	a.dispatch.crew = &r.crew
	props := actor.PropsFromProducer(func() actor.Actor { return a }, actor.WithDispatcher(&a.dispatch))
	var id string
	select {
	case id = <-r.freeIDs:
	default:
		id = r.actors.ProcessRegistry.NextId()
	}
	a.pid, _ = r.actors.Root.SpawnNamed(props, id) // the name is not in use
	r.stats.actors.Add(1)
	return a
}

// maxFreeIDs bounds the IDs of stopped actors that are kept for new ones. Proto.Actor's registry grows
// by megabytes if it meets ever new IDs.
const maxFreeIDs = 256

// rouse notes a wake-up, and reports whether the actor needs a message now.
func (a *objectActor) rouse() bool {
	if a.wakes.Add(1) != 1 {
		return false
	}
	a.runtime.hold(1)
	return a.runtime.pacer.woken(a)
}

func actorOf(o *adt.Object) *objectActor { return o.Attached.(*objectActor) }

func (a *objectActor) resume() { a.runtime.actors.Root.Send(a.pid, takeTurn{}) }

// A tally is what an actor has done for one message.
type tally struct {
	steps, shared int32
	more, gone    bool
	woken         *adt.Object
}

// Receive implements actor.Actor.
func (a *objectActor) Receive(ctx actor.Context) {
	switch ctx.Message().(type) {
	case takeTurn:
		a.takeTurns(ctx)
	case *actor.Stopped:
		select {
		case a.runtime.freeIDs <- ctx.Self().Id:
		default:
		}
	}
}

func (a *objectActor) takeTurns(ctx actor.Context) {
	a.wakes.Store(1)
	a.dispatch.stay()
	done := a.work()
	if done.woken != nil {
		if next := actorOf(done.woken); next.rouse() {
			a.dispatch.passOn(&next.dispatch, next.resume)
		}
	}
	if done.gone {
		a.runtime.pacer.excuse(a)
		ctx.Stop(ctx.Self())
		a.runtime.hold(-1)
	} else if a.runtime.pacer.worked(a, done) {
		a.runtime.hold(-1)
	} else if done.more && done.shared == 0 {
		// Go would let this goroutine run on while other actors wait for a core.
		runtime.Gosched()
	}
}

// work takes turns until the object has had its share for now.
func (a *objectActor) work() (done tally) {
	r := a.runtime
	for _, l := range r.links {
		l.AwaitRoom()
	}
	r.gate.RLock()
	defer r.gate.RUnlock()
	defer func() {
		// Proto.Actor would restart the actor, and the run would hang.
		if cause := recover(); cause != nil {
			r.stop(fmt.Errorf("internal error: %v\n%s", cause, debug.Stack()))
			done = tally{}
		}
	}()
	r.checkMemory()
	w := r.workers.Get().(*adt.Worker)
	for range turnsPerMessage {
		priority := a.conflicts >= conflictsBeforePriority
		result := a.object.Turn(w, int(a.length), priority)
		a.adapt(result, priority)
		if done.steps += int32(result.Steps); result.Shared {
			done.shared += int32(result.Steps)
		}
		done.more, done.gone, done.woken = result.More, result.Gone, result.Woken
		if !done.more || done.steps >= longestTurn || done.shared > 0 {
			break
		}
	}
	r.workers.Put(w)
	return done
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
	a.conflicts, a.length = 0, min(2*a.length, longestTurn)
}
