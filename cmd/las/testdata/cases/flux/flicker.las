% A sensor that may contradict itself: the first solution hides it, and the explorers find it.
%$ run
%> looking
%$ check --json
%= exit=1 verdict=violated findings=fault
%$ stress --json
%= exit=1 verdict=violated findings=fault
type lamp.
  perform(look, [Lit]) <= member(Lit, [true, false]).
#
*
-> create(Lamp, lamp), create(A, flux("agent.flux", Lamp)), A:run(twice).
