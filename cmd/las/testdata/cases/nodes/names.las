% Names that one node makes are good on all, and a killed name is free again everywhere.
%$ run --set 'do((m:make(x, 1, n2), x:get(A), m:end(x), k:make(x, 2, n1), x:get(B), print([A, B])))'
%> [1,2]
%$ run --set 'do((k:ask(late, A) / (sleep(20), m:make(late, 3, main)), print(A)))'
%> 3
%$ run --set 'do((m:make(X, 4, n2), k:ask(X, A), k:end(X), try(X:get(_), B), print([A, B])))'
%> [4,false]
%$ run --set 'do(m:make(x, 1, n1) / k:make(x, 2, n3))'
%! the name x is in use
%= exit=1
do(print(nothing)).
type cell(V).
  get(V) -> .
#
*
type maker.
  make(O, V, Node) -> create(O, cell(V), Node).
  ask(O, V) -> O:get(V).
  end(O) -> kill(O).
#
*
go -> Expr <= do(Expr).
-> create(m, maker, n1), create(k, maker, n3), go.
