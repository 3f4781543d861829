% Only instances of a pattern are excused, in the pattern's own scope or for an excused call.
%$ run --set 'do(serve(a))'
%$ run --set 'do(serve(_))'
%= exit=1
%$ run --set 'do((create(o, desk(1)), o:queue(1)))'
%$ run --set 'do((create(o, desk(1)), o:queue(2)))'
%! queue(2) in o
%= exit=1
%$ run --set 'do((create(o, desk(1)), o:relay))'
%$ run --set 'do((create(o, desk(1)), o:serve(a)))'
%! serve(a) in o
%= exit=1
do(serve(a)).
state work/0.
idle serve(a).
idle _:relay.
serve(_) <= work.
type desk(K).
  queue(_) <= work.
  serve(_) <= work.
  relay -> world:serve(b).
#
  idle queue(K).
*
main -> Action <= do(Action).
-> main.
