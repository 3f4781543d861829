% Clauses and constraints count against the memory limit for as long as they are kept.
%$ query 'hoard(0)' --max-goal-memory 1MiB
%! the memory limit of 1 MiB was reached
%= exit=1
%$ query 'deny(0, _)' --max-goal-memory 1MiB
%! the memory limit of 1 MiB was reached
%= exit=1
%$ query 'churn(10000, _)' --max-goal-memory 1MiB
%> true
hoard(N) :- N < 100000, assert(seen(N)), M is N + 1, hoard(M).

deny(N, Z) :- N < 100000, not_holds(seen(N), Z), M is N + 1, deny(M, Z).

churn(0, _) :- !.
churn(N, Z) :-
    assert(seen(N)), retract(seen(N)), not_holds(seen(N), Z), cancel(seen(N), Z, Next),
    M is N - 1, churn(M, Next).
