% The predicates that call the program's own, and so are added to it unless it defines them.
% Goals after kernel: are the library's, and program: leads back.

execute(Action, State0, State) :-
    '$require'(state_update, Action),
    '$act'(Action, Sensed),
    (   state_update(State0, Action, State1, Sensed)
    ->  State = State1
    ;   throw(error(inconsistent_knowledge(Action, Sensed), _))
    ).

'$act'(Action, Sensed) :-
    '$recall'(Action, Route, Deed),
    (   var(Deed)
    ->  kernel:copy_term(Action, Asked),
        kernel:copy_term(Action, Done),
        ( '$perform'(Done, Result) -> '$record'(Route, Asked, Done-Result) ),
        Action-Sensed = Done-Result
    ;   Deed = Action-Sensed
    ).

'$require'(_, Action) :- var(Action), !, throw(error(instantiation_error, context(execute/3, _))).
'$require'(Name, Action) :- \+ \+ '$handles'(Name, Action), !.
'$require'(state_update, _) :- '$is_dynamic'(state_update(_, _, _, _)), !.
'$require'(perform, _) :- '$is_dynamic'(perform(_, _)), !.
'$require'(Name, Action) :- throw(error(no_clause(Name, Action), _)).

% Each round of these loops acts anew.
forall(Condition, Goal) :- \+ ( Condition, '$new_route', \+ Goal ).
repeat :- kernel:repeat, '$new_route'.

copy_term(Term, Copy) :-
    '$residue'(Term, Goals),
    kernel:copy_term(Term-Goals, Fresh-FreshGoals),
    '$impose'(FreshGoals),
    Copy = Fresh.

findall(Template, Goal, Results) :- '$findall'(Template, Goal, Results, []).
findall(Template, Goal, Results, Tail) :- '$findall'(Template, Goal, Results, Tail).

'$findall'(Template, Goal, Results, Tail) :-
    kernel:findall(Template-Goals, (program:call(Goal), '$residue'(Template, Goals)), Pairs),
    '$impose_each'(Pairs, List, Tail),
    Results = List.

'$impose_each'([], Tail, Tail).
'$impose_each'([Result-Goals|Pairs], [Result|Results], Tail) :-
    '$impose'(Goals),
    '$impose_each'(Pairs, Results, Tail).

'$dynamic'(Goal) :- '$solve'(Goal, Body), ( Body == true -> true ; call(Body) ).

retractall(Head) :- '$declare'(Head), ( kernel:retract((Head :- _)), fail ; true ).

% Names from the paper's kernel and from ECLiPSe, which programs may use.
k_holds(Fluent, State) :- kernel:knows_val([], Fluent, State).
cancel(Fluent, Tail) :- kernel:cancel(Fluent, Tail, _).
cancelled(_, _).
member(Item, List, Rest) :- kernel:select(Item, List, Rest).
nonground(Term) :- \+ kernel:ground(Term).
instance(Special, General) :- kernel:subsumes_term(General, Special).
setval(Name, Value) :- kernel:( ignore(retract('$value'(Name, _))), assertz('$value'(Name, Value)) ).
getval(Name, Value) :-
    (   kernel:clause('$value'(Name, Found), _)
    ->  Value = Found
    ;   throw(error(existence_error(variable, Name), context(getval/2, _)))
    ).
