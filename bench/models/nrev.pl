% Naive reverse of 30 items, which is 496 inferences, many times over.
app([], L, L).
app([H|T], L, [H|R]) :- app(T, L, R).

nrev([], []).
nrev([H|T], R) :- nrev(T, S), app(S, [H], R).

main(Times, Count) :- numlist(1, 30, L), aggregate_all(count, (between(1, Times, _), nrev(L, _)), Count).
