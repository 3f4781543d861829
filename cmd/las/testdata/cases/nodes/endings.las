% An abort or a kill withdraws the calls that have not stepped, and ends those being served.
%$ run --set 'do((try(c:call(s), A) / (sleep(20), s:seen, c:abort), s:open, s:count(N), print([A, N])))'
%> [false,0]
%$ run --set 'do((try(c:call(s), A) / (sleep(20), s:seen, kill(c)), s:open, s:count(N), print([A, N])))'
%> [false,0]
%$ run --set 'do((c:attempt(s, A) / (s:seen, s:abort), print(A)))'
%> false
%$ run --set 'do((c:attempt(s, A) / (s:seen, kill(s)), print(A)))'
%> false
do(print(nothing)).
type gate.
  pass <= opened, passed(N) -> passed(M), M is N + 1.
  hang -> never_ends <= -> announced.
  announce <= -> announced.
  seen <= announced.
  open <= -> opened.
  count(N) <= passed(N).
#
  state impossible/0.
  passed(0).
  never_ends <= impossible.
*
type client.
  call(S) -> S:pass / S:announce.
  attempt(S, B) -> try(S:hang, B).
#
*
go -> Expr <= do(Expr).
-> create(s, gate, n1), create(c, client, n2), go.
