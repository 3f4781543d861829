% An object works within the limits of its system.
%$ run
%> 200000
%$ run --max-goal-memory 1MiB
%! the memory limit of 1 MiB was reached
%= exit=1
%$ check --max-goal-memory 1MiB --json
%= exit=1 findings=fault
type counter.
  count(N) -> print(N).
#
*
-> create(C, counter), create(M, lps("hoard.lps", C)), M:tick.
