% bounded_buffer.las with a bug: a change wakes only one sleeper, any one. A producer may wake a
% producer, and then all can fall asleep. It takes more threads than twice the capacity.
%
%$ check --json
%= exit=1 findings=deadlock
%$ check --json --set 'capacity(2)'
%= verdict=ok

capacity(1).
producers(2).
consumers(2).

thread(producer(I)) <- producers(N), between(1, N, I).
thread(consumer(I)) <- consumers(N), between(1, N, I).

change(producer(_), Old, New) <- capacity(Most), Old < Most, New is Old + 1.
change(consumer(_), Old, New) <- Old > 0, New is Old - 1.

% notify(Asleep, StillAsleep)
notify([], []).
notify(Asleep, Still) <- select(_, Asleep, Still).

items(0).
sleepers([]).

use(Thread) -> use(Thread) <=
    items(Old) -> items(New),
    change(Thread, Old, New),
    sleepers(Asleep) -> sleepers(Still),
    notify(Asleep, Still).
use(Thread) -> wake(Thread), use(Thread) <=
    sleepers(Others) -> sleepers(All), ord_add_element(Others, Thread, All).

wake(Thread) <= sleepers(Asleep), not memberchk(Thread, Asleep).

always within_bounds <- items(N), capacity(Most), between(0, Most, N).
reachable full <- capacity(Most), items(Most).

-> each(thread(Thread), use(Thread)).
