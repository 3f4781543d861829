% However many slots change, they do so in one step.
%$ run
%> 10
%$ check --json --no-reduce
%= verdict=ok
-> create(w, rl("wide.rl")), w:stimulate([go=1], accepted(Changed)), count(Changed), w:value(k, other).
count(Changed) -> print(N) <= length(Changed, N).

never torn <- w:value(go, 1), member(S, [a, b, c, d, e, f, g, h, i]), not w:value(S, 1).
never doubled <- object(w, _), findall(S, w:value(S, _), Slots), not length(Slots, 12).
reachable moved <- w:value(i, 1).
