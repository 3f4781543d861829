%$ run
%! errors.rl:13:14: x is a value of a already
%! cannot read absent.rl
%= exit=2
-> create(_, rl("errors.rl")), create(_, rl("absent.rl")).
