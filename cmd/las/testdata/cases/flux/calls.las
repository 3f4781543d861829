% Results come back, the database lasts, failure is false, and backtracking repeats nothing.
%$ run --state
%> lit
%> 1-2
%> 1
%> 2
%> 3
%> false
%> pings(1).
%$ check --json
%= verdict=ok findings=none
pings(0).
perform(look, [true]) -> .
perform(ping, []) <= pings(N) -> pings(M), M is N + 1.

-> create(A, flux("agent.flux", world)), A:run(peek(K)), print(K), A:run(next(I)), A:run(next(J)), print(I-J),
   try(A:run(retry), Solved), print(Solved).
