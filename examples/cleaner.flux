% A robot empties the bins of an office floor without entering a room where someone still works. It
% senses light when a neighbouring room is occupied, but not which one. cleaner.las gives it a floor
% that is an object; run alone, it acts on the floor that perform/2 simulates below.
%
%$ run
%> occupied: [1/4,3/1,3/3,5/3]
%> not sure of: [5/1]
%> 124 actions

% Rooms are X/Y, counted from 1/1 in the south-west, where the robot starts.
clean_floor(Size, Hallway, Occupied, Unsure) :-
    start(Size, Hallway, Z0),
    explore(Size, Z0, Z),
    findall(X/Y, (room(Size, X, Y), knows(occupied(X, Y), Z)), Occupied),
    findall(X/Y, (room(Size, X, Y), \+ knows(occupied(X, Y), Z), \+ knows(cleaned(X, Y), Z)), Unsure).

room(Size, X, Y) :- between(1, Size, X), between(1, Size, Y).

% At first the robot knows where it is, and that nobody works in the hallway or beyond the walls.
start(Size, Hallway, [at(1, 1), facing(north) | Rest]) :-
    not_holds_all(at(_, _), Rest),
    not_holds_all(facing(_), Rest),
    maplist(vacant(Rest), [1/1 | Hallway]),
    Beyond is Size + 1,
    maplist(wall(Rest), [0, Beyond]),
    duplicate_free(Rest).

vacant(Z, X/Y) :- not_holds(occupied(X, Y), Z).
wall(Z, Line) :- not_holds_all(occupied(Line, _), Z), not_holds_all(occupied(_, Line), Z).

% What the actions do.
state_update(Z0, clean, Z, []) :-
    holds(at(X, Y), Z0),
    update(Z0, [cleaned(X, Y)], [], Z).
state_update(Z0, turn, Z, []) :-
    holds(facing(Old), Z0),
    clockwise(Old, New),
    update(Z0, [facing(New)], [facing(Old)], Z).
state_update(Z0, go, Z, [Light]) :-
    holds(at(X0, Y0), Z0),
    holds(facing(Way), Z0),
    beside(Way, X0/Y0, X/Y),
    update(Z0, [at(X, Y)], [at(X0, Y0)], Z),
    findall(Room, beside(_, X/Y, Room), Around),
    learn(Light, Around, Z).

learn(false, Around, Z) :- maplist(vacant(Z), Around).
learn(true, Around, Z) :- findall(occupied(X, Y), member(X/Y, Around), Suspects), or_holds(Suspects, Z).

clockwise(north, east).
clockwise(east, south).
clockwise(south, west).
clockwise(west, north).

beside(north, X/Y, X/Y1) :- Y1 #= Y + 1.
beside(east, X/Y, X1/Y) :- X1 #= X + 1.
beside(south, X/Y, X/Y1) :- Y1 #= Y - 1.
beside(west, X/Y, X1/Y) :- X1 #= X - 1.

% The strategy is depth first: clean this room, then visit each neighbour that is known to be safe.
explore(Size, Z0, Z) :-
    execute(clean, Z0, Z1),
    foldl(visit(Size), [north, east, south, west], Z1, Z).

visit(Size, Way, Z0, Z) :-
    (   inviting(Size, Way, Z0)
    ->  move(Way, Z0, Z1),
        explore(Size, Z1, Z2),
        clockwise(Way, Side),
        clockwise(Side, Back),
        move(Back, Z2, Z)
    ;   Z = Z0
    ).

inviting(Size, Way, Z) :-
    knows_val([X0, Y0], at(X0, Y0), Z),
    beside(Way, X0/Y0, X/Y),
    [X, Y] :: 1..Size,
    \+ knows(cleaned(X, Y), Z),
    knows_not(occupied(X, Y), Z).

move(Way, Z0, Z) :-
    (   knows(facing(Way), Z0)
    ->  execute(go, Z0, Z)
    ;   execute(turn, Z0, Z1),
        move(Way, Z1, Z)
    ).

% A simulated floor. An object ignores this perform/2, and calls its environment's.
:- dynamic robot/2, busy/1, actions/1.
robot(1/1, north).
actions(0).

main :-
    forall(member(Room, [1/4, 3/1, 3/3, 5/3]), assertz(busy(Room))),
    clean_floor(5, [1/2, 2/2, 3/2, 4/2, 4/3, 4/4, 1/5, 2/5, 3/5, 4/5], Occupied, Unsure),
    actions(Count),
    format("occupied: ~w~nnot sure of: ~w~n~d actions~n", [Occupied, Unsure, Count]).

perform(Action, Sensed) :-
    retract(actions(Before)),
    After is Before + 1,
    assertz(actions(After)),
    simulate(Action, Sensed).

simulate(clean, []).
simulate(turn, []) :-
    retract(robot(Room, Old)),
    clockwise(Old, New),
    assertz(robot(Room, New)).
simulate(go, [Light]) :-
    retract(robot(From, Way)),
    beside(Way, From, To),
    assertz(robot(To, Way)),
    ( busy(To) -> throw(disturbed(To)) ; true ),
    ( beside(_, To, Room), busy(Room) -> Light = true ; Light = false ).
