%$ run
%! perform/2
%= exit=1
type rock.
  sit -> .
#
*
-> create(R, rock), create(A, flux("agent.flux", R)), A:run(peek(_)).
