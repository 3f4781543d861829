% An agent thinks within the limits of its system.
%$ run --max-inferences 50000
%! the limit of 50000 inferences was reached in brood/0
%= exit=1
%$ run --timeout 50ms --max-inferences 1000000000000
-> create(A, flux("agent.flux", world)), A:run(brood).
