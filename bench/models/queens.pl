% Counts the ways to place N queens.
pick(X, [X|Xs], Xs).
pick(X, [Y|Ys], [Y|Zs]) :- pick(X, Ys, Zs).

safe([], _, _).
safe([Other|Others], Row, Distance) :-
    Row =\= Other + Distance, Row =\= Other - Distance, Further is Distance + 1, safe(Others, Row, Further).

place([], _).
place([R|Rs], Placed) :- pick(Row, [R|Rs], Rest), safe(Placed, Row, 1), place(Rest, [Row|Placed]).

main(N, Count) :- numlist(1, N, Rows), aggregate_all(count, place(Rows, []), Count).
