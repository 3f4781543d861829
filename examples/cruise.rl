% A cruise control. The brake always wins, even over a button pressed in the same instant.
%$ run --stimulus button=set --stimulus gap=short --stimulus gap=long --stimulus brake=on
%> button=set cruise=active lamp=green throttle=hold
%> gap=short throttle=ease
%> gap=long throttle=hold
%> brake=on cruise=standby lamp=amber throttle=driver
%$ run --stimulus button=set,brake=on
%> brake=on button=set
%$ check --json
%= verdict=ok
SLOT brake : off, on;
SLOT button : none, set, cancel;
SLOT gap : long, short;
SLOT cruise : off, active, standby;
SLOT throttle : driver, hold, ease;
SLOT lamp : dark, green, amber;

engage:  WHEN button *= set IF brake |= off AND NOT brake *= on AND gap |= long AND NOT gap *= short
         THEN cruise := active;
cancel:  WHEN button *= cancel IF TRUE THEN cruise := off;
yield:   WHEN brake *= on IF cruise |= active AND NOT button *= cancel THEN cruise := standby;

take:    WHEN cruise *= active IF TRUE THEN {throttle := hold, lamp := green};
pause:   WHEN cruise *= standby IF TRUE THEN {throttle := driver, lamp := amber};
release: WHEN cruise *= off IF TRUE THEN {throttle := driver, lamp := dark};

follow:  WHEN gap *= short IF cruise |= active AND NOT cruise *= standby AND NOT cruise *= off
         THEN throttle := ease;
recover: WHEN gap *= long IF cruise |= active AND NOT cruise *= standby AND NOT cruise *= off
         THEN throttle := hold;
