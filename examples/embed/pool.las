% A connection pool with a circuit breaker. pool.go embeds this file, and supplies dial/2 and exchange/4.
%
%$ check --set 'clients(3)' --json
%= verdict=ok

% The breaker opens after Threshold failures in a row. Cooldown milliseconds later it lets one request
% through as a probe, whose outcome closes it or opens it again.
type pool(Size, Threshold, Cooldown).
  % A request that waits for a slot has taken no step, so its caller can still withdraw it.
  request(_, rejected, "") <= breaker(State), memberchk(State, [open, probing]).
  request(Query, Outcome, Reply) -> serve(Slot, Link, Query, Outcome, Reply), count(Outcome) <=
      breaker(closed(_)), free(Link, Slot) -> busy(Slot).
  request(Query, Outcome, Reply) -> serve(Slot, Link, Query, Outcome, Reply), probed(Outcome) <=
      breaker(half_open) -> breaker(probing), free(Link, Slot) -> busy(Slot).
#
  % Assertions match in the standard order, so a connected slot is taken before a disconnected one.
  initially free(disconnected, Slot) <- between(1, Size, Slot).
  breaker(closed(0)).

  serve(Slot, connected, Query, Outcome, Reply) ->
      exchange(Slot, Query, Reply, Ok), release(Slot, Ok, Outcome).
  serve(Slot, disconnected, Query, Outcome, Reply) ->
      dial(Slot, Ok), dialled(Ok, Slot, Query, Outcome, Reply).

  dialled(true, Slot, Query, Outcome, Reply) -> serve(Slot, connected, Query, Outcome, Reply).
  dialled(false, Slot, _, Outcome, "") -> release(Slot, false, Outcome).

  release(Slot, true, answered) <= busy(Slot) -> free(connected, Slot).
  release(Slot, false, failed) <= busy(Slot) -> free(disconnected, Slot).

  count(answered) <= breaker(closed(_)) -> breaker(closed(0)).
  count(failed) <= breaker(closed(N)) -> breaker(closed(M)), M is N + 1, M < Threshold.
  count(failed) <= breaker(closed(_)) -> breaker(open).
  count(_) -> .

  probed(answered) <= breaker(probing) -> breaker(closed(0)).
  probed(failed) <= breaker(probing) -> breaker(open).

  cool -> sleep(Cooldown), half_open, cool <= breaker(open).
  half_open <= breaker(open) -> breaker(half_open).
  idle cool.
  -> cool.
*

% The models of the Go actions: either may fail at any time.
dial(_Slot, Ok) <= member(Ok, [true, false]).
exchange(_Slot, _Query, "", Ok) <= member(Ok, [true, false]).

% A check sets clients/1, to have that many use a small pool for ever. In production nothing starts here.
clients(0).
-> rehearse.
rehearse -> create(pool, pool(2, 2, 0)), each(between(1, N, _), client) <= clients(N), N > 0.
rehearse -> .
client -> pool:request("", _, _), client.

% pool.go uses a slot's connection without a lock, on the strength of the first property.
always slots_are_exclusive <-
    forall((object(P, pool(Size, _, _)), between(1, Size, Slot)),
           findall(x, (P:busy(Slot) ; P:free(_, Slot)), [x])).
always one_breaker <- forall(object(P, _), findall(x, P:breaker(_), [x])).
reachable breaker_probes <- pool:breaker(probing).
progress breaker_cools <- pool:breaker(open) ~> pool:breaker(half_open).
