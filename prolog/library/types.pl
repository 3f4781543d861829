% Checking arguments, and raising the standard errors.

type_error(Type, Culprit) :- throw(error(type_error(Type, Culprit), _)).
domain_error(Domain, Culprit) :- throw(error(domain_error(Domain, Culprit), _)).
existence_error(Kind, Culprit) :- throw(error(existence_error(Kind, Culprit), _)).
instantiation_error(_) :- throw(error(instantiation_error, _)).

must_be(Type, X) :- ( is_of_type(Type, X) -> true ; '$complain'(Type, X) ).

'$complain'(var, X) :- throw(error(uninstantiation_error(X), _)).
'$complain'(list(Type), X) :- must_be(list, X), maplist('$must_be'(Type), X).
'$complain'(Type, X) :-
    (   var(X) ; Type == ground ; Type == list, '$list_end'(X, End), var(End) ),
    instantiation_error(X).
'$complain'(list_or_partial_list, X) :- type_error(list, X).
'$complain'(Type, X) :- type_error(Type, X).

'$must_be'(Type, X) :- must_be(Type, X).

is_of_type(Type, X) :- ( var(Type) -> instantiation_error(Type) ; '$is'(Type, X) ).

'$is'(any, _) :- !.
'$is'(var, X) :- !, var(X).
'$is'(nonvar, X) :- !, nonvar(X).
'$is'(ground, X) :- !, ground(X).
'$is'(atom, X) :- !, atom(X).
'$is'(atomic, X) :- !, atomic(X).
'$is'(callable, X) :- !, callable(X).
'$is'(compound, X) :- !, compound(X).
'$is'(string, X) :- !, string(X).
'$is'(number, X) :- !, number(X).
'$is'(float, X) :- !, float(X).
'$is'(integer, X) :- !, integer(X).
'$is'(nonneg, X) :- !, integer(X), X >= 0.
'$is'(positive_integer, X) :- !, integer(X), X > 0.
'$is'(boolean, X) :- !, ( X == true -> true ; X == false ).
'$is'(pair, X) :- !, nonvar(X), X = _-_.
'$is'(oneof(Xs), X) :- !, nonvar(X), \+ \+ memberchk(X, Xs).
'$is'(list, X) :- !, is_list(X).
'$is'(list(Type), X) :- !, is_list(X), maplist('$is'(Type), X).
'$is'(list_or_partial_list, X) :- !, '$list_end'(X, End), ( var(End) -> true ; End == [] ).
'$is'(between(Low, High), X) :- !,
    (   integer(Low), integer(High) -> integer(X) ; number(X) ), Low =< X, X =< High.
'$is'(Type, _) :- existence_error(type, Type).
