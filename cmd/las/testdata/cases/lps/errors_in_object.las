%$ run
%! errors.lps:11:1: maxRealTime/1 is not supported
%! errors_in_object.las:5:55: cannot read absent.lps
%= exit=2
-> create(a, lps("errors.lps", world)), create(b, lps("absent.lps", world)).
