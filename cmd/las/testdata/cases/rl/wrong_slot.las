%$ run
%! there is no slot moter; did you mean motor?
%= exit=1
-> create(m, rl("conflict.rl")), m:value(moter, _).
