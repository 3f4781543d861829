package lps

import (
	"runtime"
	"testing"
	"time"

	"github.com/logical-action-systems/las-go/adt/lps/internal/engine"
	"github.com/logical-action-systems/las-go/prolog/term"
	"github.com/logical-action-systems/las-go/prolog/text"
)

// endless keeps opening windows that expire, plans that lose, and goals that repeat one that waits.
const endless = `
fluents count/1, jammed.
events heat/1, smoke/1.
actions spray/1, phone/1, unjam, beat.
initially count(0), jammed.
observe heat(T) to T if T mod 2 =:= 0.
observe smoke(Room) to T if T mod 10 =:= 0, Room is T - 2.
spray(_) updates Old to New in count(Old) if New is Old + 1.
false unjam, jammed.

if heat(Room) to T1, smoke(Room) to T2, abs(T1 - T2) =< 3 then respond(Room) from T2.
respond(Room) from T if not jammed at U, U =< T + 5, phone(Room) from U.
respond(Room) from T if spray(Room) from T + 2.
if smoke(_) then unjam.
if true then pulse from _.
pulse from T if beat from T to U, pulse from U + 4.
`

func advance(t testing.TB, run *Run, cycles int) {
	for range cycles {
		if _, err := run.Step(); err != nil {
			t.Fatal(err)
		}
	}
}

func TestWhatHasExpiredIsDropped(t *testing.T) {
	run := start(t, endless)
	advance(t, run, 1100)
	early := len(text.Quoted(run.engine.Save()))
	advance(t, run, 1900)
	if late := text.Quoted(run.engine.Save()); len(late) != early {
		t.Errorf("the run's state had %d bytes, and is now %s", early, late)
	}
	if counts, _ := run.Holding(term.New(term.NewAtom("count"), term.NewVar())); text.Quoted(term.List(counts...)) != "[count(299)]" {
		t.Errorf("the count is %v", text.Quoted(term.List(counts...)))
	}
}

// BenchmarkMillionCycles compares the last tenth of a run with the first.
func BenchmarkMillionCycles(b *testing.B) {
	const tenth = 100_000
	for b.Loop() {
		run := start(b, endless)
		var took, heap [10]float64
		for i := range took {
			began := time.Now()
			advance(b, run, tenth)
			took[i] = time.Since(began).Seconds()
			var memory runtime.MemStats
			runtime.GC()
			runtime.ReadMemStats(&memory)
			heap[i] = float64(memory.HeapAlloc)
		}
		b.ReportMetric(took[9]/took[0], "time-last/first")
		b.ReportMetric(heap[9]/heap[0], "heap-last/first")
		b.ReportMetric(heap[9], "heap-bytes")
		runtime.KeepAlive(run)
	}
}

func TestBadObservationsLeaveTheRun(t *testing.T) {
	run := start(t, "events rain/1.")
	for event, want := range map[string]string{
		"rain(_)": "the event rain(_) cannot be observed: it has a variable",
		"rian(1)": "rian(1) is not declared as an event of the LPS program; did you mean rain/1?",
	} {
		parsed, _, _ := text.ParseTerm(event)
		if _, err := run.Step(parsed); err == nil || err.Error() != want {
			t.Errorf("%s: %v", event, err)
		}
	}
	if cycle, err := run.Step(); err != nil || cycle.Time != 2 {
		t.Errorf("time %d, %v", cycle.Time, err)
	}
}

func TestFormat1IsRestored(t *testing.T) {
	run := start(t, "fluents wet. events rain. actions mop. if rain to T then mop from T + 1.")
	saved, _, _ := text.ParseTerm("run1(4, false, [wet], [], [0-[]], [0-[[event(1, mop, 3+1, '$variable'(0))], [], 0]])")
	e, err := engine.Restore(t.Context(), run.program, engine.Options{}, saved)
	if err != nil {
		t.Fatal(err)
	}
	cycle, err := e.Step(nil)
	if err != nil || cycle.Time != 5 || len(cycle.Events) != 1 || text.Plain(cycle.Events[0].Term) != "mop" {
		t.Errorf("%v, %v", cycle, err)
	}
}

func TestReadingTheClock(t *testing.T) {
	for rule, want := range map[string]bool{
		"if e to T, e to U, abs(U - T) < 3 then a(1) from U + 2.": false,
		"e updates A to B in f(A) if B is A + 1.":                 false,
		"if e to T then a(T).":                                    true,
		"if e to T, T > 4 then a(1).":                             true,
		"if e to T, T mod 2 =:= 0 then a(1).":                     true,
		"if e to T, U is T + 1 then a(U).":                        true,
		"if f(_) at 3 then a(1).":                                 true,
		"if e to T then initiate f(1) from 2 * T.":                true,
		"observe e from 1 to 2.":                                  true,
	} {
		if got := start(t, "events e. fluents f/1. actions a/1. "+rule).program.ReadsClock; got != want {
			t.Errorf("%s: %v", rule, got)
		}
	}
}

func FuzzLoad(f *testing.F) {
	f.Add(endless)
	f.Add("fluents f/1. if true then (if f(X) at 2 then update X to 1 in f(X) else not f(_) ; terminate f(_)).")
	f.Fuzz(func(t *testing.T, source string) {
		program, err := Load(text.Syntax{}, &text.Source{Text: source})
		if err != nil {
			return
		}
		var options Options
		options.Limits.Inferences, options.Limits.Memory = 100_000, 1<<24
		run, _, err := program.Start(t.Context(), options)
		for i := 0; i < 12 && err == nil; i++ {
			_, err = run.Step()
		}
	})
}
