% Chang and Roberts's election on a ring of objects. Each node sends its number round, and passes on
% only larger ones. The node whose own number comes back is the leader.
%
%$ check --json
%= verdict=ok

nodes(4).

% Numbers fall along the ring, which takes the most messages.
neighbours(Id, Next) <- nodes(N), between(1, N, Id), Next is (Id - 2) mod N + 1.

type node(Id, Next).
  candidate(Id) <= -> leader.
  candidate(Other) -> Next:candidate(Other) <= Other > Id.
  candidate(_) -> .
#
  -> Next:candidate(Id).
*

never two_leaders <- A:leader, B:leader, A \== B.
progress largest_wins <- true ~> (nodes(N), station(N):leader).

-> each(neighbours(Id, Next), create(station(Id), node(Id, station(Next)))).
