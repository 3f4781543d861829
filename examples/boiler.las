% An LPS monitor as an object. A sensor feeds it any readings, for ever, and its actions are calls on a
% valve. The valve takes only the call that changes it, so a monitor that repeated itself would deadlock.
%$ check --json
%= verdict=ok findings=none

type valve.
  vent <= position(shut) -> position(open).
  shut <= position(open) -> position(shut).
#
  position(shut).
*

sense -> monitor:observe(Reading), monitor:tick, sense <= member(Reading, [high, low]).

-> create(valve, valve), create(monitor, lps("boiler.lps", valve)), sense.

reachable vents <- valve:position(open), monitor:holds(open).
