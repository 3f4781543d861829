% One object calls another, and waits for each reply.
rounds(300000).

type ponger.
  ping(N, Next) <= Next is N + 1.
#
*

type pinger(Other, Rounds).
#
  play(N) -> Other:ping(N, Next), play(Next) <= N < Rounds.
  play(N) -> print(N).
  -> play(0).
*

start(Other) -> create(_, pinger(Other, Rounds)) <= rounds(Rounds).

-> create(Other, ponger), start(Other).
