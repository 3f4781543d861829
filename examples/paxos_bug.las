% paxos.las with a bug: an acceptor votes in a ballot older than the one that it has promised.
% Two ballots can then each gather a majority, for different values.
%
%$ check --json
%= exit=1 findings=never:disagreement

acceptors(3).
ballots(2).

acceptor(A) <- acceptors(N), between(1, N, I), atom_concat(a, I, A).
symmetric A <- acceptor(A).
ballot(B) <- ballots(N), between(1, N, B).

majority(Group) <- acceptors(N), length(Group, Size), 2 * Size > N.

% Any number of these may be left waiting, since Paxos does not promise a decision.
idle _.

lead(B) -> prepare(B), propose(B).

prepare(B) <= -> prepared(B).

% The proposer may have heard any majority of the promises that were made.
propose(B) <=
    findall(Vote, promise(_, B, Vote), Made),
    some_of(Made, Heard),
    majority(Heard),
    max_member(Latest, Heard),
    safe_value(Latest, B, Value),
    -> proposal(B, Value).

some_of([], []).
some_of([X | Xs], [X | Some]) <- some_of(Xs, Some).
some_of([_ | Xs], Some) <- some_of(Xs, Some).

safe_value(none, B, value(B)).
safe_value(voted(_, Value), _, Value).

initially memory(A, 0, none) <- acceptor(A).

promising(A) -> promising(A) <=
    prepared(B),
    memory(A, Promised, Vote) -> memory(A, B, Vote),
    B > Promised,
    -> promise(A, B, Vote).

voting(A) -> voting(A) <=
    proposal(B, Value),
    not vote(A, B),
    memory(A, Promised, _) -> memory(A, Promised, voted(B, Value)),
    -> vote(A, B).

chosen(Value) <- proposal(B, Value), findall(A, vote(A, B), Voters), majority(Voters).

never disagreement <- chosen(X), chosen(Y), X \== Y.
reachable decision <- chosen(_).

role(lead(B)) <- ballot(B).
role(promising(A) / voting(A)) <- acceptor(A).

-> each(role(Role), Role).
