package actors_test

import (
	"context"
	"log/slog"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/asynkron/protoactor-go/actor"

	"github.com/logical-action-systems/las-go/actors"
	"github.com/logical-action-systems/las-go/adt"
	"github.com/logical-action-systems/las-go/las"
	"github.com/logical-action-systems/las-go/prolog/term"
	"github.com/logical-action-systems/las-go/prolog/text"
	"github.com/logical-action-systems/las-go/stm"
)

// patience only keeps a hang from taking the whole test run with it.
const patience = 2 * time.Minute

// actorSystem spares each of many short runs the making of one.
var actorSystem = sync.OnceValue(func() *actor.ActorSystem {
	return actor.NewActorSystem(actor.WithLoggerFactory(func(*actor.ActorSystem) *slog.Logger { return slog.New(slog.DiscardHandler) }))
})

func load(t testing.TB, source string, facts ...string) *adt.Program {
	t.Helper()
	program, err := las.LoadString("test.las", source, las.Set(facts...))
	if err != nil {
		t.Fatalf("%v\n%s", err, source)
	}
	return program.Compiled()
}

func start(t testing.TB, program *adt.Program, options actors.Options) *actors.Runtime {
	t.Helper()
	r, err := actors.Start(t.Context(), program, options)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func wait(t testing.TB, r *actors.Runtime) (*adt.Standstill, error) {
	t.Helper()
	ctx, cancel := context.WithTimeout(t.Context(), patience)
	defer cancel()
	standstill, err := r.Wait(ctx)
	if ctx.Err() != nil {
		t.Fatalf("no end in %v, after %d steps", patience, r.Stats().Steps)
	}
	return standstill, err
}

// settle waits for an end that is no fault and no deadlock.
func settle(t testing.TB, r *actors.Runtime) {
	t.Helper()
	if standstill, err := wait(t, r); err != nil {
		t.Fatal(err)
	} else if standstill != nil && standstill.Deadlocked() {
		t.Fatalf("deadlock\n%s", standstill.Report())
	}
}

// run runs a program to its end, or for so many steps, and returns the closed runtime.
func run(t testing.TB, program *adt.Program, steps int64) *actors.Runtime {
	t.Helper()
	r := start(t, program, actors.Options{Options: adt.Options{MaxSteps: steps}})
	defer r.Close()
	settle(t, r)
	return r
}

// do has the host call the world, and waits for the reply.
func do(t testing.TB, r *actors.Runtime, name string, args ...term.Term) {
	t.Helper()
	replies := make(chan adt.Reply, 1)
	if _, err := r.System().Call(adt.WorldName, term.New(term.NewAtom(name), args...), func(reply adt.Reply) { replies <- reply }); err != nil {
		t.Fatal(err)
	}
	select {
	case reply := <-replies:
		if !reply.Finished {
			t.Fatalf("%s did not finish: %v", name, reply.Fault)
		}
	case <-time.After(patience):
		t.Fatalf("no reply to %s in %v", name, patience)
	}
}

func show(scope *adt.Type, state *stm.Snapshot) string {
	var all []string
	for _, p := range scope.StatePredicates() {
		for a := range state.All(p) {
			all = append(all, text.Brief(a.Term.Thaw(nil)))
		}
	}
	return strings.Join(all, " ")
}

const philosophers = `
	seat(P) <- between(1, 5, P).
	forks(P, P, Right) <- Right is P mod 5 + 1.
	initially free(Fork) <- seat(Fork).
	initially meals(P, 0) <- seat(P).
	take(P) <= forks(P, L, R), free(L) -> , free(R) -> .
	leave(P) <= forks(P, L, R), -> free(L), -> free(R), meals(P, N) -> meals(P, M), M is N + 1.

	type reaching(P). #
		think -> hungry.
		hungry -> eat <= forks(P, L, R), world:free(L) -> held(L), world:free(R) -> held(R).
		eat -> think <= held(A) -> world:free(A), held(B) -> world:free(B),
			world:meals(P, N) -> world:meals(P, M), M is N + 1.
		-> think.
	*
	type calling(P). #
		think -> take(P), leave(P), think.
		-> think.
	*
	kind(reaching).
	-> each((seat(P), kind(K), Type =.. [K, P]), create(_, Type)).`

// leastFed returns the fewest meals of any philosopher, as a share of the mean.
func leastFed(t testing.TB, kind string, steps int64) float64 {
	t.Helper()
	program := load(t, philosophers, "kind("+kind+")")
	meals := program.World().State(term.Indicator{Name: term.NewAtom("meals"), Arity: 2})
	least, sum := steps, int64(0)
	for a := range run(t, program, steps).System().WorldSnapshot().All(meals) {
		n := int64(a.Term.Thaw(nil).(*term.Compound).Arg(1).(term.Int))
		least, sum = min(least, n), sum+n
	}
	return float64(5*least) / float64(sum)
}
