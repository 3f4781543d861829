% The program that the goals of answers.pl run against.
in(X, [X|_]).
in(X, [_|T]) :- in(X, T).
app([], L, L).
app([H|T], L, [H|R]) :- app(T, L, R).
digit(1). digit(2). digit(3).
first(X) :- digit(X), !.
first(0).
cut_in_or(X) :- ( digit(X), ! ; X = 4 ).
cut_in_or(5).
cut_in_then(X) :- ( true -> digit(X), ! ; true ).
cut_in_then(5).
cut_in_if(X) :- ( digit(X), !, X > 1 -> true ; X = else ).
cut_in_if(5).
cut_in_not(X) :- \+ ( digit(Y), !, Y > 1 ), X = 1.
cut_in_not(5).
cut_in_call(X) :- call((digit(X), !)).
cut_in_call(5).
cut_in_variable(X) :- G = !, digit(X), G.
cut_in_findall(L) :- findall(X, (digit(X), !), L).
cut_in_findall(5).
soft(X, Y) :- ( digit(X) *-> Y = some ; Y = none ).
rotate(0, A, B, C, A-B-C) :- !.
rotate(N, A, B, C, R) :- M is N - 1, rotate(M, B, C, A, R).
one_branch(X, R) :- ( X > 0 -> A = pos ; X < 0 -> B = neg ; true ), R = A-B.
twice(f(X), X, X).
sign_of(X, neg) :- X < 0, !.
sign_of(0, zero) :- !.
sign_of(_, pos).
risky(X) :- digit(X), ( X =:= 2 -> throw(found(X)) ; true ).
kind(1, int). kind(1.0, float). kind("1", string). kind('1', atom). kind(f(1), one). kind(f(1, 1), two).
kind([], nil). kind([1], list). kind(_, any). kind(100000000000000000000, big). kind(f(2), other).
