% Rivals for two tools. Whoever cannot take both takes neither, and tries again.
%$ run --events
%> 2 take(kim,drill)
%> 2 take(kim,saw)
%> 3 return(drill)
%> 3 return(saw)
%> 4 take(joe,drill)
%> 4 take(joe,saw)
%> 5 return(drill)
%> 5 return(saw)
%$ run --state
%! unknown flag: --state
%= exit=2
%$ check
%! forks.pl is an LPS program, which `las check` does not take
%= exit=2
:- expects_dialect(lps).
:- use_module(library(lists)).
fluents free(_).
actions take(_Who, _Tool), return(_).
initially free(saw), free(drill).
take(_, Tool) terminates free(Tool).
return(Tool) initiates free(Tool).
false take(_, Tool), not free(Tool).
false take(A, Tool), take(B, Tool), A \= B.
if member(Who, [joe, kim])
then take(Who, saw) from T1 to T2, take(Who, drill) from T1 to T2, return(saw) from T2, return(drill) from T2.
d(free(Tool), [type:circle, label:Tool]) :- not_defined_anywhere.
