% Runs at once take turns, and an agent with no run under way forgets its history, so the states are few.
%$ check --json --starvation
%= verdict=ok findings=none
perform(look, [Lit]) <= member(Lit, [true, false]).
loop -> a:run(peek(_)) / a:run(peek(_)), loop.
-> create(a, flux("agent.flux", world)), loop.
