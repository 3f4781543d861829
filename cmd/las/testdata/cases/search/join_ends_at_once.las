% One abort can end all the branches of a join. What follows the join must still happen.
%$ check --json --all --no-reduce
%= exit=1 states=106 findings=deadlock steps=9
type s.
  ask(X) -> q(X) <= X = 0.
  ask(_) -> .
#
  q(1) -> .
*
type c(S).
  work(X) -> S:ask(X).
#
*
last -> .
-> create(s, s), create(c, c(s)), c:work(1) / c:work(_) / c:abort, last.
