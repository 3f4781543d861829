package prolog

import (
	"testing"

	"github.com/logical-action-systems/las-go/prolog/text"
)

func BenchmarkLibraryStartUp(b *testing.B) {
	for b.Loop() {
		defineLibrary(&Database{})
	}
}

// BenchmarkLibraryLists reports the time of one call on a list of 100 items.
func BenchmarkLibraryLists(b *testing.B) {
	for _, call := range []string{
		"member(100, L)", "memberchk(100, L)", "length(L, _)", "append(L, L, _)", "nth1(100, L, _)",
		"msort(Mixed, _)", "reverse(L, _)", "select(100, L, _)", "maplist(succ, L, _)", "maplist([X]>>(X > 0), L)",
	} {
		b.Run(call, func(b *testing.B) {
			goal, _, err := text.ParseTerm("numlist(1, 100, L), findall(R, (member(I, L), R is I * 37 mod 101), Mixed), repeat, " + call)
			if err != nil {
				b.Fatal(err)
			}
			m := NewMachine(Limits{})
			m.StartGoal(NewDatabase(nil), goal)
			for b.Loop() {
				if ok, err := m.Next(); !ok {
					b.Fatal(err)
				}
			}
		})
	}
}
