package naive

import (
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/logical-action-systems/las-go/adt"
	"github.com/logical-action-systems/las-go/las"
	"github.com/logical-action-systems/las-go/stress/internal/generate"
)

// The graph is made of single steps from restored images. Whole runs, never restored, must keep to it.
func TestRunsFollowTheGraph(t *testing.T) {
	sources := []string{`
		type server. ask(X) -> serve(X) <= X = 0. ask(_) -> . # serve(1) -> . *
		type client(S). work(X) -> S:ask(X). # *
		last -> .
		-> create(s, server), create(c, client(s)), c:work(1) / c:work(_) / c:abort, last.`}
	for seed := range uint64(40) {
		sources = append(sources, generate.Program(seed, generate.Options{}))
	}
	random := rand.New(rand.NewPCG(1, 2))
	for _, source := range sources {
		program, err := las.LoadString("walk.las", source)
		if err != nil {
			t.Fatal(err)
		}
		g, err := Explore(t.Context(), program.Compiled(), 200)
		if errors.Is(err, ErrTooLarge) {
			continue
		}
		for walks := 0; err == nil && walks < g.States(); walks += 2 {
			err = g.walk(random, 20)
		}
		if err != nil {
			t.Fatalf("%v\n%s", err, source)
		}
	}
}

func (g *Graph) walk(random *rand.Rand, steps int) error {
	sim, err := adt.NewSimulation(g.ctx, g.program, adt.Options{})
	if err != nil {
		return err
	}
	from, ids := g.find(stateForm(sim.Image()))
	for ; steps > 0 && len(sim.Candidates()) > 0; steps-- {
		id := sim.Candidates()[random.IntN(len(sim.Candidates()))].ID()
		stepped, _ := step(sim, id, random.IntN(3))
		switch {
		case sim.Fault() != nil && from.faults:
			return nil
		case sim.Fault() != nil || stepped != from.able[ids[id]]:
			return errors.New("the run and the graph differ on whether an action can step")
		case stepped:
			to, renamed := g.find(stateForm(sim.Image()))
			if !slices.ContainsFunc(from.edges, func(e edge) bool { return e.to == to }) {
				return errors.New("the run takes a step that the graph lacks")
			}
			from, ids = to, renamed
		}
	}
	if len(sim.Candidates()) == 0 && !from.ended() {
		return errors.New("the run ends where the graph goes on")
	}
	return nil
}
