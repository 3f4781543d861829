package vet_test

import (
	"regexp"
	"strings"
	"testing"

	"github.com/logical-action-systems/las-go/cmd/las/internal/vet"
	"github.com/logical-action-systems/las-go/las"
	"github.com/logical-action-systems/las-go/las/syntax"
	"github.com/logical-action-systems/las-go/prolog/text"
)

// In each program, «words» stands just before a finding whose message holds those words.
var programs = []string{
	// Singletons.
	"p(«singleton variable X»X, _, _Y).",
	"p(Count, Count) <- «did you mean Count?»Cuont > 0.",
	"type t(P, Unused). a -> P:b. b -> print(«singleton»Q). # *",

	// Shadowed rules.
	"a(_) -> . «shadowed»a(1) -> print(x).",
	"a(1) -> print(x). a(_) -> .",
	"a(X, X) -> . a(_, _) -> . «shadowed»a(1, 1) -> .",
	"a(1) <= -> p. a(2) -> . «shadowed»a(1) <= p.",
	"p(1). q. a <= p(X) -> p(X). «shadowed»a <= q, p(1) -> .",
	"p(1). q. a <= q, p(1) -> . a <= p(_) -> .",
	"p. a <= p -> , p -> . a <= p -> , p. «shadowed»a <= p -> , p -> .",
	"p(1). a(X) <= not p(X). a(2) <= not p(2).",
	"a(X) <= X > 0. «shadowed»a(Y) <= Y > 0, Y < 5.",
	"type t(Id). a(Id) -> . a(1) -> . «shadowed»a(Id) -> print(x). # *",
	"p(_) <- !. «cuts»p(1). q(_). q(1).",

	// Assertions.
	"a <= «key/0 is never made»key -> .",
	"a <= -> «never read»ful(1). b(X) <= «did you mean ful/1?»full(X) -> .",
	"state «never made and never read»p/1.",
	"a <= -> sold(1). -> a.",
	"a <= -> «never read»sold(1). -> a, print(x).",
	"state sold/1. a <= -> sold(1). -> a, print(x).",
	"type t. a <= -> «never read»seen. # *",
	"type t. a <= -> seen. # * never n <- _:seen.",
	"state free/0. a <= -> free. type t. b <= «put world: before it»free -> . # *",
	"type t. b <= -> world:p(1). c <= p(_). # * -> print(x).",
	"a -> print(L) <= -> p(1), include(p, [1], L).",
	"a -> print(x) <= -> p(1), G = p(_), call(G).",
	"a -> print(p(1)) <= -> «never read»p(1).",
	"a <= -> p(1). -> a, each(p(X), print(X)).",
	"a <= -> p(1). -> a, create(I, interpreter(p(X), X)), I:next(Y), print(Y).",

	// Actions.
	"a -> . «unused action b/0»b -> c. «unused action c/0»c -> b. -> a.",
	"a -> . b -> .",
	"type t. a -> . # «unused action b/0»b -> . *",
	"type t. a -> w. «unused»b -> . # * w -> . -> create(O, t), try(O:a, _).",
	"type t. a -> . b -> . # * -> create(counter, t).",
	"do(A) -> A. a -> . «unused»b -> . -> do(a).",
	"a(_) -> . go -> A <= A =.. [a, 1]. -> go.",
	"«unused»a -> . -> print(a).",
	"% vet:ignore\nb -> c.\nc -> .\nd -> . % vet:ignore\n«unused»e -> .\n-> print(x).",

	// Brackets.
	"a. b. go <= (a «in brackets»-> b).",
	"p(1). go <= p(X) -> , (X > 0, p(X) «in brackets»-> p(2)).",
	"a. b. c <- a. go <= (a -> b ; true), (a -> c), (1 > 0 -> b).",
}

func TestFindings(t *testing.T) {
	marks := regexp.MustCompile("«(.*?)»")
	for _, marked := range programs {
		source := marks.ReplaceAllString(marked, "")
		program, err := las.LoadString("p.las", source)
		if err != nil {
			t.Error(err)
			continue
		}
		want := map[int]string{}
		for _, at := range marks.FindAllStringSubmatchIndex(marked, -1) {
			want[len(marks.ReplaceAllString(marked[:at[0]], ""))] = marked[at[2]:at[3]]
		}
		file, _ := syntax.Parse(&text.Source{Text: source}, text.LAS())
		for _, finding := range vet.Program(program.Compiled(), file, nil) {
			if words, ok := want[finding.Place.Offset()]; !ok || !strings.Contains(finding.Message, words) {
				t.Errorf("unexpected: %s", finding.Report())
			}
			delete(want, finding.Place.Offset())
		}
		if len(want) > 0 {
			t.Errorf("%s\nlacks the findings %v", source, want)
		}
	}
}
