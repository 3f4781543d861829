%$ run
%! yse is not a value of up; did you mean yes?
%= exit=1
%$ check --json
%= exit=1 findings=fault
-> create(m, rl("conflict.rl")), m:stimulate([up=yse], _).
