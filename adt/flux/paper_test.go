package flux_test

import "testing"

// The office floor of Thielscher's "FLUX: A Logic Programming Method for Reasoning Agents", with
// directions numbered clockwise from north. The tests ask what its sections answer.
const office = `
	bounded(Z) :- maplist(wall(Z), [0, 6]).
	wall(Z, At) :- not_holds_all(occupied(At, _), Z), not_holds_all(occupied(_, At), Z).
	vacant(Z, X-Y) :- not_holds(occupied(X, Y), Z).
	hallway(Z) :- maplist(vacant(Z), [1-1, 1-2, 2-2, 3-2, 4-2, 4-3, 4-4, 1-5, 2-5, 3-5, 4-5]).

	around(X, Y, [East-Y, X-North, West-Y, X-South]) :-
		East - X #= 1, X - West #= 1, North - Y #= 1, Y - South #= 1.
	seen(false, X, Y, Z) :- around(X, Y, Rooms), maplist(vacant(Z), Rooms).
	seen(true, X, Y, Z) :- around(X, Y, Rooms), maplist([A-B, occupied(A, B)]>>true, Rooms, Some), or_holds(Some, Z).

	third_room(Z) :-
		Z = [at(1, 3), facing(1), cleaned(1, 1), cleaned(1, 2), cleaned(1, 3)|_],
		hallway(Z), bounded(Z), duplicate_free(Z), seen(false, 1, 2, Z), seen(true, 1, 3, Z).

	home(Way, Z) :-
		Z = [at(1, 1), facing(Way)|Rest],
		not_holds_all(at(_, _), Rest), not_holds_all(facing(_), Rest), bounded(Z), duplicate_free(Z).

	state_update(Z0, go, Z, [Light]) :-
		holds(at(X0, Y0), Z0), holds(facing(Way), Z0), [X, Y] :: 1..5,
		Way #= 1 #/\ X #= X0 #/\ Y - Y0 #= 1 #\/ Way #= 2 #/\ Y #= Y0 #/\ X - X0 #= 1 #\/
		Way #= 3 #/\ X #= X0 #/\ Y0 - Y #= 1 #\/ Way #= 4 #/\ Y #= Y0 #/\ X0 - X #= 1,
		update(Z0, [at(X, Y)], [at(X0, Y0)], Z), seen(Light, X, Y, Z).
	state_update(Z, locate, Z, [X, Y]) :- holds(at(X, Y), Z).
	state_update(Z0, flip(S), Z, []) :-
		(   knows_not(open(S), Z0) -> update(Z0, [open(S)], [], Z)
		;   \+ knows(open(S), Z0) -> cancel(open(S), Z0, Z)
		;   update(Z0, [], [open(S)], Z)
		).`

func TestSection3_3(t *testing.T) {
	const listed = `Z = [at(1,3),facing(1),cleaned(1,1),cleaned(1,2),cleaned(1,3)`
	expect(t, office,
		`third_room(Z)`, listed+`|_A] | or_holds([occupied(1,4),occupied(2,3)],_A) | ...`,
		`third_room(Z), seen(false, 2, 2, Z)`, listed+`,occupied(1,4)|_A] | ...not_holds(occupied(2,3),_A)...`,
	)
}

func TestSection5_2(t *testing.T) {
	expect(t, office,
		`third_room(_Z), knows_not(occupied(1, 3), _Z), \+ knows(occupied(1, 4), _Z), \+ knows_not(occupied(1, 4), _Z)`, `true;`,
		`_Z = [at(_X, 2), facing(2)|_], _X #= 1 #\/ _X #= 2, duplicate_free(_Z),
		 knows_val([D], facing(D), _Z), \+ knows_val([X, Y], at(X, Y), _Z), knows_val([Y], at(_, Y), _Z)`, `D = 2, Y = 2;`,
	)
}

func TestSection5_4(t *testing.T) {
	const firstTwo = `Z0 = [at(1,1),facing(1)|_A], Z1 = [at(1,2),facing(1)|_A], `
	expect(t, office,
		`home(1, Z0), hallway(Z0), state_update(Z0, go, Z1, [false]), state_update(Z1, go, Z2, [true])`,
		firstTwo+`Z2 = [at(1,3),facing(1)|_A] | or_holds([occupied(2,3),occupied(1,4)],_A) | ...not_holds(occupied(1,3),_A)...`,
		`_D #= 1 #\/ _D #= 2, home(_D, Z0), state_update(Z0, go, Z1, [false]), state_update(Z1, locate, Z2, [1, 2])`,
		firstTwo+`Z2 = [at(1,2),facing(1)|_A] | ...not_holds(occupied(1,3),_A)...`,
	)
}

func TestSection5_5(t *testing.T) {
	expect(t, office,
		`not_holds(open(t1), Z0), or_holds([open(t2), open(t3)], Z0), state_update(Z0, flip(t1), _Z1, []), state_update(_Z1, flip(t2), Z2, [])`,
		`Z2 = [open(t1)|Z0] | not_holds(open(t1),Z0);`,
	)
}
