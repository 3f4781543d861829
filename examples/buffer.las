% A buffer with one place keeps a producer and a consumer in step.
%
%$ run
%> 1
%> 2
%> 3

vacant.

deposit(Item) <= vacant -> holds(Item).
collect(Item) <= holds(Item) -> vacant.

produce(N) -> deposit(N), produce(Next) <= N =< 3, Next is N + 1.
produce(_) -> deposit(done).

consume -> collect(Item), handle(Item).

handle(done) -> .
handle(Item) -> print(Item), consume.

-> produce(1) / consume.
