% Interpreter objects give the solutions of a goal one at a time, so two searches can advance
% side by side. This merges two endless ascending series until it passes 20.
%
%$ run
%> [1,1,3,4,6,9,10,15,16]

square(S) <- between(1, inf, N), S is N * N.
triangle(T) <- between(1, inf, N), T is N * (N + 1) // 2.

% merge(A, X, B, Y, Merged): X is the latest solution of interpreter A, and Y that of B.
merge(_, X, _, Y, []) <= min(X, Y) > 20.
merge(A, X, B, Y, [X | Rest]) -> A:next(Later), merge(A, Later, B, Y, Rest) <= X =< Y.
merge(A, X, B, Y, Merged) -> merge(B, Y, A, X, Merged).

-> create(A, interpreter(square(S), S)) / create(B, interpreter(triangle(T), T)),
   A:next(X) / B:next(Y),
   merge(A, X, B, Y, Merged),
   print(Merged),
   kill(A) / kill(B).
