% Rewrites the answers in the given files with those of SWI-Prolog:
%
%     swipl record.pl *.txt
%
% A line that starts in the first column is a goal. Below it, indented, stand its first solutions,
% then `false` if there are none, `error(Formal)` or `thrown(Ball)` if it raises one. Answers are
% written without operators, so that a fault in reading operators cannot hide itself.

:- initialization(main, main).
:- ensure_loaded(program).

main(Files) :- maplist(record, Files).

record(File) :-
    read_file_to_string(File, Text, [encoding(utf8)]),
    split_string(Text, "", "\n", [Trimmed]),
    split_string(Trimmed, "\n", "", Lines),
    with_output_to(string(New), maplist(record_line, Lines)),
    setup_call_cleanup(open(File, write, Out, [encoding(utf8)]), write(Out, New), close(Out)).

record_line(Line) :- string_concat(" ", _, Line), !.
record_line(Line) :- ( Line == "" ; string_concat("%", _, Line) ), !, writeln(Line).
record_line(Line) :-
    writeln(Line),
    term_string(Goal, Line, [variable_names(Names)]),
    exclude(hidden, Names, Shown),
    findall(Answer, limit(12, answer(Goal, Shown, Answer)), Answers),
    (   Answers == [] -> show(false) ; maplist(show, Answers) ).

hidden(Name = _) :- atom_concat('_', _, Name).

answer(Goal, Shown, Answer) :- catch((Goal, Answer = Shown), Ball, outcome(Ball, Answer)).

outcome(error(Formal, _), error(Formal)) :- !.
outcome(Ball, thrown(Ball)).

show(Answer) :-
    term_variables(Answer, Vars),
    foldl(name_variable, Vars, Names, 1, _),
    with_output_to(string(Text), show(Answer, [quoted(true), ignore_ops(true), variable_names(Names)])),
    format("    ~s~n", [Text]).

name_variable(Var, Name = Var, N, Next) :- atom_concat('_', N, Name), Next is N + 1.

show([], _) :- !, write(true).
show([Name = Value|Rest], Options) :- !,
    (   atom(Value), current_op(_, _, Value) -> format("~w = (~q)", [Name, Value])
    ;   format("~w = ~W", [Name, Value, Options])
    ),
    (   Rest == [] -> true ; write(', '), show(Rest, Options) ).
show(Outcome, Options) :- write_term(Outcome, Options).
