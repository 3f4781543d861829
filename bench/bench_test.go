package main

import (
	"fmt"
	"os/exec"
	"path/filepath"
	"testing"
	"time"

	"github.com/logical-action-systems/las-go/las"
)

func TestModelsLoad(t *testing.T) {
	models, _ := filepath.Glob("models/*.las")
	if len(models) == 0 {
		t.Fatal("no models")
	}
	for _, path := range append(models, "models/nrev.pl", "models/queens.pl") {
		if _, err := las.Load(path); err != nil {
			t.Error(err)
		}
	}
}

func TestJudgement(t *testing.T) {
	took := func(seconds time.Duration, peak int64, work string) measurement {
		return measurement{wall: seconds * time.Second, peak: peak, work: work}
	}
	absent := measurement{err: fmt.Errorf("spin: %w", exec.ErrNotFound)}
	for name, c := range map[string]struct {
		peers   []measurement
		outcome string
		failed  bool
	}{
		"twice as fast":             {[]measurement{took(4, 100, "9 states"), absent}, met, false},
		"the fastest peer counts":   {[]measurement{took(9, 100, "9 states"), took(3, 500, "9 states")}, missed, false},
		"the leanest peer counts":   {[]measurement{took(9, 99, "9 states"), took(4, 500, "9 states")}, missed, false},
		"other work does not count": {[]measurement{took(9, 100, "8 states")}, "no peer", true},
		"a missing peer is skipped": {[]measurement{absent}, "no peer", false},
	} {
		r := result{row: row{speed: 2, lean: true}}
		for _, m := range append([]measurement{took(2, 100, "9 states")}, c.peers...) {
			r.add(m)
		}
		if got := r.judge().outcome; got != c.outcome || r.failed() != c.failed {
			t.Errorf("%s: %s, failed=%v; want %s, failed=%v", name, got, r.failed(), c.outcome, c.failed)
		}
	}
}

func TestSpinThatWasCutShortDidNoWork(t *testing.T) {
	const output = "State-vector 76 byte, depth reached 9999, errors: 0\n  170841 states, stored\n"
	if work, err := spinWork(output, false); work != "170841 states" || err != nil {
		t.Errorf("a whole search gives %q, %v", work, err)
	}
	if work, err := spinWork("error: max search depth too small\n"+output, true); err == nil {
		t.Errorf("a search that was cut short gives %q", work)
	}
}
