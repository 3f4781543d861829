% A term of over 4 MiB, which Proto.Actor would drop, goes to one node, on to another, and back.
%$ run
%> 6000000
type mirror.
  reflect(X, X) -> .
  via(Other, X, Y) -> Other:reflect(X, Y).
#
*
send(N) -> a:via(b, X, Y), measure(Y, N) <= filler(X).
measure(Y, N) <= string_length(Y, N).
filler(X) <- format(string(X), "~*c", [6000000, 0'x]).
-> create(a, mirror, n1), create(b, mirror, n2), send(N), print(N).
