% Each holds its own lock, and calls the other for its lock.
%$ run
%! deadlock: no step is possible, and 2 actions wait
%! waits for the assertion free
%! for b:lock, called by a
%! for a:lock, called by b
%= exit=1
type account(Other).
  lock <= free -> .
  cross -> Other:lock.
#
  free.
*
-> create(a, account(b), n1), create(b, account(a), n2), a:lock, b:lock, a:cross / b:cross.
