% Diners take both sticks or none.
seats(5).
seat(S) <- seats(N), between(1, N, S).
beside(S, S, Right) <- seats(N), Right is S mod N + 1.
initially free(S) <- seat(S).

rest(S) -> reach(S).
reach(S) -> eat(S) <= beside(S, L, R), free(L) -> , free(R) -> .
eat(S) -> rest(S) <= beside(S, L, R), -> free(L), -> free(R).
-> each(seat(S), rest(S)).
