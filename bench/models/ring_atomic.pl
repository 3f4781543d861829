% ring_atomic.las as a hand-written loop. main(Steps, Steps) succeeds once it has taken that many.
:- dynamic free/1, held/2.
beside(S,S,R) :- R is S mod 5+1.
step(rest(S),reach(S)).
step(reach(S),eat(S)) :- beside(S,L,R), free(L), free(R), !, retract(free(L)), retract(free(R)).
step(eat(S),rest(S)) :- beside(S,L,R), assertz(free(L)), assertz(free(R)).
loop(0,_,_) :- !.
loop(N,[A|Q],T) :- ( step(A,B) -> M is N-1 ; B=A, M=N ), T=[B|T1], loop(M,Q,T1).
main(Steps,Steps) :- forall(between(1,5,S),assertz(free(S))), loop(Steps,[rest(1),rest(2),rest(3),rest(4),rest(5)|T],T).
