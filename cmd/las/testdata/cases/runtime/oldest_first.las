% Waiting actions are retried oldest first: also one that needs a binding too, and across objects,
% even where the oldest has a long condition.
%$ run
%> old
%> young
%> 1
%> 2
%> 3
%> 4
spin(0).
spin(N) <- N > 0, M is N - 1, spin(M).

take(Name, X) -> print(Name), give(_) <= token -> , nonvar(X).
give(go) <= -> token.
pause -> .
clear <= token -> .

type taker(K, Effort).
  ready <= waiting.
#
  wait -> take / mark.
  take -> print(K), give <= world:token -> , spin(Effort).
  mark <= -> waiting.
  give <= -> world:token.
  -> wait.
*
queue(K, Effort) -> create(O, taker(K, Effort)), O:ready.
-> take(old, X) / take(young, go) / (pause, give(X)), clear,
   queue(1, 30000), queue(2, 0), queue(3, 20000), queue(4, 0), give(_).
