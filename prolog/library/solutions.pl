% Predicates over all the solutions of a goal. A '$cell' keeps its value on backtracking; each is
% made by the call that uses it and never handed out, so these predicates are pure.

bagof(Template, Goal, Bag) :-
    '$free_variables'(Template, Goal, Bare, Free),
    findall(Free-Template, Bare, Pairs),
    '$bags'(Pairs, Bags),
    member(Free-Bag, Bags).

setof(Template, Goal, Set) :- bagof(Template, Goal, Bag), sort(Bag, Set).

aggregate_all(Spec, Goal, Result) :-
    (   Spec == count
    ->  '$cell'(0, Cell),
        (   call(Goal), '$count'(Cell, _), fail ; arg(1, Cell, Result) )
    ;   '$gathered'(Spec, Item), findall(Item, Goal, Items), '$summary'(Spec, Items, Result)
    ).

aggregate_all(Spec, Key, Goal, Result) :-
    '$gathered'(Spec, Item),
    findall(Key-Item, Goal, Pairs),
    sort(Pairs, Distinct),
    pairs_values(Distinct, Items),
    '$summary'(Spec, Items, Result).

aggregate(Spec, Goal, Result) :-
    '$gathered'(Spec, Item), bagof(Item, Goal, Items), '$summary'(Spec, Items, Result).

% '$gathered'(+Spec, -Item): what Spec needs of each solution.
'$gathered'(Spec, Item) :-
    must_be(nonvar, Spec),
    (   '$measure'(Spec, Item) -> true
    ;   compound(Spec) -> Spec =.. [_|Specs], maplist('$gathered', Specs, Item)
    ;   domain_error(aggregate_template, Spec)
    ).

'$measure'(count, []).
'$measure'(sum(X), X).
'$measure'(max(X), X).
'$measure'(min(X), X).
'$measure'(max(X, Witness), X-Witness).
'$measure'(min(X, Witness), X-Witness).
'$measure'(bag(X), X).
'$measure'(set(X), X).

'$summary'(count, Items, N) :- !, length(Items, N).
'$summary'(sum(_), Items, Sum) :- !, sum_list(Items, Sum).
'$summary'(max(_), Items, Max) :- !, max_list(Items, Best), Max is Best.
'$summary'(min(_), Items, Min) :- !, min_list(Items, Best), Min is Best.
'$summary'(max(_, _), Items, Max) :- !, max_member('$key_at_most', X-W, Items), N is X, Max = max(N, W).
'$summary'(min(_, _), Items, Min) :- !, min_member('$key_at_most', X-W, Items), N is X, Min = min(N, W).
'$summary'(bag(_), Items, Bag) :- !, Bag = Items.
'$summary'(set(_), Items, Set) :- !, sort(Items, Set).
'$summary'(Spec, Rows, Result) :-
    Spec =.. [Name|Specs], '$summaries'(Specs, Rows, Results), Result =.. [Name|Results].

'$key_at_most'(X-_, Y-_) :- X =< Y.

'$summaries'([], _, []).
'$summaries'([Spec|Specs], Rows, [Result|Results]) :-
    maplist('$cons', Rows, Column, Rest),
    '$summary'(Spec, Column, Result),
    '$summaries'(Specs, Rest, Results).

'$cons'([X|Xs], X, Xs).

'$numbered'(Goal, N) :- '$cell'(0, Cell), call(Goal), '$count'(Cell, N).

call_nth(Goal, N) :-
    (   var(N) -> '$numbered'(Goal, N)
    ;   must_be(integer, N), N < 1 -> domain_error(not_less_than_one, N)
    ;   '$numbered'(Goal, N) -> true
    ).

limit(Count, Goal) :-
    (   Count == infinite -> call(Goal)
    ;   Count > 0, '$numbered'(Goal, N), ( N >= Count -> ! ; true )
    ).

offset(Count, Goal) :-
    (   Count < 0 -> domain_error(not_less_than_zero, Count) ; '$numbered'(Goal, N), N > Count ).

distinct(Goal) :- distinct(Goal, Goal).

distinct(Witness, Goal) :-
    empty_assoc(None),
    '$cell'(None, Cell),
    call(Goal),
    '$variant_key'(Witness, Key),
    arg(1, Cell, Seen),
    \+ get_assoc(Key, Seen, _),
    put_assoc(Key, Seen, [], More),
    '$store'(Cell, More).

% The sort is stable, so sorting by the last key first leaves the first key deciding.
order_by(Specs, Goal) :-
    must_be(list, Specs),
    reverse(Specs, Backwards),
    maplist('$direction', Backwards, Orders, Keys),
    term_variables(Goal, Vars),
    append(Keys, [Vars], Columns),
    Row =.. [row|Columns],
    findall(Row, Goal, Rows),
    foldl('$sort_column', Orders, 1-Rows, _-Sorted),
    member(Row, Sorted).

'$direction'(Spec, Order, Key) :-
    must_be(nonvar, Spec),
    (   Spec = asc(Key) -> Order = (@=<)
    ;   Spec = desc(Key) -> Order = (@>=)
    ;   domain_error(order_specifier, Spec)
    ).

'$sort_column'(Order, Column-Rows, Next-Sorted) :- sort(Column, Order, Rows, Sorted), Next is Column + 1.

repeat :- between(1, inf, _).
