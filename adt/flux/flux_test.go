package flux_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/logical-action-systems/las-go/adt/flux"
	"github.com/logical-action-systems/las-go/prolog"
	"github.com/logical-action-systems/las-go/prolog/text"
)

func load(t testing.TB, source string) *flux.Program {
	t.Helper()
	p, err := flux.Load(&text.Source{Name: "test.flux", Text: source}, text.Prolog())
	if err != nil {
		t.Fatal(err)
	}
	return p
}

// transcript returns what a query prints, and each answer as "bindings | constraint | ...;".
func transcript(t testing.TB, p *flux.Program, goal string) string {
	t.Helper()
	var out strings.Builder
	options := flux.Options{Output: &out, Limits: prolog.Limits{Inferences: 20_000_000}}
	for answer, err := range p.Query(t.Context(), goal, options) {
		switch {
		case errors.As(err, new(*flux.Failure)):
			out.WriteString("false")
		case err != nil:
			fmt.Fprint(&out, "error: ", err)
		default:
			out.WriteString(strings.Join(append([]string{answer.Bindings}, answer.Constraints...), " | ") + ";")
		}
	}
	return out.String()
}

// expect takes goals and their transcripts in turn. In a transcript, ... stands for any text.
func expect(t *testing.T, source string, pairs ...string) {
	t.Helper()
	p := load(t, source)
	for i := 0; i < len(pairs); i += 2 {
		if got := transcript(t, p, pairs[i]); !fits(got, pairs[i+1]) {
			t.Errorf("?- %s\n got %s\nwant %s", pairs[i], got, pairs[i+1])
		}
	}
}

func fits(got, want string) bool {
	start, rest, elided := strings.Cut(want, "...")
	if !elided || !strings.HasPrefix(got, start) {
		return got == want
	}
	for i := len(start); i <= len(got); i++ {
		if fits(got[i:], rest) {
			return true
		}
	}
	return false
}

func TestFiniteDomains(t *testing.T) {
	expect(t, "",
		`X :: 1..5, X #> 3, X #\= 5`, `X = 4;`,
		`[X, Y] :: 0..9, X + Y #= 9, X - Y #= 9`, `X = 9, Y = 0;`,
		`X :: [red, green], X #\= red`, `X = green;`,
		`X #\= a, X #\= 1`, `true | X#\=1 | X#\=a;`,
		`X #= none #\/ X #> 3, X #\= none`, `true | X::4..sup;`,
		`X #= 1 #/\ Y #= a #\/ X #= 2 #/\ Y #= b, Y = b`, `X = 2, Y = b;`,
		`X :: 1..9, X * X #= 49`, `X = 7;`,
		`X * Y #= 12, X = 3`, `X = 3, Y = 4;`,
		`X #< Y, Y #< X`, `false`,
		`X #= Y + 1, X #\= Y + 1`, `false`,
		`X #> 0, X #< Y, Y #< Z, Z #< X`, `false`,
		`X #> 0, Z #>= 0, X + Z #< Y, Y #< X`, `true | ...`,
		`X #\= Y, X = Y`, `false`,
		`X :: 1..3, Y :: 3..5, X = Y`, `X = 3, Y = 3;`,
		`N = 2, X :: 1..N + 1`, `N = 2 | X::1..3;`,
		`dif(f(X, Y), f(1, g(_Z))), X = 1, member(Y, [g(_Z), h])`, `X = 1, Y = h;`,
		`X #= Y mod 2`, `error: unsupported constraint: mod/2; ...`,
		`X #= 1 #=> Y #= 2`, `error: unsupported constraint: #=>/2; ...`,
		`alldifferent([_, _])`, `error: unsupported constraint: alldifferent/1; ...`,
		`X #< a`, `error: type error: expected an integer, found a ...`,
		`X #= 1152921504606846976 * 2`, `error: ...limited to 2^60...`,
		`X :: 1..N`, `error: instantiation error...`,
		`X = X + 1, X #= 2`, `error: cyclic term`,
	)
}

func TestConstraintsUnderControl(t *testing.T) {
	expect(t, `pick(1) :- !. pick(2).`,
		`X #> 1, pick(X)`, `X = 2;`,
		`X :: 1..3, \+ \+ X #= 1, \+ X = 4`, `true | X::1..3;`,
		`X :: 1..3, ( X #> 5 -> R = wrong ; X #> 1 -> R = right )`, `R = right | X::2..3;`,
		`X :: 1..3, ( X #< 3, fail ; X #> 2 )`, `X = 3;`,
		`X :: 1..3, catch((X #< 3, throw(up)), up, true)`, `true | X::1..3;`,
		`_X #\= 2, findall(_X, between(1, 3, _X), L)`, `L = [1,3];`,
		`findall(_X, (member(_N, [2, 3]), _X :: 1.._N), [A, B])`, `true | A::1..2 | B::1..3;`,
		`X :: 1..3, copy_term(X, Y), Y #> 2`, `Y = 3 | X::1..3;`,
		`_X #= _Y + 1, copy_term(_X-_Y, 3-B)`, `B = 2;`,
		`not_holds(f, _Z), copy_term(_Z, _C), knows_not(f, _C), _C = [g|_], \+ knows(g, _Z)`, `true;`,
		`or_holds([f, g], _Z), findall(_Z, true, [_C]), not_holds(f, _C), knows(g, _C), \+ knows(g, _Z)`, `true;`,
		`X #\= a, memberchk(X, [a, b])`, `X = b;`,
		`not_holds(f, _Z), _Z \= [f|_]`, `true;`,
	)
}

func TestStates(t *testing.T) {
	expect(t, "",
		`holds(f(X), [f(1), g, f(2)])`, `X = 1;X = 2;`,
		`holds(f(1), [f(X), f(1)|_], R)`, `X = 1, R = [f(1)|_A];R = [f(X)|_A];`,
		`holds(f, [g|Z])`, `Z = [f|_A];`,
		`not_holds_all(f(_X, _X), [f(A, B), f(1, 2)])`, `true | A#\=B;`,
		`not_holds_all(f(g(_)), [f(X)]), member(X, [g(1), h])`, `X = h;`,
		`not_holds(f(1), Z), not_holds_all(f(_), Z), not_holds(f(2), Z)`, `true | not_holds_all(f(_),Z);`,
		`or_holds([f(X), f(1)], [f(Y)|Z])`, `true | or_holds([eq([1],[Y]),f(1),eq([X],[Y]),f(X)],Z);`,
		`or_holds([f(1), f(2)], [f(X)])`, `true | X::1..2;`,
		`or_holds([f(X), g], Z), not_holds(f(1), Z), X = 1`, `X = 1, Z = [g|_A] | not_holds(f(1),_A);`,
		`or_holds([f, g], _A), not_holds(f, _B), _A = _B, knows(g, _B)`, `true;`,
		`or_holds([f, g], Z), Z = []`, `false`,
		`or_holds([], _)`, `false`,
		`duplicate_free([f(X), f(Y)|_]), X = 1`, `X = 1 | Y#\=1;`,
		`duplicate_free(Z), Z = [f, f|_]`, `false`,
		`update([a, b], [c], [a], Z)`, `Z = [c,b];`,
		`update([f(X)|_], [], [f(1)], Z)`, `true | not_holds(f(1),Z);`,
		`_X :: 1..2, not_holds(f(2), _T), cancel(f(1), [f(_X)|_T], _Z), \+ knows_not(f(2), _Z)`, `true;`,
		`not_holds(f, foo)`, `error: type error: expected a state, found foo...`,
		`_Z = [f|_Z], knows(g, _Z)`, `error: cyclic term`,
		`numlist(1, 5000, _Ns), findall(f(_N), member(_N, _Ns), _Z, _), duplicate_free(_Z), knows(f(7), _Z)`, `true;`,
	)
}

func TestOwnDefinitionsAndDirectives(t *testing.T) {
	expect(t, `
		:- lib(fd), use_module(library(chr)).
		:- [flux].
		:- local op(700, xfx, likes).
		:- setval(visits, 0).
		holds(mine, _).
		update(_, _, _, mine).
		ann likes bob.`,
		`holds(X, []), update(_, _, _, Y)`, `X = mine, Y = mine;`,
		`knows_not(mine, []), X likes _, getval(visits, N)`, `X = ann, N = 0;`,
	)
	p := load(t, ":- [simulator].\n:- greet.\n")
	if got := p.Warnings().Error(); !fits(got, "test.flux:1:5: warning: simulator is not loaded...test.flux:2:4: warning: the directive greet/0 is not run...") {
		t.Error(got)
	}
	_, err := flux.Load(&text.Source{Name: "bad", Text: "p :- q(.\n:- dynamic p.\nq :- 1.\n(a, b).\n"}, text.Prolog())
	if !fits(fmt.Sprint(err), "bad:1:...bad:2:12: dynamic takes...bad:3:1: type error...bad:4:1: ...") {
		t.Error(err)
	}
}

func TestAssertAndRetract(t *testing.T) {
	expect(t, `
		:- dynamic n/1, sign/2, last/2.
		n(1). n(2).
		sign(X, minus) :- X < 0, !.
		sign(_, plus).
		fixed.
		slip :- fixd.`,
		`n(X), assertz(n(3))`, `X = 1;X = 2;`,
		`n(X), retractall(n(_))`, `X = 1;X = 2;`,
		`asserta(n(0)), retract(n(1)), findall(_X, n(_X), L)`, `L = [0,2];`,
		`retract(n(X)), ignore(retract(n(2)))`, `X = 1;`,
		`sign(-1, S)`, `S = minus;`,
		`assert((double(_X, _Y) :- _Y is 2 * _X)), double(2, Z), clause(double(a, b), B)`, `Z = 4, B = (b is 2*a);`,
		`\+ last([a], _), assert(last(a, b)), last(X, Y)`, `X = a, Y = b;`,
		`X #\= 1, retract(n(X)), n(Y)`, `X = 2, Y = 1;`,
		`forall(between(1, 5000, _I), assertz(q(_I))), forall(q(_I), retract(q(_I))), \+ q(_)`, `true;`,
		`assert(fixed)`, `error: fixed/0 cannot be changed...`,
		`slip`, `error: test.flux:7:11: unknown predicate fixd/0; did you mean fixed/0?`,
		`write(a+'B'), nl, print('B'), tab(1+1), format("~w~n", [x]), printf("%w is 100%%%n", [y]), halt`, "a+B\n'B'  x\ny is 100%\n",
	)
}

const lamp = `
	perform(Action, [Lit]) :- write(Action), write(' '), ( Action == off -> Lit = false ; Lit = true ).
	state_update(Z, look, Z, [true]) :- holds(lit, Z).
	state_update(Z, look, Z, [false]) :- not_holds(lit, Z).
	state_update(Z, wait(_), Z, _).
	state_update(Z, off, Z, _).
	tick :- execute(wait(0), _, _).
	poll(0) :- !.
	poll(_) :- tick, fail.
	poll(N) :- M is N - 1, poll(M).`

func TestActionsAndBacktracking(t *testing.T) {
	expect(t, lamp,
		`member(X, [1, 2, 3]), execute(look, _, _), tick, X > 2`, `look wait(0) X = 3;`,
		`member(X, [1, 2]), execute(wait(X), _, _), fail`, `wait(1) wait(2) false`,
		`tick, fail ; tick`, `wait(0) wait(0) true;`,
		`poll(2)`, `wait(0) wait(0) true;`,
		`forall(member(_, [1, 2]), tick)`, `wait(0) wait(0) true;`,
		`limit(2, repeat), tick, fail`, `wait(0) wait(0) false`,
		`not_holds(lit, Z), execute(look, Z, _)`, `look error: inconsistent knowledge: ...action look...sensed [true]`,
		`execute(jump, _, _)`, `error: missing state_update/4: no clause takes the action jump`,
	)
	expect(t, `state_update(Z, _, Z, []).`, `execute(go, _, _)`, `error: missing perform/2: no clause takes the action go; ...`)
}
