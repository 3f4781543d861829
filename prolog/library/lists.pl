% Lists. The list that drives a recursion comes first, where the index tells [] from a cell.

append(Front, Back, Whole) :-
    (   is_list(Front) -> '$prepend'(Front, Back, Whole) ; '$append'(Front, Back, Whole) ).

'$append'([], Back, Back).
'$append'([X|Front], Back, [X|Whole]) :- '$append'(Front, Back, Whole).

append(Parts, Whole) :- must_be(list, Parts), '$append_all'(Parts, Whole).

'$append_all'([], []).
'$append_all'([Part|Parts], Whole) :- append(Part, Rest, Whole), '$append_all'(Parts, Rest).

prefix(Front, Whole) :- append(Front, _, Whole).

proper_length(List, N) :- is_list(List), length(List, N).

same_length([], []).
same_length([_|Xs], [_|Ys]) :- same_length(Xs, Ys).

last([X|Xs], Last) :- '$last'(Xs, X, Last).

'$last'([], X, X).
'$last'([X|Xs], _, Last) :- '$last'(Xs, X, Last).

nextto(X, Y, List) :- append(_, [X, Y|_], List).

reverse(List, Reversed) :-
    (   is_list(List) -> true ; same_length(List, Reversed) ),
    '$reverse'(List, [], Reversed).

'$reverse'([], Done, Done).
'$reverse'([X|Xs], Done, Reversed) :- '$reverse'(Xs, [X|Done], Reversed).

nth0(Index, List, X, Rest) :- '$take_nth'(Index, 0, nonneg, List, X, Rest).
nth1(Index, List, X, Rest) :- '$take_nth'(Index, 1, positive_integer, List, X, Rest).

'$take_nth'(Index, Base, Type, List, X, Rest) :-
    (   var(Index)
    ->  List = [Y|Ys], '$take_any'(Ys, Y, Base, Index, X, Rest)
    ;   must_be(Type, Index), Skip is Index - Base, '$take_after'(Skip, List, X, Rest)
    ).

'$take_any'(Ys, X, Index, Index, X, Ys).
'$take_any'([Z|Zs], Y, Here, Index, X, [Y|Rest]) :-
    Next is Here + 1, '$take_any'(Zs, Z, Next, Index, X, Rest).

'$take_after'(Skip, [Y|Ys], X, Rest) :-
    (   Skip =:= 0
    ->  X = Y, Rest = Ys
    ;   Rest = [Y|Later], Fewer is Skip - 1, '$take_after'(Fewer, Ys, X, Later)
    ).

select(X, [Y|Ys], Rest) :- '$select'(Ys, Y, X, Rest).

'$select'(Ys, X, X, Ys).
'$select'([Z|Zs], Y, X, [Y|Rest]) :- '$select'(Zs, Z, X, Rest).

select(Old, [X|Xs], New, [Y|Ys]) :- '$replace'(Xs, X, Old, New, Y, Ys).

'$replace'(Xs, Old, Old, New, New, Xs).
'$replace'([Z|Zs], X, Old, New, X, [Y|Ys]) :- '$replace'(Zs, Z, Old, New, Y, Ys).

selectchk(X, List, Rest) :- select(X, List, Found), !, Rest = Found.
selectchk(Old, Xs, New, Ys) :- select(Old, Xs, New, Ys), !.

permutation(Xs, Ys) :-
    must_be(list_or_partial_list, Xs),
    must_be(list_or_partial_list, Ys),
    same_length(Xs, Ys),
    '$permute'(Ys, Xs).

'$permute'([], []).
'$permute'([Y|Ys], Pool) :- select(Y, Pool, Left), '$permute'(Ys, Left).

delete([], _, []).
delete([X|Xs], Pattern, Kept) :-
    (   X \= Pattern -> Kept = [X|Rest] ; Kept = Rest ),
    delete(Xs, Pattern, Rest).

subtract([], _, []).
subtract([X|Xs], Ys, Kept) :-
    (   memberchk(X, Ys) -> Kept = Rest ; Kept = [X|Rest] ),
    subtract(Xs, Ys, Rest).

intersection([], _, []).
intersection([X|Xs], Ys, Common) :-
    (   memberchk(X, Ys) -> Common = [X|Rest] ; Common = Rest ),
    intersection(Xs, Ys, Rest).

union(Xs, Ys, All) :- subtract(Xs, Ys, Own), append(Own, Ys, All).

subset([], _).
subset([X|Xs], Ys) :- memberchk(X, Ys), subset(Xs, Ys).

is_set(List) :- is_list(List), sort(List, Set), same_length(List, Set).

flatten(Tree, List) :- '$leaves'([Tree], Leaves), List = Leaves.

'$leaves'([], []).
'$leaves'([Tree|Trees], Leaves) :-
    (   nonvar(Tree), Tree = [Left|Right] -> '$leaves'([Left, Right|Trees], Leaves)
    ;   Tree == [] -> '$leaves'(Trees, Leaves)
    ;   Leaves = [Tree|Rest], '$leaves'(Trees, Rest)
    ).

clumped([], []).
clumped([X|Xs], Runs) :- '$runs'(Xs, X, 1, Runs).

'$runs'([], X, N, [X-N]).
'$runs'([Y|Ys], X, N, Runs) :-
    (   X == Y -> More is N + 1, '$runs'(Ys, X, More, Runs)
    ;   Runs = [X-N|Rest], '$runs'(Ys, Y, 1, Rest)
    ).

sum_list(Numbers, Sum) :- '$sum'(Numbers, 0, Sum).
sumlist(Numbers, Sum) :- '$sum'(Numbers, 0, Sum).
max_list([X|Xs], Max) :- '$max'(Xs, X, Max).
min_list([X|Xs], Min) :- '$min'(Xs, X, Min).

'$sum'([], Sum, Sum).
'$sum'([X|Xs], SoFar, Sum) :- Next is SoFar + X, '$sum'(Xs, Next, Sum).

'$max'([], Max, Max).
'$max'([X|Xs], SoFar, Max) :- Next is max(SoFar, X), '$max'(Xs, Next, Max).

'$min'([], Min, Min).
'$min'([X|Xs], SoFar, Min) :- Next is min(SoFar, X), '$min'(Xs, Next, Min).

max_member(Max, List) :- max_member(@=<, Max, List).
min_member(Min, List) :- min_member(@=<, Min, List).
max_member(AtMost, Max, [X|Xs]) :- foldl('$greater'(AtMost), Xs, X, Max).
min_member(AtMost, Min, [X|Xs]) :- foldl('$lesser'(AtMost), Xs, X, Min).

'$greater'(AtMost, X, Best, Next) :- ( call(AtMost, X, Best) -> Next = Best ; Next = X ).
'$lesser'(AtMost, X, Best, Next) :- ( call(AtMost, Best, X) -> Next = Best ; Next = X ).

pairs_keys_values([], [], []).
pairs_keys_values([K-V|Pairs], [K|Ks], [V|Vs]) :- pairs_keys_values(Pairs, Ks, Vs).

pairs_keys(Pairs, Keys) :- pairs_keys_values(Pairs, Keys, _).
pairs_values(Pairs, Values) :- pairs_keys_values(Pairs, _, Values).

transpose_pairs(Pairs, Transposed) :-
    pairs_keys_values(Pairs, Keys, Values),
    pairs_keys_values(Swapped, Values, Keys),
    keysort(Swapped, Transposed).

map_list_to_pairs(KeyOf, Values, Pairs) :-
    maplist(KeyOf, Values, Keys),
    pairs_keys_values(Pairs, Keys, Values).

group_pairs_by_key([], []).
group_pairs_by_key([K-V|Pairs], [K-[V|Vs]|Groups]) :- '$groups'(Pairs, K, Vs, Groups).

'$groups'([], _, [], []).
'$groups'([K-V|Pairs], Open, Values, Groups) :-
    (   K == Open -> Values = [V|Vs], Later = Groups ; Values = [], Groups = [K-[V|Vs]|Later] ),
    '$groups'(Pairs, K, Vs, Later).
