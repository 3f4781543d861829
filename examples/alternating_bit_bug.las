% alternating_bit.las with a bug: the sender ignores the bit of an acknowledgement. The answer to a
% repeated packet then passes for the answer to the next one, which never arrives.
%
%$ check --json
%= exit=1 findings=progress:all_delivered

messages(2).
capacity(2).
most_losses(1).

idle repeat_current.
idle receive(_, _).

queue(data, []).
queue(acks, []).
initially may_lose(N) <- most_losses(N).

send(Channel, Packet) -> carry(Fate, Channel, Packet) <= member(Fate, [arrives, lost]).

% Losses are rationed, since nothing gets through a channel that may lose everything.
carry(lost, _, _) <= may_lose(N) -> may_lose(Fewer), N > 0, Fewer is N - 1.
carry(_, Channel, Packet) <=
    queue(Channel, Old) -> queue(Channel, New),
    length(Old, Length),
    capacity(Most),
    Length < Most,
    append(Old, [Packet], New).

receive(Channel, Packet) <= queue(Channel, [Packet | Rest]) -> queue(Channel, Rest).

current(1, 0).

repeat_current -> send(data, packet(N, Bit)), repeat_current <=
    current(N, Bit), messages(Last), N =< Last.

collect_acks -> receive(acks, Bit), acknowledged(Bit), collect_acks.

acknowledged(_) <= current(N, Bit) -> current(Next, Flipped), Next is N + 1, Flipped is 1 - Bit.

delivered([]).

receiver(Expected) ->
    receive(data, packet(N, Bit)), accept(N, Bit, Expected, Next), send(acks, Bit), receiver(Next).

accept(N, Bit, Bit, Next) <=
    delivered(Old) -> delivered(New), append(Old, [N], New), Next is 1 - Bit.
accept(_, _, Expected, Expected) -> .

always in_order <- delivered(List), forall(nth1(I, List, N), I =:= N).
progress all_delivered <- true ~> (delivered(List), messages(Last), length(List, Last)).

-> repeat_current / collect_acks / receiver(0).
