% A goal that can no longer be met is a fault of the tick.
%$ run
%! a goal of this rule can no longer be met
%= exit=1
%$ check --json
%= exit=1 findings=fault
knock -> .
loop(M) -> M:tick, loop(M).
-> create(M, lps("unmet.lps", world)), loop(M).
