% A repair of philosophers.las. Each fork has a line, and a hungry philosopher joins both lines in
% one step. So all the lines agree on who came first, and nobody can be overtaken.
%
%$ check --json --starvation
%= verdict=ok

seats(5).

seat(P) <- seats(N), between(1, N, P).
forks(P, P, Right) <- seats(N), Right is P mod N + 1.

initially line(Fork, []) <- seat(Fork).

think(P) -> hungry(P).

hungry(P) -> waiting(P) <=
    forks(P, L, R),
    line(L, Left) -> line(L, LongerLeft),
    append(Left, [P], LongerLeft),
    line(R, Right) -> line(R, LongerRight),
    append(Right, [P], LongerRight).

waiting(P) -> eat(P) <= forks(P, L, R), line(L, [P | _]), line(R, [P | _]).

eat(P) -> think(P) <=
    forks(P, L, R), line(L, [P | Left]) -> line(L, Left), line(R, [P | Right]) -> line(R, Right).

never neighbours_eat <- ready(eat(P)), forks(P, _, Next), ready(eat(Next)).
reachable two_eat <- ready(eat(P)), ready(eat(Q)), P < Q.

-> each(seat(P), think(P)).
