% Each fault ends the run, with its cause, and the step has no effect.
%$ run --set 'do((create(a, front) / create(b, back), a:f(foo)))'
%! faults.las:57:1: fault: type error
%! in half(foo), an action of world
%! for world:half(foo), called by b
%! for b:g(foo), called by a
%! for a:f(foo), called by world
%= exit=1
%$ run --state --set 'do(knot)'
%> coin.
%! fault: cyclic term
%= exit=1
%$ run --set 'do(tie(_))'
%! fault: cyclic term
%= exit=1
%$ run --set 'do((create(b, back), b:slow(X) / bind(X)))'
%! the reply slow(1) no longer unifies with the call slow(2)
%= exit=1
%$ run --set 'do((create(b, back), b:hidden))'
%! hidden/0 is internal to type back
%= exit=1
%$ run --set 'do((create(b, back), create(b, front)))'
%! the name b is in use
%= exit=1
%$ run --set 'do(kill(world))'
%! the world cannot be killed
%= exit=1
%$ run --set 'do(random(3, 1, _))'
%! there is no integer from 3 to 1
%= exit=1
%$ run --set 'do(3)'
%! 3 is not an action
%= exit=1
%$ run --set 'do(vast)'
%! more than the limit of 4194304 actions ready
%= exit=1
%$ run --set 'do((create(b, back), vast(b)))'
%! more than the limit of 4194304 actions ready
%= exit=1
%$ run --max-solutions 100 --set 'do(each(between(1, inf, X), half(X)))'
%! more than the limit of 100 solutions
%= exit=1
do(print(nothing)).
coin.

type front.
  f(X) -> b:g(X).
#
*
type back.
  g(X) -> half(X).
  slow(1) -> await.
#
  await <= world:bound.
  hidden -> .
*
half(X) -> print(Y) <= Y is X / 2.
knot <= coin -> , X = f(X), -> knot(X).
tie(X) <= X = f(X).
bind(X) -> sleep(1), bind_now(X).
bind_now(2) <= -> bound.

doubled(0, T, T).
doubled(N, T, R) <- N > 0, M is N - 1, doubled(M, T / T, R).
vast -> T <= doubled(200, half(2), T).
vast(O) -> O:T <= doubled(200, g(2), T).

main -> Action <= do(Action).
-> main.
