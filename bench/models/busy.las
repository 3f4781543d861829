% Eight objects that share nothing, each counting in an assertion of its own.
rounds(500000).

type counter.
#
  count(0).
  tick -> tick <= count(N) -> count(Next), rounds(Most), N < Most, Next is N + 1.
  tick -> print(N) <= count(N).
  -> tick.
*

-> each(between(1, 8, _), create(_, counter)).
