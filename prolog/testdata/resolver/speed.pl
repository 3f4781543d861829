% The workloads of the benchmarks. The join also needs 100,000 facts link(I, J).
app([], L, L).
app([H|T], L, [H|R]) :- app(T, L, R).
nrev([], []).
nrev([H|T], R) :- nrev(T, S), app(S, [H], R).
upto(N, N, [N]) :- !.
upto(I, N, [I|T]) :- J is I + 1, upto(J, N, T).
nrev :- upto(1, 30, L), ( between(1, 10000, _), nrev(L, _), fail ; true ).

take(X, [X|T], T).
take(X, [H|T], [H|R]) :- take(X, T, R).
place([], Board, Board).
place(Rows, Placed, Board) :- take(Q, Rows, Rest), safe(Placed, Q, 1), place(Rest, [Q|Placed], Board).
safe([], _, _).
safe([P|Ps], Q, D) :- Q =\= P + D, Q =\= P - D, E is D + 1, safe(Ps, Q, E).
queens :- upto(1, 10, Rows), ( place(Rows, [], _), fail ; true ).

join :- ( link(A, B), link(B, C), link(D, C), A > D, fail ; true ).
