% The FLUX robot of cleaner.flux, on a floor that is an object. It is told the hallway, and must find
% out from the light it senses which rooms are occupied.
%
%$ run
%> 124 actions: CGCGCTTGTTTGCTTTGC...
%> the robot is at 1/1
%> it knows that [1/4,3/1,3/3,5/3] are occupied, and is not sure of [5/1]
%> bins left: [1/4,3/1,3/3,5/1,5/3]
%$ check --json
%= verdict=ok findings=none
%$ stress --runs 3 --json
%= verdict=ok findings=none

size(5).
hallway([1 / 2, 2 / 2, 3 / 2, 4 / 2, 4 / 3, 4 / 4, 1 / 5, 2 / 5, 3 / 5, 4 / 5]).
occupied([1 / 4, 3 / 1, 3 / 3, 5 / 3]).

beside(north, X / Y, X / Y1) <- Y1 is Y + 1.
beside(east, X / Y, X1 / Y) <- X1 is X + 1.
beside(south, X / Y, X / Y1) <- Y1 is Y - 1.
beside(west, X / Y, X1 / Y) <- X1 is X - 1.

busy(Room) <- occupied(Rooms), memberchk(Room, Rooms).

type floor.
  perform(clean, []) -> empty(Room) <= robot(Room, _), log(Log) -> log(['C' | Log]).
  perform(turn, []) <=
      robot(Room, Old) -> robot(Room, New),
      nextto(Old, New, [north, east, south, west, north]),
      log(Log) -> log(['T' | Log]).
  perform(go, [Light]) <=
      robot(From, Way) -> robot(To, Way),
      beside(Way, From, To),
      light(To, Light),
      log(Log) -> log(['G' | Log]).
  report -> format("~d actions: ~s...~nthe robot is at ~w~n", [Count, Start, Room]) <=
      robot(Room, _),
      log(Log),
      length(Log, Count),
      reverse(Log, Letters),
      findall(Letter, limit(18, member(Letter, Letters)), Start).
  bins_left(Rooms) <= findall(Room, bin(Room), Rooms).
#
  robot(1 / 1, north).
  log([]).
  initially bin(X / Y) <- size(Size), between(1, Size, X), between(1, Size, Y).

  empty(Room) <= bin(Room) -> .
  light(Room, Light) <- (beside(_, Room, Next), busy(Next) -> Light = true ; Light = false).
*

never disturbs <- floor:robot(Room, _), busy(Room).

night ->
    create(floor, floor),
    create(Robot, flux("cleaner.flux", floor)),
    Robot:run(clean_floor(Size, Hallway, Occupied, Unsure)),
    floor:report,
    format("it knows that ~w are occupied, and is not sure of ~w~n", [Occupied, Unsure]),
    floor:bins_left(Rooms),
    format("bins left: ~w~n", [Rooms])
    <= size(Size), hallway(Hallway).

-> night.
