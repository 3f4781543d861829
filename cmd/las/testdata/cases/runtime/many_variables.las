% An action with thousands of variables is woken by any of them.
%$ run
%> all
%> last
set([]) -> .
set([X|Xs]) -> one(X), set(Xs).
one(1) -> .
all([]) -> print(all).
all([X|Xs]) -> all(Xs) <= nonvar(X).
last(L) -> print(last) <= last(L, X), nonvar(X).
go -> (all(L) / set(L), one(Z)) / last(Longer) <= length(L, 2000), length(Front, 300), append(Front, [Z], Longer).
-> go.
