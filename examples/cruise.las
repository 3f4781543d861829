% A foot, a hand and a radar act on the cruise control of cruise.rl, in any order.
%$ run
%> at the end the brake is off
%$ check --json
%= verdict=ok

-> create(car, rl("cruise.rl")),
   (foot / hand / radar),
   car:value(brake, B),
   format("at the end the brake is ~w~n", [B]).

foot -> signal(brake = on), signal(brake = off).
hand -> signal(button = set), signal(button = cancel).
radar -> signal(gap = short), signal(gap = long).

signal(Change) -> car:stimulate([Change], accepted(_)).

never throttle_against_brake <- car:value(brake, on), not car:value(throttle, driver).
reachable following <- car:value(throttle, ease).
