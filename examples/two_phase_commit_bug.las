% two_phase_commit.las with a bug: a manager that voted yes and has heard nothing in time aborts on
% its own. The coordinator may yet commit.
%
%$ check --json
%= exit=1 findings=never:split

managers(3).

manager(M) <- managers(N), between(1, N, M).
symmetric M <- manager(M).

take_part(M) -> cast(M), sleep(1000), conclude(M).

cast(M) <= member(Vote, [yes, no]), -> vote(M, Vote).

conclude(M) <= vote(M, no), -> outcome(M, aborted).
conclude(M) <= decision(Decision), -> outcome(M, Decision).
conclude(M) <= -> outcome(M, aborted).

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
