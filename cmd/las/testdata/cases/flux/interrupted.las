% An abort ends the run that waits, and the agent serves later calls; so does the death of an environment.
%$ run
%> false
%> 1
%> false
%$ check --json
%= verdict=ok findings=none
state asked/0.
type wall.
  perform(never, _) -> wait <= -> world:asked.
#
  wait <= fail.
*
idle _.
when_asked <= asked -> .
-> create(w, wall), create(a, flux("agent.flux", w)),
   (try(a:run(stuck), First), print(First)) / (when_asked, a:abort),
   a:run(next(N)), print(N),
   (try(a:run(stuck), Second), print(Second)) / (when_asked, kill(w)).
