% Sets as lists in the standard order, without duplicates.

list_to_ord_set(List, Set) :- sort(List, Set).

is_ordset(Set) :- is_list(Set), sort(Set, Sorted), Sorted == Set.

ord_empty([]).

ord_memberchk(X, [Y|Ys]) :- ( X @> Y -> ord_memberchk(X, Ys) ; X == Y ).

ord_add_element(Set, X, More) :- ord_union(Set, [X], More).
ord_del_element(Set, X, Fewer) :- ord_subtract(Set, [X], Fewer).
ord_selectchk(X, Set, Fewer) :- ord_memberchk(X, Set), ord_subtract(Set, [X], Fewer).

ord_union(Sets, Union) :- append(Sets, All), sort(All, Union).

ord_union(Xs, Ys, Set) :- '$venn'(Xs, Ys, keep, keep, keep, Set).
ord_intersection(Xs, Ys, Set) :- '$venn'(Xs, Ys, drop, keep, drop, Set).
ord_subtract(Xs, Ys, Set) :- '$venn'(Xs, Ys, keep, drop, drop, Set).
ord_symdiff(Xs, Ys, Set) :- '$venn'(Xs, Ys, keep, drop, keep, Set).

ord_subset(Xs, Ys) :- ord_subtract(Xs, Ys, []).
ord_disjoint(Xs, Ys) :- ord_intersection(Xs, Ys, []).
ord_intersect(Xs, Ys) :- \+ ord_disjoint(Xs, Ys).

% '$venn'(+Xs, +Ys, +Left, +Both, +Right, -Set): Left, Both and Right say whether to keep or drop
% the items that are only in Xs, in both, and only in Ys.
'$venn'([], Ys, _, _, Right, Set) :- '$venn_rest'(Right, Ys, Set).
'$venn'([X|Xs], Others, Left, Both, Right, Set) :-
    (   Others = [Y|Ys]
    ->  (   X @< Y -> '$venn_item'(Left, X, Set, Rest), '$venn'(Xs, Others, Left, Both, Right, Rest)
        ;   X == Y -> '$venn_item'(Both, X, Set, Rest), '$venn'(Xs, Ys, Left, Both, Right, Rest)
        ;   '$venn_item'(Right, Y, Set, Rest), '$venn'([X|Xs], Ys, Left, Both, Right, Rest)
        )
    ;   Others == [], '$venn_rest'(Left, [X|Xs], Set)
    ).

'$venn_item'(keep, X, [X|Set], Set).
'$venn_item'(drop, _, Set, Set).

'$venn_rest'(keep, Set, Set).
'$venn_rest'(drop, _, []).
