% A call waits for all of its action to be bound, whether or not the callee lives.
%$ run
%> bound
%> passed
type t.
  a -> .
#
*
bind(a) -> .
-> create(O, t), kill(O), (O:(a, X), print(passed)) / (sleep(1), print(bound), bind(X)).
