package las_test

import (
	"testing"
	"testing/fstest"

	"github.com/logical-action-systems/las-go/las"
)

var kindFiles = fstest.MapFS{
	"app/main.las": {Data: []byte("% The host creates all the objects.\n")},
	"app/lamp.rl":  {Data: []byte("WHEN door *= open IF TRUE THEN lamp := on;")},
	"app/bell.lps": {Data: []byte("events knock. actions ring/1. fluents rung.\nring(_) initiates rung.\nif knock then ring(twice).")},
	"app/peek.flux": {Data: []byte(`
		state_update(Z, peek, Z, [Colour]) :- holds(wall(Colour), Z).
		colour(C) :- execute(peek, _, Z), knows_val([C], wall(C), Z).`)},
	"app/broken.rl": {Data: []byte("WHEN door THEN")},
}

func TestUseLetsTheHostCreateEachKind(t *testing.T) {
	ctx, rung := t.Context(), make(chan las.Atom, 1)
	program, err := las.LoadFS(kindFiles, "app/main.las", las.Use("lamp.rl", "bell.lps", "peek.flux"),
		las.WithAction("ring", func(how las.Atom) { rung <- how }),
		las.WithAction("perform", func(las.Atom) ([]las.Atom, error) { return []las.Atom{"green"}, nil }))
	ok(t, err)
	system := start(t, program, las.Options{})

	lamp, err := system.Create(ctx, "rl", "lamp.rl")
	ok(t, err)
	var response las.Term
	ok(t, lamp.Call(ctx, "stimulate", []any{las.Compose("=", las.Atom("door"), las.Atom("open"))}, las.Out(&response)))
	if got, want := response.String(), "accepted([door=open,lamp=on])"; got != want {
		t.Errorf("the response is %s, want %s", got, want)
	}

	bell, err := system.Create(ctx, "lps", "bell.lps", las.Atom("world"))
	ok(t, err)
	ok(t, bell.Call(ctx, "observe", las.Atom("knock")))
	ok(t, bell.Call(ctx, "tick"))
	ok(t, bell.Call(ctx, "tick"))
	ok(t, bell.Call(ctx, "holds", las.Atom("rung")))
	if how := receive(t, rung); how != "twice" {
		t.Errorf("the bell rang %s", how)
	}

	agent, err := system.Create(ctx, "flux", "peek.flux", las.Atom("world"))
	ok(t, err)
	var colour las.Atom
	ok(t, agent.Call(ctx, "run", las.Compose("colour", las.Out(&colour))))
	if colour != "green" {
		t.Errorf("the wall is %s", colour)
	}
}

func TestUseRefusesWhatItCannotRead(t *testing.T) {
	for file, want := range map[string]string{
		"broken.rl":  "broken.rl:1:11: expected *=",
		"absent.lps": "absent.lps",
		"notes.txt":  "notes.txt is not a file of a built-in kind",
	} {
		_, err := las.LoadFS(kindFiles, "app/main.las", las.Use(file))
		wantError(t, err, want)
	}
}
