% An interpreter sees its creator's scope as it stood, and computes only what is asked for.
%$ run
%> [1-7,2-7,false]
%> [0,1]
item(1).
item(2).
drop <= item(_) -> .
type owner(K).
  make(I) -> create(I, interpreter((item(X), mine(Y)), X-Y)), forget.
#
  mine(K).
  forget <= mine(_) -> .
*
-> create(O, owner(7)), O:make(I), drop, drop, I:next(A), I:next(B), try(I:next(_), More), print([A, B, More]),
   create(J, interpreter(between(0, inf, N), N)), J:next(C), J:next(D), print([C, D]).
