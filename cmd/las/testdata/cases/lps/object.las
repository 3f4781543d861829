% The file's own observations count as well. A tick ends when its calls on Out have.
%$ run
%> level(0)
%> pump(3)
%> pump(3)
%> level(2)
%> true
%> pump(3)
%> pump(3)
%> false
pump(N) -> print(pump(N)).
-> create(M, lps("tank.lps", world)), M:holds(level(A)), print(level(A)),
   M:tick, M:observe(leak(4)), M:tick, M:holds(level(B)), print(level(B)),
   M:holds(low, C), print(C), M:tick, M:tick, M:holds(low, D), print(D).
