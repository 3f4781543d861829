% As in SWI-Prolog 9: numbers, strings, [], other atoms, compounds. Small and large predicates agree.
%$ run
%> [1,s,[],A,a,f(x)]
%> [40,s,[],A,a,f(x)]
state few/1.
sample(X) <- member(X, [a, [], 'A', "s", f(x)]).
initially few(X) <- X = 1 ; sample(X).
initially many(X) <- between(1, 40, X) ; sample(X).
show -> print(Few), print(Last) <=
    findall(X, few(X), Few), findall(X, many(X), Many), length(Last, 6), append(_, Last, Many).
-> show.
