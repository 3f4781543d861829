% The agent of the .las files here, and what the commands say of a .flux file.
%$ run
%! there is no main/0
%= exit=2
%$ check
%! is a FLUX program, which `las check` does not take
%= exit=2
%$ fmt
%! is a FLUX program
%= exit=2
%$ query 'or_holds([lit, dark], Z), X :: 1..3'
%> true
%> Constraints:
%>   or_holds([lit,dark],Z)
%>   X::1..3
%$ query 'not_holds(lit, [lit|_])'
%> false
%! inconsistent knowledge: not_holds(lit,_)
%= exit=1
%$ query 'peek(_)'
%! missing perform/2
%= exit=1
%$ query 'X #= 1, halve(X, _)'
%! agent.flux:41:23: unsupported constraint: ///2
%= exit=1
:- dynamic count/1.
count(0).

state_update(Z, look, Z, [true]) :- holds(lit, Z).
state_update(Z, look, Z, [false]) :- not_holds(lit, Z).

peek(Known) :- execute(look, _, Z), ( knows(lit, Z) -> Known = lit ; Known = dark ).

twice :- write('looking'), nl, execute(look, _, Z), execute(look, Z, _).

retry :- member(N, [1, 2, 3]), perform(ping, _), writeln(N), N > 3.

next(N) :- retract(count(M)), N is M + 1, assertz(count(N)).

stuck :- perform(never, _).
halve(X, Y) :- Y #= X // 2.
brood :- brood.
