% Accepted and refused responses. A refused one changes nothing, not even its own slots.
%$ run
%> accepted([motor=raise,up=yes])
%> accepted([])
%> refused(conflict(motor,[line(7),line(8)]))
%> no-still
%> refused(undecided([fan,pump],[line(7),line(8)]))
%> accepted([x=1,y=1,z=1])
%$ check --json
%= verdict=ok
-> create(a, rl("conflict.rl")), create(b, rl("conflict.rl")), create(c, rl("circular.rl")), create(d, rl("paper_chain.rl")),
   show(a, [up=yes]), show(a, [up=yes]), show(b, [up=yes, down=yes]),
   b:value(up, U), b:value(motor, M), print(U-M),
   show(c, [power=on]), show(d, [x=1]).

show(O, Changes) -> O:stimulate(Changes, Response), print(Response).
