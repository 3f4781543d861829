package flux_test

import (
	"bytes"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/logical-action-systems/las-go/las"
)

func must[T any](value T, err error) func(testing.TB) T {
	return func(t testing.TB) T {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return value
	}
}

func loadSystem(t testing.TB, agent, system string, options ...las.LoadOption) *las.Program {
	t.Helper()
	files := fstest.MapFS{"agent.flux": {Data: []byte(agent)}, "main.las": {Data: []byte(system)}}
	return must(las.LoadFS(files, "main.las", options...))(t)
}

func start(t testing.TB, p *las.Program, options las.Options) *las.System {
	t.Helper()
	system := must(p.Start(t.Context(), options))(t)
	t.Cleanup(func() { system.Close() })
	return system
}

// A floor is an environment written in Go, for the robot of examples/cleaner.flux.
type floor struct {
	size      int
	occupied  map[[2]int]bool
	cleaned   map[[2]int]bool
	at        [2]int
	way       int
	onPerform func()
}

var ways = [4][2]int{{0, 1}, {1, 0}, {0, -1}, {-1, 0}}

// newFloor occupies about one room in so many, but none next to the start.
func newFloor(size, oneIn int, seed uint64) *floor {
	f := &floor{size: size, occupied: map[[2]int]bool{}, cleaned: map[[2]int]bool{}, at: [2]int{1, 1}, onPerform: func() {}}
	r := rand.New(rand.NewPCG(seed, 2))
	for i := range size * size {
		if x, y := i%size+1, i/size+1; x+y > 3 && r.IntN(oneIn) == 0 {
			f.occupied[[2]int{x, y}] = true
		}
	}
	return f
}

func (f *floor) beside(way [2]int) [2]int { return [2]int{f.at[0] + way[0], f.at[1] + way[1]} }

func (f *floor) perform(action las.Atom) (sensed []las.Atom, err error) {
	switch f.onPerform(); action {
	case "clean":
		f.cleaned[f.at] = true
	case "turn":
		f.way = (f.way + 1) % 4
	case "go":
		if f.at = f.beside(ways[f.way]); f.occupied[f.at] || min(f.at[0], f.at[1]) < 1 || max(f.at[0], f.at[1]) > f.size {
			return nil, fmt.Errorf("the robot has entered %v", f.at)
		}
		light := slices.ContainsFunc(ways[:], func(way [2]int) bool { return f.occupied[f.beside(way)] })
		return []las.Atom{las.Atom(fmt.Sprint(light))}, nil
	}
	return []las.Atom{}, nil
}

// cleaner returns a function that cleans a floor, and gives the rooms that are then known to be occupied.
func cleaner(t testing.TB) func(*floor) [][]int {
	var present *floor
	program := loadSystem(t, string(must(os.ReadFile("../../examples/cleaner.flux"))(t)), `
		night(Size, Rooms) ->
			create(A, flux("agent.flux", world)), A:run(clean_floor(Size, [1/2, 2/1], Found, _)), kill(A), pairs(Found, Rooms).
		pairs(Found, Rooms) <= findall([X, Y], member(X/Y, Found), Rooms).`,
		las.WithAction("perform", func(action las.Atom) ([]las.Atom, error) { return present.perform(action) }))
	system := start(t, program, las.Options{})
	return func(f *floor) (known [][]int) {
		present = f
		if err := system.Call(t.Context(), "night", f.size, las.Out(&known)); err != nil {
			t.Fatal(err)
		}
		return known
	}
}

func TestTheRobotKeepsOutOfOccupiedRooms(t *testing.T) {
	clean, found, cleaned := cleaner(t), 0, 0
	for seed := range uint64(25) {
		f := newFloor(4+int(seed%4), 7, seed)
		for _, room := range clean(f) {
			if found++; !f.occupied[[2]int(room)] {
				t.Errorf("floor %d: the robot takes %v to be occupied", seed, room)
			}
		}
		if cleaned += len(f.cleaned); f.at != [2]int{1, 1} {
			t.Errorf("floor %d: the robot ends at %v", seed, f.at)
		}
	}
	if found < 25 || cleaned < 300 {
		t.Errorf("the robot found only %d occupied rooms, and cleaned %d", found, cleaned)
	}
}

func TestARestoredAgentGoesOnWithoutRepeating(t *testing.T) {
	program := loadSystem(t, `
		:- dynamic seen/1.
		gather(All) :- between(1, 3, N), perform(ask(N), X), assertz(seen(X)), writeln(X), N == 3, findall(Y, seen(Y), All).`, `
		state waiting/1, answer/1.
		perform(ask(N), X) -> take(X) <= -> waiting(N).
		take(X) <= answer(X) -> .
		give(N, X) <= waiting(N) -> answer(X).
		await(N) <= waiting(N).
		finish <= finished.
		done <= -> finished.
		idle _.
		-> create(a, flux("agent.flux", world)), a:run(gather(All)), print(All), done.`)
	call := func(system *las.System, action string, args ...any) {
		if err := system.Call(t.Context(), action, args...); err != nil {
			t.Fatal(err)
		}
	}
	var before, after, saved bytes.Buffer
	first := start(t, program, las.Options{Output: &before})
	call(first, "give", 1, 10)
	call(first, "await", 2)
	if err := first.SaveTo(&saved); err != nil {
		t.Fatal(err)
	}
	first.Close()
	second := must(program.RestoreFrom(t.Context(), &saved, las.Options{Output: &after}))(t)
	call(second, "give", 2, 20)
	call(second, "give", 3, 30)
	call(second, "finish")
	second.Close()
	if got := strings.Fields(before.String() + "| " + after.String()); !slices.Equal(got, []string{"10", "|", "20", "30", "[10,20,30]"}) {
		t.Errorf("printed %v", got)
	}
}

func TestARestoredAgentHasItsDatabase(t *testing.T) {
	program := loadSystem(t, `
		:- dynamic gone/1.
		gone(1).
		learn :- retract(gone(_)), assertz(pair(X, X)), asserta((pair(a, Y) :- pair(b, Y), !)), retractall(none(_)).
		recall(All) :- \+ gone(_), \+ none(_), pair(c, C), findall(Y, pair(a, Y), Ys), All = [C|Ys].`, `
		begin -> create(a, flux("agent.flux", world)), a:run(learn).
		ask(All) -> a:run(recall(All)).`)
	first, saved := start(t, program, las.Options{}), new(bytes.Buffer)
	if err := errors.Join(first.Call(t.Context(), "begin"), first.SaveTo(saved)); err != nil {
		t.Fatal(err)
	}
	second := must(program.RestoreFrom(t.Context(), saved, las.Options{}))(t)
	defer second.Close()
	var all []las.Atom
	if err := second.Call(t.Context(), "ask", las.Out(&all)); err != nil || !slices.Equal(all, []las.Atom{"c", "b"}) {
		t.Errorf("got %v (%v)", all, err)
	}
}
