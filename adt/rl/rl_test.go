package rl

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/logical-action-systems/las-go/prolog/text"
)

func parse(t testing.TB, source string) *Program {
	t.Helper()
	p, err := Parse(&text.Source{Name: "test.rl", Text: source})
	if err != nil {
		t.Fatal(err)
	}
	return p
}

// answer returns the changes, or the kind of refusal and its slots.
func answer(p *Program, state, stimulus Values) string {
	changed, err := p.Respond(state, stimulus)
	if refusal, ok := errors.AsType[*Refusal](err); ok {
		return fmt.Sprint(refusal.Kind, refusal.Slots)
	} else if err != nil {
		return err.Error()
	}
	return changed.String()
}

func TestThePapersRules(t *testing.T) {
	const (
		r1 = "WHEN x *= 1 IF y |= 0 THEN z := 1;"
		r2 = "WHEN z *= 1 IF y |= 0 THEN y := 1;"
		r4 = "WHEN z *= 1 IF y |= 0 THEN x := 1;"
		r5 = "WHEN y *= 1 IF NOT x *= 1 THEN z := 1;"
		r6 = "WHEN y *= 1 IF x |= 0 THEN x := 1;"
	)
	for _, c := range []struct{ rules, input, want string }{
		{r1, "x", "x=1 z=1"},
		{r2, "x", "x=1"},
		{r1 + r2, "x", "x=1 y=1 z=1"},
		{r1 + r4, "y", "undecided[x z]"}, // r3 is the same as r1
		{r5 + r6, "y", "x=1 y=1"},
	} {
		p := parse(t, "SLOT x: 0, 1; SLOT y: 0, 1; SLOT z: 0, 1;"+c.rules)
		if got := answer(p, nil, Values{c.input: "1"}); got != c.want {
			t.Errorf("%s gives %s, want %s", c.rules, got, c.want)
		}
	}
}

func TestResponsesAreTheDeclarativeOnes(t *testing.T) {
	random, seen := rand.New(rand.NewPCG(1, 1)), map[string]int{}
	for range 150 {
		s := randomSample(random)
		source := s.text(random)
		p, reordered := parse(t, source), parse(t, s.text(random))
		situations := s.situations()
		for range 40 {
			at := situations[random.IntN(len(situations))]
			state, stimulus := named(at.state), named(at.stimulus)
			got, kind := answer(p, state, stimulus), s.constructive(at)
			right := strings.HasPrefix(got, kind+"[")
			if seen[kind]++; kind == "" {
				responses := s.declarative(at)
				right = len(responses) > 0 && !slices.ContainsFunc(responses, func(v Values) bool { return v.String() != got })
			}
			if other := answer(reordered, state, stimulus); !right || other != got {
				t.Fatalf("%sin %v, %v gives %q, and in another order %q; want %q %v", source, state, stimulus, got, other, kind, s.declarative(at))
			}
		}
	}
	if len(seen) != 3 {
		t.Errorf("the samples lack a kind of response: %v", seen)
	}
}

func verifyWitnesses(t *testing.T, p *Program, r *Result) (kinds map[string]bool) {
	t.Helper()
	kinds = map[string]bool{}
	for _, f := range r.Findings {
		if kinds[f.Kind] = true; !strings.HasPrefix(answer(p, f.State, f.Stimulus), f.Kind) {
			t.Errorf("%v\ngives %s", f, answer(p, f.State, f.Stimulus))
		}
	}
	return kinds
}

func TestCheckAgreesWithBruteForce(t *testing.T) {
	random, seen := rand.New(rand.NewPCG(2, 2)), map[string]int{}
	for range 300 {
		s, want := randomSample(random), map[string]bool{}
		for _, at := range s.situations() {
			want[s.constructive(at)] = true
		}
		delete(want, "")
		source := s.text(random)
		p := parse(t, source)
		result := p.Check(t.Context())
		if got := verifyWitnesses(t, p, result); !maps.Equal(got, want) || (result.Verdict == "ok") != (len(want) == 0) {
			t.Fatalf("%sgives %s %v, want %v", source, result.Verdict, got, want)
		}
		seen[fmt.Sprint(want)]++
	}
	if len(seen) != 4 {
		t.Errorf("the samples lack a kind of result: %v", seen)
	}
}

// Each shape makes a correct program of n rules, from copies of its pattern for i, with j = i+1.
var shapes = map[string]string{
	"apart":  "WHEN a#i *= 1 IF TRUE THEN x#i := 1; WHEN b#i *= 1 IF NOT a#i *= 1 THEN x#i := 2;",
	"shared": "WHEN a#i *= 1 IF NOT stop *= 1 AND mode |= 1 THEN x#i := 1; WHEN stop *= 1 IF NOT b#i *= 1 THEN x#i := 2;",
	"chain":  "WHEN x#i *= 1 IF a#i |= 1 THEN x#j := 1; WHEN a#i *= 2 IF NOT x#i *= 1 THEN x#j := 2;",
	"both ways": "WHEN x#i *= 1 IF way |= up THEN x#j := 1; WHEN x#j *= 1 IF way |= down THEN x#i := 1;" +
		"WHEN a#i *= 1 IF TRUE THEN x#i := 1; WHEN a#i *= 2 IF way |= none THEN x#i := 2;",
}

func shaped(pattern string, rules int) string {
	var out strings.Builder
	for i := range rules / strings.Count(pattern, ";") {
		out.WriteString(strings.NewReplacer("#i", fmt.Sprint(i), "#j", fmt.Sprint(i+1)).Replace(pattern) + "\n")
	}
	return out.String()
}

func TestLargePrograms(t *testing.T) {
	const planted = "WHEN x30 *= 1 IF TRUE THEN out := 1; WHEN x31 *= 1 IF TRUE THEN out := 2;" +
		"WHEN p *= 1 IF x40 |= 1 THEN q := 1; WHEN q *= 1 IF TRUE THEN p := 1;"
	for name, pattern := range shapes {
		if result := parse(t, shaped(pattern, 200)).Check(t.Context()); result.Verdict != "ok" {
			t.Errorf("%s: %s", name, result.Report())
		}
		p := parse(t, shaped(pattern, 200)+planted)
		if result := p.Check(t.Context()); len(verifyWitnesses(t, p, result)) != 2 || len(result.Findings) != 2 {
			t.Errorf("%s, with two flaws: %s", name, result.Report())
		}
	}
}

func TestStoppedCheckIsIncomplete(t *testing.T) {
	ctx, cancel := context.WithCancelCause(t.Context())
	cancel(errors.New("enough"))
	if result := parse(t, shaped(shapes["chain"], 4)).Check(ctx); result.Verdict != "incomplete" || result.Stopped != "enough" {
		t.Error(result.Report())
	}
}

func TestStrata(t *testing.T) {
	const rules = `c: WHEN i *= 1 IF NOT y *= 1 THEN z := 1;
		b: WHEN i *= 1 IF NOT x *= 1 AND NOT z |= 1 THEN y := 1;
		a: WHEN i *= 1 IF NOT j *= 1 THEN x := 1;
		d: WHEN z *= 1 IF TRUE THEN w := 1;`
	if got, want := parse(t, rules).Check(t.Context()).Strata, [][]string{{"a"}, {"b"}, {"c", "d"}}; !reflect.DeepEqual(got, want) {
		t.Errorf("the strata are %v, want %v", got, want)
	}
	result := parse(t, rules+"e: WHEN w *= 1 IF TRUE THEN y := 1;").Check(t.Context())
	if want := []Link{{"c", "y", "1", true}, {"e", "w", "1", false}, {"d", "z", "1", false}}; result.Strata != nil || !slices.Equal(result.Cycle, want) {
		t.Errorf("the cycle is %v, want %v", result.Cycle, want)
	}
}

func FuzzParse(f *testing.F) {
	f.Add("SLOT a : 1, -2; INPUT a; r: WHEN a *= 1 IF (NOT b |= x AND TRUE) THEN {b := y, a := -2}; % end")
	f.Fuzz(func(t *testing.T, source string) {
		if p, err := Parse(&text.Source{Text: source}); err == nil {
			verifyWitnesses(t, p, p.Check(t.Context()))
		} else if !errors.As(err, new(text.Errors)) {
			t.Errorf("an error without a place: %v", err)
		}
	})
}

func BenchmarkCheck(b *testing.B) {
	for name, pattern := range shapes {
		for _, rules := range []int{200, 2000} {
			b.Run(fmt.Sprint(name, "/", rules), func(b *testing.B) {
				p := parse(b, shaped(pattern, rules))
				for b.Loop() {
					p.Check(b.Context())
				}
			})
		}
	}
}
