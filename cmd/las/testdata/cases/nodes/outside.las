% Output keeps its causal order, input is the main node's, and the world's actions can be called from anywhere.
%$ run --state
%> one
%> two
%> end_of_file
%> three
%> visits(2).
visits(0).
visit <= visits(N) -> visits(M), M is N + 1.
type speaker.
  say(X) -> print(X), visit.
  echo -> read_line(Line), print(Line).
#
*
-> create(A, speaker, n1) / create(B, speaker, n2), A:say(one), B:say(two), A:echo, print(three).
