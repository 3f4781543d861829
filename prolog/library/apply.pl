% Predicates that call a goal on the items of lists, and lambdas.

maplist(G, As) :- '$map'(As, G).
maplist(G, As, Bs) :- '$map'(As, Bs, G).
maplist(G, As, Bs, Cs) :- '$map'(As, Bs, Cs, G).
maplist(G, As, Bs, Cs, Ds) :- '$map'(As, Bs, Cs, Ds, G).

'$map'([], _).
'$map'([A|As], G) :- call(G, A), '$map'(As, G).
'$map'([], [], _).
'$map'([A|As], [B|Bs], G) :- call(G, A, B), '$map'(As, Bs, G).
'$map'([], [], [], _).
'$map'([A|As], [B|Bs], [C|Cs], G) :- call(G, A, B, C), '$map'(As, Bs, Cs, G).
'$map'([], [], [], [], _).
'$map'([A|As], [B|Bs], [C|Cs], [D|Ds], G) :- call(G, A, B, C, D), '$map'(As, Bs, Cs, Ds, G).

foldl(G, As, Start, End) :- '$fold'(As, G, Start, End).
foldl(G, As, Bs, Start, End) :- '$fold'(As, Bs, G, Start, End).
foldl(G, As, Bs, Cs, Start, End) :- '$fold'(As, Bs, Cs, G, Start, End).

'$fold'([], _, End, End).
'$fold'([A|As], G, Now, End) :- call(G, A, Now, Next), '$fold'(As, G, Next, End).
'$fold'([], [], _, End, End).
'$fold'([A|As], [B|Bs], G, Now, End) :- call(G, A, B, Now, Next), '$fold'(As, Bs, G, Next, End).
'$fold'([], [], [], _, End, End).
'$fold'([A|As], [B|Bs], [C|Cs], G, Now, End) :-
    call(G, A, B, C, Now, Next), '$fold'(As, Bs, Cs, G, Next, End).

scanl(G, Xs, Start, [Start|Steps]) :- '$scan'(Xs, G, Start, Steps).

'$scan'([], _, _, []).
'$scan'([X|Xs], G, Now, [Next|Steps]) :- call(G, X, Now, Next), '$scan'(Xs, G, Next, Steps).

include(Test, Xs, In) :- '$partition'(Xs, Test, In, _).
exclude(Test, Xs, Out) :- '$partition'(Xs, Test, _, Out).
partition(Test, Xs, In, Out) :- '$partition'(Xs, Test, In, Out).

'$partition'([], _, [], []).
'$partition'([X|Xs], Test, In, Out) :-
    (   call(Test, X) -> In = [X|More], '$partition'(Xs, Test, More, Out)
    ;   Out = [X|More], '$partition'(Xs, Test, In, More)
    ).

partition(OrderOf, Xs, Less, Equal, Greater) :-
    foldl('$file'(OrderOf), Xs, Less-Equal-Greater, []-[]-[]).

'$file'(OrderOf, X, Open, Left) :- call(OrderOf, X, Order), '$file_under'(Order, X, Open, Left).

'$file_under'(<, X, [X|L]-E-G, L-E-G).
'$file_under'(=, X, L-[X|E]-G, L-E-G).
'$file_under'(>, X, L-E-[X|G], L-E-G).

convlist(G, Xs, Ys) :- foldl('$convert'(G), Xs, Ys, []).

'$convert'(G, X, Ys, Rest) :- ( call(G, X, Y) -> Ys = [Y|Rest] ; Ys = Rest ).

apply(G, Extra) :- '$extend'(G, Extra, Goal), call(Goal).

% Merges neighbouring runs until one is left. Of two items that compare equal, the later is dropped.
predsort(Compare, List, Sorted) :-
    must_be(list, List),
    maplist('$singleton', List, Runs),
    '$merge_all'(Runs, Compare, Merged), !,
    Sorted = Merged.

'$singleton'(X, [X]).

'$merge_all'([], _, []).
'$merge_all'([Run|Runs], Compare, Sorted) :-
    (   Runs == [] -> Sorted = Run
    ;   '$merge_pairs'([Run|Runs], Compare, Fewer), '$merge_all'(Fewer, Compare, Sorted)
    ).

'$merge_pairs'(Runs, Compare, Merged) :-
    (   Runs = [Xs, Ys|Rest]
    ->  Merged = [Zs|More], '$merge'(Xs, Ys, Compare, Zs), '$merge_pairs'(Rest, Compare, More)
    ;   Merged = Runs
    ).

'$merge'(Left, Right, Compare, Merged) :-
    (   Left = [X|Xs], Right = [Y|Ys]
    ->  call(Compare, Order, X, Y),
        (   Order == (<) -> Merged = [X|Zs], '$merge'(Xs, Right, Compare, Zs)
        ;   Order == (>) -> Merged = [Y|Zs], '$merge'(Left, Ys, Compare, Zs)
        ;   Order == (=), '$merge'(Left, Ys, Compare, Merged)
        )
    ;   Left == [] -> Merged = Right
    ;   Merged = Left
    ).

>>(Head, Body) :- '$lambda'(Head, Body, [], Goal), call(Goal).
>>(Head, Body, A) :- '$lambda'(Head, Body, [A], Goal), call(Goal).
>>(Head, Body, A, B) :- '$lambda'(Head, Body, [A, B], Goal), call(Goal).
>>(Head, Body, A, B, C) :- '$lambda'(Head, Body, [A, B, C], Goal), call(Goal).
>>(Head, Body, A, B, C, D) :- '$lambda'(Head, Body, [A, B, C, D], Goal), call(Goal).
>>(Head, Body, A, B, C, D, E) :- '$lambda'(Head, Body, [A, B, C, D, E], Goal), call(Goal).
>>(Head, Body, A, B, C, D, E, F) :- '$lambda'(Head, Body, [A, B, C, D, E, F], Goal), call(Goal).
