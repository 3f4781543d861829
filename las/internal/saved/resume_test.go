package saved

import (
	"bytes"
	"fmt"
	"log/slog"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/synctest"

	"github.com/asynkron/protoactor-go/actor"

	"github.com/logical-action-systems/las-go/actors"
	"github.com/logical-action-systems/las-go/adt"
	"github.com/logical-action-systems/las-go/las/internal/load"
	"github.com/logical-action-systems/las-go/prolog/text"
)

func loadFile(t testing.TB, files load.Files, name string) *adt.Program {
	t.Helper()
	loaded, err := load.File(files, name, load.Config{})
	if err != nil {
		t.Fatal(err)
	}
	return loaded.Program
}

// A leg is one part of a run.
type leg struct {
	output, ending string // ending is "" if it was stopped
	state          string // of the world
	file           []byte // nil after a fault
}

type runner struct {
	*testing.T
	program *adt.Program
	actors  *actor.ActorSystem
}

func newActors() *actor.ActorSystem {
	return actor.NewActorSystem(actor.WithLoggerFactory(func(*actor.ActorSystem) *slog.Logger { return slog.New(slog.DiscardHandler) }))
}

// run takes up to steps steps from a file or, if that is nil, from the start.
func (r runner) run(file []byte, steps int64) (l leg) {
	var output strings.Builder
	options := actors.Options{Options: adt.Options{MaxSteps: steps, Seed: 7}, Output: &output, Actors: r.actors}
	if file != nil {
		options.From, options.Seed = r.must(Read(bytes.NewReader(file), r.program)), 0
	}
	runtime, err := actors.Start(r.Context(), r.program, options)
	r.must(nil, err)
	standstill, _ := runtime.Wait(r.Context())
	r.must(nil, runtime.Close())
	if standstill != nil {
		l.ending = fmt.Sprintf("%d stuck, %d idle", standstill.Stuck, standstill.Excused)
	}
	for _, p := range r.program.World().StatePredicates() {
		for a := range runtime.System().WorldSnapshot().All(p) {
			l.state += text.Brief(a.Term.Thaw(nil)) + "\n"
		}
	}
	l.output = output.String()
	image, err := runtime.Capture()
	if err != nil {
		l.ending = err.(*adt.Fault).Err.Error()
		return l
	}
	l.file = Encode(r.program, image)
	return l
}

func (r runner) must(image *adt.Image, err error) *adt.Image {
	r.Helper()
	if err != nil {
		r.Fatal(err)
	}
	return image
}

// Each case and example is stopped after every number of steps, and must then go on as if it had not been.
func TestResumingAtEveryStep(t *testing.T) {
	examples, _ := filepath.Glob("../../../examples/*.las")
	cases, _ := filepath.Glob("../../../cmd/las/testdata/cases/run/*.las")
	if len(examples) == 0 || len(cases) == 0 {
		t.Fatal("no programs were found")
	}
	shared := newActors()
	for _, path := range append(examples, cases...) {
		source, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		t.Run(filepath.Base(path), func(t *testing.T) {
			// In a bubble, sleeps take no time.
			synctest.Test(t, func(t *testing.T) {
				runner{t, loadFile(t, load.OS{}, path), shared}.resumeAtEveryStep(string(source))
			})
		})
	}
}

func (r runner) resumeAtEveryStep(source string) {
	const horizon = 120
	whole := r.run(nil, horizon)
	// Objects run in parallel, so with them a run has one result only if it ends and its file states one.
	determinate := !strings.Contains(source, "create(") || whole.ending != "" && strings.Contains(source, "%> ")
	for steps := int64(1); steps < horizon; steps++ {
		first := r.run(nil, steps)
		if first.file == nil {
			return
		}
		rest := r.run(first.file, horizon-steps)
		got := leg{output: first.output + rest.output, ending: rest.ending, state: rest.state}
		if determinate && (got.output != whole.output || got.ending != whole.ending || got.state != whole.state) {
			r.Fatalf("stopping after %d steps gives\n%q\nand not stopping\n%q", steps, got, leg{whole.output, whole.ending, whole.state, nil})
		}
		if rest.file == nil && whole.file != nil {
			r.Fatalf("stopping after %d steps leads to a fault: %s", steps, rest.ending)
		}
		if first.ending != "" {
			return
		}
	}
}
