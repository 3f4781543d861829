package flux_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
)

// A world gives X and Y values from 1 to 3, and says which of f(1) to f(3) and g(1) to g(3) hold.
type world struct {
	x, y  int
	holds uint8
}

type fluent struct{ name, arg byte }

func (f fluent) String() string {
	return fmt.Sprintf("%c(%s)", f.name, strings.NewReplacer("X", "_X", "Y", "_Y").Replace(string(f.arg)))
}

func (w world) bit(f fluent) uint8 {
	value := map[byte]int{'1': 1, '2': 2, '3': 3, 'X': w.x, 'Y': w.y}[f.arg]
	return 1 << (3*int(f.name-'f') + value - 1)
}

func (w world) has(f fluent) bool { return w.holds&w.bit(f) != 0 }

var allFluents = func() (all []fluent) {
	for _, name := range []byte("fg") {
		for _, arg := range []byte("123XY") {
			all = append(all, fluent{name, arg})
		}
	}
	return all
}()

// A story is a goal that learns and acts at random, and the worlds that are possible after it.
type story struct {
	*rand.Rand
	goals  []string
	state  int // the number of the present state's variable
	worlds map[world]bool
}

func (s *story) fluent() fluent { return allFluents[s.IntN(len(allFluents))] }

// say adds a goal, in which @ is the present state and @@ the next.
func (s *story) say(format string, args ...any) {
	goal := fmt.Sprintf(format, args...)
	now, next := fmt.Sprint("_Z", s.state), fmt.Sprint("_Z", s.state+1)
	if strings.Contains(goal, "@@") {
		s.state++
	}
	s.goals = append(s.goals, strings.NewReplacer("@@", next, "@", now).Replace(goal))
}

func (s *story) keep(possible func(world) bool) {
	for w := range s.worlds {
		if !possible(w) {
			delete(s.worlds, w)
		}
	}
}

func (s *story) change(outcomes func(world) []uint8) {
	after := map[world]bool{}
	for w := range s.worlds {
		for _, holds := range outcomes(w) {
			after[world{w.x, w.y, holds}] = true
		}
	}
	s.worlds = after
}

func newStory(seed uint64) *story {
	s := &story{Rand: rand.New(rand.NewPCG(seed, 0)), worlds: map[world]bool{}}
	for i := range 9 << 6 {
		s.worlds[world{i%3 + 1, i/3%3 + 1, uint8(i / 9)}] = true
	}
	a, b, tail := s.fluent(), s.fluent(), "_"
	s.keep(func(w world) bool { return w.has(a) && w.has(b) })
	if s.IntN(5) == 0 {
		tail = "[]"
		s.keep(func(w world) bool { return w.holds == w.bit(a)|w.bit(b) })
	}
	s.say("[_X, _Y] :: 1..3, append([%s|_Padding], [%s|%s], @)", a, b, tail)
	if s.IntN(2) == 0 {
		s.say("duplicate_free(@)")
		s.keep(func(w world) bool { return w.bit(a) != w.bit(b) })
	}
	return s
}

func (s *story) step() {
	a, b, c := s.fluent(), s.fluent(), s.fluent()
	switch s.IntN(12) {
	case 0, 1:
		s.say("not_holds(%s, @)", a)
		s.keep(func(w world) bool { return !w.has(a) })
	case 2:
		s.say("not_holds_all(%c(_), @)", a.name)
		s.keep(func(w world) bool { return w.holds>>(3*(a.name-'f'))&7 == 0 })
	case 3, 4:
		s.say("or_holds([%s, %s], @)", a, b)
		s.keep(func(w world) bool { return w.has(a) || w.has(b) })
	case 5:
		s.say("or_holds([%s, %s, %s], @)", a, b, c)
		s.keep(func(w world) bool { return w.has(a) || w.has(b) || w.has(c) })
	case 6:
		n := s.IntN(3) + 1
		s.say(`_X #= %d #\/ _X #< _Y`, n)
		s.keep(func(w world) bool { return w.x == n || w.x < w.y })
	case 7:
		s.say("update(@, [%s], [%s], @@)", a, b)
		s.change(func(w world) []uint8 { return []uint8{w.holds&^w.bit(b) | w.bit(a)} })
	case 8:
		s.say("update(@, [], [%s], @@)", a)
		s.change(func(w world) []uint8 { return []uint8{w.holds &^ w.bit(a)} })
	case 9:
		s.say("cancel(%s, @, @@)", a)
		s.change(func(w world) []uint8 { return []uint8{w.holds &^ w.bit(a), w.holds | w.bit(a)} })
	case 10:
		s.say(`( update(@, [%s], [%s, pad(3)], _D), or_holds([%s, h], _D), not_holds(h, _D), knows(h, _D) ; true )`, a, b, c)
	case 11:
		s.say(`( holds(%s, @), update(@, [], [%s], _D), knows(h, _D) ; knows(h, [i|_Padding]) ; true )`, a, b)
	}
}

const reporter = `
	report(Z, Fluents) :- forall(member(F, Fluents), ( knows(F, Z) -> write(+) ; knows_not(F, Z) -> write(-) ; write(?) )).
	padding(N, Fluents) :- findall(pad(I), between(1, N, I), Fluents).`

// Whatever is known is true in every possible world, and a failure means that there is none.
// Padding makes the states long enough to be indexed, and must change nothing.
func TestKnowledgeIsSound(t *testing.T) {
	p, known, entailed := load(t, reporter), 0, 0
	for seed := range uint64(400) {
		s := newStory(seed)
		for range s.IntN(9) {
			s.step()
		}
		s.say("report(@, %s)", strings.ReplaceAll(fmt.Sprint(allFluents), " ", ","))
		goal := strings.Join(s.goals, ", ")
		got := transcript(t, p, "padding(0, _Padding), "+goal)
		if padded := transcript(t, p, "padding(20, _Padding), "+goal); padded != got || strings.HasPrefix(got, "error") {
			t.Fatalf("%s\ngives %s, and with padding %s", goal, got, padded)
		}
		if got == "false" || len(s.worlds) == 0 {
			if len(s.worlds) > 0 {
				t.Fatalf("%s\nfails, but %v are possible", goal, s.worlds)
			}
			continue
		}
		for i, f := range allFluents {
			seen := map[bool]bool{}
			for w := range s.worlds {
				seen[w.has(f)] = true
			}
			if got[i] == '+' && seen[false] || got[i] == '-' && seen[true] {
				t.Fatalf("%s\nknows %c%s, which is false in a possible world", goal, got[i], f)
			}
			if entailed += 2 - len(seen); got[i] != '?' {
				known++
			}
		}
	}
	if t.Logf("%d of %d entailed literals are known", known, entailed); known < entailed*3/4 {
		t.Error("that is too few")
	}
}

// An expression is its text, and its value for X, Y and Z.
type expression[T any] struct {
	text  string
	value func(v [3]int) T
}

func randomSum(r *rand.Rand, depth int) expression[int] {
	switch n := r.IntN(7) - 3; {
	case depth > 0 && r.IntN(3) > 0:
		a, b, op := randomSum(r, depth-1), randomSum(r, depth-1), r.IntN(3)
		return expression[int]{fmt.Sprintf("(%s %c %s)", a.text, "+-*"[op], b.text), func(v [3]int) int {
			return [...]int{a.value(v) + b.value(v), a.value(v) - b.value(v), a.value(v) * b.value(v)}[op]
		}}
	case r.IntN(3) == 0:
		return expression[int]{fmt.Sprint(n), func([3]int) int { return n }}
	}
	i := r.IntN(3)
	return expression[int]{"XYZ"[i : i+1], func(v [3]int) int { return v[i] }}
}

func randomConstraint(r *rand.Rand, depth int) expression[bool] {
	if depth > 0 && r.IntN(3) > 0 {
		a, b := randomConstraint(r, depth-1), randomConstraint(r, depth-1)
		if r.IntN(2) == 0 {
			return expression[bool]{fmt.Sprintf(`(%s #/\ %s)`, a.text, b.text), func(v [3]int) bool { return a.value(v) && b.value(v) }}
		}
		return expression[bool]{fmt.Sprintf(`(%s #\/ %s)`, a.text, b.text), func(v [3]int) bool { return a.value(v) || b.value(v) }}
	}
	a, b, op := randomSum(r, 2), randomSum(r, 1), r.IntN(6)
	return expression[bool]{a.text + " " + strings.Fields(`#= #\= #< #> #=< #>=`)[op] + " " + b.text, func(v [3]int) bool {
		x, y := a.value(v), b.value(v)
		return [...]bool{x == y, x != y, x < y, x > y, x <= y, x >= y}[op]
	}}
}

// Trying every value finds exactly the solutions, also in a copy of the constraints.
func TestArithmeticAgreesWithEnumeration(t *testing.T) {
	p := load(t, "")
	for seed := range uint64(400) {
		r := rand.New(rand.NewPCG(seed, 1))
		c, want := randomConstraint(r, 2), ""
		for i := range 125 {
			if v := [3]int{i/25 - 2, i/5%5 - 2, i%5 - 2}; c.value(v) {
				want += fmt.Sprintf("%d %d %d;", v[0], v[1], v[2])
			}
		}
		posted := [...]string{"[X, Y, Z] :: -2..2, " + c.text, c.text + ", [X, Y, Z] :: -2..2", c.text}[seed%3]
		goal := posted + [...]string{", L = [X, Y, Z]", ", copy_term([X, Y, Z], L)"}[seed%2] + `, maplist(between(-2, 2), L), format("~w ~w ~w;", L), fail`
		if got := transcript(t, p, goal); got != want+"false" {
			t.Fatalf("%s\n got %s\nwant %s", goal, got, want)
		}
	}
}

// Without domains, bounds on differences fail exactly if their shortest paths show a negative cycle.
func TestDifferencesAgreeWithShortestPaths(t *testing.T) {
	const variables, far = 5, 1000
	p := load(t, "")
	for seed := range uint64(300) {
		r := rand.New(rand.NewPCG(seed, 2))
		var most [variables][variables]int // that one exceeds the other by
		for i := range variables * variables {
			most[i/variables][i%variables] = far
		}
		goal := "true"
		for range 7 {
			x, y, slack := r.IntN(variables), r.IntN(variables), r.IntN(6)-2
			goal += fmt.Sprintf(", V%d #=< V%d + %d", x, y, slack)
			most[x][y] = min(most[x][y], slack)
		}
		cyclic := false
		for via := range variables {
			for i := range variables * variables {
				x, y := i/variables, i%variables
				most[x][y] = min(most[x][y], most[x][via]+most[via][y])
				cyclic = cyclic || x == y && most[x][y] < 0
			}
		}
		if got := transcript(t, p, goal); (got == "false") != cyclic || !cyclic && !fits(got, "...;") {
			t.Fatalf("%s\n got %s, and the cycle is %v", goal, got, cyclic)
		}
	}
}
