% Dining philosophers who take both forks if they can, and otherwise whichever one is free.
% This is the protocol of Porto's paper. It can deadlock: see philosophers_fixed.las.
%
%$ run --steps 1000

seats(5).

seat(P) <- seats(N), between(1, N, P).
forks(P, P, Right) <- seats(N), Right is P mod N + 1.

initially free(Fork) <- seat(Fork).

think(P) -> hungry(P).

hungry(P) -> eat(P) <= forks(P, L, R), free(L) -> held(P, L), free(R) -> held(P, R).
hungry(P) -> needs(P, R) <= forks(P, L, R), free(L) -> held(P, L).
hungry(P) -> needs(P, L) <= forks(P, L, R), free(R) -> held(P, R).

needs(P, Fork) -> eat(P) <= free(Fork) -> held(P, Fork).

eat(P) -> think(P) <= held(P, A) -> free(A), held(P, B) -> free(B).

-> each(seat(P), think(P)).
