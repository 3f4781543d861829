% An action that is only known when it is stepped gets the nearest name too, but no internal one.
%$ run --set 'slip(till:rnig)'
%= exit=1
%! type till has no action rnig/0; did you mean ring/0?
%$ run --set 'slip(till:ring(1))'
%= exit=1
%! type till has no action ring/1; did you mean ring/0?
%$ run --set 'slip(till:rint)'
%= exit=1
%! did you mean ring/0?
%$ run --set 'slip(prnit(x))'
%= exit=1
%! undefined action prnit/1; did you mean print/1?
slip(till:ring).
type till.
  ring -> rint(1).
#
  rint(_) -> .
*
go -> Action <= slip(Action).
-> create(till, till), go.
