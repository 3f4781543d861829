% The paper's r1 and r2: the first causes the second.
%$ run --stimulus x=1
%> x=1 y=1 z=1
%$ check
%> stratum 1: r1, r2
%> ok: every response is accepted (2 rules, 3 slots, 1 group)
SLOT x : 0, 1;
SLOT y : 0, 1;
SLOT z : 0, 1;
r1: WHEN x *= 1 IF y |= 0 THEN z := 1;
r2: WHEN z *= 1 IF y |= 0 THEN y := 1;
