% Two-phase commit. Each manager votes, and the coordinator commits only if all said yes.
% A message is an assertion that stays, so it may be read at any later time.
%
%$ check --json
%= verdict=ok

managers(3).

manager(M) <- managers(N), between(1, N, M).
symmetric M <- manager(M).

take_part(M) -> cast(M), conclude(M).

cast(M) <= member(Vote, [yes, no]), -> vote(M, Vote).

conclude(M) <= vote(M, no), -> outcome(M, aborted).
conclude(M) <= decision(Decision), -> outcome(M, Decision).

% The two branches race, and the first to decide wins.
coordinate -> count_votes / (sleep(1000), decide(aborted)).

count_votes -> decide(aborted) <= vote(_, no).
count_votes -> decide(committed) <= forall(manager(M), vote(M, yes)).

decide(Decision) <= not decision(_), -> decision(Decision).
decide(_) -> .

never split <- outcome(_, committed), outcome(_, aborted).
reachable all_commit <- forall(manager(M), outcome(M, committed)).
progress all_conclude <- true ~> forall(manager(M), outcome(M, _)).

-> coordinate / each(manager(M), take_part(M)).
