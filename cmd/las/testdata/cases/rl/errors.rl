% All errors come at once.
%$ check
%! errors.rl:13:14: x is a value of a already
%! errors.rl:14:6: slot a is declared twice
%! errors.rl:15:8: expected *= (a trigger is a change), found "|="
%! errors.rl:16:14: shutt is not a value of door; did you mean shut?
%! errors.rl:17:35: several assignments go in braces
%! errors.rl:18:32: expected ";" before "r"
%! errors.rl:19:28: NOT applies to one test
%! errors.rl:20:13: expected IF and a condition
%= exit=2
SLOT door : open, shut;
SLOT a : x,  x;
SLOT a : y;
WHEN b |= 1 IF TRUE THEN c := 1;
WHEN door *= shutt IF TRUE THEN c := 1;
WHEN b *= 1 IF TRUE THEN    c := 1, d := 1;
WHEN b *= 1 IF TRUE THEN c := 1 r:
WHEN b *= 1 IF NOT (c |= 1 AND d |= 1) THEN c := 1;
WHEN b *= 1 THEN c := 1;
