% Peterson's mutual exclusion. Every write is an action of its own, so others can step between them.
% With more than two processes it is the filter lock: each level holds one process back.
%
%$ check --json --starvation
%= verdict=ok
%$ check --json --set 'processes(3)'
%= verdict=ok

processes(2).

process(P) <- processes(N), between(1, N, P).
gate(L) <- processes(N), Last is N - 1, between(1, Last, L).

initially level(P, 0) <- process(P).
initially latest(L, nobody) <- gate(L).

work(P) -> climb(P, 1), critical(P), announce(P, 0), work(P).

climb(P, L) -> announce(P, L), give_way(P, L), pass(P, L), climb(P, Next) <= gate(L), Next is L + 1.
climb(_, _) -> .

announce(P, L) <= level(P, _) -> level(P, L).
give_way(P, L) <= latest(L, _) -> latest(L, P).

pass(P, L) <= not latest(L, P).
pass(P, L) <= not (level(Other, Height), Other \== P, Height >= L).

critical(_) -> .

never both_inside <- ready(critical(P)), ready(critical(Q)), P \== Q.
progress gets_in <- level(1, 1) ~> ready(critical(1)).

-> each(process(P), work(P)).
