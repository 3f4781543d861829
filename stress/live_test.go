package stress

import (
	"slices"
	"testing"

	"github.com/logical-action-systems/las-go/stress/internal/generate"
)

// contended has four objects that add to one counter and pass a token, so that turns conflict and wait.
const contended = `
count(0).
token.
type adder.
#
  add -> take <= world:count(A) -> world:count(B), B is A + 1.
  take -> give <= world:token -> .
  give -> add <= -> world:token.
  -> add.
*
-> each(between(1, 4, _), create(_, adder)).
`

func TestTheRuntimeKeepsToTheLanguage(t *testing.T) {
	var steps, conflicts int64
	for seed := range uint64(40) {
		options := generate.Options{}
		if seed%3 > 0 {
			options.Family = generate.Objects
		}
		source := generate.Program(seed, options)
		program := loadText(t, source)
		var crash []string
		if types := program.Compiled().TypeNames(); seed%2 == 0 {
			crash = append(crash, types[int(seed/2)%len(types)].String())
		}
		s, _ := newSampler(Options{}.setup(program), Options{Seed: seed, Live: true, All: true, Runs: 4, Steps: 150, Crash: crash})
		r, err := s.sample(t.Context())
		if err != nil {
			t.Fatalf("%v\n%s", err, source)
		} else if slices.Contains(titles(r), "runtime") {
			t.Fatalf("%s\n%s", r.Report(), source)
		}
		steps, conflicts = steps+r.Steps, conflicts+r.Live.Conflicts
	}
	if steps < 2000 || conflicts < 20 {
		t.Errorf("only %d steps and %d conflicts were tried", steps, conflicts)
	}
}

func TestLiveStressCatchesALostUpdate(t *testing.T) {
	program := loadText(t, `
		count(0).
		type adder.
		#
		  add -> add <= world:count(A) -> world:count(B), B is A + 1.
		  -> add.
		*
		-> each(between(1, 4, _), create(_, adder)).`)
	RequireStress(t, program, Options{Live: true, Runs: 4, Steps: 2000})
	RequireStress(t, loadText(t, contended), Options{Live: true, Runs: 4, Steps: 1000})

	setup := Options{}.setup(program)
	setup.Options.Unvalidated = true
	s, _ := newSampler(setup, Options{Live: true, Runs: 200, Steps: 2000})
	r, err := s.sample(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	wantFindings(t, r, "runtime")
	wantText(t, r.Report(), "the language forbids", "the runtime:   add in adder#", "-world:count(")
	wantReplay(t, program, r)
}
