% An abort withdraws the call that has not stepped, and lets the other run on unheard.
%$ run --state
%> false
%> done(begun).
%> open.
type server.
  unbegun <= world:open, -> world:done(unbegun).
  begun -> finish <= -> world:started.
#
  finish <= world:open, -> world:done(begun).
*
type client.
  go -> s:unbegun / s:begun, print(never).
#
*
stop -> c:abort, open <= started -> .
open <= -> open.
-> create(s, server) / create(c, client), (try(c:go, B), print(B)) / stop.
