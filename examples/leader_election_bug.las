% leader_election.las with a bug: a node passes on every number, smaller ones too. So each number
% comes home, and each node takes itself for the leader.
%
%$ check --json
%= exit=1 findings=never:two_leaders

nodes(3).

% Numbers fall along the ring, which takes the most messages.
neighbours(Id, Next) <- nodes(N), between(1, N, Id), Next is (Id - 2) mod N + 1.

type node(Id, Next).
  candidate(Id) <= -> leader.
  candidate(Other) -> Next:candidate(Other).
#
  -> Next:candidate(Id).
*

never two_leaders <- A:leader, B:leader, A \== B.
progress largest_wins <- true ~> (nodes(N), station(N):leader).

-> each(neighbours(Id, Next), create(station(Id), node(Id, station(Next)))).
