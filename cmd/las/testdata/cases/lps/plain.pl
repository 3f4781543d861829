% A .pl file that names no dialect is a LAS program.
%$ run --state --steps 5
%> done.
%$ query 'X = 1'
%> X = 1
%$ run --events
%! only if it says :- expects_dialect(lps).
%= exit=2
go <= -> done.
-> go.
