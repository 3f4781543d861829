package repl_test

import (
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/logical-action-systems/las-go/cmd/las/internal/repl"
	"github.com/logical-action-systems/las-go/las"
	"github.com/logical-action-systems/las-go/prolog/text"
)

func newSession(t *testing.T, source *string) (*repl.Session, *strings.Builder) {
	out := new(strings.Builder)
	config := repl.Config{Terms: text.LAS(), Out: out, Load: func() (*las.Program, error) { return las.LoadString("p.las", *source) }}
	config.Options.Limits.Inferences = 1 << 60
	s := repl.New(t.Context(), config)
	if err := s.Reload(); err != nil {
		t.Fatal(err)
	}
	return s, out
}

func TestInterrupt(t *testing.T) {
	source := "loop <- loop. spin -> spin. stuck <= loop. count(0). add <= count(N) -> count(M), M is N + 1."
	for _, lines := range [][]string{{"loop"}, {"-> spin", ":run 1000000000000"}, {":do stuck"}, {"-> stuck", ":agenda"}, {"-> stuck", ":step"}} {
		s, out := newSession(t, &source)
		done := make(chan error)
		go func() {
			err := s.Do(":do add")
			for _, line := range lines {
				err = s.Do(line)
			}
			done <- err
		}()
		var err error
		for running := true; running; {
			select {
			case err = <-done:
				running = false
			case <-time.After(50 * time.Millisecond):
				s.Interrupt()
			}
		}
		if (err == nil || err.Error() != "interrupted") && !strings.Contains(out.String(), "interrupted after") {
			t.Errorf("%q ends with %v:\n%s", lines, err, out)
		}
		if out.Reset(); s.Do("count(N)") != nil || out.String() != "N = 1\n" {
			t.Errorf("after %q the state gives %s", lines, out)
		}
	}
}

func TestReload(t *testing.T) {
	source := "version(1)."
	s, out := newSession(t, &source)
	if source = "version("; s.Do(":reload") == nil || s.Do("version(1)") != nil {
		t.Error("a reload that fails must keep the program")
	}
	if source = "version(2)."; s.Do(":reload") != nil || s.Do("version(V)") != nil || !strings.HasSuffix(out.String(), "V = 2\n") {
		t.Errorf("the session shows\n%s", out)
	}
}

func TestComplete(t *testing.T) {
	source := "zèbre(1). zone -> . type zoo. zap -> . # *"
	s, _ := newSession(t, &source)
	for typed, want := range map[string][]string{
		":re": {":", "reload", "reset"}, "true, zè": {"true, ", "zèbre"}, ":do O:za": {":do O:", "zap"}, "-> zo": {"-> ", "zone", "zoo"},
	} {
		if head, names := s.Complete(typed); !slices.Equal(append([]string{head}, names...), want) {
			t.Errorf("%q completes to %q and %q", typed, head, names)
		}
	}
}
