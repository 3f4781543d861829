% Solutions that are few enough, but too large together, meet the memory limit of one goal.
%$ run --max-goal-memory 4MiB
%! the memory limit of 4 MiB was reached
%= exit=1
initially row(L) <- length(L, 1000), between(1, 1000000, _).
