% A fault names all its callers, and an excuse reaches all callees, however the calls wind through the nodes.
%$ run --set 'do(a:pass([b, c, a, b], halve(x)))'
%! in halve(x), an action of b
%! for b:pass([],halve(x)), called by a
%! for a:pass([b],halve(x)), called by c
%! for c:pass([a,b],halve(x)), called by b
%! for b:pass([c,a,b],halve(x)), called by a
%! for a:pass([b,c,a,b],halve(x)), called by world
%= exit=1
%$ run --set 'do(a:pass([b, c, a], wait))'
%! 1 action waits
%= exit=1
%$ run --set 'do(a:pass([b], patiently(c:pass([a, b], wait))))'
%$ run --set 'do(a:pass([b, c, a], serve))'
do(print(nothing)).
idle a:pass(_, serve).
type relay.
  pass([], Action) -> Action.
  pass(Next.Rest, Action) -> Next:pass(Rest, Action).
#
  state mail/0.
  idle c:pass([a, b], wait).
  halve(X) <= _ is X / 2.
  patiently(Call) -> Call.
  wait <= mail -> .
  serve -> wait.
*
go -> Expr <= do(Expr).
-> create(a, relay, n1), create(b, relay, n2), create(c, relay, n3), go.
