% A fresh name stays dead, a ground one is free again, and abort keeps the assertions.
%$ run
%> [false,false]
%> [true,1]
%> 0
%> after_suicide(false)
type counter.
  up <= n(N) -> n(M), M is N + 1.
  get(N) <= n(N).
  hang -> never <= -> world:hanging.
  die -> kill(Me), print(never) <= self(Me).
#
  n(0).
  never <= n(-1).
*
slay(O) -> kill(O) <= hanging -> .
-> create(F, counter), try(F:hang, A) / slay(F), F:up, try(F:up, B), kill(F), kill(nobody), print([A, B]),
   create(c, counter), c:up, try(c:abort, C), c:get(N), print([C, N]),
   kill(c), c:get(M) / create(c, counter), print(M),
   try(c:die, D), print(after_suicide(D)).
