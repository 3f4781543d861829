% No variable is less than itself, however long the way round and however wide the domains.
%$ query refuted
%> true
%$ query allowed
%> true
%$ query 'ascending(200, X, Y), \+ Y #< X + 200, Y #= X + 200, X = 1'
%> X = 1, Y = 201
refuted :-
    \+ (A #< B, B #< C, C #< A),
    \+ (A #=< B, B #=< C, C #=< D, D #< A),
    \+ (A #= B + 1, B #= C + 1, C #= A + 1),
    \+ (B #= A + 2, B #< C, C #=< A + 2),
    \+ (2*A #< 2*B, B #=< C, 3*C #< 3*A + 3),
    \+ (A #< B, B #< C, C #< D, D = A),
    \+ ([A, B, C] :: 0..1000000000000, A #< B, B #< C, C #< A).

allowed :-
    \+ \+ (A #=< B, B #=< C, C #=< A, A = 1, C == 1),
    \+ \+ (A #< B, B #< C, C #< A + 3, A = 1, C == 3),
    \+ \+ (A #= B + 1, B #= C + 1, C #= A - 2),
    \+ \+ (A #< B, B #< C, A #< C),
    \+ \+ (A #< B, B #< C, (C #< A #\/ C #= 7)).

ascending(0, X, X).
ascending(N, X, Z) :- N > 0, X #< Y, M is N - 1, ascending(M, Y, Z).
