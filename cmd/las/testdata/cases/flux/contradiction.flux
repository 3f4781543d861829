% A contradiction is named whichever of its halves comes last.
%$ run
%! inconsistent knowledge: holds(wet,_) contradicts what was known
%= exit=1
%$ query 'or_holds([wet], Z), not_holds_all(at(_), Z), holds(at(X), Z, _)'
%! inconsistent knowledge: holds(at(
%= exit=1
%$ query 'X :: 1..2, not_holds(at(1), Z), not_holds(at(2), Z), holds(at(X), Z)'
%! inconsistent knowledge: holds(at(
%= exit=1
%$ query 'Z = [wet|T], duplicate_free(Z), holds(F, Z), F == wet, not_holds(F, Z)'
%! inconsistent knowledge: not_holds(wet,_)
%= exit=1
main :- not_holds(wet, Z), holds(wet, Z).
