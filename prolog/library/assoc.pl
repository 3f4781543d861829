% Maps from keys to values, as treaps: `t` is empty, and t(Key, Value, Left, Right) is a search tree
% by its keys and a heap by their hashes. The shape depends on the keys alone, not on the order of
% the updates, so equal maps are equal terms and a state that holds one is explored once.

empty_assoc(t).

is_assoc(Assoc) :- nonvar(Assoc), ( Assoc = t -> true ; Assoc = t(_, _, _, _) ).

'$must_be_assoc'(Assoc) :-
    (   is_assoc(Assoc) -> true ; must_be(nonvar, Assoc), type_error(btree, Assoc) ).

get_assoc(Key, Assoc, Value) :- '$must_be_assoc'(Assoc), '$get'(Assoc, Key, Value).

'$get'(t(K, V, Left, Right), Key, Value) :-
    (   Key @< K -> '$get'(Left, Key, Value)
    ;   Key == K -> Value = V
    ;   '$get'(Right, Key, Value)
    ).

put_assoc(Key, Assoc, Value, New) :- '$must_be_assoc'(Assoc), '$put'(Assoc, Key, Value, New).

'$put'(t, Key, Value, t(Key, Value, t, t)).
'$put'(t(K, V, Left, Right), Key, Value, New) :-
    (   Key == K -> New = t(K, Value, Left, Right)
    ;   '$outranks'(Key, K) -> New = t(Key, Value, Below, Above), '$split'(t(K, V, Left, Right), Key, Below, Above)
    ;   Key @< K -> New = t(K, V, Side, Right), '$put'(Left, Key, Value, Side)
    ;   New = t(K, V, Left, Side), '$put'(Right, Key, Value, Side)
    ).

'$split'(t, _, t, t).
'$split'(t(K, V, Left, Right), Key, Below, Above) :-
    (   K @< Key -> Below = t(K, V, Left, Side), '$split'(Right, Key, Side, Above)
    ;   K == Key -> Below = Left, Above = Right
    ;   Above = t(K, V, Side, Right), '$split'(Left, Key, Below, Side)
    ).

del_assoc(Key, Assoc, Value, New) :- '$must_be_assoc'(Assoc), '$delete'(Assoc, Key, Value, New).

'$delete'(t(K, V, Left, Right), Key, Value, New) :-
    (   Key == K -> Value = V, '$join'(Left, Right, New)
    ;   Key @< K -> New = t(K, V, Side, Right), '$delete'(Left, Key, Value, Side)
    ;   New = t(K, V, Left, Side), '$delete'(Right, Key, Value, Side)
    ).

'$join'(t, Above, Above).
'$join'(t(K, V, Left, Right), Above, Joined) :-
    (   Above = t(J, W, Inner, Outer), '$outranks'(J, K)
    ->  Joined = t(J, W, Side, Outer), '$join'(t(K, V, Left, Right), Inner, Side)
    ;   Joined = t(K, V, Left, Side), '$join'(Right, Above, Side)
    ).

min_assoc(t(K, V, Left, _), Key, Value) :- ( Left == t -> Key-Value = K-V ; min_assoc(Left, Key, Value) ).
max_assoc(t(K, V, _, Right), Key, Value) :- ( Right == t -> Key-Value = K-V ; max_assoc(Right, Key, Value) ).

del_min_assoc(Assoc, Key, Value, New) :- min_assoc(Assoc, Key, Value), '$delete'(Assoc, Key, _, New).
del_max_assoc(Assoc, Key, Value, New) :- max_assoc(Assoc, Key, Value), '$delete'(Assoc, Key, _, New).

list_to_assoc(Pairs, Assoc) :-
    must_be(list(pair), Pairs),
    sort(1, @<, Pairs, Sorted),
    (   same_length(Pairs, Sorted) -> true ; domain_error(unique_key_pairs, Pairs) ),
    '$treap'(Sorted, Assoc).

ord_list_to_assoc(Pairs, Assoc) :- list_to_assoc(Pairs, Assoc).

assoc_to_list(Assoc, Pairs) :- '$must_be_assoc'(Assoc), '$in_order'(Assoc, Pairs, []).
assoc_to_keys(Assoc, Keys) :- assoc_to_list(Assoc, Pairs), pairs_keys(Pairs, Keys).
assoc_to_values(Assoc, Values) :- assoc_to_list(Assoc, Pairs), pairs_values(Pairs, Values).

'$in_order'(t, Pairs, Pairs).
'$in_order'(t(K, V, Left, Right), Pairs, End) :-
    '$in_order'(Left, Pairs, [K-V|Later]), '$in_order'(Right, Later, End).

gen_assoc(Key, Assoc, Value) :-
    (   ground(Key) -> get_assoc(Key, Assoc, Value) ; assoc_to_list(Assoc, Pairs), member(Key-Value, Pairs) ).

map_assoc(G, Assoc) :- assoc_to_values(Assoc, Values), maplist(G, Values).
map_assoc(G, Assoc, New) :- '$must_be_assoc'(Assoc), '$map_values'(Assoc, G, New).

'$map_values'(t, _, t).
'$map_values'(t(K, V, Left, Right), G, t(K, W, NewLeft, NewRight)) :-
    '$map_values'(Left, G, NewLeft), call(G, V, W), '$map_values'(Right, G, NewRight).
