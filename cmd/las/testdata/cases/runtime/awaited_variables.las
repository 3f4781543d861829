% A deadlock report names the variable that an action waits for, as the program's text does.
%$ run
%! waits for the variable Who to be bound
%! waits for the variable Act to be bound
%! waits for the variable What to be bound
%! waits for the variables X, Y to be bound so that ground(g(X,Y)) holds
%! waits for the variable Ms to be bound
%! waits for the variable Hi to be bound
%! waits for the variable I to be bound
%! kill(_1) in world
%! need(V) in b
%! waits for the variable V to be bound so that nonvar(V) holds
%! for b:get(_), called by world
%! matches the head of none of its rules
%! waits for another assertion coin
%! waits for an object named nobody, and there is none
%= exit=1
type box.
  get(V) -> need(V).
#
  need(W) <= nonvar(W).
*
coin.
need(f(Z)) <= ground(Z).
pick(1) -> .
pay <= coin -> , coin -> .
-> Who:ping / Act / create(b, box) / b:What / b:get(_) / need(f(g(X, Y))) / sleep(Ms) / random(1, Hi, _) /
   create(n(I), box) / kill(_) / pick(2) / pay / nobody:hello.
