% A rule that compares symmetric values tells them apart, though it names none of them.
%$ check --json --starvation --fairness strong
%= exit=1 findings=starvation
node(x). node(y). node(z).
symmetric N <- node(N).
step(N, 1) -> step(N, 2) <= not flag(N), -> flag(N).
step(N, 1) -> step(N, 2) <= flag(M), M @< N.
step(N, 2) -> step(N, 1) <= flag(_) -> .
-> each(node(N), step(N, 1)).
