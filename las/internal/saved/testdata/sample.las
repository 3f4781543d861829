% After its first steps this program holds every kind of thing that a state can.
state go/0, kept/1, queue/1.
kept(f(X, X, _, -3, 1.5, "text", 100000000000000000000000, -100000000000000000000000, [a|_])).
queue([1, 2|T] - T).

type box(Tag).
  get(X) -> ready, X = Tag <= -> asked.
#
  X = X -> .
*

ready <= go.
idle ready, _:get(_).
show -> print(K), print(Q) <= kept(K), numbervars(K, 0, _), queue(Q - []).
main -> create(I, interpreter(member(N, [1, 2, 3]), N)) / create(B, box(tag)), I:next(_),
        B:get(X) / ready, I:next(Y), print(X - Y - B), show, random(1, 1000000, R), print(R), create(C, box(c)), print(C).
-> main.
