package page

import (
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/logical-action-systems/las-go/las"
	"github.com/logical-action-systems/las-go/prolog/text"
	"github.com/logical-action-systems/las-go/stress/internal/generate"
	"github.com/logical-action-systems/las-go/stress/internal/play"
	"github.com/logical-action-systems/las-go/stress/internal/trace"
)

// A sum is what some frames add up to.
type sum struct {
	objects    map[int]string
	assertions map[Change]int
	lanes      map[int]Ready
}

func (s sum) add(f Frame) {
	for _, o := range f.Born {
		s.objects[o.ID] = o.Name
	}
	for _, c := range f.Changes {
		s.assertions[Change{c.Object, c.Text, 0}] += c.By
	}
	for _, id := range f.Died {
		delete(s.objects, id)
		maps.DeleteFunc(s.assertions, func(c Change, _ int) bool { return c.Object == id })
	}
	for _, id := range f.Ended {
		delete(s.lanes, id)
	}
	for _, r := range f.Ready {
		s.lanes[r.Lane] = r
	}
}

func (s sum) lines() []string {
	lines := slices.Collect(maps.Values(s.objects))
	for c, n := range s.assertions {
		lines = append(lines, slices.Repeat([]string{s.objects[c.Object] + " holds " + c.Text}, n)...)
	}
	for _, r := range s.lanes {
		lines = append(lines, fmt.Sprint(s.objects[r.Object], " does ", r.Action, r.Sent, r.Then))
	}
	return slices.Sorted(slices.Values(lines))
}

func linesOf(p *play.Player) (lines []string) {
	for _, o := range p.Sim.Objects() {
		lines = append(lines, text.Brief(o.Name()))
		for a := range play.Assertions(o) {
			lines = append(lines, text.Brief(o.Name())+" holds "+text.Brief(a.Thaw(nil)))
		}
	}
	for b := range p.Sim.Branches() {
		lines = append(lines, fmt.Sprint(text.Brief(b.Object().Name()), " does ", trace.Action(b.Action()), b.Sent(), sequel(b)))
	}
	return slices.Sorted(slices.Values(lines))
}

func wander(t *testing.T, program *las.Program, seed uint64, skip int, after func(*Recording)) *Recording {
	t.Helper()
	setup := play.Setup{Program: program.Compiled()}
	moves, err := Wander(t.Context(), setup, nil, 80, seed)
	if err != nil {
		t.Fatal(err)
	}
	r, err := Record(t.Context(), setup, min(skip, len(moves)))
	for i := 0; err == nil; i++ {
		if after(r); i == len(moves) {
			return r
		}
		err = r.Take(moves[i])
	}
	t.Fatal(err)
	return nil
}

func TestFramesAddUpToEachState(t *testing.T) {
	try := func(name string, seed uint64, program *las.Program, err error) {
		if err != nil {
			t.Fatal(err)
		}
		s := sum{map[int]string{}, map[Change]int{}, map[int]Ready{}}
		wander(t, program, seed, int(seed%3*5), func(r *Recording) {
			if r.Frames == nil {
				return
			}
			frame := r.Frames[len(r.Frames)-1]
			if _, known := s.lanes[frame.Lane]; frame.Step != nil && !known {
				t.Fatalf("%s: step %d is in no lane", name, r.Player.Steps)
			}
			if s.add(frame); r.Player.Sim.Fault() == nil && !slices.Equal(s.lines(), linesOf(r.Player)) {
				t.Fatalf("%s, after step %d: the frames give\n%q\nbut the state is\n%q", name, r.Player.Steps, s.lines(), linesOf(r.Player))
			}
		}).Waits(0)
	}
	examples, _ := filepath.Glob("../../../examples/*.las")
	for i, path := range examples {
		program, err := las.Load(path)
		try(path, uint64(i), program, err)
	}
	for seed := range uint64(150) {
		source := generate.Program(seed, generate.Options{})
		program, err := las.LoadString("p.las", source)
		try(source, seed, program, err)
	}
}

func TestWhoHoldsWhat(t *testing.T) {
	const rules = "stall <= fail. take(X) <= free(X) -> . drop(X) <= -> free(X). mark <= -> marked. after <= marked.\n"
	for source, want := range map[string]string{
		"free(a). -> take(a), mark, stall. -> after, take(a).":                          "take(a): free(a) by stall",
		"free(a). -> take(a), mark, stall. -> after, take(_).":                          "take(_): free(a) by stall",
		"free(a). -> take(a), mark. -> after, take(a).":                                 "take(a): free(a) by nobody",
		"free(a). -> take(a), drop(a), mark, stall. -> after, take(a), take(a).":        "take(a): free(a) by take(a)",
		"free(a). free(a). -> take(a), mark, stall. -> after, take(a), take(a).":        "take(a): free(a) by take(a); take(a): free(a) by stall",
		"enter <= not marked. -> mark, stall. -> after, enter.":                         "enter: marked by stall",
		"free(a). type t. # -> take(a), stall. * -> create(o, t), o:abort, take(b).":    "",
		"free(a). type t. get <= world:free(a) -> . # * -> create(o, t), o:get, o:get.": "get: free(a) by get",
	} {
		program, err := las.LoadString("p.las", rules+source)
		if err != nil {
			t.Fatal(err)
		}
		r := wander(t, program, 1, 0, func(*Recording) {})
		actions := map[int]string{0: "nobody"}
		for _, l := range r.lanes {
			actions[l.Lane] = l.Action
		}
		var got []string
		for _, node := range r.Waits(0).Nodes {
			for _, hold := range node.Holds {
				got = append(got, actions[node.Lane]+": "+hold.Assertion+" by "+actions[hold.Lane])
			}
		}
		if strings.Join(got, "; ") != want {
			t.Errorf("%s\ngives %q, want %q", source, got, want)
		}
	}
}
