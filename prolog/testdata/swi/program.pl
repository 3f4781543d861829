% The program that the goals run against.

n(1). n(2). n(3).

age(ann, 7). age(bob, 11). age(cy, 8). age(di, 11). age(ed, 5).
likes(ann, tea, 2). likes(bob, milk, 1). likes(ann, milk, 3). likes(cy, tea, 2).
open(f(_), 1). open(g(X, X), 2). open(f(_), 3). open(g(_, _), 4).

even(X) :- 0 is X mod 2.
double(X, Y) :- Y is 2 * X.
halve(X, Y) :- even(X), Y is X // 2.
add(X, Y, Z) :- Z is X + Y.
add(X, Y, Z, S) :- S is X + Y + Z.
add(W, X, Y, Z, S) :- S is W + X + Y + Z.
by_length(Order, A, B) :- atom_length(A, M), atom_length(B, N), compare(Order, M, N).
seven(A, B, C, D, E, F, [A, B, C, D, E, F]).

cut_first(X) :- !, n(X).
cut_first(4).
cut_last(X) :- n(X), !.
cut_last(4).
cut_middle(X, Y) :- n(X), !, n(Y).
cut_middle(4, 4).
cut_left(X) :- ( n(X), ! ; X = 4 ).
cut_left(5).
cut_right(X) :- ( n(X) ; !, X = 4 ).
cut_right(5).
cut_condition(X) :- ( n(X), !, X > 1 -> true ; X = 4 ).
cut_condition(5).
cut_then(X) :- n(X), ( X > 1 -> ! ; true ).
cut_then(5).
cut_else(X) :- n(X), ( X < 2 -> true ; ! ).
cut_else(5).
cut_soft(X) :- ( n(X) *-> X > 1, ! ; true ).
cut_soft(5).
cut_negated(X) :- n(X), \+ ( !, fail ).
cut_negated(5).
cut_called(X) :- n(X), call(!).
cut_called(5).
cut_variable(X) :- Cut = !, n(X), Cut.
cut_variable(5).
cut_caught(X) :- catch(( n(X), ! ), _, true).
cut_caught(5).
cut_recovery(X) :- n(X), catch(throw(a), a, !).
cut_recovery(5).
cut_fail(X) :- n(X), !, fail.
cut_fail(5).

kind(a, atom). kind(1, integer). kind(1.0, float). kind("a", string). kind(f(_), compound).
kind(f(_, _), wider). kind([], empty). kind([_|_], list). kind(100000000000000000000, big). kind(_, any).

factorial(0, 1) :- !.
factorial(N, F) :- M is N - 1, factorial(M, G), F is N * G.
depth(0, z) :- !.
depth(N, s(T)) :- M is N - 1, depth(M, T).
raise_at(N, X) :- n(X), ( X =:= N -> throw(at(X)) ; true ).
