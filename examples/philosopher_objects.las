% Philosophers as objects that run in parallel. The forks are the world's, and one step moves
% both of them between the world and a philosopher.
%
%$ run --state
%> free(1).
%> free(2).
%> free(3).
%> free(4).
%> free(5).
%> meals(1,100).
%> meals(2,100).
%> meals(3,100).
%> meals(4,100).
%> meals(5,100).

seats(5).
appetite(100).

seat(P) <- seats(N), between(1, N, P).
forks(P, P, Right) <- seats(N), Right is P mod N + 1.

initially free(Fork) <- seat(Fork).
initially meals(P, 0) <- seat(P).

type philosopher(Seat).
#
  think -> hungry <= meals(Seat, Eaten), appetite(Most), Eaten < Most.
  think -> .

  hungry -> eat <= forks(Seat, L, R), world:free(L) -> held(L), world:free(R) -> held(R).

  eat -> think <=
      held(A) -> world:free(A),
      held(B) -> world:free(B),
      world:meals(Seat, Eaten) -> world:meals(Seat, More),
      More is Eaten + 1.

  -> think.
*

-> each(seat(P), create(_, philosopher(P))).
